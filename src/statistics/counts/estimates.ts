/** Estimates from a table of counts, each row of which is drawn afresh with its own total. */
import { observe } from "../../engine/sampler";
import type { Counts } from "../../math/tables";
import { cramersV, rates } from "../measures/counts";
import { type Estimated, type Plan, SHARE } from "../statistic";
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
      }));
      return { measure, estimands, label };
    },
  };
}

export function estimateCramersV(table: Counts): Plan<Estimated> {
  return {
    hypothesis: { kind: "counts as observed", table },
    measure({ scheme }) {
      const measure = cramersV({ width: table.width, height: table.counts.length / table.width });
      const [estimate] = observe({ scheme, measure });
      const note =
        "Cramér's V is never below 0, so its interval can miss 0 when there is no association. Judge that by the test.";
      return {
        measure,
        estimands: [{ estimate, tolerance: 1e-13, range: SHARE, nonNegative: true }],
        label: "Cramér's V",
        note,
      };
    },
  };
}
