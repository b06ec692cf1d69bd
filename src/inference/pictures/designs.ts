/** The pictures that particular designs are known by. */
import { sequence } from "../../engine/random/generator";
import { combineLabels, inNumberOrder } from "../../frame/columns";
import { noEffect } from "../../frame/meaning";
import type { Subjects } from "../../frame/subjects";
import type { LabelledCounts } from "../../frame/tables";
import { mean, sum } from "../../math/moments";
import { GeneralisedFit } from "../../models/families/generalised";
import { type RateName, RATES } from "../../statistics/counts/rates";
import type { SurvivalCurve } from "../../statistics/survival/curves";
import type { Canvas } from "../figures";
import type { Point } from "../panel";
import type { Row } from "../result";
import { evenSteps, MOST_POINTS, MOST_ROWS, someOf, thinned } from "./parts";

/** The outcomes along the only column or, with several, along the fitted log odds, with the curve of the fitted chance. */
export function drawChances(canvas: Canvas, fit: GeneralisedFit, event: string): void {
  const { columns, y } = fit.frame;
  const logOdds = fit.linearPredictors();
  const along = columns.length === 1 ? columns[0].values : logOdds;
  const rows = thinned([along], MOST_POINTS);
  const first = rows.reduce((least, row) => (along[row] < along[least] ? row : least));
  const last = rows.reduce((most, row) => (along[row] > along[most] ? row : most));
  const between = (values: Float64Array, step: number): number =>
    values[first] + (step * (values[last] - values[first])) / 60;
  canvas.draw({
    kind: "scatter",
    title: someOf(
      fit.isAtEdge ? "The outcomes, which are separated" : "The outcomes and the fitted chance",
      rows.length,
      along.length,
    ),
    x: columns.length === 1 ? columns[0].name : "fitted log odds",
    y: `chance of ${event}`,
    points: rows.map((row) => ({ x: along[row], y: y[row] })),
    line: Array.from({ length: 61 }, (_, step) => ({
      x: between(along, step),
      y: fit.distribution.mean(between(logOdds, step)),
    })),
  });
}

const MOST_SERIES = 8;

/** From 0 to `most`, in at most nine steps of a round size. */
function roundTimes(most: number): number[] {
  const power = 10 ** Math.floor(Math.log10(most / 9 || 1));
  const step = power * [1, 2, 5, 10].find((digit) => 9 * digit * power >= most)!;
  return Array.from({ length: Math.floor(most / step) + 1 }, (_, k) => Number((k * step).toPrecision(12)));
}

export function drawSurvival(canvas: Canvas, axis: string, curves: readonly SurvivalCurve[]): void {
  const shown = curves.slice(0, MOST_SERIES);
  const times = roundTimes(Math.max(...shown.map(({ steps }) => steps[steps.length - 1].time)));
  const some = (steps: SurvivalCurve["steps"], most: number): Point[] =>
    evenSteps(steps.length, Math.floor(most / shown.length)).map((i) => ({ x: steps[i].time, y: steps[i].survival }));
  const groups = shown.map(({ label, steps }) => ({
    label,
    steps: [
      { x: 0, y: 1 },
      ...some(
        steps.filter(({ events }, i) => events > 0 || i === steps.length - 1),
        MOST_POINTS,
      ),
    ],
    censored: some(
      steps.filter(({ censored }) => censored > 0),
      MOST_POINTS / 2,
    ),
    atRisk: times.map((time) => steps.find((step) => step.time >= time)?.atRisk ?? 0),
  }));
  canvas.draw({
    kind: "survival",
    title: someOf("Kaplan–Meier curves", shown.length, curves.length),
    axis,
    times,
    groups,
  });
}

/** The `rate` of each 2×2 table where it is defined, above the `pooled` row. */
export function drawStrata(
  canvas: Canvas,
  { layers = [], strata }: LabelledCounts,
  name: RateName,
  pooled: Row,
  level: number,
): void {
  const rate = RATES[name];
  const all = layers.map((counts, k) => {
    const [a, b, c, d] = counts;
    return {
      label: strata!.labels[k],
      estimate: rate.of(a, b, c, d, 0),
      ...rate.robust(counts, level),
      cases: sum(counts),
    };
  });
  const shown = all.filter(({ estimate }) => !Number.isNaN(estimate)).slice(0, MOST_ROWS - 1);
  const { estimate } = pooled;
  const { low, high } = pooled.interval ?? pooled.classical ?? { low: undefined, high: undefined };
  if (estimate === undefined || shown.length === 0) return;
  canvas.draw({
    kind: "strata",
    title: someOf(`Each level of ${strata!.name}`, shown.length, all.length),
    axis: name,
    reference: noEffect(rate.effect!.scale),
    rows: [...shown, { label: "Mantel–Haenszel", estimate, low, high, cases: 0 }],
  });
}

/** `values` has each subject's conditions together. */
export function drawSubjects(
  canvas: Canvas,
  { name, values }: { name: string; values: Float64Array },
  { size, factors, within, conditions }: Subjects,
): void {
  const width = conditions.length;
  if (width > MOST_ROWS) return;
  const order = within.reduce(
    (so, { levels }) => so.flatMap((k) => inNumberOrder(levels).map((level) => k * levels.length + level)),
    [0],
  );
  const between = factors.length > 0 ? combineLabels(factors) : undefined;
  const series =
    between && between.levels.length <= MOST_SERIES ? between : { codes: new Int32Array(size), levels: [""] };
  const groups = series.levels.map((label, code) => {
    const all = Array.from(
      sequence(size).filter((subject) => series.codes[subject] === code),
      (subject) => order.map((k) => values[subject * width + k]),
    );
    const most = Math.max(1, Math.floor(MOST_POINTS / width / series.levels.length));
    return {
      label,
      subjects: evenSteps(all.length, Math.max(2, most)).map((k) => all[k]),
      means: conditions.map((_, k) => mean(all.map((own) => own[k]))),
    };
  });
  const named = (all: readonly { name: string }[]): string => all.map((factor) => factor.name).join(", ");
  canvas.draw({
    kind: "subjects",
    title: someOf("The subjects", sum(groups.map(({ subjects }) => subjects.length)), size),
    x: named(within),
    y: name,
    conditions: order.map((k) => conditions[k]),
    series: series === between ? named(factors) : undefined,
    groups,
  });
}
