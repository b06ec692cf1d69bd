/** Statistics of drawn tables of counts. */
import { defineMeasure, type Measure } from "../../../engine/measures/measure";
import { poissonClasses, type Pooling } from "../../../math/probability/poisson";
import { chiSquared, logFactorials } from "../../../math/tables";
import { type RateName, RATES } from "./rates";

function single(statistic: (counts: Int32Array) => number): Measure {
  return { width: 1, cost: 3, evaluate: ({ rows }, out, at) => void (out[at] = statistic(rows)) };
}

export const firstCell = defineMeasure("firstCell", () => single((counts) => counts[0]));

export const pearsonGap = defineMeasure(
  "pearsonGap",
  ({ expected, correction = 0 }: { expected: number[]; correction?: number }): Measure => {
    const counts = Float64Array.from(expected);
    const shape = correction === 0 ? ({ kind: "pearson", expected } as const) : undefined;
    return { ...single((drawn) => chiSquared(drawn, counts, correction)), shape };
  },
);

export const improbability = defineMeasure("improbability", () => single(logFactorials));

/** Pearson's statistic against a Poisson distribution fitted to the drawn frequencies themselves. */
export const poissonGap = defineMeasure("poissonGap", ({ pooling }: { pooling: Pooling }): Measure => {
  const classes = pooling.last - pooling.first + 1;
  const observed = new Float64Array(classes);
  const expected = new Float64Array(classes);
  return single((counts) => {
    poissonClasses(counts, pooling, observed, expected);
    return chiSquared(observed, expected);
  });
});

/** Cramér's V, from the drawn table's own margins. It is undefined where fewer than two rows or columns are left. */
export const cramersV = defineMeasure("cramersV", ({ width, height }: { width: number; height: number }): Measure => {
  const [rows, columns, expected] = [height, width, width * height].map((length) => new Float64Array(length));
  const occupied = (margin: Float64Array): number => margin.reduce((count, total) => count + Math.sign(total), 0);
  return single((counts) => {
    rows.fill(0);
    columns.fill(0);
    let total = 0;
    for (let cell = 0; cell < counts.length; cell++) {
      rows[Math.floor(cell / width)] += counts[cell];
      columns[cell % width] += counts[cell];
      total += counts[cell];
    }
    for (let cell = 0; cell < counts.length; cell++) {
      expected[cell] = (rows[Math.floor(cell / width)] * columns[cell % width]) / total;
    }
    return Math.sqrt(chiSquared(counts, expected) / (total * (Math.min(occupied(rows), occupied(columns)) - 1)));
  });
});

/** Without a `prevalence`, the first row weighs as much as its share of the drawn table. */
export const rates = defineMeasure(
  "rates",
  ({ names, prevalence }: { names: RateName[]; prevalence?: number }): Measure => {
    const formulas = names.map((name) => RATES[name].of);
    return {
      width: names.length,
      cost: names.length,
      evaluate({ rows }, out, at) {
        const [a, b, c, d] = rows.length > 2 ? [rows[0], rows[1], rows[2], rows[3]] : [rows[0], rows[1], 0, 0];
        for (const formula of formulas) out[at++] = formula(a, b, c, d, prevalence ?? (a + b) / (a + b + c + d));
      },
    };
  },
);
