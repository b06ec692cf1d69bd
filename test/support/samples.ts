import { Random } from "../../src/engine/random/generator";
import { normal } from "../../src/engine/random/variates";

/** Normal values with all their digits, so that no two sums tie. */
export function normals(length, seed, mean = 0, sd = 1) {
  const random = new Random(seed, 99);
  return Array.from({ length }, () => mean + sd * normal(random));
}

export const average = (values) => values.reduce((a, b) => a + b, 0) / values.length;

/** Every way to split the values into a group of `size` and the rest. */
export function* splits(values, size, from = 0, chosen = []) {
  if (chosen.length === size) yield [chosen.map((i) => values[i]), values.filter((_, i) => !chosen.includes(i))];
  else for (let i = from; i < values.length; i++) yield* splits(values, size, i + 1, [...chosen, i]);
}

/** Every way to give the values signs. */
export function signings(values) {
  return Array.from({ length: 2 ** values.length }, (_, bits) =>
    values.map((value, i) => ((bits >> i) & 1 ? -value : value)),
  );
}

/** Pearson's statistic for counts against chances, over its degrees of freedom's upper 1-in-100,000 point (Wilson–Hilferty). */
export function misfit(counts, chances) {
  const total = counts.reduce((a, b) => a + b, 0);
  const cells = [];
  let seen = 0;
  let expected = 0;
  counts.forEach((count, k) => {
    seen = seen + count;
    expected = expected + total * chances[k];
    if (expected < 10) return;
    cells.push([seen, expected]);
    seen = 0;
    expected = 0;
  });
  cells.at(-1)[0] += seen;
  cells.at(-1)[1] += expected;
  const df = cells.length - 1;
  const critical = df * (1 - 2 / (9 * df) + 4.27 * Math.sqrt(2 / (9 * df))) ** 3;
  return cells.reduce((sum, [a, b]) => sum + (a - b) ** 2 / b, 0) / critical;
}
