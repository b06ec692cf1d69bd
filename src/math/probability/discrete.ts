/** The probabilities of `first`, `first + 1`, and so on. Values too unlikely for a double are left off the ends. */
export interface Masses {
  first: number;
  masses: number[];
}

/**
 * Walks out from the mode by the ratio P(k + 1) / P(k) and normalises. Unlike differences of log factorials this
 * keeps full precision for counts in the billions, and costs about 80 steps per standard deviation.
 */
function fromMode(least: number, most: number, mode: number, ratio: (k: number) => number): Masses {
  const peak = 1e20;
  const below: number[] = [];
  for (let k = mode, mass = peak; k > least && mass > 1e-305; k--) below.push((mass /= ratio(k - 1)));
  const first = mode - below.length;
  const masses = below.reverse();
  masses.push(peak);
  for (let k = mode, mass = peak; k < most && mass > 1e-305; k++) masses.push((mass *= ratio(k)));
  const total = masses.reduce((sum, mass) => sum + mass, 0);
  return { first, masses: masses.map((mass) => mass / total) };
}

export function binomialMasses(trials: number, chance: number): Masses {
  if (chance <= 0 || chance >= 1) return { first: chance <= 0 ? 0 : trials, masses: [1] };
  const odds = chance / (1 - chance);
  const mode = Math.min(trials, Math.floor((trials + 1) * chance));
  return fromMode(0, trials, mode, (k) => (odds * (trials - k)) / (k + 1));
}

/** The number of `good` among `draws` taken without replacement. `odds` other than 1 gives Fisher's noncentral form. */
export function hypergeometricMasses(good: number, bad: number, draws: number, odds = 1): Masses {
  const least = Math.max(0, draws - bad);
  const most = Math.min(good, draws);
  const ratio = (k: number): number => (odds * (good - k) * (draws - k)) / ((k + 1) * (bad - draws + k + 1));
  let mode = least;
  let past = most;
  while (mode < past) {
    const middle = Math.floor((mode + past) / 2);
    if (ratio(middle) > 1) mode = middle + 1;
    else past = middle;
  }
  return fromMode(least, most, mode, ratio);
}

/** The values no likelier than `observed` are those up to `low` and those from `high`. The slack is R's. */
export function noLikelier({ first, masses }: Masses, observed: number): { low: number; high: number } {
  const bound = (masses[observed - first] ?? 0) * (1 + 1e-7);
  const start = masses.findIndex((mass) => mass > bound);
  if (start < 0) return { low: observed, high: observed + 1 };
  return { low: first + start - 1, high: first + masses.findLastIndex((mass) => mass > bound) + 1 };
}

/** The total mass from `low` to `high`, both included. */
export function massBetween({ first, masses }: Masses, low: number, high: number): number {
  return masses.reduce((sum, mass, k) => (first + k >= low && first + k <= high ? sum + mass : sum), 0);
}
