// Seeded populations with mean 0, and the data sets that the calibration draws from them.
import { Random } from "../../dist/engine/random/generator.js";
import { normal } from "../../dist/engine/random/variates.js";

export const random = new Random(1);

export const DRAWS = {
  normal: () => normal(random),
  /** Exponential, with a skewness of 2. */
  skewed: () => -Math.log(random.uniform()) - 1,
  /** Five equally likely values. */
  tied: () => random.below(5) - 2,
};

export const times = (length, make) => Array.from({ length }, (_, k) => make(k));

/** In the "unequal" scenario the errors are normal, and three times as spread out where `wide`. */
export function errorOf(scenario) {
  return scenario === "unequal" ? (wide) => DRAWS.normal() * (wide ? 3 : 1) : DRAWS[scenario];
}

/** Groups as a long table. The first is the smallest, and the wide one; each is `shifts[g]` above 10. */
export function groups(error, sizes, shifts = []) {
  const codes = sizes.flatMap((size, g) => times(size, () => g));
  return { y: codes.map((g) => 10 + (shifts[g] ?? 0) + error(g === 0)), g: codes.map((g) => "pqrs"[g]) };
}

/** Two factors in unequal cells, the smallest of which is the wide one. */
export function factorial(error, effect) {
  const cells = [
    [0, 0, 3],
    [1, 0, 6],
    [2, 0, 5],
    [0, 1, 7],
    [1, 1, 4],
    [2, 1, 6],
  ].flatMap(([a, b, size]) => times(size, () => [a, b]));
  return {
    a: cells.map(([a]) => `a${a}`),
    b: cells.map(([, b]) => `b${b}`),
    y: cells.map(([a, b]) => effect(a, b) + error(a + b === 0)),
  };
}

/** y depends on z, and not on x, which is correlated with z. The errors are wide where x is large. */
export function predictors(error, n, slope) {
  const z = times(n, DRAWS.normal);
  const x = z.map((value) => 0.7 * value + 0.7 * DRAWS.normal());
  return { x, z, w: times(n, DRAWS.normal), y: z.map((value, i) => slope * value + error(x[i] > 1)) };
}

/** A first-order autoregression in which each value keeps `memory` of the last. At 1 it is a random walk. */
export function series(error, n, memory = 0.5) {
  let last = 0;
  return times(n + 20, () => (last = last * memory + error())).slice(20);
}

/** How `total` draws fall among classes with these chances. */
export function counts(total, chances) {
  const tallies = chances.map(() => 0);
  for (let i = 0; i < total; i++) {
    let k = 0;
    let u = random.uniform();
    while (k < chances.length - 1 && (u -= chances[k]) > 0) k++;
    tallies[k]++;
  }
  return tallies;
}
