/** A model fitted by maximum likelihood, whose coefficients are the logs of ratios. */
import { roundStep } from "../../common/format";
import { once } from "../../common/records";
import type { Range } from "../../engine/intervals/methods";
import { strataOf } from "../../engine/layout";
import type { Measure } from "../../engine/measures/measure";
import { observe } from "../../engine/sampler";
import {
  coefficientOf,
  informationAt,
  type Likelihood,
  maximiser,
  type Maximum,
  profileInterval,
  standardErrorOf,
  standardErrorsAt,
} from "../../math/algebra/newton";
import { centre } from "../../math/decimals";
import {
  type Alternative,
  chiSquaredTest,
  type FormulaResult,
  type Question,
  symmetricP,
  twoSidedZ,
  zTest,
} from "../../math/formulas/classical";
import { deviations, dot, mean } from "../../math/moments";
import { normalAbove } from "../../math/probability/distributions";
import { joinMeasures } from "../../statistics/joined";
import {
  type ByFormula,
  type Drawing,
  type Estimand,
  type Estimated,
  type Plan,
  POSITIVE,
  type Tested,
  type TestStatistic,
} from "../../statistics/statistic";
import { spreadOf } from "../../statistics/ties";
import type { Contents, Fit } from "../families/family";
import type { ModelFrame } from "../model-frame";
import { expansionOf, likelihoodOf, predict } from "./likelihoods";
import { type Crossing, likelihoodRatio, refittedRatios, type Standardised, writeRatios } from "./refits";
import { residualised, type ScoreSpec, scoreTest } from "./score";

export type LikelihoodTest = "score" | "likelihood-ratio";

export interface LikelihoodModel {
  /** As `defineLikelihood` has it. */
  likelihood: string;
  /** What each ratio is of: "odds". */
  measure: string;
  /** Set where the data may vary more than the likelihood allows, so that only the formula may lean on it. */
  mayOverdisperse?: boolean;
}

/** The exponent of anything larger overflows, with room left for a resample's. */
const LARGEST_LOG = 700;

function standardised(name: string, frame: ModelFrame): Standardised & { columns: Float64Array[] } {
  const { y, offset, times, entries, hasIntercept, hasBaselines, design } = frame;
  const parts = frame.columns.map(({ values }) => {
    // With no intercept to take up the middle, 0 and 1 are kept, so that a group that is never at risk gives exactly no information.
    if (!hasIntercept && values.every((value) => value === 0 || value === 1)) return { values, middle: 0, scale: 1 };
    const centred = centre(values);
    const scale = spreadOf(centred);
    return {
      values: deviations(centred.values).map((value) => value / scale),
      middle: centred.origin + mean(centred.values),
      scale,
    };
  });
  if (hasIntercept) parts.unshift({ values: y.map(() => 1), middle: 0, scale: 1 });
  const columns = parts.map(({ values }) => values);
  const size = columns.length;
  const matrix = new Float64Array(y.length * size).map((_, i) => columns[i % size][Math.floor(i / size)]);
  return {
    likelihood: name,
    observations: {
      matrix,
      size,
      y,
      offset,
      times,
      entries,
      strata: hasBaselines ? strataOf(design.layout) : undefined,
    },
    hasIntercept,
    columns,
    middles: parts.map(({ middle }) => middle),
    scales: parts.map(({ scale }) => scale),
  };
}

export class LikelihoodFit implements Fit {
  readonly spec: Standardised;
  /** The standardised columns, with any intercept first. A `place` is an index among these. */
  readonly columns: Float64Array[];
  readonly top: Maximum;
  readonly units: number[];
  /** The frame's columns whose ratios are 0, infinite or undefined. */
  readonly endless: number[];
  readonly isAtEdge: boolean;
  private readonly likelihood: Likelihood;
  private readonly errors: number[];
  private readonly factored = once(() => informationAt(this.likelihood, this.top.coefficients));
  private readonly profiles = new Map<string, Range>();
  private readonly reduced = new Map<string, Maximum>();

  constructor(
    readonly frame: ModelFrame,
    readonly model: LikelihoodModel,
  ) {
    const { columns, ...spec } = standardised(model.likelihood, frame);
    this.columns = columns;
    this.likelihood = likelihoodOf(model.likelihood, spec.observations);
    this.top = this.without([]);
    this.errors = standardErrorsAt(this.likelihood, this.top.coefficients);
    this.endless = [...frame.columns.keys()].filter((k) => !Number.isFinite(coefficientOf(this.top, this.placeOf(k))));
    this.isAtEdge = this.endless.length > 0;

    // Where a predictor is in tiny units, the ratio for a whole one is past what a number can hold.
    const units = spec.scales.map((scale, place) => {
      const reach = this.isAtEdge ? 0 : Math.abs(this.top.coefficients[place]) + 5 * this.errors[place];
      return scale < 0.1 && reach / scale > LARGEST_LOG ? roundStep(scale) : 1;
    });
    this.units = units.slice(this.placeOf(0));
    this.spec = {
      ...spec,
      middles: spec.middles.map((middle, k) => middle / units[k]),
      scales: spec.scales.map((scale, k) => scale / units[k]),
    };
  }

  placeOf(column: number): number {
    return column + Number(this.frame.hasIntercept);
  }

  /** The fit with these of the frame's columns left out. */
  without(columns: readonly number[]): Maximum {
    const key = columns.join();
    const size = this.columns.length;
    if (!this.reduced.has(key))
      this.reduced.set(
        key,
        maximiser(this.likelihood, size)(
          new Float64Array(size),
          columns.map((k) => this.placeOf(k)),
        ),
      );
    return this.reduced.get(key)!;
  }

  /** Each case's linear predictor. */
  linearPredictors({ coefficients }: Maximum = this.top): Float64Array {
    const linear = new Float64Array(this.frame.y.length);
    predict(this.spec.observations, coefficients, linear);
    return linear;
  }

  /** A row of values of the frame's columns, as the weights of the standardised coefficients. */
  weightsAt(values: readonly number[]): Float64Array {
    const { middles, scales } = this.spec;
    return this.top.coefficients.map((_, place) => {
      const column = place - this.placeOf(0);
      return column < 0 ? 1 : (values[column] / this.units[column] - middles[place]) / scales[place];
    });
  }

  /** A weighted sum of the standardised coefficients, with its standard error by formula. */
  combination(weights: Float64Array): { value: number; error: number } {
    const { coefficients } = this.top;
    return { value: dot(weights, coefficients), error: standardErrorOf(this.factored(), weights) };
  }

  private asRatios(column: number, { low, high }: Range): Range {
    const scale = this.spec.scales[this.placeOf(column)];
    return { low: Math.exp(low / scale), high: Math.exp(high / scale) };
  }

  profile(column: number, level: number): Range {
    const key = `${column} ${level}`;
    if (!this.profiles.has(key))
      this.profiles.set(
        key,
        this.asRatios(column, profileInterval(this.likelihood, this.top, this.placeOf(column), level)),
      );
    return this.profiles.get(key)!;
  }

  wald(column: number, { alternative, level }: Question): FormulaResult {
    const value = this.top.coefficients[this.placeOf(column)];
    const error = this.errors[this.placeOf(column)];
    const margin = twoSidedZ(level) * error;
    return {
      ...zTest(value, error * error, alternative),
      ...this.asRatios(column, { low: value - margin, high: value + margin }),
    };
  }

  /** Twice what the columns add to the log likelihood. One-sided, p is from its signed root. */
  likelihoodRatio(columns: readonly number[], alternative: Alternative): FormulaResult | undefined {
    const found = chiSquaredTest(
      Math.max(0, 2 * (this.top.logLikelihood - this.without(columns).logLikelihood)),
      columns.length,
    );
    if (!found || columns.length > 1) return found;
    const root = Math.sign(this.top.coefficients[this.placeOf(columns[0])]) * Math.sqrt(found.statistic!);
    return { ...found, p: symmetricP(normalAbove, root, alternative) };
  }

  /** The likelihood ratio of these columns, with `shuffled` drawn in their place. */
  shuffledRatio(columns: readonly number[], shuffled: Float64Array[]): Measure {
    const { coefficients, logLikelihood } = this.without(columns);
    const places = columns.map((k) => this.placeOf(k));
    return likelihoodRatio({ ...this.spec, places, columns: shuffled, reduced: { coefficients, logLikelihood } });
  }

  /** The model without some columns, and what it leaves of them. */
  private reducedBy(tested: readonly number[]): ScoreSpec {
    const { likelihood, observations } = this.spec;
    const places = tested.map((k) => this.placeOf(k));
    const linear = this.linearPredictors(this.without(tested));
    const parts = residualised(
      expansionOf(likelihood, observations, linear),
      this.columns.filter((_, place) => !places.includes(place)),
      places.map((place) => this.columns[place]),
    );
    return { likelihood, observations, linear, ...parts, isEmpirical: this.model.mayOverdisperse };
  }

  /** The permutation of regressor residuals. */
  test(rows: readonly Contents[], name: LikelihoodTest = "score"): Plan<Tested> {
    const measureOf = (columns: readonly number[], { scheme }: Drawing): Measure =>
      name === "score"
        ? scoreTest({ ...this.reducedBy(columns), isShuffled: scheme.kind === "reorder" })
        : this.shuffledRatio(columns, this.reducedBy(columns).columns);
    return {
      hypothesis: { kind: this.frame.hasBaselines ? "no effect within strata" : "no effect on the linear predictor" },
      measure: (drawing) =>
        likelihoodTests(
          name,
          rows.flatMap(({ role, columns }, row) =>
            role === "coefficient" || role === "joint" ? { row, columns, measure: measureOf(columns, drawing) } : [],
          ),
          drawing,
        ),
    };
  }

  /** The ratios, and after them any crossings. */
  estimate(_?: readonly Contents[], crossings: Crossing[] = []): Plan<Estimated> {
    const { hasBaselines, design } = this.frame;
    const kind = design.layout.groups > 1 ? "groups or matched sets as observed" : "rows or whole strata as observed";
    return {
      hypothesis: hasBaselines ? { kind } : { kind: "cases as observed", drawn: "the rows" },
      measure: (drawing) => this.ratios(drawing, crossings),
    };
  }

  formula({ role, columns }: Contents, { alternative, level }: Question): ByFormula | undefined {
    if (role !== "coefficient" && role !== "joint") return undefined;
    const test = this.likelihoodRatio(columns, alternative);
    return role === "joint"
      ? { name: "likelihood ratio", ...test }
      : { name: "likelihood ratio, with profile interval", ...test, ...this.profile(columns[0], level) };
  }

  /** The profile interval is the robust one, unless rows depend on each other or may vary more than it supposes. */
  private ratios({ instead }: Drawing, crossings: Crossing[]): Estimated {
    const { top, frame, model } = this;
    const spec = { ...this.spec, crossings };
    const { layout } = frame.design;
    const estimates = new Float64Array(this.columns.length + crossings.length);
    writeRatios(top, spec, estimates, 0);
    const estimands = Array.from(estimates, (estimate, place): Estimand => {
      const column = place - this.placeOf(0);
      const crossing = place < this.columns.length ? undefined : crossings[place - this.columns.length];
      const hasProfile = column >= 0 && !crossing && !layout.unitStarts && !model.mayOverdisperse;
      return {
        estimate,
        tolerance: 1e-7 * Math.abs(estimate),
        label: crossing?.label,
        range: crossing && !crossing.base ? undefined : POSITIVE,
        robust: hasProfile ? (level) => ({ ...this.profile(column, level), method: "profile likelihood" }) : "smooth",
      };
    });
    const measure = refittedRatios({
      ...spec,
      start: top.coefficients,
      strata: instead === "strata" ? layout.strata : undefined,
    });
    // A few large counts carry much of the variance, and BCa then covers only about 90% at 50 rows.
    return {
      measure,
      estimands,
      label: `${model.measure} ratio`,
      method: model.mayOverdisperse ? "robust" : undefined,
    };
  }
}

/** Each measure's statistic as the test of its row: a z for one column, and a chi-squared for several. */
export function likelihoodTests(
  name: string,
  tests: readonly { row: number; columns: readonly number[]; measure: Measure }[],
  { scheme }: Drawing,
): Tested {
  const measure = joinMeasures(tests.map((test) => test.measure));
  const testStatistics = Array.from(observe({ scheme, measure }), (observed, k): TestStatistic => {
    const isSigned = tests[k].columns.length === 1;
    const axis = `${name} ${isSigned ? "z" : "chi-squared"}`;
    return {
      name,
      axis,
      measure: `a ${axis}`,
      centre: isSigned ? 0 : "upper",
      rows: [tests[k].row],
      observed,
      tolerance: 1e-7 * (1 + Math.abs(observed)),
    };
  });
  return { measure, testStatistics, robust: () => "itself" };
}
