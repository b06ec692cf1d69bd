/** The intraclass correlations of Shrout and Fleiss, from a table of cases by raters. Cronbach's alpha is one of them. */
import { layoutOfSizes } from "../../engine/layout";
import { defineMeasure, type Measure } from "../../engine/measures/measure";
import type { Sums, Totals } from "../../engine/measures/shapes";
import { emptyTotals, entriesOf, groupTotaller, ofSums } from "../../engine/measures/totals";
import { identityDraw } from "../../engine/schemes/scheme";
import { centre } from "../../math/decimals";
import { fTest } from "../../math/formulas/classical";
import { addMultiple, deviations } from "../../math/moments";
import { fCritical } from "../../math/probability/distributions";
import type { ByFormula } from "../../statistics/statistic";

/** The mean squares of n cases by k raters. */
export interface MeanSquares {
  n: number;
  k: number;
  cases: number;
  raters: number;
  error: number;
}

interface Form {
  /** What it is the reliability of. */
  says: string;
  /** `cases` may differ from the table's own mean square: an interval's ends come from scaling it. */
  of: (cases: number, squares: MeanSquares) => number;
  /** The mean square that the cases' is set against in the test, and its degrees of freedom. */
  against: (squares: MeanSquares) => { square: number; df: number };
  /** The degrees of freedom for the interval, if not those. */
  freedom?(squares: MeanSquares): number;
}

const within = ({ n, raters, error }: MeanSquares): number => (raters + (n - 1) * error) / n;
const ONE_WAY: Form["against"] = (squares) => ({ square: within(squares), df: squares.n * (squares.k - 1) });
const TWO_WAY: Form["against"] = ({ n, k, error }) => ({ square: error, df: (n - 1) * (k - 1) });

const absolute: Form["of"] = (cases, { n, k, raters, error }) =>
  (cases - error) / (cases + (k - 1) * error + (k * (raters - error)) / n);

/** Satterthwaite's, for the blend of the raters' and the error's mean squares in absolute agreement. */
function blendedFreedom(squares: MeanSquares): number {
  const { n, k, cases, raters, error } = squares;
  const icc = absolute(cases, squares);
  const ofRaters = k * icc * raters;
  const ofError = (n * (1 + (k - 1) * icc) - k * icc) * error;
  return (ofRaters + ofError) ** 2 / (ofRaters ** 2 / (k - 1) + ofError ** 2 / ((n - 1) * (k - 1)));
}

export const FORMS = {
  "ICC(1,1)": {
    says: "one rating, other raters for each case",
    of: (cases, squares) => (cases - within(squares)) / (cases + (squares.k - 1) * within(squares)),
    against: ONE_WAY,
  },
  "ICC(2,1)": { says: "one rating, absolute agreement", of: absolute, against: TWO_WAY, freedom: blendedFreedom },
  "ICC(3,1)": {
    says: "one rating, consistency",
    of: (cases, { k, error }) => (cases - error) / (cases + (k - 1) * error),
    against: TWO_WAY,
  },
  "ICC(1,k)": {
    says: "mean rating, other raters for each case",
    of: (cases, squares) => 1 - within(squares) / cases,
    against: ONE_WAY,
  },
  "ICC(2,k)": {
    says: "mean rating, absolute agreement",
    of: (cases, { n, raters, error }) => (cases - error) / (cases + (raters - error) / n),
    against: TWO_WAY,
    freedom: blendedFreedom,
  },
  "ICC(3,k)": { says: "mean rating, consistency", of: (cases, { error }) => 1 - error / cases, against: TWO_WAY },
} satisfies Record<string, Form>;

export type FormName = keyof typeof FORMS;

/** The F test of no agreement, and the interval that inverts it. For alpha that is Feldt's. */
export function formulaOf(name: FormName, squares: MeanSquares, level: number): Omit<ByFormula, "name"> | undefined {
  const form: Form = FORMS[name];
  const { n, cases } = squares;
  const { square, df } = form.against(squares);
  const test = fTest(cases / square, n - 1, df);
  const freedom = form.freedom?.(squares) ?? df;
  if (!test || !(freedom > 0)) return test;
  const tail = (1 - level) / 2;
  const [low, high] = [1 / fCritical(tail, n - 1, freedom), fCritical(tail, freedom, n - 1)].map((factor) =>
    form.of(cases * factor, squares),
  );
  // Past its pole a form for the mean rating comes back from above.
  return { ...test, low: low <= high ? low : -Infinity, high };
}

/** The moments of each rater's values, and last of each case's total. One origin for all keeps the raters' differences. */
function momentsOf(given: readonly Float64Array[]): Omit<Sums, "fromSums"> {
  const { origin } = centre(given[0]);
  const columns = given.map((values) => values.map((value) => value - origin));
  const totals = new Float64Array(given[0].length);
  for (const values of columns) addMultiple(totals, 1, values);
  const all = [...columns, totals];
  return { kind: "sums", columns: all, pairs: all.map((_, c) => [c, c]), central: true };
}

/** Fills `into`, whose `k` is set. */
function takeSquares({ sums, first, sizes }: Totals, into: MeanSquares): MeanSquares {
  const { k } = into;
  const n = (into.n = sizes[0]);
  const grand = sums[first + k] / k;
  const ofCases = sums[first + 2 * k + 1] / k;
  let ofRaters = 0;
  let withinRaters = 0;
  for (let rater = 0; rater < k; rater++) {
    ofRaters += n * (sums[first + rater] - grand) ** 2;
    withinRaters += sums[first + k + 1 + rater];
  }
  const left = withinRaters - ofCases;
  into.cases = ofCases / (n - 1);
  into.raters = ofRaters / (k - 1);
  into.error = left > 1e-13 * withinRaters ? left / ((n - 1) * (k - 1)) : 0;
  return into;
}

const noSquares = (k: number): MeanSquares => ({ n: 0, k, cases: 0, raters: 0, error: 0 });

export function meanSquaresOf(columns: readonly Float64Array[]): MeanSquares {
  const shape: Sums = { ...momentsOf(columns), fromSums: () => undefined };
  const totals = emptyTotals(entriesOf(shape), 1);
  groupTotaller(shape)(identityDraw(layoutOfSizes([columns[0].length])), 0, totals);
  return takeSquares(totals, noSquares(columns.length));
}

interface Spec {
  ratings: Float64Array[];
  form: FormName;
}

export const intraclassOfCases = defineMeasure("intraclassOfCases", ({ ratings, form }: Spec): Measure => {
  const squares = noSquares(ratings.length);
  const { of } = FORMS[form];
  return ofSums(1, {
    ...momentsOf(ratings),
    fromSums: (totals, out, at) => void (out[at] = of(takeSquares(totals, squares).cases, squares)),
  });
});

/** Shuffling each rater's values only moves variation between the cases and the error. */
export const intraclassOfShuffles = defineMeasure("intraclassOfShuffles", ({ ratings, form }: Spec): Measure => {
  const squares = meanSquaresOf(ratings);
  const { n, k } = squares;
  const both = squares.cases + (k - 1) * squares.error;
  const stacked = Float64Array.from(ratings.flatMap((values) => [...deviations(centre(values).values)]));
  const { of } = FORMS[form];
  return {
    width: 1,
    cost: 2,
    evaluate({ rows }, out, at) {
      let ofTotals = 0;
      for (let i = 0; i < n; i++) {
        let total = 0;
        for (let place = i; place < stacked.length; place += n) total += stacked[rows[place]];
        ofTotals += total * total;
      }
      const cases = ofTotals / (k * (n - 1));
      squares.error = (both - cases) / (k - 1);
      out[at] = of(cases, squares);
    },
  };
});
