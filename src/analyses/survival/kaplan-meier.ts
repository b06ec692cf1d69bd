/** Kaplan and Meier's estimate of the share that has had no event by each time. */
import type { Range } from "../../engine/intervals/methods";
import { countDrawn } from "../../engine/measures/drawn";
import { defineMeasure, type Measure } from "../../engine/measures/measure";
import { sequence } from "../../engine/random/generator";
import { tieTolerance } from "../../math/decimals";
import { twoSidedZ } from "../../math/formulas/classical";
import { type Estimated, POSITIVE } from "../../statistics/statistic";

export interface SurvivalCurve {
  label: string;
  /** One for each distinct time. `survival` is that just after it. */
  steps: { time: number; atRisk: number; events: number; censored: number; survival: number }[];
}

export function kaplanMeier(label: string, times: Float64Array, events: Float64Array): SurvivalCurve {
  const steps: SurvivalCurve["steps"] = [];
  sequence(times.length)
    .sort((a, b) => times[a] - times[b] || events[b] - events[a])
    .forEach((row, k) => {
      const last = steps.at(-1);
      if (last?.time !== times[row])
        steps.push({
          time: times[row],
          atRisk: times.length - k,
          events: 0,
          censored: 0,
          survival: last?.survival ?? 1,
        });
      const step = steps[steps.length - 1];
      step[events[row] === 1 ? "events" : "censored"]++;
      step.survival *= 1 - events[row] / (times.length - k);
    });
  return { label, steps };
}

/** When the curve reaches a half, or the middle of the stretch where it is just that, as in R. Infinite if it never does. */
export function medianOf({ steps }: SurvivalCurve): number {
  const reached = steps.find(({ survival }) => survival <= 0.5 + 1e-9);
  if (!reached) return Infinity;
  return (reached.time + (steps.find(({ survival }) => survival < 0.5 - 1e-9) ?? steps[steps.length - 1]).time) / 2;
}

/** Brookmeyer and Crowley's interval: the times at which Greenwood's interval for the log of the curve holds a half. */
export function medianInterval({ steps }: SurvivalCurve, level: number): Range {
  let variance = 0;
  const margins = steps.map(
    ({ atRisk, events }) => twoSidedZ(level) * Math.sqrt((variance += events / (atRisk * (atRisk - events)))),
  );
  const [low, high] = [-1, 1].map(
    (side) => steps.find(({ survival }, k) => survival * Math.exp(side * margins[k]) <= 0.5)?.time ?? Infinity,
  );
  return { low, high };
}

const medianTime = defineMeasure(
  "medianTime",
  ({ times, events }: { times: Float64Array; events: Float64Array }): Measure => {
    const order = sequence(times.length).sort((a, b) => times[a] - times[b] || events[b] - events[a]);
    const counts = new Int32Array(times.length);
    return {
      width: 1,
      cost: 5,
      evaluate(draw, out, at) {
        let atRisk = countDrawn(counts, draw);
        let survival = 1;
        let reached = Infinity;
        let last = 0;
        for (let k = 0; k < order.length && survival >= 0.5 - 1e-9; k++) {
          const row = order[k];
          if (counts[row] === 0) continue;
          survival *= 1 - (events[row] * counts[row]) / atRisk;
          atRisk -= counts[row];
          last = times[row];
          if (survival <= 0.5 + 1e-9) reached = Math.min(reached, last);
        }
        out[at] = (reached + last) / 2;
      },
    };
  },
);

export function estimateMedianTime(times: Float64Array, events: Float64Array, curve: SurvivalCurve): Estimated {
  const estimand = {
    estimate: medianOf(curve),
    tolerance: tieTolerance({ values: times, noise: 0 }),
    range: POSITIVE,
    robust: "stepped" as const,
  };
  return { measure: medianTime({ times, events }), estimands: [estimand], label: "median time" };
}
