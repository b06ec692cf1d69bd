import { logFactorial } from "../../math/probability/gamma";
import type { Random } from "./generator";

/** Marsaglia's polar method. */
export function normal(random: Random): number {
  for (;;) {
    const x = 2 * random.coarse() - 1;
    const y = 2 * random.coarse() - 1;
    const radius = x * x + y * y;
    if (radius < 1) return x * Math.sqrt((-2 * Math.log(radius)) / radius);
  }
}

/** Marsaglia and Tsang's method, for a shape of 1 or more. */
export function gamma(random: Random, shape: number): number {
  if (shape === 1) return -Math.log(random.uniform());
  const d = shape - 1 / 3;
  const c = 1 / Math.sqrt(9 * d);
  for (;;) {
    const z = normal(random);
    const root = 1 + c * z;
    if (root <= 0) continue;
    const v = root * root * root;
    const u = random.coarse();
    if (u < 1 - 0.0331 * z * z * z * z || Math.log(u) < (z * z) / 2 + d * (1 - v + Math.log(v))) return d * v;
  }
}

/** Below this mean, counting up from 0 beats rejection. */
const SMALL_MEAN = 8;

const HAT_SCALE = 2 * Math.sqrt(2 / Math.E);
const HAT_SHIFT = 3 - 2 * Math.sqrt(3 / Math.E);

/** The width of Stadlober's hat for ratio-of-uniforms sampling of a binomial or hypergeometric count. */
function hatWidth(variance: number): number {
  return HAT_SCALE * Math.sqrt(variance + 0.5) + HAT_SHIFT;
}

/** Whether 2 log u ≤ `logRatio`, taking the logarithm only when two bounds on it do not settle the matter. */
function accepts(u: number, logRatio: number): boolean {
  return u * (4 - u) - 3 <= logRatio || (u * (u - logRatio) < 1 && 2 * Math.log(u) <= logRatio);
}

export function binomial(random: Random, trials: number, chance: number): number {
  if (chance > 0.5) return trials - binomial(random, trials, 1 - chance);
  if (chance <= 0 || trials === 0) return 0;
  const odds = chance / (1 - chance);
  if (trials * chance < SMALL_MEAN) {
    let mass = Math.exp(trials * Math.log1p(-chance));
    let k = 0;
    for (let left = random.coarse() - mass; left > 0 && k < trials && mass > 1e-18; k++, left -= mass) {
      mass *= (odds * (trials - k)) / (k + 1);
    }
    return k;
  }
  const width = hatWidth(trials * chance * (1 - chance));
  const mode = Math.floor((trials + 1) * chance);
  const atMode = logFactorial(mode) + logFactorial(trials - mode);
  const logOdds = Math.log(odds);
  for (;;) {
    const u = random.coarse();
    const k = Math.floor(trials * chance + 0.5 + (width * (random.coarse() - 0.5)) / u);
    if (k < 0 || k > trials) continue;
    if (accepts(u, atMode - logFactorial(k) - logFactorial(trials - k) + (k - mode) * logOdds)) return k;
  }
}

/** log of the factorials of a 2×2 table's cells, given its first cell and its margins. */
function logCells(k: number, good: number, bad: number, draws: number): number {
  return logFactorial(k) + logFactorial(good - k) + logFactorial(draws - k) + logFactorial(bad - draws + k);
}

/** The number of `good` among `draws` taken without replacement. */
export function hypergeometric(random: Random, good: number, bad: number, draws: number): number {
  const total = good + bad;
  if (good > bad) return draws - hypergeometric(random, bad, good, draws);
  if (2 * draws > total) return good - hypergeometric(random, good, bad, total - draws);
  const most = Math.min(good, draws);
  if (most === 0) return 0;
  const mean = (draws * good) / total;
  if (mean < SMALL_MEAN) {
    const margins = logFactorial(good) + logFactorial(bad) + logFactorial(draws) + logFactorial(total - draws);
    let mass = Math.exp(margins - logFactorial(total) - logCells(0, good, bad, draws));
    let k = 0;
    for (let left = random.coarse() - mass; left > 0 && k < most && mass > 1e-18; k++, left -= mass) {
      mass *= ((good - k) * (draws - k)) / ((k + 1) * (bad - draws + k + 1));
    }
    return k;
  }
  const width = hatWidth((mean * bad * (total - draws)) / (total * (total - 1)));
  const atMode = logCells(Math.floor(((draws + 1) * (good + 1)) / (total + 2)), good, bad, draws);
  for (;;) {
    const u = random.coarse();
    const k = Math.floor(mean + 0.5 + (width * (random.coarse() - 0.5)) / u);
    if (k >= 0 && k <= most && accepts(u, atMode - logCells(k, good, bad, draws))) return k;
  }
}

/** Takes `draws` items from classes holding `left`, `total` in all: lowers `left`, and writes what each gave to `out`. */
export function sampleWithoutReplacement(
  random: Random,
  left: Int32Array,
  total: number,
  draws: number,
  out: Int32Array,
  at = 0,
): void {
  for (let k = 0; k < left.length; k++) {
    total -= left[k];
    const taken = total === 0 ? draws : hypergeometric(random, left[k], total, draws);
    out[at + k] = taken;
    left[k] -= taken;
    draws -= taken;
  }
}
