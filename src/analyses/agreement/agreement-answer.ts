/** The answer for any one index of agreement: kappa, an intraclass correlation, or alpha. */
import type { Design } from "../../design/design";
import type { Bounds } from "../../engine/intervals/bootstrap";
import type { Measure } from "../../engine/measures/measure";
import { answer, type Answer } from "../../inference/answer";
import { type Context, withoutBootstrapIf, withoutTest } from "../../inference/context";
import type { ByFormula, Estimand, TestStatistic } from "../../statistics/statistic";

export interface Index {
  term: string;
  /** Its name in a sentence. */
  measure: string;
  /** The columns' names, where they have any. */
  names?: string[];
  columns: number;
  /** What the test shuffles, in words. */
  moved: string;
  estimate: number;
  range: Bounds;
  ofCases: Measure;
  ofShuffles: Measure;
  test: Pick<TestStatistic, "name" | "measure" | "centre">;
  formula?: ByFormula;
  atLeast?: Estimand["atLeast"];
}

export function answerIndex(context: Context, design: Design, index: Index): Answer {
  const { term, measure, names, columns, moved, estimate, range, test } = index;
  const isPerfect = estimate > 1 - 1e-12;
  if (isPerfect)
    context.warn(
      "degenerate",
      "The agreement is perfect, as it is in every resample, so there is no interval. More cases might show some disagreement.",
    );
  if (design.clusters && context.options.test !== "none") {
    withoutTest(context, "shuffling each column by itself would break up the clusters, so there is no test");
    context.note("There is no test, since its shuffles would break up the clusters. Judge by the interval.");
  }
  const tested = {
    measure: index.ofShuffles,
    testStatistics: [{ ...test, axis: term, observed: estimate, tolerance: 1e-11 }],
    robust: () => "itself" as const,
  };
  const estimands = [{ estimate, tolerance: 1e-12, range, atLeast: index.atLeast, robust: "smooth" as const }];
  return answer(withoutBootstrapIf(context, isPerfect), design, {
    rows: [{ term, meaning: { kind: "agreement", measure, scale: "difference", null: 0, together: names } }],
    test: design.clusters
      ? undefined
      : { hypothesis: { kind: "all unrelated", columns, moved }, measure: () => tested },
    estimate: {
      hypothesis: { kind: "cases as observed", drawn: "the cases" },
      measure: () => ({ measure: index.ofCases, estimands, label: term }),
    },
    formula: () => index.formula,
  });
}
