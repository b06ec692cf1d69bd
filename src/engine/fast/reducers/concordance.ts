/** Kendall's tau, from one pass in the order of x. A shuffle changes each row's y, and a bootstrap its weight. */
import { once } from "../../../common/records";
import { largestSize } from "../../../math/decimals";
import { tauOf } from "../../../math/kendall";
import { inOrder } from "../../../math/ranks";
import type { Concordance } from "../../measures/shapes";
import { sequence } from "../../random/generator";
import { rowLister } from "../index-sampler";
import { doublesAt, integersAt, kernels } from "../kernels";
import { type IndexSource, oneAtATime, type Reducer } from "./reducer";

export function concordanceReducer(
  indexSource: IndexSource,
  { codes, pairs, apart }: Concordance,
): Reducer | undefined {
  const { indexSampler, workspace } = indexSource;
  const { size, unitStarts } = indexSampler.layout;
  const keepsLength = !apart || !(indexSampler.replaces && unitStarts);
  const fits =
    indexSampler.drawsFrom !== "signed" && keepsLength && workspace.hasRoomFor(2 * size * (codes.length + 2));
  const rows = fits ? rowLister(indexSampler, workspace) : undefined;
  if (!rows) return undefined;

  const variables = codes.map((column) => {
    const ties = largestSize(column) + 1;
    const sorted = once(() => inOrder(column));
    const [order, ends] = (["order", "ends"] as const).map((part) => workspace.holding(size, () => sorted()[part]));
    return { order, ends, ties, codesAt: workspace.holding(size, () => column), places: 8 * Math.ceil(ties / 8) };
  });
  // The levels of a tree come to under a seventh more than its lowest, and each has some padding.
  const lengthOfTree = (places: number): number => Math.ceil(2.15 * places) + 128;
  const [treeAt, drawnAt, weightsAt, foundAt] = [lengthOfTree(size + 8), size, size, 6].map((length) =>
    workspace.reserve(length / 2),
  );
  const rowsAt = apart ? 0 : workspace.holding(size, () => sequence(size));
  let all: Int32Array;
  let found: Float64Array;
  workspace.onLoad(() => {
    all = integersAt(0, workspace.end / 4).fill(1, weightsAt / 4, weightsAt / 4 + size);
    found = doublesAt(foundAt, 3);
  });

  const { countPlaces, concordance, lookUp } = kernels();
  const { ends, list } = rows;
  return oneAtATime(indexSource, size * (1 + pairs.length * Math.log2(size + 1) * 0.6), (picks, out, at) => {
    const listed = list(picks);
    const length = ends[ends.length - 1];
    if (!apart) {
      all.fill(0, weightsAt / 4, weightsAt / 4 + size);
      countPlaces(listed, length, rowsAt, weightsAt);
    }
    for (const pair of pairs) {
      const x = variables[pair[0]];
      const { codesAt, places } = variables[pair[1]];
      if (apart) {
        all.copyWithin(drawnAt / 4, listed / 4, listed / 4 + size);
        lookUp(codesAt, drawnAt, size);
      }
      all.fill(0, treeAt / 4, treeAt / 4 + lengthOfTree(places));
      concordance(x.order, x.ends, x.ties, apart ? drawnAt : codesAt, weightsAt, treeAt, places, foundAt);
      out[at++] = tauOf(found[0], length, (found[1] - length) / 2, (found[2] - length) / 2);
    }
  });
}
