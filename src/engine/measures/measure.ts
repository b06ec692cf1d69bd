/** What the engine knows of a statistic: how to measure a draw, and the shape that lets it skip the draw's rows. */
import { sum } from "../../math/moments";
import type { Layout } from "../layout";
import type { Draw } from "../schemes/scheme";
import type { Concordance, Order, Pearson, Placements, Products, Sorted, Sums, WithinGroups } from "./shapes";

/** Writes `width` numbers to `out`, from `at`. */
export type Evaluate = (draw: Draw, out: Float64Array, at: number) => void;

/** The statistics of other measures, one after another, each changed if there is a `change`. */
export interface Parts {
  kind: "parts";
  parts: readonly Measure[];
  change?: (value: number, output: number) => number;
}

export type Shape = Sums | Order | Sorted | Placements | Concordance | Products | WithinGroups | Pearson | Parts;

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
  /** The same statistics followed by their standard errors, by a formula for independent rows. */
  withErrors?: () => Measure;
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

/** The measure of only some of its statistics, where its spec has a pair of columns, or else a column, for each. */
export function narrowed({ recipe, width }: Measure, first: number, end: number): Measure | undefined {
  const spec = (recipe?.spec ?? {}) as { pairs?: unknown[]; columns?: unknown[] };
  const key = spec.pairs ? "pairs" : "columns";
  if (!recipe || spec[key]?.length !== width) return undefined;
  return followRecipe({ ...recipe, spec: { ...spec, [key]: spec[key].slice(first, end) } });
}

/** Several measures of the same draws, as one. */
export function ofParts(parts: readonly Measure[], change?: Parts["change"]): Measure {
  const width = sum(parts.map((part) => part.width));
  return {
    width,
    cost: sum(parts.map(({ cost }) => cost)),
    shape: { kind: "parts", parts, change },
    evaluate(draw, out, at) {
      for (let k = 0, to = at; k < parts.length; to += parts[k++].width) parts[k].evaluate(draw, out, to);
      for (let k = 0; change && k < width; k++) out[at + k] = change(out[at + k], k);
    },
  };
}

/** Another measure, with each of its statistics changed. */
export function followedBy(recipe: Recipe, change: Parts["change"]): Measure {
  return ofParts([followRecipe(recipe)], change);
}
