// Seeded data for the benchmarks.
import { Random } from "../dist/engine/random/generator.js";
import { normal } from "../dist/engine/random/variates.js";

const random = new Random(2);

/** Values with all their digits, so that the library simulates as the peers do and does not count exactly. */
export function normals(length, mean = 0) {
  return new Float64Array(length).map(() => mean + normal(random));
}

/** Columns named by a prefix and a number. */
export const named = (prefix, columns) => Object.fromEntries(columns.map((values, k) => [`${prefix}${k}`, values]));
