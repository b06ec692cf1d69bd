/** `--show cutoff`: the p of each value that might have been observed, and the interval at each level. */
import { type Criterion, type Tail, thresholds } from "../../engine/testing/criterion";
import type { BootstrapFigure, NullFigure, Slider } from "../../figures/figures";
import { sum } from "../../math/moments";
import { countBelow } from "../../math/order";
import { noLikelier } from "../../math/probability/discrete";
import { eachOutcome, type IntervalRun, type TestRun } from "./runs";

/** About how many stops lie across the bars. */
const STOPS = 50;

const tidy = (value: number): number => Number(value.toPrecision(13));

/** Even stops from `low` to `high` or just past them, one of which is `start`. */
function stopsAround(start: number, step: number, low: number, high: number): number[] {
  const [below, above] = [start - low, high - start].map((room) => Math.max(0, Math.ceil(room / step - 1e-6)));
  const places = Math.min(100, Math.max(0, 6 - Math.floor(Math.log10(step))));
  return Array.from({ length: below + above + 1 }, (_, k) =>
    tidy(Number((start + (k - below) * step).toFixed(places))),
  );
}

/** Values for the slider. It starts on the observed one, rounded, unless that is far off the scale. */
function valuesFor({ bins, discrete, observed }: NullFigure): { values: number[]; start: number; isActual: boolean } {
  const inset = discrete ? (bins[0].high - bins[0].low) / 2 : 0;
  const low = bins[0].low + inset;
  const high = bins[bins.length - 1].high - inset;
  const width = high - low || 2 * inset;
  const isActual = observed >= low - 3 * width && observed <= high + 3 * width;
  const near = isActual ? observed : observed > high ? high : low;
  const unit = 10 ** Math.floor(Math.log10(width / STOPS));
  const lattice = Number((2 * inset).toPrecision(3));
  const step =
    discrete && Math.abs(lattice - 2 * inset) < 1e-9 * lattice
      ? lattice
      : unit * ([1, 2, 5].find((multiple) => width / (unit * multiple) < 1.5 * STOPS) ?? 10);
  const grain = Math.min(unit, 10 ** Math.floor(Math.log10(step)) / 100) / 10;
  const rounded = step === lattice ? near : Math.round((near / unit) * 10) * (unit / 10);
  const start = tidy(Math.round(rounded / grain) * grain);
  // Rounding the ends inward keeps the slider off values that the statistic cannot take.
  const slack = step === lattice ? 0 : step * 0.999;
  return { values: stopsAround(start, step, low + slack, high - slack), start, isActual };
}

/** The value on the job's scale that is shown as each of these: by interpolation between the outcomes on either side. */
function undisplayed(run: TestRun, shown: readonly number[], slack: number): number[] {
  const below = shown.map(() => -Infinity);
  const above = shown.map(() => Infinity);
  const visit = (value: number): void => {
    if (!Number.isFinite(value) || !Number.isFinite(run.display(value))) return;
    const next = countBelow(shown, run.display(value));
    if (next < shown.length) below[next] = Math.max(below[next], value);
    if (next > 0) above[next - 1] = Math.min(above[next - 1], value);
  };
  visit(run.criterion.observed);
  eachOutcome(run, visit);
  for (let k = 1; k < shown.length; k++) below[k] = Math.max(below[k], below[k - 1]);
  for (let k = shown.length - 2; k >= 0; k--) above[k] = Math.min(above[k], above[k + 1]);
  return shown.map((target, k) => {
    const sides = [below[k], above[k]].filter(Number.isFinite);
    const tied = sides.find((value) => Math.abs(run.display(value) - target) <= slack);
    if (tied !== undefined || sides.length < 2) return tied ?? beyond(run, sides[0], target);
    const [from, to] = sides.map(run.display);
    return sides[0] + ((sides[1] - sides[0]) * (target - from)) / (to - from);
  });
}

/** Past the last outcome there is nothing to interpolate to, so the display is searched outward. */
function beyond({ display }: TestRun, last: number, target: number): number {
  const way = Math.sign(target - display(last));
  let value = last;
  let stride = Math.abs(last) || 1;
  for (let turn = 0; turn < 200; turn++) {
    if (way * (target - display(value + way * stride)) >= 0) {
      value = value + way * stride;
      stride = 2 * stride;
    } else stride /= 2;
  }
  return value;
}

/** A tail of the outcomes that are no likelier than the observed count moves with that count. */
function tailsOf(run: TestRun): (observed: number) => Tail {
  const { tail } = run.criterion;
  if (typeof tail === "string" || "centre" in tail) return () => tail;
  const chances = new Map<number, number>();
  eachOutcome(run, (count, chance) => chances.set(count, (chances.get(count) ?? 0) + chance), true);
  const counts = [...chances.keys()].sort((a, b) => a - b);
  const masses = counts.map((count) => chances.get(count)!);
  return (observed) => noLikelier({ first: counts[0], masses }, Math.round(observed));
}

/** The weight of the outcomes up to each low end, and from each high end, with no outcome in both; and of all. */
function weigh(run: TestRun, criteria: readonly Criterion[]): { tails: number[][]; all: number } {
  const slack = Number.isFinite(run.criterion.tolerance) ? run.criterion.tolerance : 0;
  const ends = criteria.map(thresholds).map(([low, high]) => [low + slack, high - slack]);
  const cuts = [...new Set(ends.flat())].sort((a, b) => a - b);
  // Place 2k is just below cut k, and 2k + 1 is on it.
  const placeOf = (value: number, k = countBelow(cuts, value)): number => 2 * k + Number(cuts[k] === value);
  const weights = new Float64Array(2 * cuts.length + 1);
  eachOutcome(run, (value, weight) => (weights[placeOf(value)] += weight));
  const tails = ends.map(([low, high]) => {
    const upTo = placeOf(low) + 1;
    const from = placeOf(high);
    const less = sum(weights, 0, upTo);
    const greater = sum(weights, from);
    return [less, greater, less + sum(weights, Math.max(from, upTo))];
  });
  return { tails, all: sum(weights) };
}

export function cutoffsOf(run: TestRun): NullFigure["cutoffs"] {
  const { figure, criterion, outcome, display } = run;
  if (figure.bins.length === 0) return undefined;
  const { values, start, isActual } = valuesFor(figure);
  const step = tidy(Number(((values.at(-1)! - values[0]) / (values.length - 1) || 1).toPrecision(6)));
  const actual = isActual ? values.indexOf(start) : -1;
  const tailAt = tailsOf(run);
  const criteria = undisplayed(run, values, step * 1e-6).map((observed, k) =>
    k === actual ? criterion : { ...criterion, observed, tail: tailAt(observed) },
  );
  const { tails, all } = weigh(run, criteria);
  const own = outcome.verdict.exact ? 0 : 1;
  const { tail } = criterion;
  const stops = criteria.map((each, k) => {
    const [less, greater, both] = tails[k];
    const side = tail === "double" ? (less < greater ? "less" : "greater") : typeof tail === "string" ? tail : "both";
    const p = (({ less, greater, both }[side] + own) / (all + own)) * (tail === "double" ? 2 : 1);
    const [low, high] = thresholds(each).map(display);
    return { p: Math.min(1, p), low: side === "greater" ? -Infinity : low, high: side === "less" ? Infinity : high };
  });
  return { first: values[0], step, start, stops };
}

/** In per cent, by whole steps from the level that was asked for. */
export function levelsOf({ figure, endsAt }: IntervalRun): BootstrapFigure["levels"] {
  const start = tidy(100 * figure.level);
  const levels = stopsAround(start, 1, 50.999, 98.001).filter((level) => level < 100);
  const slider: Omit<Slider<never>, "stops"> = { first: levels[0], step: 1, start };
  return { ...slider, stops: levels.map((level) => endsAt(level === start ? figure.level : level / 100)) };
}
