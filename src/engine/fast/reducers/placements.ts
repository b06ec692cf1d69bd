/** Counts each side's values at their places, and compares the two in one pass. */
import { groupEnds } from "../../layout";
import { emptyComparison, placesIn } from "../../measures/placed";
import type { Placements } from "../../measures/shapes";
import { rowLister } from "../index-sampler";
import { doublesAt, integersAt, kernels } from "../kernels";
import { type IndexSource, oneAtATime, type Reducer } from "./reducer";

/** As assembly/ranks.ts numbers them. */
const WANTED = { lead: 0, spreads: 1, gaps: 2 };

export function placementsReducer(indexSource: IndexSource, shape: Placements): Reducer | undefined {
  const { indexSampler, workspace } = indexSource;
  const { layout, drawsFrom, replaces } = indexSampler;
  const { codes, sides, wants } = shape;
  const places = 4 * Math.ceil(placesIn(shape) / 4);
  const fits = drawsFrom !== "signed" && workspace.hasRoomFor(codes.length * (layout.size + places));
  const rows = fits ? rowLister(indexSampler, workspace) : undefined;
  if (!rows) return undefined;

  // A shuffle uses every row once, so the second group has what the first leaves.
  const isPooled = !replaces && !sides;
  const first = workspace.reserve(places);
  const second = first + 4 * places;
  const columns = codes.map((column) => ({
    placesAt: workspace.holding(column.length, () =>
      sides ? column.map((code, row) => code + sides[row] * places) : column,
    ),
    pooledAt: isPooled ? workspace.holding(places, () => tiesOf(column, places)) : second,
  }));
  // Rows that have a side of their own are counted by it as well, unless the groups are those sides.
  const sidesAt = sides && !areGroups(sides, indexSource) ? workspace.holding(sides.length, () => sides) : undefined;
  const [sizesAt, foundAt] = [1, 3].map((length) => workspace.reserve(length));
  let sizes: Int32Array;
  let passed: Float64Array;
  workspace.onLoad(() => {
    integersAt(first, 2 * places).fill(0);
    sizes = integersAt(sizesAt, 2);
    passed = doublesAt(foundAt, 3);
  });

  const { countPlaces, comparePlaces } = kernels();
  const { ends, list } = rows;
  const found = codes.map(emptyComparison);
  const cost = codes.length * (layout.size * (isPooled ? 0.4 : 0.8) + places * (wants === "lead" ? 0.3 : 0.7) + 40);
  return oneAtATime(indexSource, cost, (picks, out, at) => {
    const listed = list(picks);
    const length = ends[ends.length - 1];
    if (sidesAt) countPlaces(listed, length, sidesAt, sizes.fill(0).byteOffset);
    const m = sidesAt ? sizes[0] : ends[0];
    for (let c = 0; c < columns.length; c++) {
      const { placesAt, pooledAt } = columns[c];
      countPlaces(listed, sides ? length : m, placesAt, first);
      if (!sides && !isPooled) countPlaces(listed + 4 * m, length - m, placesAt, second);
      comparePlaces(first, pooledAt, places, isPooled, m, length - m, WANTED[wants], foundAt);
      const into = found[c];
      into.m = m;
      into.n = length - m;
      into.lead = passed[0];
      into.firstSquares = into.most = passed[1];
      into.secondSquares = into.least = passed[2];
    }
    shape.fromCompared(found, out, at);
  });
}

function tiesOf(codes: Int32Array, places: number): Int32Array {
  const ties = new Int32Array(places);
  for (const code of codes) ties[code]++;
  return ties;
}

function areGroups(sides: Int32Array, { indexSampler: { layout, drawsFrom } }: IndexSource): boolean {
  const [border] = groupEnds(layout);
  return drawsFrom === "own" && sides.every((side, row) => side === Number(row >= border));
}
