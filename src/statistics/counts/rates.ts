/** The statistics of a 2×2 table of counts, a b / c d. */
import { twoSidedZ, wilson } from "../../math/classical";
import { type ByFormula, POSITIVE, records, SHARE, SIGNED_SHARE, type Statistic } from "../statistic";

type OfCells<Value> = (a: number, b: number, c: number, d: number, first: number) => Value;

export interface Rate extends Omit<Statistic, "label"> {
  /** `first` weighs the first row against the second: the prevalence, in screening. */
  of: OfCells<number>;
  /** Set where `first` matters to it. */
  byPrevalence?: boolean;
  /** Its interval by formula. A zero count leaves some undefined. */
  interval(counts: readonly number[], level: number): ByFormula | undefined;
}

/** A count out of a total, with Wilson's interval. */
function share(parts: OfCells<[count: number, total: number]>): Omit<Rate, "name"> {
  return {
    range: SHARE,
    of(a, b, c, d) {
      const found = parts(a, b, c, d, 0);
      return found[0] / found[1];
    },
    interval([a, b, c, d], level) {
      const [count, total] = parts(a, b, c, d, 0);
      return total > 0 ? { name: "Wilson's interval", ...wilson(count, total, level) } : undefined;
    },
  };
}

/** With a normal interval from this variance: on the log scale for a ratio, which gives Katz's and Woolf's. */
function normally(scale: "log" | "plain", of: OfCells<number>, varianceOf: OfCells<number>): Omit<Rate, "name"> {
  return {
    range: scale === "log" ? POSITIVE : SIGNED_SHARE,
    of,
    interval([a, b, c, d], level) {
      const [estimate, margin] = [of(a, b, c, d, 0), twoSidedZ(level) * Math.sqrt(varianceOf(a, b, c, d, 0))];
      if (!(margin > 0 && margin < Infinity)) return undefined;
      return scale === "log"
        ? { name: "log-scale interval", low: estimate * Math.exp(-margin), high: estimate * Math.exp(margin) }
        : { name: "Wald interval", low: Math.max(-1, estimate - margin), high: Math.min(1, estimate + margin) };
    },
  };
}

export const RATES = records<Rate>()({
  "first share": share((a, b) => [a, a + b]),
  "relative risk": normally(
    "log",
    (a, b, c, d) => a / (a + b) / (c / (c + d)),
    (a, b, c, d) => 1 / a - 1 / (a + b) + 1 / c - 1 / (c + d),
  ),
  "odds ratio": normally(
    "log",
    (a, b, c, d) => (a * d) / (b * c),
    (a, b, c, d) => 1 / a + 1 / b + 1 / c + 1 / d,
  ),
  "risk difference": normally(
    "plain",
    (a, b, c, d) => a / (a + b) - c / (c + d),
    (a, b, c, d) => (a * b) / (a + b) ** 3 + (c * d) / (c + d) ** 3,
  ),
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
});

export type RateName = keyof typeof RATES;
