import { countDrawn, drawLength, gatherer } from "../../engine/measures/drawn";
import { defineMeasure, type Measure, ofParts } from "../../engine/measures/measure";
import type { Concordance } from "../../engine/measures/shapes";
import { ofSums } from "../../engine/measures/totals";
import type { Pair } from "../../frame/values/column-pairs";
import { kendallTau } from "../../math/kendall";
import { dot, standardise, sum } from "../../math/moments";
import { inOrder } from "../../math/ranks";

export interface CorrelationsSpec {
  variables: Float64Array[];
  pairs: Pair[];
}

/** Sums of products of each x, which stays in place, and its y: the correlations, if both are centred and of unit length. */
export const products = defineMeasure("products", ({ variables: columns, pairs }: CorrelationsSpec): Measure => {
  const [xs, ys] = [0, 1].map((side) => [...new Set(pairs.map((pair) => pair[side]))]);
  const [down, across] = [xs, ys].map((used, side) => Int32Array.from(pairs, (pair) => used.indexOf(pair[side])));
  const fixedFor = new Int32Array(ys.length);
  across.forEach((y, k) => (fixedFor[y] = Math.max(fixedFor[y], down[k] + 1)));
  return {
    width: pairs.length,
    cost: pairs.length,
    shape: {
      kind: "products",
      fixed: xs.map((x) => columns[x]),
      moved: ys.map((y) => columns[y]),
      fixedFor,
      fromProducts({ products: found, stride }, out, at) {
        for (let k = 0; k < down.length; k++) out[at + k] = found[down[k] * stride + across[k]];
      },
      cost: 2 * pairs.length,
      isProduct: pairs.length === 1,
    },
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

/** Each sum of products over its standard error under random signs, which is the same in every draw. */
export const scaledProducts = defineMeasure("scaledProducts", (spec: CorrelationsSpec): Measure => {
  const squares = spec.variables.map((values) => values.map((value) => value * value));
  const errors = spec.pairs.map(([x, y]) => Math.sqrt(dot(squares[x], squares[y])));
  return ofParts([products(spec)], (total, k) => standardise(total, errors[k]));
});

const clamped = (r: number): number => (r > 1 ? 1 : r < -1 ? -1 : r);

/** Correlations of resampled cases, which are undefined where either variable is constant. */
export const correlations = defineMeasure("correlations", ({ variables, pairs }: CorrelationsSpec): Measure => {
  const count = variables.length;
  const both = Int32Array.from(pairs.flat());
  const lengths = new Float64Array(variables.length);
  return ofSums(pairs.length, {
    kind: "sums",
    columns: variables,
    pairs: [...variables.map((_, v): Pair => [v, v]), ...pairs],
    central: true,
    fromSums({ sums, first }, out, at) {
      for (let v = 0; v < count; v++) lengths[v] = Math.sqrt(sums[first + count + v]);
      for (let k = 0, from = first + 2 * count; k < both.length; k += 2)
        out[at++] = clamped(sums[from++] / (lengths[both[k]] * lengths[both[k + 1]]));
    },
  });
});

/** A variable's rows in order, where each of its ties ends among them, and in a draw twice each row's rank about 0, alone and times its count. */
interface Ranked {
  order: Int32Array;
  ends: Int32Array;
  ranks: Float64Array;
  weighted: Float64Array;
}

function rankedOf(codes: Int32Array): Ranked {
  return { ...inOrder(codes), ranks: new Float64Array(codes.length), weighted: new Float64Array(codes.length) };
}

/** Ranks a draw that holds each row so many `times`, and returns the ranks' sum of squares. */
function rankAfresh({ order, ends, ranks, weighted }: Ranked, times: Int32Array, length: number): number {
  let squares = 0;
  let below = -length;
  if (ends.length === order.length) {
    for (let k = 0; k < order.length; k++) {
      const row = order[k];
      const count = times[row];
      const rank = below + count;
      squares += (weighted[row] = count * (ranks[row] = rank)) * rank;
      below = rank + count;
    }
    return squares;
  }
  for (let tie = 0, k = 0; tie < ends.length; tie++) {
    let count = 0;
    for (let i = k; i < ends[tie]; i++) count += times[order[i]];
    const rank = below + count;
    for (; k < ends[tie]; k++) weighted[order[k]] = times[order[k]] * (ranks[order[k]] = rank);
    squares += count * rank * rank;
    below = rank + count;
  }
  return squares;
}

/** Spearman's correlations of resampled cases. The ranks are taken afresh in each resample, by counting. */
export const rankCorrelations = defineMeasure(
  "rankCorrelations",
  ({ codes, pairs }: Pick<Concordance, "codes" | "pairs">): Measure => {
    const times = new Int32Array(codes[0].length);
    const lengths = new Float64Array(codes.length);
    const ranked = codes.map(rankedOf);
    return {
      width: pairs.length,
      cost: 1 + pairs.length / 2 + 2 * codes.length,
      evaluate(draw, out, at) {
        const length = countDrawn(times, draw);
        for (let v = 0; v < codes.length; v++) lengths[v] = Math.sqrt(rankAfresh(ranked[v], times, length));
        for (const pair of pairs)
          out[at++] = clamped(
            dot(ranked[pair[0]].weighted, ranked[pair[1]].ranks) / (lengths[pair[0]] * lengths[pair[1]]),
          );
      },
    };
  },
);

export const kendallTaus = defineMeasure("kendall", (spec: Omit<Concordance, "kind">): Measure => {
  const { codes, pairs, apart } = spec;
  const tau = kendallTau(codes[0].length);
  let drawn: Int32Array[] = [];
  return {
    width: pairs.length,
    cost: pairs.length * (10 + 2 * Math.log2(codes[0].length)),
    shape: { kind: "concordance", ...spec },
    evaluate(draw, out, at) {
      const { rows } = draw;
      const length = drawLength(draw);
      if (drawn.length === 0 || drawn[0].length < length) drawn = codes.map(() => new Int32Array(rows.length));
      for (let v = 0; v < codes.length; v++) for (let i = 0; i < length; i++) drawn[v][i] = codes[v][rows[i]];
      for (const [x, y] of pairs) out[at++] = tau(apart ? codes[x] : drawn[x], drawn[y], length);
    },
  };
});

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
