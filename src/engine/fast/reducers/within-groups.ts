/** Sums a square over the pairs within each group of a shuffle. A batch of draws shares each line of it while that is in the cache. */
import { sum } from "../../../math/moments";
import { groupEnds } from "../../layout";
import { groupStart } from "../../measures/drawn";
import type { WithinGroups } from "../../measures/shapes";
import { pitchOf } from "../index-sampler";
import { doublesAt, integersAt, kernels } from "../kernels";
import { batchOf, type IndexSource, type Reducer } from "./reducer";

export function withinGroupsReducer(
  { indexSampler, workspace }: IndexSource,
  { square, fromSums }: WithinGroups,
): Reducer | undefined {
  const { layout, drawsFrom, replaces } = indexSampler;
  const { size, groups } = layout;
  if (drawsFrom !== "all" || replaces || layout.unitStarts || !workspace.hasRoomFor(square.length + 64 * size))
    return undefined;
  const batch = batchOf(indexSampler);
  const pitch = pitchOf(indexSampler);
  const ends = groupEnds(layout);
  const lengths = [square.length, (batch * size) / 2, (batch * size) / 2, batch * groups, batch * groups];
  const [squareAt, labelsAt, membersAt, cursorsAt, sumsAt] = lengths.map((length) => workspace.reserve(length));
  workspace.onLoad(() => doublesAt(squareAt, square.length).set(square));
  const { sumWithinGroups } = kernels();
  return {
    cost: 15 * size + 0.25 * sum(ends.map((end, group) => (end - groupStart(ends, group)) ** 2)),
    likesBatches: true,
    reduce(picks, draws, out, at, stride) {
      const labels = integersAt(labelsAt, draws * size);
      const cursors = integersAt(cursorsAt, 2 * draws * groups);
      const sums = doublesAt(sumsAt, draws * groups).fill(0);
      for (let draw = 0, slot = 0; draw < draws; draw++) {
        const rows = integersAt(picks + draw * pitch, size);
        for (let group = 0, place = 0; group < groups; group++, slot += 2) {
          cursors[slot] = cursors[slot + 1] = membersAt + 4 * (draw * size + place);
          for (; place < ends[group]; place++) labels[draw * size + rows[place]] = group;
        }
      }
      sumWithinGroups(squareAt, size, labelsAt, draws, groups, cursorsAt, sumsAt);
      for (let draw = 0; draw < draws; draw++) fromSums(sums.subarray(draw * groups), ends, out, at + draw * stride);
    },
  };
}
