/** Adds up the picked rows of a matrix that has a row for each unit: its sums, its sums of products and its size. */
import { once } from "../../../common/records";
import { largestSize } from "../../../math/decimals";
import { sum } from "../../../math/moments";
import { type Layout, placeEnds, unitCount, unitsByGroup } from "../../layout";
import { groupStart } from "../../measures/drawn";
import type { Sums, Totals } from "../../measures/shapes";
import { entriesOf, groupTotaller, Summands } from "../../measures/totals";
import type { Draw } from "../../schemes/scheme";
import { pitchOf } from "../index-sampler";
import { CHUNK } from "../indices";
import { doublesAt, kernels } from "../kernels";
import { partition, type Tile, tiled } from "../tiles";
import { batchOf, type IndexSource, type Reducer } from "./reducer";

/** Columns are summed this many at a time, and each such tile serves a batch of draws while it is in the cache. */
const TILE = 12;

/** A matrix with more entries than this does not stay in the cache from one draw to the next. */
const CACHED = 2 ** 16;

/** Pairs grow as the square of the columns, so a matrix that is not SMALL may be only so many times the size of the data. */
const SMALL = 2 ** 23;
const MOST_COPIES = 8;

function byUnit(values: Float64Array, { unitStarts }: Layout): Float64Array {
  return unitStarts
    ? new Float64Array(unitStarts.length - 1).map((_, u) => sum(values, unitStarts[u], unitStarts[u + 1]))
    : values;
}

export function sumsReducer(
  { indexSampler, workspace, read }: IndexSource,
  width: number,
  shape: Sums,
): Reducer | undefined {
  const { layout, drawsFrom, replaces } = indexSampler;
  const { groups, unitStarts } = layout;
  const { pairs, weights, fromSums } = shape;
  const entries = entriesOf(shape);
  const count = entries + (unitStarts ? 1 : 0);
  const units = unitCount(layout);
  const pitch = pitchOf(indexSampler);
  const signed = drawsFrom === "signed";
  // Signs change no product and no size, and move no unit between groups: wavelets are shuffled too, but within one.
  // Only the other entries are summed for each draw.
  const changing = signed ? shape.columns.length : count;
  const stride = count + (count % 2);
  const isSliced = changing * units > CACHED && units > groups * CHUNK;
  const likesBatches = changing > TILE || isSliced;
  const batch = likesBatches ? batchOf(indexSampler) : 1;
  const room = (changing + 1) * units * (signed ? 2 : 1) + stride * batch * groups;
  if (!workspace.hasRoomFor(room) || room > Math.max(SMALL, MOST_COPIES * shape.columns.length * layout.size))
    return undefined;

  // A shuffle uses every unit once, so a large group can take what the others leave.
  const sizes = unitsByGroup(layout);
  const largest = sizes.indexOf(largestSize(sizes));
  const derived = !replaces && !signed && 3 * sizes[largest] >= units ? largest : -1;
  const whole = new Float64Array(count);
  let summands: Summands;
  let spare: Float64Array;
  workspace.onLoad(() => {
    summands ??= new Summands(shape, layout, drawsFrom);
    spare ??= new Float64Array(layout.size);
  });
  const column = (c: number): Float64Array => {
    const values = byUnit(c < entries ? summands.of(c, spare) : spare.fill(1), layout);
    whole[c] = sum(values);
    return values;
  };
  const { tiles } = tiled(workspace, { count: changing, height: units, widest: TILE }, column, signed);
  const places = placeEnds(layout);
  const unchanged = once(() => {
    const byGroup = Array.from(places, () => new Float64Array(count - changing));
    for (let c = changing; c < count; c++) {
      const values = column(c);
      byGroup.forEach((own, group) => (own[c - changing] = sum(values, groupStart(places, group), places[group])));
    }
    return byGroup;
  });
  const { ends } = partition(workspace, places);
  const [wholeAt, blendAt, sumsAt] = [stride, stride, batch * groups * stride].map((length) =>
    workspace.reserve(length),
  );
  const totals: Totals = { sums: whole, first: 0, stride, sizes };
  let blend: Float64Array;
  workspace.onLoad(() => {
    blend = doublesAt(blendAt, count).subarray(0, width);
    doublesAt(wholeAt, stride).fill(0).set(whole);
    totals.sums = doublesAt(sumsAt, batch * groups * stride);
  });

  const { sumDraws, addRows, deriveRow, addScaled, preload } = kernels();
  const rowByRow = groupTotaller(shape);
  /** For many weighted sums of means. The group that takes what is left is the whole less the others, so it is never written out. */
  const blendMeans = (_: number, out: Float64Array, at: number): void => {
    const shareOf = (group: number): number => (weights![group] ?? 0) / sizes[group];
    const ofWhole = derived >= 0 ? shareOf(derived) : 0;
    blend.fill(0);
    for (let group = 0; group < groups; group++) {
      if (group === derived) addScaled(blendAt, ofWhole, wholeAt, width);
      else addScaled(blendAt, shareOf(group) - ofWhole, sumsAt + 8 * (totals.first + group * stride), width);
    }
    out.set(blend, at);
  };
  const byShape = (picks: number, out: Float64Array, at: number): void => {
    if (derived >= 0) deriveRow(wholeAt, sumsAt + 8 * totals.first, groups, derived, stride);
    let draw: Draw | undefined;
    for (let group = 0; group < groups; group++) {
      if (changing < count) totals.sums.set(unchanged()[group], totals.first + group * stride + changing);
      if (unitStarts) sizes[group] = totals.sums[totals.first + group * stride + entries];
      if (pairs && !summands.settle(totals, group, group === derived ? whole : undefined))
        rowByRow((draw ??= read(picks)), group, totals);
    }
    fromSums(totals, out, at);
  };
  /** Large draws are listed a chunk at a time, so that the same slice of each picks from about the same rows. */
  const addSlices = ({ address, first, vectors }: Tile, picks: number, draws: number): void => {
    for (let group = 0; group < groups; group++) {
      for (let from = groupStart(places, group); from < places[group] && group !== derived; from += CHUNK) {
        const length = Math.min(CHUNK, places[group] - from);
        for (let draw = 0; draw < draws; draw++)
          addRows(
            address,
            vectors,
            picks + draw * pitch + 4 * from,
            length,
            sumsAt + 8 * ((draw * groups + group) * stride + first),
          );
      }
    }
  };
  const addWhole = ({ address, first, vectors }: Tile, picks: number, draws: number): void => {
    if (changing * units > CACHED) preload(address, 2 * vectors * units * (signed ? 2 : 1));
    sumDraws(address, vectors, picks, pitch, draws, ends, groups, derived, sumsAt + 8 * first, stride);
  };
  const finish = weights && count > TILE && !unitStarts ? blendMeans : byShape;
  const add = isSliced ? addSlices : addWhole;
  const summed = units - (derived >= 0 ? sizes[largest] : 0);
  return {
    cost: summed * (0.2 + (changing + (changing % 2)) / 10) + groups * (5 + 2 * entries) + (shape.cost ?? 2 * width),
    likesBatches,
    reduce(picks, draws, out, at, apart) {
      for (let done = 0; done < draws; done += batch, picks += batch * pitch) {
        const held = Math.min(batch, draws - done);
        if (isSliced) totals.sums.fill(0);
        for (let t = 0; t < tiles.length; t++) add(tiles[t], picks, held);
        for (let draw = 0; draw < held; draw++) {
          totals.first = draw * groups * stride;
          finish(picks + draw * pitch, out, at + (done + draw) * apart);
        }
      }
    },
  };
}
