/** What the engine knows of a statistic: how to measure a draw, and the shape that lets it skip the draw's rows. */
import type { Layout } from "./layout";
import type { Draw } from "./schemes/scheme";

/** Writes `width` numbers to `out`, from `at`. */
export type Evaluate = (draw: Draw, out: Float64Array, at: number) => void;

/** Statistics that follow from the weighted sum of each group in each of a few columns. */
export interface Sums {
  kind: "sums";
  columns: readonly Float64Array[];
  /** `sums` has group g of column c at `from + g * columns.length + c`. */
  fromSums: (sums: Float64Array, from: number, ends: Int32Array, out: Float64Array, at: number) => void;
  /** Set where the only statistic is the mean of the only group. */
  isMean?: boolean;
}

/** One statistic, from a weighted sum of a few order statistics of each of one or two groups. */
export interface Order {
  kind: "order";
  values: Float64Array;
  /** For a group of this size, by ascending rank from 0. */
  terms: (length: number) => [rank: number, weight: number][];
  combine: (first: number, second: number) => number;
}

export type Shape =
  | Sums
  | Order
  /** One sum of products, of a column that stays in place and one that follows the draw. */
  | { kind: "products"; fixed: Float64Array; moved: Float64Array }
  /** Pearson's statistic of a table of counts. */
  | { kind: "pearson"; expected: readonly number[] };

/** A measure as plain data, from which another thread can build it again. */
export interface Recipe {
  name: string;
  spec: object;
}

/** One or more statistics of a resample. A statistic that is undefined on it is NaN. */
export interface Measure {
  width: number;
  /** Roughly how many steps `evaluate` takes for each row of the draw. */
  cost: number;
  evaluate: Evaluate;
  /** Absent for a general statistic, which must see every row. */
  shape?: Shape;
  /** Each statistic's standard error by formula, for independent rows. */
  standardError?: Evaluate;
  /** One statistic with each row left out in turn, in linear time, give or take a constant for each cell. */
  leaveOneOut?(output: number, layout: Layout): Float64Array;
  /** Absent where the measure holds the user's function, and so cannot leave the calling thread. */
  recipe?: Recipe;
}

const MAKERS = new Map<string, (spec: never) => Measure>();

/** Declares a kind of measure. Every thread loads the same declarations, so a name and a spec are enough to rebuild one. */
export function defineMeasure<Spec extends object>(
  name: string,
  make: (spec: Spec) => Measure,
): (spec: Spec) => Measure {
  if (MAKERS.has(name)) throw new Error(`Two measures are named "${name}".`);
  MAKERS.set(name, make);
  return (spec) => followRecipe({ name, spec });
}

export function followRecipe(recipe: Recipe): Measure {
  return { ...MAKERS.get(recipe.name)!(recipe.spec as never), recipe };
}

export function drawLength({ ends }: Draw): number {
  return ends[ends.length - 1];
}

export function groupStart(ends: Int32Array, group: number): number {
  return group === 0 ? 0 : ends[group - 1];
}

/** Returns a function that copies a stretch of a draw's weighted values to the start of a buffer, which it reuses. */
export function gatherer(): (values: Float64Array, draw: Draw, from?: number, to?: number) => Float64Array {
  let buffer = new Float64Array(0);
  return (values, draw, from = 0, to = drawLength(draw)) => {
    const { rows, weights } = draw;
    if (buffer.length < to - from) buffer = new Float64Array(rows.length);
    const into = buffer;
    if (weights) for (let i = from; i < to; i++) into[i - from] = weights[i] * values[rows[i]];
    else for (let i = from; i < to; i++) into[i - from] = values[rows[i]];
    return into;
  };
}

/** Makes `evaluate` from a shape of sums. */
export function bySums({ columns, fromSums }: Sums): Evaluate {
  let sums = new Float64Array(0);
  return ({ rows, ends, weights }, out, at) => {
    if (sums.length === 0) sums = new Float64Array(ends.length * columns.length);
    for (let column = 0; column < columns.length; column++) {
      const values = columns[column];
      for (let group = 0, i = 0; group < ends.length; group++) {
        let total = 0;
        const end = ends[group];
        if (weights) for (; i < end; i++) total += weights[i] * values[rows[i]];
        else for (; i < end; i++) total += values[rows[i]];
        sums[group * columns.length + column] = total;
      }
    }
    fromSums(sums, 0, ends, out, at);
  };
}

/** Another measure, with each of its statistics changed. */
export function followedBy(recipe: Recipe, change: (value: number, output: number) => number): Measure {
  const { width, cost, evaluate } = followRecipe(recipe);
  return {
    width,
    cost,
    evaluate(draw, out, at) {
      evaluate(draw, out, at);
      for (let k = 0; k < width; k++) out[at + k] = change(out[at + k], k);
    },
  };
}
