/** The sums of a shape of products, row by row. */
import { largestSize } from "../../math/decimals";
import { dot } from "../../math/moments";
import type { Measure } from "./measure";
import type { Products } from "./shapes";

export function strataIn({ strata }: Products): number {
  return strata ? largestSize(strata) + 1 : 0;
}

/** The measure that has this shape, and never turns a draw of its `size` rows down. */
export function ofProducts(width: number, size: number, shape: Products): Measure {
  const { fixed, moved, segmentEnds, strata, fromProducts } = shape;
  const stride = moved.length;
  const sums = new Float64Array(segmentEnds?.length ?? size);
  const [products, totals, squares] = [fixed.length, strataIn(shape), 1].map((rows) => new Float64Array(rows * stride));
  const crossed = { products, totals, squares, stride };
  return {
    width,
    cost: stride * (2 + (fixed.length * sums.length) / size) + shape.cost / size,
    shape,
    evaluate({ rows, weights }, out, at) {
      totals.fill(0);
      for (let m = 0; m < stride; m++) {
        const values = moved[m];
        let square = 0;
        for (let s = 0, i = 0; s < sums.length; s++) {
          let total = 0;
          for (const end = segmentEnds ? segmentEnds[s] : s + 1; i < end; i++) {
            const value = weights ? weights[i] * values[rows[i]] : values[rows[i]];
            total += value;
            square += value * value;
          }
          sums[s] = total;
          if (strata) totals[strata[s] * stride + m] += total;
        }
        squares[m] = square;
        for (let f = 0; f < fixed.length; f++) products[f * stride + m] = dot(fixed[f], sums);
      }
      fromProducts(crossed, out, at);
    },
  };
}
