/** How the cases hang together, checked once for every test and interval. */
import { UsageError } from "../common/errors";
import { formatCount, quoted } from "../common/format";
import type { Remarks } from "../common/remarks";
import {
  arrange,
  type Arrangement,
  type BlockKind,
  firstRow,
  gather,
  type Layout,
  layoutOfSizes,
  unitCount,
} from "../engine/layout";
import type { Cases } from "../frame/cases";
import type { Source } from "../frame/source";
import type { Factor } from "../frame/variables";
import { blockLengthFor } from "../math/formulas/block-length";
import { type Counts, marginsOf } from "../math/tables";
import { combineLabels } from "../table/columns";
import type { Labels } from "../table/dataset";
import { latinSquare, type Square } from "./square";

/** Each way in which rows may depend on each other. Every scheme must say what it does with each. */
export interface Parts {
  strata: { name: string; count: number };
  clusters: { name: string; count: number };
  blocks: { length: number; kind: BlockKind };
  square: Square;
  /** Each row of the layout is then a subject. `levels` are those of each factor within subjects. */
  subjects: { name: string; count: number; levels: number[] };
}

export interface Design extends Partial<Parts> {
  layout: Layout;
}

/** The option that brings in each part. */
export const PART_OPTIONS: Record<keyof Parts, string> = {
  square: "latin",
  strata: "strata",
  clusters: "cluster",
  blocks: "blockLength",
  subjects: "id",
};

/** Whether all the rows with any one label of `inner` share a label of `outer`. */
export function liesWithin(inner: Labels, outer: Labels): boolean {
  return combineLabels([inner, outer]).levels.length === inner.levels.length;
}

function checkAgainstStrata(remarks: Remarks, cluster: Factor, strata: Factor): void {
  if (liesWithin(cluster, strata) && cluster.levels.length > strata.levels.length) return;
  if (liesWithin(strata, cluster)) {
    throw new UsageError(
      `Each level of ${strata.name} lies in a single cluster of ${cluster.name}, so resampling cannot both stay within the strata and keep the clusters whole. Use --strata or --cluster alone.`,
    );
  }
  remarks.warn(
    "clusters",
    `Some labels of ${cluster.name} occur in more than one level of ${strata.name}, and were taken as a different cluster in each. If a label means the same cluster throughout, p may be too small: leave --strata out.`,
  );
}

function checkAgainstGroups(cluster: Factor, strata: Factor | undefined, groups: Labels): void {
  const whole = strata ? combineLabels([cluster, strata]) : cluster;
  const groupOf = new Int32Array(whole.levels.length).fill(-1);
  whole.codes.forEach((code, row) => {
    if (groupOf[code] < 0) groupOf[code] = groups.codes[row];
    if (groupOf[code] === groups.codes[row]) return;
    throw new UsageError(
      `The cluster "${cluster.levels[cluster.codes[row]]}" has rows in both "${groups.levels[groupOf[code]]}" and "${groups.levels[groups.codes[row]]}", so it cannot move between groups whole. ` +
        `To compare groups within clusters, use --strata ${cluster.name} in place of --cluster. If these are different clusters, give them different labels.`,
    );
  });
}

/** A level that lies in one cluster is never compared with another cluster, so nothing shows how much it varies. */
function checkAgainstPredictor(remarks: Remarks, cluster: Factor, predictor: Factor): void {
  if (liesWithin(predictor, cluster)) {
    throw new UsageError(
      `Each level of the predictor "${predictor.name}" lies in a single cluster of ${cluster.name}, so resampling clusters cannot show how much its effect varies. Take it out of the formula; or, to compare rows within the clusters, use --strata ${cluster.name} in place of --cluster.`,
    );
  }
  const clusters = predictor.levels.map(() => new Set<number>());
  predictor.codes.forEach((code, row) => clusters[code].add(cluster.codes[row]));
  const alone = predictor.levels.filter((_, code) => clusters[code].size === 1);
  if (alone.length === 0) return;
  remarks.warn(
    "clusters",
    `Only one cluster has ${quoted(alone, "or")} for "${predictor.name}", so the tests and intervals that involve it are too sure. Pool it with another level, or leave its rows out.`,
  );
}

function checkBlocks(layout: Layout, length: number): void {
  const shortest = layout.cells.reduce(
    (least, { start, end }) => Math.min(least, firstRow(layout, end) - firstRow(layout, start)),
    Infinity,
  );
  if (length < shortest || length === 1) return;
  throw new UsageError(
    `--block-length ${length} leaves one block in a series of ${formatCount(shortest)}. Use a shorter one, such as ${Math.min(shortest - 1, Math.ceil(Math.cbrt(shortest))) || 1}.`,
  );
}

/** The longest that any of the series needs, in any group or stratum. */
function chooseBlockLength(
  remarks: Remarks,
  { layout, order }: Arrangement,
  series: readonly { values: Float64Array }[],
  kind: BlockKind,
): number {
  let length = 1;
  for (const ordered of series.map(({ values }) => gather(values, order)))
    for (const { start, end } of layout.cells)
      length = Math.max(length, blockLengthFor(ordered.subarray(start, end), kind === "moving" || kind === "circular"));
  length = layout.cells.reduce((most, { start, end }) => Math.min(most, Math.ceil((end - start) / 3)), length);
  remarks.note(
    `The block length, ${formatCount(length)}, was chosen from the autocorrelations by Politis and White's rule.`,
  );
  return length;
}

/** `groups` are what a test would assign afresh, and `predictors` the labels in a model. `series` are what a block length must suit. */
export function designOf(
  source: Source,
  cases: Cases,
  {
    groups,
    predictors = [],
    series = cases.variables,
  }: { groups?: Labels; predictors?: Factor[]; series?: readonly { values: Float64Array }[] } = {},
): Design & Arrangement {
  const { blockLength: length, blocks: kind = "disjoint" } = source.options;
  const { size, strata, cluster } = cases;
  if (length === undefined) source.forbid(["blocks"], "it needs --block-length");
  if (cluster) {
    if (length !== undefined)
      throw new UsageError("--cluster and --block-length are two ways to keep rows together. Use one of them.");
    if (strata) checkAgainstStrata(source, cluster, strata);
    if (groups) checkAgainstGroups(cluster, strata, groups);
    for (const predictor of predictors) checkAgainstPredictor(source, cluster, predictor);
  }
  const structure = { size, groups: groups?.codes, strata: strata?.codes, clusters: cluster?.codes };
  const blocks =
    length === undefined
      ? undefined
      : { length: length === "auto" ? chooseBlockLength(source, arrange(structure), series, kind) : length, kind };
  const { layout, order } = arrange({ ...structure, blocks });
  if (blocks) checkBlocks(layout, blocks.length);
  return {
    layout,
    order,
    strata: strata && { name: strata.name, count: strata.levels.length },
    clusters: cluster && { name: cluster.name, count: unitCount(layout) },
    blocks,
    subjects: cases.subjects && { ...cases.subjects, count: size },
    square: cases.square && latinSquare(cases.square[0], cases.square[1], cases.factors[0], order),
  };
}

/** Counted cases, which are independent within any strata. Each row of the table is a group. */
export function designOfCounts({
  counts,
  width,
  strata,
}: Counts & { strata?: { name: string; labels: string[] } }): Design {
  return {
    layout: layoutOfSizes(marginsOf(counts, width).rows),
    strata: strata && { name: strata.name, count: strata.labels.length },
  };
}

/** What a formula for independent rows leaves out of account, in words. */
export function ignoredBy({ clusters, blocks, strata }: Design, allowsForStrata = false): string | undefined {
  return (clusters && "clusters") ?? (blocks && "serial order") ?? (strata && !allowsForStrata ? "strata" : undefined);
}
