/** The sentence that says how the data were read, so that a misreading shows at a glance. */
import { counted, formatCount, listed } from "../common/format";
import { levelSizes } from "../table/columns";
import type { Labels } from "../table/dataset";
import type { Cases } from "./cases";
import type { Sampled } from "./sampled";
import type { Source } from "./source";

const MOST_NAMED = 8;

/** `2 groups: "placebo" (10) and "drug" (9)`. */
export function withCounts(labels: readonly string[], counts: readonly number[], noun: string): string {
  const named = labels.map((label, k) => (k < MOST_NAMED ? `"${label}" (${formatCount(counts[k])})` : ""));
  return `${counted(labels.length, noun)}: ${listed(named, "and", MOST_NAMED)}`;
}

export function withSizes(labels: Labels, noun: string): string {
  return withCounts(labels.levels, levelSizes(labels), noun);
}

export function sayRead(
  source: Source,
  { strata, cluster, leftOut }: Pick<Cases, "strata" | "cluster" | "leftOut">,
  what: string,
  sampled: Omit<Sampled, "leftOut">,
): void {
  source.keep?.({ ...sampled, leftOut, clusters: cluster && { name: cluster.name, count: cluster.levels.length } });
  const parts = [
    what,
    ...(strata ? [`${counted(strata.levels.length, "stratum", "strata")} from ${strata.name}`] : []),
    ...(cluster ? [`clusters from ${cluster.name}`] : []),
    ...(leftOut ? [`${counted(leftOut, "row")} with a missing value left out`] : []),
  ];
  source.account(`Read ${parts.join("; ")}.`);
}
