/** Statistics of repeated measures, where a draw is of subjects and each subject has a value under every condition. */
import { defineMeasure, type Measure, ofParts } from "../../../engine/measures/measure";
import type { Products } from "../../../engine/measures/shapes";
import type { Draw } from "../../../engine/schemes/scheme";
import { addMultiple, dot, standardise, sum } from "../../../math/moments";
import { type SizeName, SIZES } from "../../../statistics/effect-sizes";

/** One term in its error stratum. */
export interface StratumTerm {
  /** For each subject and then each condition. They lie in the stratum, and no draw takes them out of it. */
  values: Float64Array;
  /** Added to each place after resampling, for a bootstrap of residuals. */
  fitted?: Float64Array;
  /** Orthonormal columns, with a value for each subject, that span the stratum's model. The first `width` span the term. */
  basis: Float64Array[];
  width: number;
  /** Of the term and of its error. */
  df: [number, number];
  /** Set where the term compares subjects, and so their values keep their order. */
  keepsOrder: boolean;
}

export interface SubjectsSpec {
  terms: StratumTerm[];
  conditions: number;
  /** A size of each term or, if "studentized", its sum of squares over an expectation that lets each subject have its own covariance. */
  as: SizeName | "studentized";
}

/** A term's size, from its sum of squares, that of the whole model, and that of all that was drawn. */
function sizeOf(as: SizeName, df: StratumTerm["df"], term: number, modelled: number, total: number): number {
  const rounding = 16 * Number.EPSILON * total;
  const error = total - modelled > rounding ? total - modelled : 0;
  return SIZES[as].of(error === 0 && term <= rounding ? 0 : term, df[0], error, df[1]);
}

function byCondition(all: Float64Array, conditions: number): Float64Array[] {
  return Array.from({ length: conditions }, (_, k) =>
    new Float64Array(all.length / conditions).map((_, s) => all[s * conditions + k]),
  );
}

/** Each condition is a column that follows the draw. */
function productsForSize(
  { values, fitted, basis, width, df, keepsOrder }: StratumTerm,
  conditions: number,
  as: SizeName,
): Products {
  // A fit lies in the model, so it moves the coordinates and leaves the residuals alone.
  const shifts = fitted && byCondition(fitted, conditions).map((fit) => basis.map((column) => dot(column, fit)));
  return {
    kind: "products",
    fixed: basis,
    moved: byCondition(values, conditions),
    ofConditions: !keepsOrder,
    cost: 20 + 3 * conditions * basis.length,
    fromProducts({ products, squares, stride }, out, at) {
      let total = 0;
      let term = 0;
      let modelled = 0;
      for (let k = 0; k < conditions; k++) {
        total += squares[k];
        for (let b = 0; b < basis.length; b++) {
          const part = products[b * stride + k];
          modelled += part * part;
          if (b < width) term += (part + (shifts ? shifts[k][b] : 0)) ** 2;
        }
      }
      out[at] = sizeOf(as, df, term, modelled, total);
    },
  };
}

/** The weighted squares of the residuals, multiplied out. It holds for random signs, which leave each subject's own squares as they are. */
function productsForStudentized(
  { values, basis, width }: StratumTerm,
  conditions: number,
  influences: Float64Array,
): Products {
  const moved = byCondition(values, conditions);
  const weigh = (column: Float64Array): Float64Array => column.map((value, s) => value * influences[s]);
  const weighed = basis.map(weigh);
  const overlaps = weighed.map((one) => basis.map((other) => dot(one, other)));
  const whole = sum(moved.map((column) => dot(weigh(column), column)));
  return {
    kind: "products",
    fixed: [...basis, ...weighed],
    moved,
    cost: 20 + conditions * basis.length * (3 + basis.length),
    fromProducts({ products, stride }, out, at) {
      let term = 0;
      let expected = whole;
      for (let k = 0; k < conditions; k++) {
        for (let b = 0; b < basis.length; b++) {
          const part = products[b * stride + k];
          if (b < width) term += part * part;
          expected -= 2 * part * products[(basis.length + b) * stride + k];
          for (let c = 0; c < basis.length; c++) expected += part * overlaps[b][c] * products[c * stride + k];
        }
      }
      out[at] = term / expected;
      return expected > 1e-4 * whole;
    },
  };
}

/** Writes each subject's value under one condition to `drawn`. */
function drawCondition(
  { values, keepsOrder }: StratumTerm,
  { rows, weights, orders }: Draw,
  condition: number,
  drawn: Float64Array,
): void {
  const conditions = (values.length / drawn.length) | 0;
  if (orders && !keepsOrder)
    for (let s = 0; s < drawn.length; s++) drawn[s] = values[rows[s] * conditions + orders[s * conditions + condition]];
  else for (let s = 0; s < drawn.length; s++) drawn[s] = values[rows[s] * conditions + condition];
  for (let s = 0; weights && s < drawn.length; s++) drawn[s] *= weights[s];
}

export const subjectTerms = defineMeasure("subjectTerms", ({ terms, conditions, as }: SubjectsSpec): Measure => {
  const subjects = terms[0].values.length / conditions;
  const drawn = new Float64Array(subjects);
  /** How much each subject's squared residuals count toward the term's expectation, with HC3's allowance for leverage. */
  const influences = terms.map(({ basis, width }) =>
    drawn.map((_, s) => {
      const squares = basis.map((column) => column[s] ** 2);
      return sum(squares, 0, width) / Math.max(1e-9, 1 - sum(squares)) ** 2;
    }),
  );
  const measureTerm = (t: number, draw: Draw): number => {
    const { fitted, basis, width, df } = terms[t];
    let total = 0;
    let term = 0;
    let modelled = 0;
    let expected = 0;
    for (let k = 0; k < conditions; k++) {
      drawCondition(terms[t], draw, k, drawn);
      for (let s = 0; fitted && s < subjects; s++) drawn[s] += fitted[s * conditions + k];
      total += dot(drawn, drawn);
      for (let b = 0; b < basis.length; b++) {
        const part = dot(basis[b], drawn);
        modelled += part * part;
        if (b < width) term += part * part;
        if (as === "studentized") addMultiple(drawn, -part, basis[b]);
      }
      for (let s = 0; as === "studentized" && s < subjects; s++) expected += influences[t][s] * drawn[s] * drawn[s];
    }
    if (as !== "studentized") return sizeOf(as, df, term, modelled, total);
    return term + total - modelled <= 16 * Number.EPSILON * total ? 0 : standardise(term, expected);
  };
  return ofParts(
    terms.map((term, t) => ({
      width: 1,
      cost: conditions * (2 + term.basis.length * (as === "studentized" ? 1.5 : 0.5)),
      shape:
        as === "studentized"
          ? productsForStudentized(term, conditions, influences[t])
          : productsForSize(term, conditions, as),
      evaluate: (draw, out, at) => void (out[at] = measureTerm(t, draw)),
    })),
  );
});
