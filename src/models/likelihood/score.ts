/** The score test of some columns of a model. It needs no fit of the full model, so separation does it no harm. */
import { Columns } from "../../engine/fast/borrowed-columns";
import { defineMeasure, type Measure } from "../../engine/measures/measure";
import type { Products } from "../../engine/measures/shapes";
import { cholesky, whiten } from "../../math/algebra/cholesky";
import { addMultiple, dot } from "../../math/moments";
import { type Expansion, expansionOf, type Observations, sharesOfScore } from "./likelihoods";

/** What a score test needs of the model without some columns. */
export interface ScoreSpec {
  likelihood: string;
  observations: Observations;
  /** Each case's linear predictor. */
  linear: Float64Array;
  /** What the model's columns leave of the tested ones. */
  columns: Float64Array[];
  /** Columns that span the model and are orthonormal under its information, and their products with that. */
  basis: Float64Array[];
  informed: Float64Array[];
  /** Set to scale the statistic by how much the residuals really vary along the columns, against what the model expects of them. */
  isEmpirical?: boolean;
  /** Set where the draws are shuffles, and flip no signs. */
  isShuffled?: boolean;
}

/** A column with less than this share of its information left follows from the earlier ones. */
const COLLINEAR = 1e-18;

/** Gram and Schmidt's method on the model's columns, with the information for its inner product. */
export function residualised(
  expansion: Expansion,
  model: readonly Float64Array[],
  tested: readonly Float64Array[],
): Pick<ScoreSpec, "columns" | "basis" | "informed"> {
  const basis: Float64Array[] = [];
  const informed: Float64Array[] = [];
  const restOf = (column: Float64Array): Float64Array => {
    const rest = column.slice();
    // Twice is enough to leave the remainder orthogonal to working precision.
    for (let pass = 0; pass < 2; pass++)
      basis.forEach((direction, b) => addMultiple(rest, -dot(informed[b], rest), direction));
    return rest;
  };
  for (const column of model) {
    const product = new Float64Array(column.length);
    expansion.inform(column, product);
    const whole = dot(column, product);
    const rest = restOf(column);
    expansion.inform(rest, product);
    const left = dot(rest, product);
    if (!(left > COLLINEAR * whole && left > 0)) continue;
    basis.push(rest.map((value) => value / Math.sqrt(left)));
    informed.push(product.map((value) => value / Math.sqrt(left)));
  }
  return { columns: tested.map(restOf), basis, informed };
}

/** A case with less freedom than this is fitted all but exactly, so only the model without the columns leaves it a residual. */
const LEAST_FREEDOM = 0.05;

/** Where each of a score test's columns stands among those in the kernels' memory. The residuals come first. */
interface Places {
  informed: number;
  basis: number;
  drawn: number;
  /** Two columns of room. */
  spare: number;
}

/**
 * For independent cases: how many times the model's variance the score really has, on average over its columns. It is the HC3 estimate,
 * one step towards the model with the drawn columns. It is given those, their parts along the basis, their factored information
 * and the whitened score, and overwrites the first.
 */
function dispersionOf(
  { basis, informed }: ScoreSpec,
  expansion: Expansion,
  held: Columns,
  places: Places,
): (columns: Float64Array[], parts: Float64Array[], factor: Float64Array, score: Float64Array) => number {
  const { residuals } = expansion;
  const variances = residuals.slice();
  expansion.inform(
    residuals.map(() => 1),
    variances,
  );
  const freedom = residuals.map((_, i) => basis.reduce((left, column, b) => left - column[i] * informed[b][i], 1));
  const { drawn, spare } = places;
  return (columns, parts, factor, score) => {
    const size = score.length;
    const [weights, steps] = [spare, spare + 1].map((place) => columns[place].fill(0));
    for (let j = 0; j < size; j++) {
      const own = drawn + j;
      for (let b = 0; b < basis.length; b++) held.addMultiple(own, -parts[j][b], places.basis + b);
      for (let k = 0; k < j; k++) held.addMultiple(own, -factor[j * size + k], drawn + k);
      held.scale(own, factor[j * size + j] > 0 ? 1 / factor[j * size + j] : 0);
      held.addProducts(spare, own, own);
      held.addMultiple(spare + 1, score[j], own);
    }
    let total = 0;
    for (let i = 0; i < residuals.length; i++) {
      const free = freedom[i] - variances[i] * weights[i];
      const leftOut = free > LEAST_FREEDOM ? (residuals[i] - variances[i] * steps[i]) / free : residuals[i];
      total += weights[i] * leftOut * leftOut;
    }
    return total / size;
  };
}

/** For shuffles of independent cases, each sum is that of a fixed column with a drawn one, or with the product of two. */
function asProducts({ columns, informed }: ScoreSpec, residuals: Float64Array, variances: Float64Array): Products {
  const size = columns.length;
  const pairs = columns.flatMap((one, j) =>
    columns.slice(0, j + 1).map((other) => one.map((value, i) => value * other[i])),
  );
  const score = new Float64Array(size);
  const variance = new Float64Array(size * size);
  return {
    kind: "products",
    fixed: [residuals, variances, ...informed],
    moved: [...columns, ...pairs],
    cost: 30 + pairs.length * (3 + informed.length + size / 3),
    fromProducts({ products, stride }, out, at) {
      for (let j = 0, pair = stride + size; j < size; j++) {
        score[j] = products[j];
        for (let k = 0; k <= j; k++) {
          let left = products[pair++];
          for (let b = 0, row = 2 * stride; b < informed.length; b++, row += stride)
            left -= products[row + j] * products[row + k];
          variance[j * size + k] = left;
        }
      }
      cholesky(variance, size);
      const squares = whiten(variance, score);
      out[at] = size === 1 ? score[0] : squares;
    },
  };
}

/** With more columns than this, their products would take more room than they save time. */
const MOST_PAIRED = 8;

/** Rao's score statistic for the drawn columns: z for one, and chi-squared for several. */
export const scoreTest = defineMeasure("scoreTest", (spec: ScoreSpec): Measure => {
  const { columns, basis, informed, isEmpirical } = spec;
  const expansion = expansionOf(spec.likelihood, spec.observations, spec.linear);
  const { residuals, variances } = expansion;
  const size = columns.length;
  const shares = columns.map((values) => sharesOfScore(expansion, values));
  const fixed = [residuals, ...informed, ...(isEmpirical ? basis : [])];
  const places = { informed: 1, basis: 1 + basis.length, drawn: fixed.length, spare: fixed.length + size };
  const held = new Columns(places.spare + 2, residuals.length);
  const parts = columns.map(() => new Float64Array(basis.length));
  const score = new Float64Array(size);
  const variance = new Float64Array(size * size);
  const dispersion = isEmpirical ? dispersionOf(spec, expansion, held, places) : undefined;
  return {
    width: 1,
    cost: size * (4 + expansion.cost + ((isEmpirical ? 3 : 1) * (basis.length + size / 2)) / 4),
    shape:
      spec.isShuffled && variances && !isEmpirical && size <= MOST_PAIRED
        ? asProducts(spec, residuals, variances)
        : undefined,
    evaluate({ rows, weights }, out, at) {
      const lent = held.take(fixed);
      for (let j = 0; j < size; j++) {
        const values = columns[j];
        const own = lent[places.drawn + j];
        // Fitting took the model's part out of the residuals, so a draw's variance is of only what the model leaves of its values.
        if (weights) for (let i = 0; i < own.length; i++) own[i] = weights[i] * values[i];
        else for (let i = 0; i < own.length; i++) own[i] = values[rows[i]];
        const along = held.dots(places.drawn + j, 0, places.basis);
        score[j] = weights ? dot(shares[j], weights) : along[0];
        for (let b = 0; b < basis.length; b++) parts[j][b] = along[places.informed + b];
        expansion.inform(own, lent[places.spare]);
        const crossed = held.dots(places.spare, places.drawn, j + 1);
        for (let k = 0; k <= j; k++) variance[j * size + k] = crossed[k] - dot(parts[j], parts[k]);
      }
      cholesky(variance, size);
      const squares = whiten(variance, score);
      const times = dispersion?.(lent, parts, variance, score) || 1;
      out[at] = size === 1 ? score[0] / Math.sqrt(times) : squares / times;
    },
  };
});
