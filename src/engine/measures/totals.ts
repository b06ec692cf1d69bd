/** The totals of a shape of sums: row by row, or from plain sums where those keep enough digits. */
import { dot, mean, sum } from "../../math/moments";
import { type Layout, splitByGroup } from "../layout";
import type { Draw } from "../schemes/scheme";
import { groupStart } from "./drawn";
import type { Measure } from "./measure";
import type { Sums, Totals } from "./shapes";

/** How much of a sum of squares may cancel: against the group's own plain sum, and against any larger one that that was taken from. */
const MOST_CANCELLED = 16;
const MOST_SUBTRACTED = 64;

function isTrusted(left: number, plain: number, whole: number): boolean {
  return left * MOST_CANCELLED >= plain && left * MOST_SUBTRACTED >= whole;
}

export function entriesOf({ columns, pairs = [] }: Sums): number {
  return columns.length + pairs.length;
}

export function emptyTotals(stride: number, groups: number): Totals {
  return { sums: new Float64Array(stride * groups), first: 0, stride, sizes: new Float64Array(groups) };
}

/** Returns a function that works out one group's totals from the rows of a draw. It takes moments in two passes, so nothing cancels. */
export function groupTotaller({ columns, pairs, central }: Sums): (draw: Draw, group: number, totals: Totals) => void {
  let drawn: Float64Array[] = [];
  return ({ rows, ends, weights }, group, { sums, first, stride, sizes }) => {
    const start = groupStart(ends, group);
    const length = (sizes[group] = ends[group] - start);
    if (drawn.length === 0 || drawn[0].length < length)
      drawn = (pairs ? columns : [columns[0]]).map(() => new Float64Array(Math.min(rows.length, 2 * length)));
    let at = first + group * stride;
    for (let c = 0; c < columns.length; c++, at++) {
      const values = columns[c];
      const into = drawn[pairs ? c : 0];
      let total = 0;
      if (weights) for (let i = 0; i < length; i++) total += into[i] = weights[start + i] * values[rows[start + i]];
      else for (let i = 0; i < length; i++) total += into[i] = values[rows[start + i]];
      const middle = (sums[at] = central ? mean(into, 0, length) : total);
      for (let i = 0; central && i < length; i++) into[i] -= middle;
    }
    for (let k = 0; pairs && k < pairs.length; k++) sums[at + k] = dot(drawn[pairs[k][0]], drawn[pairs[k][1]], length);
  };
}

/** The measure that has this shape. */
export function ofSums(width: number, shape: Sums): Measure {
  const take = groupTotaller(shape);
  let totals: Totals | undefined;
  return {
    width,
    cost: entriesOf(shape) + (shape.central ? 2 * shape.columns.length : 0),
    shape,
    evaluate(draw, out, at) {
      totals ??= emptyTotals(entriesOf(shape), draw.ends.length);
      for (let group = 0; group < draw.ends.length; group++) take(draw, group, totals);
      shape.fromSums(totals, out, at);
    },
  };
}

/** The value nearest the mean. Being one of the values, it keeps whole numbers whole, and their sums exact. */
function originOf(values: Float64Array): number {
  const middle = sum(values) / values.length;
  let nearest = values[0];
  for (let i = 1; i < values.length; i++)
    if (Math.abs(values[i] - middle) < Math.abs(nearest - middle)) nearest = values[i];
  return nearest;
}

/** What each row adds to the plain sums, and how those become a shape's totals. */
export class Summands {
  private readonly columns: readonly Float64Array[];
  private readonly pairs: Int32Array;
  private readonly isCentral: boolean;
  /** What was taken from each group's values, column by column. */
  private readonly origins: Float64Array;
  /** Set where it is each column's mean and sum of squares that are wanted, which one loop gives. There may be thousands. */
  private readonly hasOnlySquares: boolean;

  /** Moments are summed about the middle of the values that a group can draw: its own, all of them, or all with either sign. */
  constructor(shape: Sums, layout: Layout, drawsFrom: "own" | "all" | "signed") {
    const count = shape.columns.length;
    this.pairs = Int32Array.from(shape.pairs?.flat() ?? []);
    this.isCentral = shape.central === true;
    this.hasOnlySquares = this.isCentral && this.pairs.length === 2 * count && this.pairs.every((c, k) => c === k >> 1);
    this.origins = new Float64Array(count * layout.groups);
    this.columns = shape.columns.map((values, c) => {
      if (!shape.central || drawsFrom === "signed") return values;
      const shifted = values.slice();
      const common = drawsFrom === "all" ? originOf(values) : undefined;
      splitByGroup(shifted, layout).forEach((own, group) => {
        const origin = (this.origins[group * count + c] = common ?? originOf(own));
        for (let i = 0; i < own.length; i++) own[i] -= origin;
      });
      return shifted;
    });
  }

  /** What each row adds to one entry. A product is written to `spare`. */
  of(entry: number, spare: Float64Array): Float64Array {
    const { columns, pairs } = this;
    if (entry < columns.length) return columns[entry];
    const x = columns[pairs[2 * (entry - columns.length)]];
    const y = columns[pairs[2 * (entry - columns.length) + 1]];
    for (let i = 0; i < x.length; i++) spare[i] = x[i] * y[i];
    return spare;
  }

  /** Turns a group's plain sums into its totals. Returns false if they are not to be trusted. `whole` has any sums that they were taken from. */
  settle({ sums, first, stride, sizes }: Totals, group: number, whole?: Float64Array): boolean {
    const { pairs, origins } = this;
    const count = this.columns.length;
    const at = first + group * stride;
    const size = sizes[group];
    const share = this.isCentral ? 1 / size : 0;
    const origin = group * count;
    if (this.hasOnlySquares) {
      for (let c = 0, square = at + count; c < count; c++, square++) {
        const total = sums[at + c];
        const left = sums[square] - total * total * share;
        if (!isTrusted(left, sums[square], whole ? whole[count + c] : 0)) return false;
        sums[square] = left;
        sums[at + c] = origins[origin + c] + total / size;
      }
      return true;
    }
    for (let k = 0, entry = count; k < pairs.length; k += 2, entry++) {
      const plain = sums[at + entry];
      const left = (sums[at + entry] = plain - sums[at + pairs[k]] * sums[at + pairs[k + 1]] * share);
      if (pairs[k] === pairs[k + 1] && !isTrusted(left, plain, whole ? whole[entry] : 0)) return false;
    }
    for (let c = 0; share > 0 && c < count; c++) sums[at + c] = origins[origin + c] + sums[at + c] / size;
    return true;
  }
}
