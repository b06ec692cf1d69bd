/** A curve's data as plain arrays, and the measures that fit it afresh to each draw. */
import { drawLength } from "../../engine/measures/drawn";
import { defineMeasure, type Measure } from "../../engine/measures/measure";
import { type CurveAt, descender, type Effort, type Targets } from "../../math/algebra/marquardt";
import { deviations, mean } from "../../math/moments";
import { type CurveName, NAMED_CURVES, type Span } from "./named-curves";
import { curveOfTape, type Tape } from "./tape";

export type CurveModel = { name: CurveName; span: Span } | { tape: Tape; start: Float64Array };

export interface CurveData {
  model: CurveModel;
  /** The predictors' values at each distinct point. */
  xs: Float64Array[];
  /** For each case: its point, and its response. */
  points: Int32Array;
  y: Float64Array;
}

/** A model at some points. It is fitted in parameters of its own, from which the reported ones follow. */
export interface PlacedCurve {
  size: number;
  at: CurveAt;
  startFor(targets: Targets): Float64Array;
  report(parameters: Float64Array, out: Float64Array): void;
  /** Roughly the nanoseconds that each point takes. */
  cost: number;
}

function placeNamed(name: CurveName, span: Span, x: Float64Array): PlacedCurve {
  const curve = NAMED_CURVES[name];
  const along = curve.ofDoses ? x.map(Math.log) : x;
  const size = curve.parameters.length;
  /** The multiple's place. Any base is before it, and the shape's own parameters are after. */
  const place = Number(curve.hasBase ?? false);
  const [own, ownSlopes] = [0, 1].map(() => new Float64Array(size - place - 1));
  const takeOwn = (parameters: Float64Array): void => {
    for (let k = 0; k < own.length; k++) own[k] = parameters[place + 1 + k];
  };
  const start = new Float64Array(size);
  let candidates: { values: Float64Array; shape: Float64Array }[] | undefined;
  return {
    size,
    cost: 40,
    at(parameters, values, slopes) {
      takeOwn(parameters);
      for (let i = 0; i < along.length; i++) {
        const shape = curve.shape(along[i], own, ownSlopes, span);
        values[i] = place * parameters[0] + parameters[place] * shape;
        if (!slopes) continue;
        slopes[0][i] = 1;
        slopes[place][i] = shape;
        for (let k = 0; k < own.length; k++) slopes[place + 1 + k][i] = parameters[place] * ownSlopes[k];
      }
    },
    // For each candidate the rest is a straight-line fit, and the one that accounts for most is the start.
    startFor({ means, roots }) {
      candidates ??= curve.candidates(span).map((each) => {
        const values = Float64Array.from(each);
        return { values, shape: along.map((value) => curve.shape(value, values, ownSlopes, span)) };
      });
      let cases = 0;
      let total = 0;
      for (let i = 0; i < means.length; i++) {
        cases += roots[i] * roots[i];
        total += roots[i] * roots[i] * means[i];
      }
      const level = (place * total) / cases;
      let best = -1;
      for (const { values, shape } of candidates) {
        let shapes = 0;
        let squares = 0;
        let products = 0;
        for (let i = 0; i < means.length; i++) {
          const weighted = roots[i] * roots[i] * shape[i];
          shapes += weighted;
          squares += weighted * shape[i];
          products += weighted * (means[i] - level);
        }
        const multiple = products / (squares - (place * shapes * shapes) / cases);
        if (!(multiple * products > best && Number.isFinite(multiple))) continue;
        best = multiple * products;
        start[0] = level - (multiple * shapes) / cases;
        start[place] = multiple;
        start.set(values, place + 1);
      }
      return start;
    },
    report(parameters, out) {
      takeOwn(parameters);
      curve.report(place * parameters[0], parameters[place], own, out, span);
    },
  };
}

export function placeCurve(model: CurveModel, xs: readonly Float64Array[]): PlacedCurve {
  if ("name" in model) return placeNamed(model.name, model.span, xs[0]);
  const { tape, start } = model;
  return {
    size: start.length,
    at: curveOfTape(tape, xs),
    startFor: () => start,
    report: (parameters, out) => out.set(parameters),
    cost: 20 * tape.steps.length,
  };
}

/** Returns some targets, and a function that sets them from `length` cases' points and responses. */
export function targetsOf(count: number): [Targets, (points: Int32Array, y: Float64Array, length: number) => void] {
  const targets = { means: new Float64Array(count), roots: new Float64Array(count), within: 0 };
  const { means, roots } = targets;
  const take = (points: Int32Array, y: Float64Array, length: number): void => {
    means.fill(0);
    roots.fill(0);
    for (let i = 0; i < length; i++) {
      means[points[i]] += y[i];
      roots[points[i]]++;
    }
    for (let k = 0; k < count; k++) {
      means[k] /= roots[k] || 1;
      roots[k] = Math.sqrt(roots[k]);
    }
    let within = 0;
    for (let i = 0; i < length; i++) within += (y[i] - means[points[i]]) ** 2;
    targets.within = within;
  };
  return [targets, take];
}

function costOf({ xs, y }: CurveData, { cost, size }: PlacedCurve, steps: number): number {
  return 6 + (steps * (xs[0].length * (cost + 2 * size ** 2) + 10 * size ** 3)) / y.length;
}

/** A resample starts from the data's own fit, which is near. */
const FROM_NEARBY: Effort = { mostSteps: 200, enough: 1e-10, damping: 1e-6 };

export interface RefitSpec extends CurveData {
  start: Float64Array;
  /** Set for a bootstrap of residuals, which `y` then has: each case's fitted value. */
  fitted?: Float64Array;
}

/** The reported parameters, which are undefined where the fit does not converge. */
export const refittedCurve = defineMeasure("refittedCurve", (spec: RefitSpec): Measure => {
  const { points, y, start, fitted } = spec;
  const curve = placeCurve(spec.model, spec.xs);
  const [targets, take] = targetsOf(spec.xs[0].length);
  const descend = descender(curve.at, curve.size, targets);
  const reported = new Float64Array(curve.size);
  let drawnPoints = points.slice();
  let drawn = y.slice();
  return {
    width: curve.size,
    cost: costOf(spec, curve, 8),
    evaluate(draw, out, at) {
      const { rows } = draw;
      const length = drawLength(draw);
      // Clusters of unequal sizes make some resamples longer than the data.
      if (length > drawn.length) {
        drawnPoints = new Int32Array(rows.length);
        drawn = new Float64Array(rows.length);
      }
      for (let i = 0; i < length; i++) {
        drawnPoints[i] = points[fitted ? i : rows[i]];
        drawn[i] = y[rows[i]] + (fitted ? fitted[i] : 0);
      }
      take(drawnPoints, drawn, length);
      const { parameters, converged } = descend(start, FROM_NEARBY);
      curve.report(parameters, reported);
      for (let k = 0; k < reported.length; k++) out[at + k] = converged ? reported[k] : NaN;
    },
  };
});

/**
 * The share of the variation that the curve accounts for, once the responses are shuffled or turned about their mean. Any search that
 * treats all draws alike makes a valid test, so this one has a bounded `effort`, and need not converge.
 */
export const explainedByCurve = defineMeasure("explainedByCurve", (spec: CurveData & { effort: Effort }): Measure => {
  const { points, y, effort } = spec;
  const curve = placeCurve(spec.model, spec.xs);
  const [targets, take] = targetsOf(spec.xs[0].length);
  const descend = descender(curve.at, curve.size, targets);
  const middle = mean(y);
  const centred = deviations(y);
  const drawn = y.slice();
  return {
    width: 1,
    cost: costOf(spec, curve, effort.mostSteps),
    evaluate({ rows, weights }, out, at) {
      let total = 0;
      let squares = 0;
      for (let i = 0; i < drawn.length; i++) {
        const value = (weights ? weights[i] : 1) * centred[rows[i]];
        total += value;
        squares += value * value;
        drawn[i] = middle + value;
      }
      take(points, drawn, drawn.length);
      out[at] = 1 - descend(curve.startFor(targets), effort).squares / (squares - (total * total) / drawn.length);
    },
  };
});
