import { join } from "node:path";
import { expect } from "vitest";
import { load } from "../../src";

export const dataOf = (name) => load(join(__dirname, "../../notebooks/data", name));
/** For where only the estimates and the formulas are looked at. */
export const QUICK = { resamples: 20, robust: false, seed: 1 };
export const near = (values, digits = 8) => values.map((value) => expect.closeTo(value, digits));
export const rowOf = ({ rows }, term) => rows.find((row) => row.term === term);
export const warningOf = ({ warnings }, code) => warnings.find((warning) => warning.code === code);
export const total = (values) => values.reduce((a, b) => a + b, 0);

/** Every order of the items. */
export function* orders(items) {
  if (items.length < 2) return yield items;
  for (const [k, first] of items.entries()) for (const rest of orders(items.toSpliced(k, 1))) yield [first, ...rest];
}
