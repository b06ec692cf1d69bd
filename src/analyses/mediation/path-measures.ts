/** The effects of a mediation model, on each draw. */
import { ofProducts } from "../../engine/measures/crossed";
import { defineMeasure, type Measure } from "../../engine/measures/measure";
import type { Sums } from "../../engine/measures/shapes";
import { ofSums } from "../../engine/measures/totals";
import { cholesky } from "../../math/algebra/cholesky";

export interface PathsSpec {
  /** About their means: any covariates, the cause, the mediators, and the response. */
  columns: Float64Array[];
  mediators: number;
}

/**
 * The indirect effect, the direct and the total, and then that through each of several mediators. All the regressions are read off
 * one Cholesky factor of the resample's cross-products.
 */
export const pathEffects = defineMeasure("pathEffects", ({ columns, mediators }: PathsSpec): Measure => {
  const size = columns.length;
  const response = size - 1;
  const cause = response - mediators - 1;
  const pairs = columns.flatMap((_, j) => Array.from({ length: j + 1 }, (__, k) => [j, k] as const));
  const factor = new Float64Array(size * size);
  const slopes = new Float64Array(size);
  const width = mediators > 1 ? 3 + mediators : 3;
  const fromSums: Sums["fromSums"] = ({ sums, first, sizes }, out, at) => {
    for (let j = 0, entry = first + size; j < size; j++)
      for (let k = 0; k <= j; k++)
        factor[j * size + k] = sums[entry++] - (sums[first + j] * sums[first + k]) / sizes[0];
    cholesky(factor, size);
    let indirect = 0;
    for (let j = response - 1; j >= cause; j--) {
      // A column with next to nothing left is constant in this resample, or follows from the others.
      if (factor[j * size + j] ** 2 <= 1e-11 * sums[first + size + (j * (j + 3)) / 2])
        return void out.fill(NaN, at, at + width);
      let rest = factor[response * size + j];
      for (let k = j + 1; k < response; k++) rest -= factor[k * size + j] * slopes[k];
      slopes[j] = rest / factor[j * size + j];
      if (j === cause) break;
      const through = (slopes[j] * factor[j * size + cause]) / factor[cause * size + cause];
      indirect += through;
      if (mediators > 1) out[at + 2 + j - cause] = through;
    }
    out[at] = indirect;
    out[at + 1] = slopes[cause];
    out[at + 2] = indirect + slopes[cause];
  };
  return ofSums(width, { kind: "sums", columns, pairs, fromSums, cost: 50 + 4 * size ** 2 + size ** 3 / 6 });
});

/** The sum, over some pairs of columns, of the products of one that stays in place with one that follows the draw. */
export const summedProducts = defineMeasure(
  "summedProducts",
  ({ fixed, moved }: { fixed: Float64Array[]; moved: Float64Array[] }): Measure =>
    ofProducts(1, fixed[0].length, {
      kind: "products",
      fixed,
      moved,
      cost: 10,
      fromProducts({ products, stride }, out, at) {
        out[at] = 0;
        for (let k = 0; k < fixed.length; k++) out[at] += products[k * stride + k];
      },
    }),
);
