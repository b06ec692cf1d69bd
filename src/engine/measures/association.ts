import { pearson } from "../../math/moments";
import { drawLength, gatherer, type Measure } from "./measure";

/** Indices into a list of columns. */
export type Pair = [x: number, y: number];

export interface ProductsSpec {
  /** The x of each pair stays in place, and its y moves with the draw. */
  fixed: Float64Array[];
  moved: Float64Array[];
  pairs: Pair[];
}

/** Sums of products: the correlations, if the columns are centred and of unit length. */
export function products({ fixed, moved, pairs }: ProductsSpec): Measure {
  return {
    width: pairs.length,
    cost: pairs.length,
    evaluate({ rows }, out, at) {
      for (const pair of pairs) {
        const x = fixed[pair[0]];
        const y = moved[pair[1]];
        let total = 0;
        for (let i = 0; i < x.length; i++) total += x[i] * y[rows[i]];
        out[at++] = total;
      }
    },
  };
}

export interface CorrelationsSpec {
  variables: Float64Array[];
  pairs: Pair[];
  /** For Spearman's correlation: each value's place among the distinct values of its variable. */
  codes?: Int32Array[];
}

/** Correlations of resampled cases. Spearman's ranks are taken afresh in each resample, by counting. */
export function correlations({ variables, pairs, codes }: CorrelationsSpec): Measure {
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
        drawn[v] = gathers[v](variables[v], rows, 0, length);
        if (!codes) continue;
        ranks.fill(0);
        for (let i = 0; i < length; i++) ranks[codes[v][rows[i]]]++;
        for (let code = 0, below = 0; code < ranks.length; code++) {
          const tied = ranks[code];
          ranks[code] = below + tied / 2;
          below += tied;
        }
        for (let i = 0; i < length; i++) drawn[v][i] = ranks[codes[v][rows[i]]];
      }
      for (const pair of pairs) out[at++] = pearson(drawn[pair[0]], drawn[pair[1]], length);
    },
  };
}
