import { twoSidedZ } from "../../math/formulas/classical";
import { quantile } from "../../math/order";
import { normalBelow, normalQuantile } from "../../math/probability/distributions";
import { sizeInterval, type SquaresRatio } from "./effect-size-intervals";

/** What a method may draw on. The arrays hold only defined values, in no order. */
export interface Evidence {
  estimate: number;
  replicates: Float64Array;
  standardError: number;
  tolerance: number;
  level: number;
  /** Set for a size of effect, whose resamples run high. */
  size?: SquaresRatio;
  acceleration(): number;
  /** Each resample's t, and the estimate's own standard error on the same footing. */
  studentized(): { ts: Float64Array; standardError: number };
}

export interface Range {
  low: number;
  high: number;
  /** Set where an end was read from so few resamples that another seed would move it visibly. */
  unsteady?: boolean;
}

export type Ends = (Range & { method?: string }) | { undefinedBecause: string };

/** The fewest resamples beyond an end for it to be steady, unless the outermost ones crowd together. */
const STEADY_TAIL = 5;

function between(replicates: Float64Array, lowShare: number, highShare: number): Range {
  const low = quantile(replicates, lowShare);
  const high = quantile(replicates, highShare);
  const least = Math.min(0.25, STEADY_TAIL / replicates.length);
  const strays = (end: number, inner: number): boolean =>
    Math.abs(quantile(replicates, inner) - end) > 0.03 * (high - low);
  return {
    low,
    high,
    unsteady: (lowShare < least && strays(low, 2 * least)) || (1 - highShare < least && strays(high, 1 - 2 * least)),
  };
}

export function percentile({ replicates, level }: Pick<Evidence, "replicates" | "level">): Range {
  return between(replicates, (1 - level) / 2, (1 + level) / 2);
}

/** The normal score of the share of resamples below the estimate. Ties count as half. */
export function biasCorrection({ estimate, replicates, tolerance }: Evidence): number {
  let halves = 0;
  for (let i = 0; i < replicates.length; i++)
    halves += +(replicates[i] < estimate - tolerance) + +(replicates[i] <= estimate + tolerance);
  return normalQuantile(halves / (2 * replicates.length));
}

function corrected(evidence: Evidence, acceleration: number): Ends {
  const bias = biasCorrection(evidence);
  const { estimate, replicates, level, size } = evidence;
  const inverted = size && -bias > size.trustsBias ? sizeInterval(estimate, replicates, level, size) : undefined;
  if (inverted) return { ...inverted, method: "noncentral" };
  if (!Number.isFinite(bias)) return { undefinedBecause: "every resample lies on one side of the estimate" };
  if (Number.isNaN(acceleration))
    return { undefinedBecause: "leaving out one value at a time never changes the statistic, or makes it undefined" };
  const z = twoSidedZ(evidence.level);
  if (Math.abs(acceleration) * z + acceleration * bias >= 1)
    return { undefinedBecause: "the data are too skewed for its correction" };
  const share = (score: number): number => normalBelow(bias + (bias + score) / (1 - acceleration * (bias + score)));
  return between(evidence.replicates, share(-z), share(z));
}

function finite(ends: Range, because: string): Ends {
  return Number.isFinite(ends.low) && Number.isFinite(ends.high) ? ends : { undefinedBecause: because };
}

export const INTERVAL_METHODS = {
  bca: { label: "BCa", ends: (evidence) => corrected(evidence, evidence.acceleration()) },
  bc: { label: "bias-corrected", ends: (evidence) => corrected(evidence, 0) },
  percentile: { label: "percentile", ends: percentile },
  basic: {
    label: "basic",
    ends(evidence) {
      const { low, high, unsteady } = percentile(evidence);
      return finite(
        { low: 2 * evidence.estimate - high, high: 2 * evidence.estimate - low, unsteady },
        "too many resamples are infinite",
      );
    },
  },
  normal: {
    label: "normal",
    ends({ estimate, standardError, level }) {
      const margin = twoSidedZ(level) * standardError;
      return finite({ low: estimate - margin, high: estimate + margin }, "some resamples are infinite");
    },
  },
  studentized: {
    label: "studentized",
    ends(evidence) {
      const { ts, standardError } = evidence.studentized();
      const { low, high, unsteady } = percentile({ replicates: ts, level: evidence.level });
      const ends = {
        low: evidence.estimate - high * standardError,
        high: evidence.estimate - low * standardError,
        unsteady,
      };
      return finite(ends, "too many resamples have no spread");
    },
  },
} satisfies Record<string, { label: string; ends: (evidence: Evidence) => Ends }>;

export type IntervalMethod = keyof typeof INTERVAL_METHODS;
