import { defineMeasure, drawLength, gatherer, type Measure } from "../../engine/measure";
import type { Pair } from "../../frame/column-pairs";
import { dot, pearson, sum } from "../../math/moments";
import { rankDrawn } from "../../math/ranks";

export interface CorrelationsSpec {
  variables: Float64Array[];
  pairs: Pair[];
  /** For Spearman's correlation: each value's place among the distinct values of its variable. */
  codes?: Int32Array[];
}

/** Sums of products of each x, which stays in place, and its y: the correlations, if both are centred and of unit length. */
export const products = defineMeasure("products", ({ variables: columns, pairs }: CorrelationsSpec): Measure => {
  return {
    width: pairs.length,
    cost: pairs.length,
    shape:
      pairs.length === 1 ? { kind: "products", fixed: columns[pairs[0][0]], moved: columns[pairs[0][1]] } : undefined,
    evaluate({ rows, weights }, out, at) {
      for (const pair of pairs) {
        const x = columns[pair[0]];
        const y = columns[pair[1]];
        let total = 0;
        if (weights) for (let i = 0; i < x.length; i++) total += x[i] * weights[i] * y[rows[i]];
        else for (let i = 0; i < x.length; i++) total += x[i] * y[rows[i]];
        out[at++] = total;
      }
    },
  };
});

/** Correlations of resampled cases. Spearman's ranks are taken afresh in each resample, by counting. */
export const correlations = defineMeasure("correlations", ({ variables, pairs, codes }: CorrelationsSpec): Measure => {
  const gathers = variables.map(() => gatherer());
  const drawn = [...variables];
  const ranks = new Float64Array(variables[0].length);
  return {
    width: pairs.length,
    cost: 4 * pairs.length + 3 * variables.length,
    evaluate(draw, out, at) {
      const { rows } = draw;
      const length = drawLength(draw);
      for (let v = 0; v < variables.length; v++) {
        drawn[v] = gathers[v](variables[v], draw);
        if (!codes) continue;
        rankDrawn(ranks, codes[v], rows, length);
        for (let i = 0; i < length; i++) drawn[v][i] = ranks[codes[v][rows[i]]];
      }
      for (const pair of pairs) out[at++] = pearson(drawn[pair[0]], drawn[pair[1]], length);
    },
  };
});

export interface PlacesSpec {
  /** Each value's place among the distinct values of its variable. */
  codes: Int32Array[];
  pairs: Pair[];
  /** Set where each x stays in place, and only its y follows the draw. */
  apart: boolean;
}

/** Declares a measure that is a function of the places of x and y. `prepare` gets the number of rows, for its buffers. */
export function ofPlaces(
  name: string,
  prepare: (size: number) => (x: Int32Array, y: Int32Array, length: number) => number,
): (spec: PlacesSpec) => Measure {
  return defineMeasure(name, ({ codes, pairs, apart }) => {
    const of = prepare(codes[0].length);
    let drawn: Int32Array[] = [];
    return {
      width: pairs.length,
      cost: pairs.length * (10 + 2 * Math.log2(codes[0].length)),
      evaluate(draw, out, at) {
        const [{ rows }, length] = [draw, drawLength(draw)];
        if (drawn.length === 0 || drawn[0].length < length) drawn = codes.map(() => new Int32Array(rows.length));
        for (let v = 0; v < codes.length; v++) for (let i = 0; i < length; i++) drawn[v][i] = codes[v][rows[i]];
        for (const [x, y] of pairs) out[at++] = of(apart ? codes[x] : drawn[x], drawn[y], length);
      },
    };
  });
}

/**
 * A correlation over its standard error with no assumption about spreads. The variables are centred and of unit length.
 * The error is taken about no correlation, which suits shuffles, or with `aboutFit` about that found, which suits random signs.
 */
export const studentizedProducts = defineMeasure(
  "studentizedProducts",
  ({ variables, pairs, aboutFit }: CorrelationsSpec & { aboutFit: boolean }): Measure => {
    const gather = gatherer();
    return {
      width: pairs.length,
      cost: 7 * pairs.length,
      evaluate(draw, out, at) {
        for (const pair of pairs) {
          const x = variables[pair[0]];
          const drawn = gather(variables[pair[1]], draw);
          const middle = sum(drawn, 0, x.length) / x.length;
          const left = 1 - x.length * middle * middle;
          const scale = left > 1e-12 ? 1 / Math.sqrt(left) : 0;
          const r = scale * dot(x, drawn);
          const half = aboutFit ? r / 2 : 0;
          let squares = 0;
          for (let i = 0; i < x.length; i++) {
            const y = scale * (drawn[i] - middle);
            const influence = x[i] * y - half * (x[i] * x[i] + y * y);
            squares += influence * influence;
          }
          // A perfect fit has no error, and gets the least that rounding could leave.
          out[at++] = r / Math.sqrt(Math.max(squares, 1e-20));
        }
      },
    };
  },
);
