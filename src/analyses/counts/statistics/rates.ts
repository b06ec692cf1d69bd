/** The statistics of a 2×2 table of counts, a b / c d. */
import type { Bounds } from "../../../engine/intervals/bootstrap";
import type { Range } from "../../../engine/intervals/methods";
import { twoSidedZ, wilson } from "../../../math/formulas/classical";
import { deltaVariance } from "../../../math/formulas/delta-method";
import { chiSquaredAbove, invertDecreasing } from "../../../math/probability/distributions";
import {
  ANY,
  type ByFormula,
  POSITIVE,
  records,
  SHARE,
  SIGNED_SHARE,
  type Statistic,
} from "../../../statistics/statistic";

type OfCells<Value> = (a: number, b: number, c: number, d: number, first: number) => Value;

export interface Rate extends Omit<Statistic, "label"> {
  /** `first` weighs the first row against the second: the prevalence, in screening. */
  of: OfCells<number>;
  /** For one that sets the first row against the second: what it compares, and how. */
  effect?: { measure: string; scale: "difference" | "ratio" };
  /** Its name in a sentence, for one that is no share of cases. */
  measure?: string;
  /** Set where `first` matters to it. */
  byPrevalence?: boolean;
  /** From inverted score tests of its shares, which hold for small counts too, unless it names another method. */
  robust(counts: readonly number[], level: number): (Range & { method?: string }) | undefined;
  /** Its interval by formula. A zero count leaves some undefined. */
  interval(counts: readonly number[], level: number): ByFormula | undefined;
}

/** Wilson's interval ends too soon for a count of 1 to 3, so there Brown, Cai and DasGupta take the one-sided Poisson bound. */
function modifiedWilson(count: number, total: number, level: number): Range {
  const lowEnd = (few: number): number => {
    const { low } = wilson(few, total, level);
    if (few === 0 || few > (total > 50 ? 3 : 2)) return low;
    return Math.min(low, invertDecreasing((x) => chiSquaredAbove(x, 2 * few), level) / (2 * total));
  };
  return { low: lowEnd(count), high: 1 - lowEnd(total - count) };
}

/** A count out of a total, with Wilson's interval. */
function share(parts: OfCells<[count: number, total: number]>): Omit<Rate, "name"> {
  const by =
    (method: typeof wilson): Rate["robust"] =>
    ([a, b, c, d], level) => {
      const [count, total] = parts(a, b, c, d, 0);
      return total > 0 ? method(count, total, level) : undefined;
    };
  return {
    range: SHARE,
    of(a, b, c, d) {
      const found = parts(a, b, c, d, 0);
      return found[0] / found[1];
    },
    robust: by(modifiedWilson),
    interval(counts, level) {
      const ends = by(wilson)(counts, level);
      return ends && { name: "Wilson's interval", ...ends };
    },
  };
}

/** For a ratio, the variance is that of its log. */
export function normalEnds(estimate: number, variance: number, range: Bounds, level: number): Range | undefined {
  const margin = twoSidedZ(level) * Math.sqrt(variance);
  if (!(margin > 0 && margin < Infinity)) return undefined;
  return range === POSITIVE
    ? { low: estimate * Math.exp(-margin), high: estimate * Math.exp(margin) }
    : { low: Math.max(range[0], estimate - margin), high: Math.min(range[1], estimate + margin) };
}

/** With a normal interval from this variance, which gives Katz's and Woolf's. */
function normally(range: Bounds, of: OfCells<number>, varianceOf: OfCells<number>): Omit<Rate, "name" | "robust"> {
  return {
    range,
    of,
    interval([a, b, c, d], level) {
      const ends = normalEnds(of(a, b, c, d, 0), varianceOf(a, b, c, d, 0), range, level);
      return ends && { name: range === POSITIVE ? "log-scale interval" : "Wald interval", ...ends };
    },
  };
}

/** Each row's share, with Wilson's interval. */
function sharesOf([a, b, c, d]: readonly number[], level: number): (Range & { share: number })[] {
  return [
    [a, a + b],
    [c, c + d],
  ].map(([count, total]) => ({ share: count / total, ...wilson(count, total, level) }));
}

/** Newcombe's interval, which recovers each share's variance from the nearer end of its own. */
const gapOfShares: Rate["robust"] = (counts, level) => {
  const [p, q] = sharesOf(counts, level);
  const gap = p.share - q.share;
  return {
    low: gap - Math.hypot(p.share - p.low, q.high - q.share),
    high: gap + Math.hypot(p.high - p.share, q.share - q.low),
  };
};

/** The same idea for a ratio: the ends are the r for which Newcombe's interval of p − r q just reaches 0. */
function ratioOfShares(scale: (share: number) => number): Rate["robust"] {
  return (counts, level) => {
    const [first, second] = sharesOf(counts, level).map(({ share, low, high }) => [share, low, high].map(scale));
    const lowEnd = ([p, low]: number[], [q, , high]: number[]): number => {
      if (p === 0 || high === Infinity) return 0;
      if (p === Infinity) return low / high;
      const constant = low * (2 * p - low);
      const square = high * (2 * q - high);
      return constant / (p * q + Math.sqrt(Math.max(0, (p * q) ** 2 - constant * square)));
    };
    return { low: lowEnd(first, second), high: 1 / lowEnd(second, first) };
  };
}

/** A statistic of the shares that the four cells would have, if the first row weighed `first`. */
function ofShares(of: (a: number, b: number, c: number, d: number) => number): OfCells<number> {
  return (a, b, c, d, first) => {
    const upper = first / (a + b);
    const lower = (1 - first) / (c + d);
    return of(a * upper, b * upper, c * lower, d * lower);
  };
}

const matthews = (a: number, b: number, c: number, d: number): number =>
  (a * d - b * c) / Math.sqrt((a + b) * (c + d) * (a + c) * (b + d));

/** By the delta method, on Fisher's scale. */
function matthewsEnds(counts: readonly number[], level: number): Range | undefined {
  const fisher = ([a, b, c, d]: readonly number[]): number => Math.atanh(matthews(a, b, c, d));
  const ends = normalEnds(fisher(counts), deltaVariance(fisher, counts), ANY, level);
  return ends && { low: Math.tanh(ends.low), high: Math.tanh(ends.high) };
}

/** F1 rises with the share of true positives among all but the true negatives, so that share's interval gives its own. */
function ofOverlap(method: typeof wilson): Rate["robust"] {
  return ([a, b, c], level) => {
    const { low, high } = method(a, a + b + c, level);
    return { low: (2 * low) / (1 + low), high: (2 * high) / (1 + high) };
  };
}

export const RATES = records<Rate>()({
  "first share": share((a, b) => [a, a + b]),
  "relative risk": {
    ...normally(
      POSITIVE,
      (a, b, c, d) => a / (a + b) / (c / (c + d)),
      (a, b, c, d) => 1 / a - 1 / (a + b) + 1 / c - 1 / (c + d),
    ),
    effect: { measure: "risk", scale: "ratio" },
    robust: ratioOfShares((share) => share),
  },
  "odds ratio": {
    ...normally(
      POSITIVE,
      (a, b, c, d) => (a * d) / (b * c),
      (a, b, c, d) => 1 / a + 1 / b + 1 / c + 1 / d,
    ),
    effect: { measure: "odds", scale: "ratio" },
    robust: ratioOfShares((share) => share / (1 - share)),
  },
  "risk difference": {
    ...normally(
      SIGNED_SHARE,
      (a, b, c, d) => a / (a + b) - c / (c + d),
      (a, b, c, d) => (a * b) / (a + b) ** 3 + (c * d) / (c + d) ** 3,
    ),
    effect: { measure: "risk", scale: "difference" },
    robust: gapOfShares,
  },
  sensitivity: share((a, b) => [a, a + b]),
  specificity: share((_a, _b, c, d) => [d, c + d]),
  "positive predictive value": {
    ...share((a, _b, c) => [a, a + c]),
    of: (a, b, c, d, first) => a / (a + (c * (1 - first) * (a + b)) / (first * (c + d))),
    byPrevalence: true,
  },
  "negative predictive value": {
    ...share((_a, b, _c, d) => [d, b + d]),
    of: (a, b, c, d, first) => d / (d + (b * first * (c + d)) / ((1 - first) * (a + b))),
    byPrevalence: true,
  },
  "false positive rate": share((_a, _b, c, d) => [c, c + d]),
  "false negative rate": share((a, b) => [b, a + b]),
  accuracy: {
    ...share((a, b, c, d) => [a + d, a + b + c + d]),
    of: (a, b, c, d, first) => (first * a) / (a + b) + ((1 - first) * d) / (c + d),
    byPrevalence: true,
  },
  F1: {
    range: SHARE,
    of: ofShares((a, b, c) => (2 * a) / (2 * a + b + c)),
    measure: "F1 score",
    byPrevalence: true,
    robust: ofOverlap(modifiedWilson),
    interval: (counts, level) => ({ name: "Wilson's interval", ...ofOverlap(wilson)(counts, level) }),
  },
  MCC: {
    range: SIGNED_SHARE,
    of: ofShares(matthews),
    measure: "Matthews' correlation",
    byPrevalence: true,
    robust(counts, level) {
      const ends = matthewsEnds(
        counts.map((count) => count + 0.5),
        level,
      );
      return ends && { ...ends, method: "adjusted Wald" };
    },
    interval(counts, level) {
      const ends = matthewsEnds(counts, level);
      return ends && { name: "delta method interval", ...ends };
    },
  },
});

export type RateName = keyof typeof RATES;
