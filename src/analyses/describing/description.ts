import type { Sample } from "../../frame/values/groups";
import { centre } from "../../math/decimals";
import { mean, skewness, variance } from "../../math/moments";
import { quantile, sortedQuantile } from "../../math/order";

export interface Description {
  label: string;
  n: number;
  mean: number;
  sd?: number;
  min: number;
  q1: number;
  median: number;
  q3: number;
  max: number;
  skewness: number;
  outliers: number[];
}

/** The values more than 3 interquartile ranges beyond the quartiles. None, if the middle half are all equal. */
export function outliersOf(values: Float64Array): number[] {
  const scratch = values.slice();
  const q1 = quantile(scratch, 0.25);
  const q3 = quantile(scratch, 0.75);
  const outliers: number[] = [];
  for (let i = 0; i < values.length && q3 > q1; i++) {
    if (values[i] < q1 - 3 * (q3 - q1) || values[i] > q3 + 3 * (q3 - q1)) outliers.push(values[i]);
  }
  return outliers;
}

/** The sample's values must be sorted. */
export function describeSample({ label, values: sorted }: Sample): Description {
  const { values, origin } = centre(sorted);
  const [min, q1, median, q3, max] = [0, 0.25, 0.5, 0.75, 1].map((share) => sortedQuantile(sorted, share));
  const spread = sorted.length > 1 ? { sd: Math.sqrt(variance(values)) } : {};
  return {
    label,
    n: sorted.length,
    mean: origin + mean(values),
    ...spread,
    min,
    q1,
    median,
    q3,
    max,
    skewness: skewness(values),
    outliers: outliersOf(sorted),
  };
}
