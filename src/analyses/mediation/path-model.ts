/** The regressions of a mediation model, and the tests and formulas of its effects. */
import type { Layout } from "../../engine/layout";
import { sequence } from "../../engine/random/generator";
import { observe } from "../../engine/sampler";
import { type Question, tTest, twoSidedZ, zTest } from "../../math/formulas/classical";
import { deviations, dot } from "../../math/moments";
import { freedmanLane } from "../../models/linear/freedman-lane";
import { fitRegression, type Regression } from "../../models/linear/least-squares";
import { inRows, type Line, lineOf, spanOf } from "../../models/linear/linear-model";
import type { ModelColumn } from "../../models/model-matrix";
import { wildTerms } from "../../models/robust/wild";
import { joinTests } from "../../statistics/joined";
import type { ByFormula, Estimated, Plan, Tested } from "../../statistics/statistic";
import { pathEffects, summedProducts } from "./path-measures";

/** A weighted sum of one regression's coefficients. */
export interface Path extends Line {
  fit: Regression;
  value: number;
  error: number;
}

/** The weights are for the last columns. */
function pathOf(fit: Regression, weights: readonly number[]): Path {
  const { model, columns } = fit;
  const line = lineOf(model, [...Array<number>(columns.length - weights.length).fill(0), ...weights]);
  const value = line.length && line.length * dot(line.direction, model.effects);
  return { ...line, fit, value, error: line.length * Math.sqrt(model.residualSquares / model.residualDf) };
}

export class PathModel {
  /** From the cause to each mediator, and from each mediator to the response. */
  readonly into: Path[];
  readonly outOf: Path[];
  readonly direct: Path;
  readonly total: Path;
  /** For each row of the result, the two paths whose product it is, or its only one. */
  private readonly rows: Path[][];

  /** `given` are any covariates and then the cause. All values are in the layout's order. */
  constructor(
    private readonly given: ModelColumn[],
    private readonly mediators: ModelColumn[],
    private readonly y: Float64Array,
    private readonly layout: Layout,
  ) {
    const onCause = (values: Float64Array): Path =>
      pathOf(fitRegression({ columns: given, y: values, hasIntercept: true }), [1]);
    const whole = fitRegression({ columns: [...given, ...mediators], y, hasIntercept: true });
    this.into = mediators.map(({ values }) => onCause(values));
    this.outOf = mediators.map((own) =>
      pathOf(
        whole,
        mediators.map((other) => Number(other === own)),
      ),
    );
    this.direct = pathOf(whole, [1, ...mediators.map(() => 0)]);
    this.total = onCause(y);

    // The whole indirect effect is a sum of the one kind of path, with those of the other kind for weights.
    const blend = y.map((_, i) => mediators.reduce((so, { values }, k) => so + this.outOf[k].value * values[i], 0));
    const sums = [
      onCause(blend),
      pathOf(
        whole,
        this.into.map(({ value }) => value),
      ),
    ];
    const each = mediators.map((_, k) => [this.into[k], this.outOf[k]]);
    this.rows = each.length > 1 ? [sums, [this.direct], [this.total], ...each] : [each[0], [this.direct], [this.total]];
  }

  private isSum(row: number): boolean {
    return row === 0 && this.mediators.length > 1;
  }

  /** Freedman and Lane's test of one path, for a row. */
  private testPath({ fit: { model, noise }, direction }: Path, row: number): Plan<Tested> {
    const { size } = this.layout;
    const segments = {
      segmentEnds: sequence(size).map((i) => i + 1),
      segmentStrata: new Int32Array(size),
      basis: model.qr.q,
    };
    return {
      hypothesis: { kind: "no slope" },
      measure: (drawing) => {
        const tested = freedmanLane(
          model,
          [{ space: spanOf(model, [direction]), signed: true }],
          segments,
          drawing,
          noise,
        );
        return {
          ...tested,
          testStatistics: tested.testStatistics.map((each) => ({ ...each, rows: [row] })),
          robust: () => wildTerms([{ model, directions: [direction], signed: true, rows: [row] }], this.layout),
        };
      },
    };
  }

  /** Effects that cancel leave no path at 0. So the sum is tested by what the residuals of both kinds of path add to it. */
  private testSum(): Plan<Tested> {
    const paths = this.rows[0];
    const error = Math.hypot(...paths.map((path) => path.error));
    const fixed = paths.map(({ fit, direction, length }) =>
      inRows(fit.model, direction).map((weight) => (weight * length) / error || 0),
    );
    // Each regression gives up a share of the estimate, in proportion to its variance.
    const moved = paths.map(({ fit: { model }, value, length, error: own }, k) =>
      model.residuals.map(
        (residual, i) => residual + (((own / error) ** 2 * value * error * fixed[k][i]) / length ** 2 || 0),
      ),
    );
    const plan: Plan<Tested> = {
      hypothesis: { kind: "no slope" },
      measure({ scheme }) {
        const measure = summedProducts({ fixed, moved });
        const [observed] = observe({ scheme, measure });
        const words = { name: "z", measure: "a z", axis: "z of the indirect effect", centre: 0 };
        return {
          measure,
          testStatistics: [{ ...words, observed, tolerance: 1e-9 * (1 + Math.abs(observed)), rows: [0] }],
          robust: () => ({
            ...plan,
            hypothesis: { kind: "no effect, whatever the spreads" },
            method: "a wild bootstrap of the paths",
            allowsFor: "unequal spreads",
            leeway: 2.5,
          }),
        };
      },
    };
    return plan;
  }

  /** A row with two paths is rejected only if both are: the test of joint significance. */
  test(): Plan<Tested> {
    const plans = this.rows.flatMap((paths, row) =>
      this.isSum(row) ? this.testSum() : paths.map((path) => this.testPath(path, row)),
    );
    return joinTests(plans, false);
  }

  estimate(): Plan<Estimated> {
    const columns = [...this.given, ...this.mediators, { values: this.y }].map(({ values }) => deviations(values));
    const measure = pathEffects({ columns, mediators: this.mediators.length });
    const estimands = [...this.rows.keys()].map((row) => {
      const { value, error } = this.effect(row);
      return { estimate: value, tolerance: 1e-9 * (Math.abs(value) + error), robust: "smooth" as const };
    });
    return {
      hypothesis: { kind: "cases as observed", drawn: "the rows" },
      // BCa's correction for bias raises false alarms where one path is 0.
      measure: () => ({ measure, estimands, label: "effect", method: "percentile" }),
    };
  }

  /** With Sobel's standard error, if it is indirect. */
  private effect(row: number): { value: number; error: number } {
    const [first, second] = this.rows[row];
    if (!second) return first;
    if (this.isSum(row)) return { value: first.value, error: Math.hypot(first.error, second.error) };
    return {
      value: first.value * second.value,
      error: Math.hypot(first.value * second.error, second.value * first.error),
    };
  }

  formula(row: number, question: Question): ByFormula | undefined {
    const [first, second] = this.rows[row];
    if (!second) return formulaOfPath(first, question);
    const { value, error } = this.effect(row);
    const margin = twoSidedZ(question.level) * error;
    const found = zTest(value, error * error, question.alternative);
    return found && { name: "Sobel's z", ...found, low: value - margin, high: value + margin };
  }
}

export function formulaOfPath({ value, error, fit }: Path, question: Question): ByFormula | undefined {
  const found = tTest(value, value, error, fit.model.residualDf, question);
  return found && { name: "t", ...found };
}
