/** Statistics of repeated measures, where a draw is of subjects and each subject has a value under every condition. */
import { defineMeasure, type Measure } from "../../engine/measure";
import { dot, standardise, sum } from "../../math/moments";
import { type SizeName, SIZES } from "../models/sizes";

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
  return {
    width: terms.length,
    cost: conditions * sum(terms.map(({ basis }) => 3 + basis.length * (as === "studentized" ? 2 : 1))),
    evaluate({ rows, weights, orders }, out, at) {
      for (let t = 0; t < terms.length; t++) {
        const { values, fitted, basis, width, df, keepsOrder } = terms[t];
        const order = keepsOrder ? undefined : orders;
        let [total, term, modelled, expected] = [0, 0, 0, 0];
        for (let k = 0; k < conditions; k++) {
          for (let s = 0, place = k; s < subjects; s++, place += conditions) {
            const value = values[rows[s] * conditions + (order ? order[place] : k)];
            drawn[s] = (weights ? weights[s] * value : value) + (fitted ? fitted[place] : 0);
            total += drawn[s] * drawn[s];
          }
          for (let b = 0; b < basis.length; b++) {
            const [column, part] = [basis[b], dot(basis[b], drawn)];
            modelled += part * part;
            if (b < width) term += part * part;
            if (as === "studentized") for (let s = 0; s < subjects; s++) drawn[s] -= part * column[s];
          }
          if (as === "studentized")
            for (let s = 0; s < subjects; s++) expected += influences[t][s] * drawn[s] * drawn[s];
        }
        const rounding = 16 * Number.EPSILON * total;
        const error = total - modelled > rounding ? total - modelled : 0;
        if (error === 0 && term <= rounding) term = 0;
        out[at + t] = as === "studentized" ? standardise(term, expected) : SIZES[as].of(term, df[0], error, df[1]);
      }
    },
  };
});
