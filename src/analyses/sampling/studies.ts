/** Many samples of one size, each with its statistic and its interval. */
import type { Range } from "../../engine/intervals/methods";
import { present } from "../../engine/layout";
import { reportProgress } from "../../engine/progress";
import type { Random } from "../../engine/random/generator";
import { twoSidedT } from "../../math/formulas/classical";
import { mean, variance } from "../../math/moments";
import { quantile } from "../../math/order";
import { isLinear, summarise, type Summary } from "../../statistics/summaries";
import type { Population } from "./populations";

/** How many samples are kept whole for `--show steps`, and how many of each one's values. */
const KEPT = 40;
const MOST_KEPT_VALUES = 30;
/** A bootstrap for every sample would be slow. Each takes this many resamples, and about so many values are drawn in all. */
export const RESAMPLES = 400;
const BOOTSTRAP_VALUES = 1e7;
const FEWEST_INTERVALS = 100;

export interface Studies {
  n: number;
  /** Those that were defined. */
  statistics: Float64Array;
  /** For a mean, every sample has Student's interval. For another statistic, the first ones have a percentile interval. */
  intervals: Range[];
  first: { values: number[]; statistic: number }[];
}

function percentileInterval(sample: Float64Array, summary: Summary, level: number, random: Random): Range {
  const drawn = new Float64Array(sample.length);
  const replicates = new Float64Array(RESAMPLES).map(() => {
    for (let i = 0; i < drawn.length; i++) drawn[i] = sample[random.below(drawn.length)];
    return summarise(summary, drawn);
  });
  const defined = present(replicates);
  return { low: quantile(defined, (1 - level) / 2), high: quantile(defined, (1 + level) / 2) };
}

export function runStudies(
  from: Population,
  summary: Summary,
  { n, count, level }: { n: number; count: number; level: number },
  random: Random,
): Studies {
  const sample = new Float64Array(n);
  const statistics = new Float64Array(count);
  const intervals: Range[] = [];
  const first: Studies["first"] = [];
  const bootstrapped = Math.min(2000, Math.max(FEWEST_INTERVALS, Math.floor(BOOTSTRAP_VALUES / (RESAMPLES * n))));
  for (let k = 0; k < count; k++) {
    for (let i = 0; i < n; i++) sample[i] = from.draw(random);
    statistics[k] = summarise(summary, sample);
    if (k < KEPT && Number.isFinite(statistics[k]))
      first.push({ values: Array.from(sample.subarray(0, MOST_KEPT_VALUES)), statistic: statistics[k] });
    if (n > 1 && isLinear(summary)) {
      const margin = twoSidedT(level, n - 1) * Math.sqrt(variance(sample) / n);
      intervals.push({ low: mean(sample) - margin, high: mean(sample) + margin });
    } else if (n > 1 && k < bootstrapped) intervals.push(percentileInterval(sample, summary, level, random));
    reportProgress(`Drawing samples of ${n}`, k + 1, count);
  }
  return { n, statistics: statistics.filter(Number.isFinite), intervals, first };
}
