/** Two groups' ratios of sums, such as clicks per session, where the rows are the units and not the sessions. */
import { firstRow, groupEnds, isProportional, type Layout, unitCount } from "../../../engine/layout";
import { defineMeasure, type Measure } from "../../../engine/measures/measure";
import { ofSums } from "../../../engine/measures/totals";
import { observe } from "../../../engine/sampler";
import type { Scale } from "../../../frame/meaning";
import { standardise, sum } from "../../../math/moments";
import type { Plan, Tested } from "../../../statistics/statistic";

/** In the layout's order. */
export interface Quotients {
  over: Float64Array;
  under: Float64Array;
}

/** One group's ratio, with its variance by the delta method. */
export function ratioIn({ over, under }: Quotients): { ratio: number; variance: number } {
  const { length: n } = over;
  const ratio = sum(over) / sum(under);
  const squares = sum(over.map((value, i) => (value - ratio * under[i]) ** 2));
  return { ratio, variance: (squares * n) / (n - 1) / sum(under) ** 2 };
}

/** The second group's ratio against the first's. */
export const comparedRatios = defineMeasure(
  "comparedRatios",
  ({ over, under, scale }: Quotients & { scale: Scale }): Measure =>
    ofSums(1, {
      kind: "sums",
      columns: [over, under],
      fromSums({ sums, first, stride }, out, at) {
        const one = sums[first] / sums[first + 1];
        const other = sums[first + stride] / sums[first + stride + 1];
        out[at] = scale === "ratio" ? other / one : other - one;
      },
    }),
);

/** Each unit's totals stand in its first row, where `isFirst` is 1. The z is of group `ahead` less the other. */
const zOfRatios = defineMeasure(
  "zOfRatios",
  ({ over, under, isFirst, ahead }: Quotients & { isFirst: Float64Array; ahead: number }): Measure => {
    const times = (a: Float64Array, b: Float64Array): Float64Array => a.map((value, i) => value * b[i]);
    return ofSums(1, {
      kind: "sums",
      columns: [over, under, times(over, over), times(over, under), times(under, under), isFirst],
      fromSums({ sums, first, stride }, out, at) {
        let gap = 0;
        let variance = 0;
        for (let group = 0, c = first; group < 2; group++, c += stride) {
          const ratio = sums[c] / sums[c + 1];
          const squares = sums[c + 2] - 2 * ratio * sums[c + 3] + ratio * ratio * sums[c + 4];
          const units = sums[c + 5];
          gap += group === ahead ? ratio : -ratio;
          if (squares > 1e-12 * sums[c + 2]) variance += (squares * units) / (units - 1) / sums[c + 1] ** 2;
        }
        out[at] = standardise(gap, Math.sqrt(variance));
      },
    });
  },
);

export interface RatioNull {
  scale: Scale;
  expected: number;
  /** The group whose ratio is set against the other's. */
  ahead: 0 | 1;
  /** The rows of the result that share the test. */
  rows?: number[];
}

/**
 * Shuffles whole units, and compares the delta method's z. That is exact if the groups are alike, and still holds in a
 * fair sample if only their ratios are.
 */
export function testRatios(data: Quotients, layout: Layout, { scale, expected, ahead, rows }: RatioNull): Plan<Tested> {
  const [split] = groupEnds(layout);
  const fitted = data.over.map((value, i) => {
    if (Number(i >= split) !== ahead) return value;
    return scale === "ratio" ? value / expected : value - expected * data.under[i];
  });
  // Taking out the common ratio leaves every difference as it is, and keeps the sums' digits.
  const common = sum(fitted) / sum(data.under);
  const [over, under, isFirst] = [0, 1, 2].map(() => new Float64Array(layout.size));
  for (let unit = 0; unit < unitCount(layout); unit++) {
    const from = firstRow(layout, unit);
    const to = firstRow(layout, unit + 1);
    const total = sum(fitted, from, to);
    under[from] = sum(data.under, from, to);
    over[from] = Math.abs(total - common * under[from]) < 1e-13 * Math.abs(total) ? 0 : total - common * under[from];
    isFirst[from] = 1;
  }
  const measure = zOfRatios({ over, under, isFirst, ahead });
  return {
    hypothesis: { kind: "groups alike" },
    measure({ scheme }) {
      const [observed] = observe({ scheme, measure });
      const words = { name: "z", measure: "a z", axis: "z of the ratios of sums" };
      const centre = isProportional(layout) ? 0 : "unknown";
      return {
        measure,
        testStatistics: [{ ...words, observed, tolerance: 1e-9 * (1 + Math.abs(observed)), centre, rows }],
        studentized: true,
        robust: () => "itself",
      };
    },
  };
}
