/** The sums over drawn cases from which a regression is refitted. */
import type { Sums, Totals } from "../../engine/measures/shapes";
import type { Pair } from "../../frame/values/column-pairs";
import { type Patterns, patternsOf } from "../../math/algebra/patterns";
import { sum } from "../../math/moments";

export interface NormalEquations extends Pick<Sums, "columns" | "pairs"> {
  /** Writes the lower triangle of the model's products, then a row of its products with y, and last y's square. */
  fill: (totals: Totals, gram: Float64Array) => void;
  /** Roughly the nanoseconds that `fill` takes, beyond a few for each entry. */
  cost: number;
}

function overGroups({ sums, first, stride, sizes }: Totals, entry: number): number {
  let total = sums[first + entry];
  for (let group = 1; group < sizes.length; group++) total += sums[first + group * stride + entry];
  return total;
}

/** A sum for each pair of columns. */
function byPairs(q: Float64Array[], y: Float64Array): NormalEquations {
  const size = q.length;
  // The products with a constant column are sums of the others, which come anyway.
  const level = q[0].every((value) => value === q[0][0]) ? q[0][0] : undefined;
  const columns = [...q.slice(level === undefined ? 0 : 1), y];
  const pairs = columns.flatMap((_, j) => Array.from({ length: j + 1 }, (_, k): Pair => [j, k]));
  const skipped = size + 1 - columns.length;
  const places = Int32Array.from([
    ...columns.map((_, j) => (j + 1) * size),
    ...pairs.map(([j, k]) => (j + skipped) * size + k + skipped),
  ]);
  const fill: NormalEquations["fill"] = (totals, gram) => {
    for (let entry = level === undefined ? columns.length : 0; entry < places.length; entry++)
      gram[places[entry]] = (entry < columns.length ? level! : 1) * overGroups(totals, entry);
    if (level !== undefined) gram[0] = level * level * sum(totals.sizes);
  };
  return { columns, pairs, fill, cost: 0 };
}

/** For each distinct row of the model, how many cases have it and their total. */
function byPatterns(q: Float64Array[], y: Float64Array, { codes, firsts }: Patterns): NormalEquations {
  const size = q.length;
  const rows = firsts.map((row) => Float64Array.from(q, (values) => values[row]));
  const columns = Array.from({ length: 2 * rows.length }, () => new Float64Array(y.length));
  codes.forEach((pattern, row) => {
    columns[2 * pattern][row] = 1;
    columns[2 * pattern + 1][row] = y[row];
  });
  columns.push(y.map((value) => value * value));
  const fill: NormalEquations["fill"] = (totals, gram) => {
    gram.fill(0);
    rows.forEach((row, pattern) => {
      const count = overGroups(totals, 2 * pattern);
      const total = overGroups(totals, 2 * pattern + 1);
      for (let j = 0; j < size; j++) {
        for (let k = 0, weighed = count * row[j]; k <= j; k++) gram[j * size + k] += weighed * row[k];
        gram[size * size + j] += total * row[j];
      }
    });
    gram[gram.length - 1] = overGroups(totals, columns.length - 1);
  };
  return { columns, fill, cost: (rows.length * size ** 2) / 2 };
}

/** By patterns where that takes under half the sums, and each pattern has cases enough to pay for its products. */
export function normalEquations(q: Float64Array[], y: Float64Array): NormalEquations {
  const most = Math.min(q.length ** 2 / 8, y.length / 50);
  const patterns = most >= q.length ? patternsOf(q, most) : undefined;
  return patterns ? byPatterns(q, y, patterns) : byPairs(q, y);
}
