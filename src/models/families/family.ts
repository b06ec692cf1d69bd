/** What a family of models declares, and what its fit hands to the table of coefficients. */
import type { Question } from "../../math/formulas/classical";
import type { ByFormula, Estimated, Plan, Tested } from "../../statistics/statistic";
import type { ModelFrame } from "../model-frame";

/** What a row of the table is about. */
export interface Contents {
  /** A "derived" row is worked out from the coefficients, and has no test. */
  role: "intercept" | "coefficient" | "derived" | "joint";
  /** Among the frame's. The intercept has none. */
  columns: number[];
}

/** `rows` are the table's: any intercept, each coefficient in turn, any derived rows, and then the joint tests. */
export interface Fit {
  test(rows: readonly Contents[]): Plan<Tested>;
  /** It may leave out the joint rows. */
  estimate(rows: readonly Contents[]): Plan<Estimated>;
  formula(row: Contents, question: Question): ByFormula | undefined;
  /** For each column, the rise in it that its coefficient is for, if not 1. */
  units?: number[];
  /** Set where some estimate is 0, infinite or undefined, so that every resample would give it again. */
  isAtEdge?: boolean;
}

export interface Family<Fitted extends Fit = Fit> {
  /** What a coefficient changes: "mean", "odds", "hazard". */
  measure: string;
  scale: "difference" | "ratio";
  /** Set where a joint row has an estimate: the share of the variation that its columns account for. */
  explainsVariation?: boolean;
  fit(frame: ModelFrame): Fitted;
}
