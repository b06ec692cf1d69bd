/** The time at which a survival curve falls to a half. */
import type { Range } from "../../engine/intervals/methods";
import { countDrawn } from "../../engine/measures/drawn";
import { defineMeasure, type Measure } from "../../engine/measures/measure";
import { sequence } from "../../engine/random/generator";
import type { Histories } from "../../frame/models/lifetimes";
import { tieTolerance } from "../../math/decimals";
import { type Estimated, POSITIVE } from "../../statistics/statistic";
import { bandAt, type SurvivalCurve } from "./kaplan-meier";

/** When the curve reaches a half, or the middle of the stretch where it is just that, as in R. Infinite if it never does. */
export function medianOf({ steps }: SurvivalCurve): number {
  const reached = steps.find(({ share }) => share <= 0.5 + 1e-9);
  if (!reached) return Infinity;
  return (reached.time + (steps.find(({ share }) => share < 0.5 - 1e-9) ?? steps[steps.length - 1]).time) / 2;
}

/** Brookmeyer and Crowley's interval: the times at which the curve's band holds a half. */
export function medianInterval({ steps }: SurvivalCurve, level: number): Range {
  const bands = steps.map((step) => bandAt(step, level));
  const [low, high] = (["low", "high"] as const).map(
    (end) => steps.find((_, k) => (bands[k]?.[end] ?? 1) <= 0.5)?.time ?? Infinity,
  );
  return { low, high };
}

const medianTime = defineMeasure("medianTime", ({ times, events, entries }: Histories): Measure => {
  const order = sequence(times.length).sort((a, b) => times[a] - times[b] || events[b] - events[a]);
  const byEntry = entries && sequence(times.length).sort((a, b) => entries[a] - entries[b]);
  const counts = new Int32Array(times.length);
  return {
    width: 1,
    cost: 5,
    evaluate(draw, out, at) {
      const drawn = countDrawn(counts, draw);
      let atRisk = byEntry ? 0 : drawn;
      let survival = 1;
      let reached = Infinity;
      let last = 0;
      for (let k = 0, next = 0; k < order.length && survival >= 0.5 - 1e-9; k++) {
        const row = order[k];
        if (counts[row] === 0) continue;
        while (byEntry && next < byEntry.length && entries[byEntry[next]] < times[row])
          atRisk += counts[byEntry[next++]];
        survival *= 1 - (events[row] * counts[row]) / atRisk;
        atRisk -= counts[row];
        last = times[row];
        if (survival <= 0.5 + 1e-9) reached = Math.min(reached, last);
      }
      out[at] = (reached + last) / 2;
    },
  };
});

export function estimateMedianTime(histories: Histories, curve: SurvivalCurve): Estimated {
  const estimand = {
    estimate: medianOf(curve),
    tolerance: tieTolerance({ values: histories.times, noise: 0 }),
    range: POSITIVE,
    robust: "stepped" as const,
  };
  return { measure: medianTime(histories), estimands: [estimand], label: "median time" };
}
