/** The statistics of how two columns rise and fall together. */
import type { Layout } from "../../engine/layout";
import type { Measure } from "../../engine/measures/measure";
import type { Pair } from "../../frame/values/column-pairs";
import { centre, type Measured } from "../../math/decimals";
import { correlationTest, type Question, zTest } from "../../math/formulas/classical";
import { kendallTest } from "../../math/kendall";
import { rank } from "../../math/ranks";
import { type ByFormula, records, SIGNED_SHARE, type Statistic } from "../../statistics/statistic";
import { correlations, kendallTaus, rankCorrelations } from "./association-measures";

export interface PairedColumns {
  /** In the layout's order. */
  columns: Float64Array[];
  pairs: Pair[];
  layout: Layout;
}

export interface Association extends Statistic {
  /** Of the cases or, if `apart`, of each x in place against its drawn y. The second is asked only where there are no `scores`. */
  measure(columns: Float64Array[], pairs: Pair[], apart: boolean): Measure;
  /** Where it is Pearson's correlation of some scores, so that a test needs only their sum of products. */
  scores?: (values: Float64Array) => Measured;
  /** Where outliers can sway it: the `--stat` that they cannot. */
  sturdier?: string;
  /** Set where it measures how near the points lie to a straight line. */
  straight?: boolean;
  formula(
    estimate: number,
    x: Float64Array,
    y: Float64Array,
    question: Question,
    tested: boolean,
    expected: number,
  ): ByFormula | undefined;
}

const byFisher: Association["formula"] = (r, { length }, _, question, tested, expected) => {
  const found = correlationTest(r, length, question);
  if (found && tested && expected !== 0) {
    const z =
      length > 3 ? zTest(Math.atanh(r) - Math.atanh(expected), 1 / (length - 3), question.alternative) : undefined;
    return z && { name: "Fisher's z", ...z, low: found.low, high: found.high };
  }
  if (!found || tested) return found && { name: "t, with Fisher's z interval", ...found };
  return { name: "Fisher's z interval", low: found.low, high: found.high };
};

const placesOf = (columns: Float64Array[]): Int32Array[] => columns.map((values) => rank(values).codes);

export const ASSOCIATIONS = records<Association>()({
  pearson: {
    label: "Pearson correlation",
    range: SIGNED_SHARE,
    measure: (columns, pairs) => correlations({ variables: columns.map((values) => centre(values).values), pairs }),
    scores: (values) => centre(values),
    sturdier: "spearman",
    straight: true,
    formula: byFisher,
  },
  spearman: {
    label: "Spearman correlation",
    range: SIGNED_SHARE,
    measure: (variables, pairs) => rankCorrelations({ pairs, codes: placesOf(variables) }),
    scores: (values) => ({ values: rank(values).ranks, noise: 0 }),
    formula: byFisher,
  },
  kendall: {
    label: "Kendall correlation",
    range: SIGNED_SHARE,
    measure: (columns, pairs, apart) => kendallTaus({ codes: placesOf(columns), pairs, apart }),
    formula(tau, x, y, { alternative }, _, expected) {
      const found = expected === 0 ? kendallTest(tau, rank(x).ties, rank(y).ties, alternative) : undefined;
      return found && { name: "z, with ties", ...found };
    },
  },
});
