/** A scheme in the kernels' memory, where a draw is a list of picks: the unit in each place. */
import { firstRow, groupEnds, type Layout, placeEnds, unitCount } from "../layout";
import { sequence } from "../random/generator";
import type { SchemeSpec } from "../schemes";
import { type Draw, expander } from "../schemes/scheme";
import { byRows } from "../schemes/with-replacement";
import {
  type DrawIndices,
  sampleHalves,
  samplePooled,
  sampleShuffled,
  sampleWindows,
  sampleWithinCells,
} from "./indices";
import { integersAt, kernels, type Workspace } from "./kernels";

export interface IndexSampler {
  /** Its units are what is picked. */
  layout: Layout;
  /** Which values a group can draw. Under "signed" a pick is twice its unit, plus 1 if the sign is flipped. */
  drawsFrom: "own" | "all" | "signed";
  /** Whether a unit can be picked twice. */
  replaces: boolean;
  /** Set where each subject's conditions are reordered too. The picks are then followed by each place's cell, under one condition after another. */
  conditions?: number;
  /** Roughly the nanoseconds per draw. */
  cost: number;
  drawIndices: DrawIndices;
  /** Forgets earlier draws. */
  reset?: () => void;
}

/** Flips the signs of what `drawIndices` picks or, with none, of the units where they are. */
function withSigns(units: number, workspace: Workspace, drawIndices?: DrawIndices): DrawIndices {
  const inPlace = drawIndices ? undefined : workspace.holding(units, () => sequence(units));
  const { sampleSigns } = kernels();
  return (random, picks) => {
    drawIndices?.(random, picks);
    sampleSigns(inPlace ?? picks, units, picks);
  };
}

function subjectSampler(layout: Layout, levels: readonly number[], workspace: Workspace): IndexSampler | undefined {
  if (layout.unitStarts) return undefined;
  const { size } = layout;
  const conditions = levels.reduce((product, count) => product * count, 1);
  const between = sampleShuffled(layout, false, workspace);
  const spare = workspace.reserve(size / 2 + 4);
  const { listConditions, shuffleLevels } = kernels();
  const drawIndices: DrawIndices = (random, picks) => {
    between.drawIndices(random, picks);
    listConditions(picks, size, conditions, picks + 4 * size);
    for (let factor = 0, stride = conditions; factor < levels.length; factor++)
      shuffleLevels(picks + 4 * size, size, conditions, levels[factor], (stride /= levels[factor]), spare);
  };
  const cost = size * (1 + conditions * (0.5 + levels.length));
  return { layout, drawsFrom: "all", replaces: false, conditions, cost, drawIndices, reset: between.reset };
}

/** Unless `ordered`, a large draw with replacement is listed a chunk at a time. For a shuffle, its kind says whether order matters. */
export function indexSamplerOf(scheme: SchemeSpec, ordered: boolean, workspace: Workspace): IndexSampler | undefined {
  if (scheme.kind === "wavelets") {
    const { scales: layout } = scheme;
    const { drawIndices, reset } = sampleShuffled(layout, true, workspace);
    const signed = withSigns(layout.size, workspace, drawIndices);
    return { layout, drawsFrom: "signed", replaces: false, cost: 1.5 * layout.size, drawIndices: signed, reset };
  }
  if (!("layout" in scheme)) return undefined;
  if (scheme.kind === "subjects") return subjectSampler(scheme.layout, scheme.levels, workspace);
  const { kind, layout } = scheme;
  const units = unitCount(layout);
  const cells = 10 * layout.cells.length;
  switch (kind) {
    case "flip":
    case "wild":
      return {
        layout,
        drawsFrom: "signed",
        replaces: false,
        cost: units / 8,
        drawIndices: withSigns(units, workspace),
      };
    case "relabel":
    case "reorder": {
      const drawIndices = kind === "relabel" ? sampleHalves(layout, workspace) : undefined;
      if (drawIndices) return { layout, drawsFrom: "all", replaces: false, cost: units / 3 + cells, drawIndices };
      const indexSource = sampleShuffled(layout, kind === "reorder", workspace);
      return {
        layout,
        drawsFrom: "all",
        replaces: false,
        cost: (kind === "reorder" ? 1.3 : 0.8) * units + cells,
        ...indexSource,
      };
    }
    case "pooled":
      return {
        layout,
        drawsFrom: "all",
        replaces: true,
        cost: units + cells,
        drawIndices: samplePooled(layout, ordered, workspace),
      };
    case "bootstrap": {
      const rows = byRows(layout);
      const { window } = layout;
      const indexSource = window
        ? { layout: rows, cost: 2 * layout.size + cells, drawIndices: sampleWindows(rows, window) }
        : { layout, cost: units / 2 + cells, drawIndices: sampleWithinCells(layout, ordered, workspace) };
      return { drawsFrom: "own", replaces: true, ...indexSource };
    }
  }
}

/** Bytes from one draw's picks to the next's, with room for the kernels to spill past the end. */
export function pitchOf({ layout, conditions = 0 }: IndexSampler): number {
  return 64 * Math.ceil((unitCount(layout) * (1 + conditions)) / 16 + 2);
}

/** Returns a function that reads the picks at an address as a Draw. */
export function drawReader(
  { layout, drawsFrom, conditions = 0 }: IndexSampler,
  workspace: Workspace,
): (picks: number) => Draw {
  const units = unitCount(layout);
  const expand = expander(layout);
  const views = new Map<number, Int32Array>();
  workspace.onLoad(() => views.clear());
  const viewOf = (address: number): Int32Array =>
    views.get(address) ?? views.set(address, integersAt(address, units)).get(address)!;
  if (conditions > 0) {
    const orders = new Int32Array(units * conditions);
    return (address) => {
      for (let k = 0; k < conditions; k++) {
        const cells = viewOf(address + 4 * units * (k + 1));
        for (let s = 0; s < units; s++) orders[s * conditions + k] = cells[s] % conditions;
      }
      return Object.assign(expand(viewOf(address)), { orders });
    };
  }
  if (drawsFrom !== "signed") return (address) => expand(viewOf(address));
  const unsigned = new Int32Array(units);
  const weights = new Float64Array(layout.size);
  return (address) => {
    const picks = viewOf(address);
    for (let place = 0, row = 0; place < units; place++) {
      unsigned[place] = picks[place] >> 1;
      for (const end = firstRow(layout, place + 1); row < end; row++) weights[row] = 1 - 2 * (picks[place] & 1);
    }
    const draw = expand(unsigned);
    draw.weights = weights;
    return draw;
  };
}

/** The rows of a draw, in the form of its picks. `list` returns their address, and leaves in `ends` where each group's end. */
export interface RowLister {
  ends: Int32Array;
  list: (picks: number) => number;
}

/** The rows in the longest possible draw. */
export function mostRows({ layout, replaces }: IndexSampler): number {
  const { unitStarts } = layout;
  if (!unitStarts || !replaces) return layout.size;
  return (
    unitCount(layout) * unitStarts.reduce((most, start, unit) => Math.max(most, start - (unitStarts[unit - 1] ?? 0)), 0)
  );
}

/** Undefined where the longest possible draw has no room. */
export function rowLister(indexSampler: IndexSampler, workspace: Workspace): RowLister | undefined {
  const { layout, drawsFrom } = indexSampler;
  const { unitStarts } = layout;
  const places = placeEnds(layout);
  const ends = groupEnds(layout);
  if (!unitStarts) return { ends, list: (picks) => picks };
  const most = mostRows(indexSampler);
  if (!workspace.hasRoomFor(most)) return undefined;
  const rows = workspace.reserve(most / 2);
  const starts = workspace.holding(unitStarts.length, () => unitStarts);
  const signed = Number(drawsFrom === "signed");
  const { listRows } = kernels();
  const list = (picks: number): number => {
    for (let group = 0, from = 0, row = 0; group < ends.length; from = places[group++])
      ends[group] = row += listRows(picks + 4 * from, places[group] - from, starts, signed, rows + 4 * row);
    return rows;
  };
  return { ends, list };
}
