/** Estimates from a table of counts, each row of which is drawn afresh with its own total. */
import { SMALL_BIAS, type SquaresRatio } from "../../../engine/intervals/effect-size-intervals";
import { observe } from "../../../engine/sampler";
import { sum } from "../../../math/moments";
import type { Counts } from "../../../math/tables";
import { type Estimated, type Plan, SHARE } from "../../../statistics/statistic";
import { cramersV, rates } from "./count-measures";
import { partialV } from "./mantel-haenszel";
import { type RateName, RATES } from "./rates";

export function estimateRates(
  table: Counts,
  names: RateName[],
  label: string = names[0],
  prevalence?: number,
): Plan<Estimated> {
  return {
    hypothesis: { kind: "counts as observed", table },
    measure({ scheme }) {
      const measure = rates({ names, prevalence });
      const estimands = Array.from(observe({ scheme, measure }), (estimate, k) => ({
        estimate,
        tolerance: 16 * Number.EPSILON * Math.max(Math.abs(estimate), 0.1),
        range: RATES[names[k]].range,
        robust(level: number) {
          const rate = RATES[names[k]];
          const ends = rate.byPrevalence && prevalence !== undefined ? undefined : rate.robust(table.counts, level);
          return ends && { method: "inverted score test", ...ends };
        },
      }));
      return { measure, estimands, label };
    },
  };
}

export function estimateCramersV(table: Counts): Plan<Estimated> {
  return {
    hypothesis: { kind: "counts as observed", table },
    measure(drawing) {
      const { scheme } = drawing;
      const { width, stratumTables } = table;
      const height = table.counts.length / table.width;
      const measure = stratumTables ? partialV({ width }, stratumTables, drawing) : cramersV({ width, height });
      const most = Math.min(width, height) - 1;
      const size: SquaresRatio = {
        df: (width - 1) * (height - 1),
        residualDf: Infinity,
        cases: sum(table.counts),
        trustsBias: SMALL_BIAS,
        toRatio: (v) => v * v * most,
        fromRatio: (ratio) => Math.sqrt(ratio / most),
      };
      const [estimate] = observe({ scheme, measure });
      const note =
        "Cramér's V is never below 0, so its interval can miss 0 when there is no association. Judge that by the test.";
      return {
        measure,
        estimands: [{ estimate, tolerance: 1e-13, range: SHARE, size }],
        label: stratumTables ? "Cramér's V within strata" : "Cramér's V",
        note,
      };
    },
  };
}
