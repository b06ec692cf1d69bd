/** A curve fitted by least squares, with its test, its bootstrap and its formulas. */
import { type Jackknife, jackknifeOf } from "../../engine/intervals/acceleration";
import { jackknifeInterval } from "../../engine/intervals/jackknife";
import type { Layout } from "../../engine/layout";
import { observe } from "../../engine/sampler";
import { type Bottom, descender, type Effort } from "../../math/algebra/marquardt";
import { leverage } from "../../math/algebra/qr";
import { largestSize } from "../../math/decimals";
import { fTest, twoSidedT } from "../../math/formulas/classical";
import { deviations, sumOfSquares } from "../../math/moments";
import {
  type ByFormula,
  type Drawing,
  type Estimand,
  type Estimated,
  type Plan,
  POSITIVE,
  type Tested,
} from "../../statistics/statistic";
import {
  type CurveData,
  explainedByCurve,
  placeCurve,
  type PlacedCurve,
  refittedCurve,
  targetsOf,
} from "./curve-measures";
import type { Parameter } from "./named-curves";

/** A bold first step can leap to where the curve is flat, so shorter ones are tried in turn. */
const EFFORTS = [1e-3, 1, 1e3].map((damping): Effort => ({ mostSteps: 10_000, enough: 1e-16, damping }));

/** Each shuffle gets as many steps as the data need, and at least this many. */
const FEWEST_STEPS = 10;

export class NonlinearFit {
  readonly bottom: Bottom;
  /** The reported parameters. */
  readonly estimates: Float64Array;
  readonly df: number;
  /** Set once a bootstrap has drawn residuals, and not rows. */
  drawsResiduals = false;
  private readonly curve: PlacedCurve;
  /** What takes the data to their fit, to the digits that a test needs. */
  private readonly effort: Effort;

  /** The data are in the layout's order. */
  constructor(
    readonly data: CurveData,
    readonly parameters: readonly Parameter[],
    private readonly layout: Layout,
  ) {
    const { model, xs, points, y } = data;
    const curve = (this.curve = placeCurve(model, xs));
    const [targets, take] = targetsOf(xs[0].length);
    take(points, y, y.length);
    const descend = (effort: Effort): Bottom =>
      descender(curve.at, curve.size, targets)(curve.startFor(targets), effort);
    // A named curve starts near its fit, if it has one.
    const efforts = EFFORTS.map((each) => ("name" in model ? { ...each, mostSteps: 500 } : each));
    const effort = efforts.find((each) => descend(each).converged) ?? efforts[0];
    this.bottom = descend(effort);
    const rough = { ...effort, enough: 1e-5 };
    this.effort = { ...rough, mostSteps: Math.max(FEWEST_STEPS, descend(rough).steps) };
    this.estimates = this.reported(this.bottom.parameters);
    this.df = y.length - curve.size;
  }

  get residualSd(): number {
    return Math.sqrt(this.bottom.squares / this.df);
  }

  /** Whether the residuals are only rounding. */
  get isPerfect(): boolean {
    return this.residualSd <= 1e-15 * largestSize(this.data.y);
  }

  private reported(parameters: Float64Array): Float64Array {
    const out = new Float64Array(parameters.length);
    this.curve.report(parameters, out);
    return out;
  }

  /** The standard error of anything that has these slopes in the fit's own parameters. */
  private errorAlong(slopes: readonly number[]): number {
    const { size } = this.curve;
    const columns = slopes.map((_, j) => slopes.map((__, k) => this.bottom.triangle[k * size + j]));
    return this.residualSd * Math.sqrt(leverage(columns, slopes));
  }

  /** Of each reported parameter. Its slopes are taken over a small part of each own parameter's standard error. */
  standardErrors(): number[] {
    const own = [...this.bottom.parameters];
    const slopes = own.map((value, j) => {
      const step =
        Math.max(1e-7 * Math.abs(value), 1e-5 * Math.min(1, this.errorAlong(own.map((_, k) => Number(k === j))))) || 1;
      const [below, above] = [value - step, value + step].map((moved) =>
        this.reported(this.bottom.parameters.with(j, moved)),
      );
      return above.map((end, k) => (end - below[k]) / (value + step - (value - step)));
    });
    return own.map((_, k) => this.errorAlong(slopes.map((column) => column[k])));
  }

  /** The curve at some points, with its standard error. */
  along(xs: readonly Float64Array[]): { values: Float64Array; errorAt: (point: number) => number } {
    const values = new Float64Array(xs[0].length);
    const slopes = this.parameters.map(() => values.slice());
    placeCurve(this.data.model, xs).at(this.bottom.parameters, values, slopes);
    return { values, errorAt: (point) => this.errorAlong(slopes.map((column) => column[point])) };
  }

  fitted(): Float64Array {
    const { values } = this.along(this.data.xs);
    return Float64Array.from(this.data.points, (point) => values[point]);
  }

  /** Wald's interval for a parameter or, for the row after them, the F test of the curve against a level line. */
  formula(row: number, level: number): ByFormula | undefined {
    const { size } = this.curve;
    const { squares } = this.bottom;
    if (this.isPerfect) return undefined;
    if (row === size) {
      const gain = Math.max(0, sumOfSquares(this.data.y) - squares);
      const found = size > 1 ? fTest(gain / (size - 1) / (squares / this.df), size - 1, this.df) : undefined;
      return found && { name: "F", ...found };
    }
    const margin = twoSidedT(level, this.df) * this.standardErrors()[row];
    const estimate = this.estimates[row];
    return margin > 0
      ? { name: "Wald interval", df: [this.df], low: estimate - margin, high: estimate + margin }
      : undefined;
  }

  /** One test, of the whole curve, which is that of the row after the parameters. */
  test(): Plan<Tested> {
    return {
      hypothesis: { kind: "uncorrelated" },
      measure: ({ scheme }) => {
        const measure = explainedByCurve({ ...this.data, effort: this.effort });
        const [observed] = observe({ scheme, measure });
        const words = { name: "R²", measure: "an R²", axis: "R² of the curve", centre: "upper" as const };
        const testStatistic = {
          ...words,
          observed,
          tolerance: 1e-5 * Math.abs(1 - observed) + 1e-12,
          rows: [this.curve.size],
        };
        return { measure, testStatistics: [testStatistic], robust: () => "itself" };
      },
    };
  }

  estimate(): Plan<Estimated> {
    return {
      hypothesis: { kind: "points as observed", parameters: this.curve.size },
      measure: (drawing) => this.refits(drawing),
    };
  }

  private refits({ instead }: Drawing): Estimated {
    const { data, layout, parameters, df } = this;
    const spec = { ...data, start: this.bottom.parameters };
    const ofCases = refittedCurve(spec);
    const errors = this.standardErrors();
    const estimands = parameters.map(({ label, isPositive }, k): Estimand => ({
      estimate: this.estimates[k],
      tolerance: 1e-4 * errors[k] + 1e-12 * Math.abs(this.estimates[k]),
      range: isPositive ? POSITIVE : undefined,
      label,
      robust: "smooth",
    }));
    const shared = { label: "estimate", lostBecause: "The fit did not converge" };
    if (instead !== "residuals") return { ...shared, measure: ofCases, estimands };

    this.drawsResiduals = true;
    const fitted = this.fitted();
    // Residuals are smaller than the errors that they stand for.
    const residuals = deviations(data.y.map((value, i) => (value - fitted[i]) * Math.sqrt(data.y.length / df)));
    const scheme = { kind: "bootstrap" as const, layout };
    const leftOut = (k: number): Jackknife[] => jackknifeOf({ scheme, measure: ofCases })(k);
    return {
      ...shared,
      measure: refittedCurve({ ...spec, y: residuals, fitted }),
      estimands: estimands.map((estimand, k) => ({
        ...estimand,
        jackknife: () => leftOut(k),
        robust(level) {
          const ends = jackknifeInterval(estimand, leftOut(k), layout, level);
          return ends && { ...ends, method: "jackknife" };
        },
      })),
    };
  }
}
