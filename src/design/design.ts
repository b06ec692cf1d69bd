/** From cases and the options about dependence to the engine's layout. */
import { UsageError } from "../common/errors";
import { counted, formatCount } from "../common/format";
import type { Labels } from "../data/dataset";
import { arrange, firstRow, type Layout, unitCount } from "../engine/layout";
import type { Cases } from "../frame/cases";
import { combineLabels } from "../frame/columns";
import type { Context } from "../inference/analysis";
import type { SharedValues } from "../options/shared";

export interface Arranged {
  layout: Layout;
  order: Int32Array;
}

/** Cluster labels may repeat from one stratum to the next, but a cluster cannot be split between groups. */
function checkClusters({ cluster, strata }: Cases, groups: Labels | undefined): void {
  if (!cluster || !groups) return;
  const whole = strata ? combineLabels([cluster, strata]) : cluster;
  const groupOf = new Int32Array(whole.levels.length).fill(-1);
  whole.codes.forEach((code, row) => {
    if (groupOf[code] < 0) groupOf[code] = groups.codes[row];
    if (groupOf[code] === groups.codes[row]) return;
    throw new UsageError(
      `The cluster "${cluster.levels[cluster.codes[row]]}" has rows in both "${groups.levels[groupOf[code]]}" and "${groups.levels[groups.codes[row]]}", so it cannot move between groups whole. ` +
        `To compare groups within clusters, use --strata ${cluster.name}. If these are different clusters, give them different labels.`,
    );
  });
}

function describe(context: Context<SharedValues>, { strata, cluster }: Cases, layout: Layout): void {
  const { blockLength, blocks = "disjoint" } = context.options;
  if (strata) context.note(`Resampling stayed within the ${counted(strata.levels.length, "level")} of ${strata.name}.`);
  if (cluster) context.note(`The ${counted(unitCount(layout), "cluster")} of ${cluster.name} were resampled whole.`);
  if (blockLength === undefined) return;
  const length = `${blocks === "stationary" ? "on average " : ""}${counted(blockLength, "row")}`;
  context.note(
    `Rows were taken as a series in the order given, and resampled in ${blocks} blocks of ${length}${blocks === "disjoint" ? "" : "; shuffles and sign flips use disjoint blocks"}.`,
  );
  const shortest = layout.cells.reduce(
    (least, { start, end }) => Math.min(least, firstRow(layout, end) - firstRow(layout, start)),
    Infinity,
  );
  if (blockLength >= shortest && blockLength > 1) {
    throw new UsageError(
      `--block-length ${blockLength} leaves one block in a series of ${formatCount(shortest)}. Use a shorter one, such as ${Math.ceil(Math.cbrt(shortest))}.`,
    );
  }
}

export function arrangeCases(context: Context<SharedValues>, cases: Cases, groups?: Labels): Arranged {
  const { blockLength, blocks: kind = "disjoint" } = context.options;
  if (blockLength === undefined) context.forbid(["blocks"], "it needs --block-length");
  else if (cases.cluster)
    throw new UsageError("--cluster and --block-length are two ways to keep rows together. Use one of them.");
  checkClusters(cases, groups);
  const blocks = blockLength === undefined ? undefined : { length: blockLength, kind };
  const arranged = arrange({
    size: cases.size,
    groups: groups?.codes,
    strata: cases.strata?.codes,
    clusters: cases.cluster?.codes,
    blocks,
  });
  describe(context, cases, arranged.layout);
  return arranged;
}

/** The stratum of each row of a layout. */
export function strataOf(layout: Layout): Int32Array {
  const strata = new Int32Array(layout.size);
  for (const { stratum, start, end } of layout.cells)
    strata.fill(stratum, firstRow(layout, start), firstRow(layout, end));
  return strata;
}

/** Whether the groups have the same shares in every stratum, so that strata and groups are not confounded. */
export function isProportional(layout: Layout): boolean {
  const [inGroup, inStratum] = [new Float64Array(layout.groups), new Float64Array(layout.strata)];
  const sizes = layout.cells.map(({ start, end }) => firstRow(layout, end) - firstRow(layout, start));
  layout.cells.forEach(({ group, stratum }, c) => {
    inGroup[group] += sizes[c];
    inStratum[stratum] += sizes[c];
  });
  return layout.cells.every(({ group, stratum }, c) => sizes[c] * layout.size === inGroup[group] * inStratum[stratum]);
}

/** What to add to the name of a formula that takes the rows to be independent. */
export function ignoring(
  { options: { strata, cluster, blockLength } }: Context<SharedValues>,
  strataCount = true,
): string {
  const ignored =
    cluster !== undefined
      ? "clusters"
      : blockLength !== undefined
        ? "serial order"
        : strata && strataCount
          ? "strata"
          : "";
  return ignored && `, ignoring ${ignored}`;
}
