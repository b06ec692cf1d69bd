/** Sums a square over the pairs within each group of a shuffle. A batch of draws shares each line of it while that is in the cache. */
import { sum } from "../../../math/moments";
import { groupEnds } from "../../layout";
import { groupStart } from "../../measures/drawn";
import type { WithinGroups } from "../../measures/shapes";
import { pitchOf } from "../index-sampler";
import { doublesAt, integersAt, kernels } from "../kernels";
import { batchOf, type IndexSource, type Reducer } from "./reducer";

/** The kernel lists a row by its place in a line, in bytes, in 16 bits. */
const MOST_ROWS = 8190;

export function withinGroupsReducer(
  { indexSampler, workspace }: IndexSource,
  { square, fromSums }: WithinGroups,
): Reducer | undefined {
  const { layout, drawsFrom, replaces } = indexSampler;
  const { size, groups } = layout;
  if (drawsFrom !== "all" || replaces || layout.unitStarts || size > MOST_ROWS) return undefined;
  const batch = batchOf(indexSampler);
  const pitch = pitchOf(indexSampler);
  const ends = groupEnds(layout);
  const listed = size + 8 * groups;
  const lengths = [(size * (size + 1)) / 2, (batch * size) / 2, (batch * listed) / 4, batch * groups, batch * groups];
  const [triangleAt, labelsAt, membersAt, cursorsAt, sumsAt] = lengths.map((length) => workspace.reserve(length));
  const endsAt = workspace.holding(groups, () => ends);
  workspace.onLoad(() => {
    const triangle = doublesAt(triangleAt, lengths[0]).fill(0);
    for (let row = 0, at = 1; row < size; at += ++row) triangle.set(square.subarray(row * size, row * size + row), at);
  });
  const { labelRows, sumWithinGroups } = kernels();
  return {
    cost: 10 * size + 0.2 * sum(ends.map((end, group) => (end - groupStart(ends, group)) ** 2)),
    likesBatches: true,
    reduce(picks, draws, out, at, stride) {
      const cursors = integersAt(cursorsAt, 2 * draws * groups);
      const sums = doublesAt(sumsAt, draws * groups).fill(0);
      doublesAt(membersAt, Math.ceil(lengths[2])).fill(0);
      for (let draw = 0, slot = 0; draw < draws; draw++) {
        labelRows(picks + draw * pitch, endsAt, groups, labelsAt + 4 * draw * size);
        for (let group = 0; group < groups; group++, slot += 2)
          cursors[slot] = cursors[slot + 1] = membersAt + 2 * (draw * listed + groupStart(ends, group) + 8 * group);
      }
      sumWithinGroups(triangleAt, size, labelsAt, draws, groups, cursorsAt, sumsAt);
      for (let draw = 0; draw < draws; draw++) fromSums(sums.subarray(draw * groups), ends, out, at + draw * stride);
    },
  };
}
