import { firstRow, groupEnds, type Layout, unitCount } from "../layout";
import { Random, sequence } from "../random/generator";
import { type Draw, expander, identityDraw, type Scheme } from "./scheme";
import { stratumPools } from "./shuffle";

/** Past this many units the jackknife leaves out random groups of them, which keeps its cost linear. */
const JACKKNIFE_DRAWS = 1000;

type Window = NonNullable<Layout["window"]>;

/** Fills a stretch of `picks` with runs of consecutive rows from that same stretch. */
function drawWindows(random: Random, picks: Int32Array, start: number, end: number, { length, kind }: Window): void {
  const size = end - start;
  const starts = kind === "moving" ? Math.max(1, size - length + 1) : size;
  for (let place = 0, row = 0; place < size; place++, row++) {
    const fresh = kind === "stationary" ? place === 0 || random.below(length) === 0 : place % length === 0;
    if (fresh) row = random.below(starts);
    if (row === size) row = 0;
    picks[start + place] = start + row;
  }
}

/** Units that the jackknife leaves out together, from the cell that is its `sample`. */
export interface Omission {
  sample: number;
  units: Int32Array;
}

export function omissions(layout: Layout): Omission[] {
  const random = new Random(0);
  const units = unitCount(layout);
  return layout.cells.flatMap(({ start, end }, sample) => {
    const members = sequence(end - start);
    const parts = Math.min(members.length, Math.max(20, Math.ceil((JACKKNIFE_DRAWS * members.length) / units)));
    if (parts < members.length) random.shuffle(members);
    return Array.from({ length: parts > 1 ? parts : 0 }, (_, part) => ({
      sample,
      units: new Int32Array(Math.ceil((members.length - part) / parts)).map(
        (_, k) => start + members[part + k * parts],
      ),
    }));
  });
}

/** Returns a function that gives the data less an omission. */
export function omitter(layout: Layout): (omission: Omission) => Draw {
  const allEnds = groupEnds(layout);
  const draw: Draw = { rows: new Int32Array(layout.size), ends: allEnds.slice() };
  const leftOut = new Uint8Array(layout.size);
  return ({ sample, units }) => {
    leftOut.fill(0);
    for (const unit of units) leftOut.fill(1, firstRow(layout, unit), firstRow(layout, unit + 1));
    let length = 0;
    for (let row = 0; row < layout.size; row++) if (!leftOut[row]) draw.rows[length++] = row;
    for (let g = 0; g < allEnds.length; g++)
      draw.ends[g] = allEnds[g] - (g >= layout.cells[sample].group ? layout.size - length : 0);
    return draw;
  };
}

/** Draws each cell's units from that cell, with replacement. */
export function bootstrapWithinCells(layout: Layout): Scheme {
  const { window } = layout;
  const drawn = window ? byRows(layout) : layout;
  const picks = sequence(unitCount(drawn));
  const innerPicks = sequence(unitCount(drawn));
  const expand = expander(drawn);
  const expandInner = expander(drawn);
  const pick = (random: Random, into: Int32Array): void => {
    for (const { start, end } of drawn.cells) {
      if (window) drawWindows(random, into, start, end, window);
      else for (let place = start; place < end; place++) into[place] = start + random.below(end - start);
    }
  };
  return {
    observed: identityDraw(layout),
    draw(random) {
      pick(random, picks);
      return expand(picks);
    },
    redraw(random) {
      pick(random, innerPicks);
      for (let place = 0; place < picks.length; place++) innerPicks[place] = picks[innerPicks[place]];
      return expandInner(innerPicks);
    },
    jackknife(visit) {
      const without = omitter(layout);
      for (const omission of omissions(layout)) visit(without(omission), omission.sample, 1);
    },
  };
}

/** The same cells, with rows for units. */
export function byRows(layout: Layout): Layout {
  const cells = layout.cells.map((cell) => ({
    ...cell,
    start: firstRow(layout, cell.start),
    end: firstRow(layout, cell.end),
  }));
  return { ...layout, cells, unitStarts: undefined };
}

/** Draws every place's unit from its whole stratum, with replacement: the groups are pooled, as under the null. */
export function bootstrapPooled(layout: Layout): Scheme {
  const pools = stratumPools(layout);
  const picks = sequence(unitCount(layout));
  const expand = expander(layout);
  return {
    observed: identityDraw(layout),
    draw(random) {
      for (const { units } of pools) {
        for (let i = 0; i < units.length; i++) picks[units[i]] = units[random.below(units.length)];
      }
      return expand(picks);
    },
  };
}
