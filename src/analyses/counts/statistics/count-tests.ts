/** The tests of counts. */
import { totalOfFirstCells } from "../../../engine/schemes/stratified-tables";
import type { LabelledCounts } from "../../../frame/counts/contingency";
import { chiSquaredTest } from "../../../math/formulas/classical";
import { binomialMasses, noLikelier } from "../../../math/probability/discrete";
import { logFactorial } from "../../../math/probability/gamma";
import {
  chiSquared,
  type Counts,
  expectedCounts,
  expectedWithin,
  logFactorials,
  marginsOf,
} from "../../../math/tables";
import {
  type ByFormula,
  records,
  type Statistic,
  type Tested,
  type TestStatistic,
  type Wording,
} from "../../../statistics/statistic";
import { firstCell, improbability, pearsonGap } from "./count-measures";
import { testInStrata } from "./mantel-haenszel";
import { weightOfStrata } from "./pooled";

/** Drawing counts as the null would supposes nothing about their size or spread. */
const SURE: Pick<Tested, "robust"> = { robust: () => "itself" };

/** The test of `count` successes against a chance. Two-sided, it counts the outcomes no likelier than the observed one. */
export function binomialTest(count: number, trials: number, chance: number, words: Wording): Tested {
  const centre = noLikelier(binomialMasses(trials, chance), count);
  return { ...SURE, measure: firstCell({}), testStatistics: [{ ...words, observed: count, tolerance: 0, centre }] };
}

export interface PearsonTest extends Omit<Statistic, "range"> {
  /** How far each gap is shrunk. Any at all suits only a 2×2 table. */
  correction: number;
}

export const PEARSON_TESTS = records<PearsonTest>()({
  "chi-squared": { label: "chi-squared", correction: 0 },
  yates: { label: "chi-squared, with Yates's correction", correction: 0.5 },
});

/** `measure` is for where the expected counts are fitted again to each draw. */
export function pearsonTest(
  { name, label, correction }: PearsonTest,
  counts: number[],
  expected: number[],
  measure = pearsonGap({ expected, correction }),
): Tested {
  const observed = chiSquared(counts, expected, correction);
  return {
    ...SURE,
    measure,
    testStatistics: [
      { name, measure: "a chi-squared", axis: label, observed, tolerance: 1e-11 * (1 + observed), centre: "upper" },
    ],
  };
}

export function pearsonFormula(
  { label, correction }: PearsonTest,
  counts: number[],
  expected: number[],
  df: number,
): ByFormula | undefined {
  const found = chiSquaredTest(chiSquared(counts, expected, correction), df);
  return found && { name: label, ...found };
}

/** Pearson's test of a table, with what is `expected` of it. */
export function testTable({ counts, width }: Counts, test: PearsonTest): ReturnType<typeof testInStrata> {
  const margins = marginsOf(counts, width);
  const expected = expectedCounts(margins);
  const df = (margins.rows.filter(Boolean).length - 1) * (margins.columns.filter(Boolean).length - 1);
  return { tested: pearsonTest(test, counts, expected), formula: pearsonFormula(test, counts, expected, df), expected };
}

/** Fisher's test: of the first cell in a 2×2 table, and otherwise of how rare the whole table is, or in strata of general association. */
export function fisherTest({ counts, width, rowLabels, columnLabels, stratumTables }: LabelledCounts): Tested {
  if (counts.length === 4) {
    const [a] = counts;
    const axis = `count in "${rowLabels[0]}, ${columnLabels[0]}"`;
    const masses = totalOfFirstCells(stratumTables ?? [counts]);
    // Counts too large to add up exactly lie all but evenly about their mean.
    const centre = masses ? noLikelier(masses(), a) : expectedWithin({ counts, width, stratumTables })[0];
    return {
      ...SURE,
      measure: firstCell({}),
      testStatistics: [{ name: "fisher", measure: `a ${axis}`, axis, observed: a, tolerance: 0, centre }],
    };
  }
  if (stratumTables) return testInStrata({ counts, width, stratumTables }).tested;
  const { rows, columns, total } = marginsOf(counts, width);
  const observed = logFactorials(counts);
  const constant = logFactorials(rows) + logFactorials(columns) - logFactorial(total);
  const testStatistic: TestStatistic = {
    name: "fisher",
    measure: "a table",
    axis: "rarity of the table, as -log10 of its probability",
    observed,
    tolerance: 1e-7 + 8 * Number.EPSILON * observed,
    centre: "upper",
    isRarity: true,
    display: (sum) => (sum - constant) / Math.LN10,
  };
  return { ...SURE, measure: improbability({}), testStatistics: [testStatistic] };
}

/** With the margins fixed, the first cell settles the difference of two risks. The one test serves all these `rows`. */
export function riskTest({ counts, stratumTables = [counts] }: Counts, rows: number[]): Tested {
  const centre = expectedWithin({ counts, width: 2, stratumTables })[0];
  const weight = weightOfStrata(stratumTables);
  const testStatistic: TestStatistic = {
    rows,
    name: "risk-difference",
    measure: "a risk difference",
    axis: "risk difference",
    observed: counts[0],
    tolerance: 1e-6,
    centre,
    display: (count) => (count - centre) / weight,
  };
  return {
    ...SURE,
    measure: firstCell({}),
    testStatistics: [testStatistic],
    note: rows.length > 1 ? "All three rows have the same null, equal risks, and share one test." : undefined,
  };
}
