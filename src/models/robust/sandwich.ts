/** The terms of a linear model, each over an estimate of its own variance that lets every unit have its own spread. */
import { once } from "../../common/records";
import { gather } from "../../engine/layout";
import { defineMeasure, type Measure } from "../../engine/measures/measure";
import type { Products } from "../../engine/measures/shapes";
import { mapReporting } from "../../engine/progress";
import { largestSize } from "../../math/decimals";
import { addMultiple, dot, standardise, sum } from "../../math/moments";
import { squaresAlong } from "../linear/model-measures";

export interface SandwichSpec {
  /** What is resampled for each term, and the orthonormal directions that span it, with a value for each row. */
  terms: { values: Float64Array; directions: Float64Array[]; signed?: boolean }[];
  /** Orthonormal columns that span the model, once the means of `strata` are taken out. */
  basis: Float64Array[];
  /** Absent for a model with no intercept. */
  strata?: Int32Array;
  /** What each residual is multiplied by, to make up for its leverage. */
  boosts: Float64Array;
  /** For each row, the first row of the unit whose errors may depend on each other, and which so share a sign. */
  leaders: Int32Array;
  /** Set where the draws give the rows of a unit signs of their own, and only the leader's counts. */
  overrules: boolean;
}

/** Below this share of the squares that went into a variance, too few digits are left of it. */
const CANCELLED = 1e-3;

/**
 * A unit's score along a direction is w A − B · c, where w is its sign, c has the drawn values' coordinates in the model, and
 * A and B are fixed. So the sum of the scores' squares is `squares` − 2 c · (the drawn `crossed`'s coordinates) + cᵀ `form` c.
 */
function expanded(
  { values, directions }: SandwichSpec["terms"][number],
  { boosts, leaders }: SandwichSpec,
): { squares: number; crossed: Float64Array } {
  const crossed = new Float64Array(values.length);
  const own = new Float64Array(values.length);
  let squares = 0;
  for (const direction of directions) {
    own.fill(0);
    for (let i = 0; i < own.length; i++) own[leaders[i]] += direction[i] * boosts[i] * values[i];
    for (let i = 0; i < own.length; i++) crossed[i] += own[leaders[i]] * direction[i] * boosts[i];
    squares += dot(own, own);
  }
  return { squares, crossed };
}

/** That form: its lower triangle for the basis, and then for each stratum's mean its products with the basis and with itself. */
function formOf(
  directions: readonly Float64Array[],
  { basis, strata, boosts, leaders }: SandwichSpec,
  levels: number,
): Float64Array[] {
  const form = Array.from({ length: basis.length + levels }, (_, j) => new Float64Array(Math.min(j, basis.length) + 1));
  const units = leaders.filter((leader, i) => leader === i);
  const ones = boosts.map(() => 1);
  const ofUnits = new Float64Array(boosts.length);
  const add = (weights: Float64Array): void => {
    const scores = [...basis, ones].map((column) => {
      ofUnits.fill(0);
      for (let i = 0; i < weights.length; i++) ofUnits[leaders[i]] += weights[i] * boosts[i] * column[i];
      return gather(ofUnits, units);
    });
    scores.forEach((score, k) => {
      for (let j = k; j < basis.length; j++) form[j][k] += (k < j ? 2 : 1) * dot(scores[j], score);
      const level = scores[basis.length];
      const times = k < basis.length ? 2 : 1;
      for (let u = 0; strata && u < units.length; u++)
        form[basis.length + strata[units[u]]][k] += times * level[u] * score[u];
    });
  };
  // Where each row is a unit, the directions differ only in how they weigh it, and can be taken together.
  if (units.length < leaders.length) directions.forEach(add);
  else add(boosts.map((_, i) => Math.sqrt(directions.reduce((total, direction) => total + direction[i] ** 2, 0))));
  return form;
}

function asProducts(spec: SandwichSpec, stratumSizes: Float64Array): Products {
  const { terms, basis, strata } = spec;
  const size = spec.basis.length;
  const levels = stratumSizes.length;
  const parts = mapReporting("Preparing the check", terms, (term) => expanded(term, spec));
  // Only a thread that draws needs these, and they take as long as many draws do.
  const prepared = once(() =>
    mapReporting("Preparing the check", terms, ({ directions }) => {
      const inModel = directions.map((direction) => Float64Array.from(basis, (column) => dot(column, direction)));
      return { first: inModel[0], squares: squaresAlong(inModel).of, form: formOf(directions, spec, levels) };
    }),
  );
  const coordinates = new Float64Array(size);
  return {
    kind: "products",
    fixed: basis,
    moved: terms.flatMap(({ values }, t) => [values, parts[t].crossed]),
    strata,
    // The last part is that of preparing, spread over the thousand draws of a check.
    cost: terms.length * (30 + (size + levels) * (5 + size / 2) + (spec.boosts.length * size ** 2) / 1000),
    fromProducts({ products, totals, stride }, out, at) {
      for (let t = 0; t < terms.length; t++) {
        const { first, squares, form } = prepared()[t];
        let variance = parts[t].squares;
        let largest = variance;
        for (let j = 0, from = 2 * t; j < size; j++, from += stride) {
          coordinates[j] = products[from];
          variance += coordinates[j] * (dot(form[j], coordinates) - 2 * products[from + 1]);
          largest += coordinates[j] * coordinates[j] * form[j][j];
        }
        for (let s = 0, from = 2 * t; s < levels; s++, from += stride) {
          const middle = totals[from] / stratumSizes[s];
          variance +=
            middle * (dot(coordinates, form[size + s]) + middle * form[size + s][size] - 2 * totals[from + 1]);
        }
        if (!(variance > CANCELLED * largest)) return false;
        out[at + t] = terms[t].signed ? dot(first, coordinates) / Math.sqrt(variance) : squares(coordinates) / variance;
      }
      return true;
    },
  };
}

/** A sum of squares over its expectation under the null: for one direction, the square of the heteroscedasticity-consistent t. */
export const sandwich = defineMeasure("sandwich", (spec: SandwichSpec): Measure => {
  const { terms, basis, strata, boosts, leaders, overrules } = spec;
  const size = boosts.length;
  const drawn = new Float64Array(size);
  const scores = new Float64Array(size);
  const [sizes, means] = [0, 1].map(() => new Float64Array(strata ? largestSize(strata) + 1 : 0));
  for (const stratum of strata ?? []) sizes[stratum]++;

  const toResiduals = (values: Float64Array): void => {
    if (strata) {
      means.fill(0);
      for (let i = 0; i < size; i++) means[strata[i]] += values[i];
      for (let s = 0; s < means.length; s++) means[s] /= sizes[s];
      for (let i = 0; i < size; i++) values[i] -= means[strata[i]];
    }
    for (const column of basis) addMultiple(values, -dot(column, values), column);
  };
  const varianceAlong = (direction: Float64Array, residuals: Float64Array): number => {
    scores.fill(0);
    for (let i = 0; i < size; i++) scores[leaders[i]] += direction[i] * boosts[i] * residuals[i];
    return dot(scores, scores);
  };
  return {
    width: terms.length,
    cost: sum(terms.map(({ directions }) => 5 + 2.5 * basis.length + 3.5 * directions.length)),
    shape: overrules ? undefined : asProducts(spec, sizes),
    evaluate({ weights }, out, at) {
      for (const { values, directions, signed } of terms) {
        for (let i = 0; i < size; i++) drawn[i] = weights ? weights[leaders[i]] * values[i] : values[i];
        let effect = 0;
        let squares = 0;
        let variance = 0;
        for (const direction of directions) squares += (effect = dot(direction, drawn)) ** 2;
        toResiduals(drawn);
        for (const direction of directions) variance += varianceAlong(direction, drawn);
        out[at++] = signed ? standardise(effect, Math.sqrt(variance)) : standardise(squares, variance);
      }
    },
  };
});
