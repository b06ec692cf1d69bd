/** `screening a + b --truth COL`: two tests of the same cases, and their paired differences. */
import { TooFewCases, UsageError } from "../../common/errors";
import { counted, formatCount, quoted } from "../../common/format";
import { designOfCounts } from "../../design/design";
import { sayRead } from "../../frame/account";
import { readCases } from "../../frame/cases";
import { weightsIn } from "../../frame/counts/count-column";
import { positivesFirst } from "../../frame/counts/event";
import type { Factor } from "../../frame/variables";
import { answer } from "../../inference/answer";
import { type Context, questionOf } from "../../inference/context";
import { drawForest } from "../../inference/pictures/picture-parts";
import type { Row } from "../../inference/result";
import { waldTest } from "../../math/formulas/classical";
import { deltaVariance } from "../../math/formulas/delta-method";
import { sum } from "../../math/moments";
import type { SharedValues } from "../../options/shared";
import { ANY, type Estimand, SIGNED_SHARE, type Tested } from "../../statistics/statistic";
import { findColumn } from "../../table/columns";
import { findName } from "../../table/names";
import { meaningOfAccuracy } from "./meanings";
import { DISCORDANT, gapOfTests, pairedRates, rateOfTest, swappedGaps, tableOfTest } from "./statistics/paired-rates";
import { normalEnds, type RateName, RATES } from "./statistics/rates";
import type { Tests } from "./truth";

const NAMES: RateName[] = [
  "sensitivity",
  "specificity",
  "positive predictive value",
  "negative predictive value",
  "accuracy",
  "F1",
  "MCC",
];
/** Each rate has a row for the first test, for the second, and for their difference. */
const GAP = 2;
const ROWS = NAMES.flatMap((name) => [0, 1, GAP].map((side) => ({ name, side })));

export interface Screened {
  rows: Row[];
  leads: number[];
  focus?: number;
  /** Of the counts of each test's own table. */
  counts: number[];
  prevalence: number;
  /** The labels of having the condition, and of a positive test. */
  condition: string;
  event: string;
}

/** The labels of having the condition, and of this test's being positive. */
function positivesOf(context: Context, truth: Factor, test: Factor): [condition: string, positive: string] {
  const columnLabels = test.levels.every((label) => truth.levels.includes(label)) ? truth.levels : test.levels;
  for (const { name, levels } of [truth, { ...test, levels: columnLabels }]) {
    if (levels.length < 2)
      throw new TooFewCases(`"${name}" is "${levels[0]}" in every row.`, "Screening needs cases of both kinds.");
    if (levels.length > 2 && context.options.event === undefined)
      throw new UsageError(
        `"${name}" has ${counted(levels.length, "label")}, ${quoted(levels)}, and screening takes 2. Name the positive one with --event; for a score, use roc.`,
      );
  }
  const counts = truth.levels.map(() => columnLabels.map(() => 1));
  const tallied = { names: [truth.name, test.name] };
  const table = positivesFirst(context, { rowLabels: truth.levels, columnLabels, counts, tallied });
  return [table.rowLabels[0], table.columnLabels[0]];
}

function readTwoTests(
  context: Context,
  { truth, tests }: Tests,
): { counts: number[]; condition: string; positives: string[] } {
  const { data } = context;
  const weights = data.counts === undefined ? [] : [findColumn(data, data.counts)];
  weights.forEach(weightsIn);
  const cases = readCases(context, weights, [truth, ...tests]);
  const { factors, variables } = cases;
  const pairs = factors.slice(1).map((test) => positivesOf(context, factors[0], test));
  const [condition, ...positives] = [pairs[0][0], ...pairs.map(([, positive]) => positive)];
  const [ofTruth, ofFirst, ofSecond] = [condition, ...positives].map((label, k) =>
    factors[k].codes.map((code) => Number(factors[k].levels[code] !== label)),
  );
  const counts = Array<number>(8).fill(0);
  ofTruth.forEach(
    (lacks, row) => (counts[4 * lacks + 2 * ofFirst[row] + ofSecond[row]] += variables.at(0)?.values[row] ?? 1),
  );
  const size = sum(counts);
  sayRead(
    context,
    cases,
    `${counted(size, "case")}, with "${truth.name}" as the truth, which is "${condition}" in ${formatCount(sum(counts, 0, 4))}, and the tests ${quoted(tests.map(({ name }) => name))}`,
    { size, unit: "case" },
  );
  return { counts, condition, positives };
}

/** By the delta method. Tests that never differ leave only rounding. */
function varianceOfGap(name: RateName, counts: readonly number[], prevalence?: number): number {
  const variance = deltaVariance((cells) => gapOfTests(name, cells, prevalence), counts);
  return variance > 1e-18 ? variance : 0;
}

function estimandOf(counts: number[], { name, side }: (typeof ROWS)[number], prevalence?: number): Estimand {
  const rate = RATES[name];
  const gap = (cells: readonly number[]): number => gapOfTests(name, cells, prevalence);
  const range = side < GAP ? rate.range : name === "MCC" ? ANY : SIGNED_SHARE;
  const robust: Estimand["robust"] = (level) => {
    if (side === GAP) {
      const padded = counts.map((count) => count + 0.5);
      const ends = normalEnds(gap(padded), varianceOfGap(name, padded, prevalence), range, level);
      return ends && { ...ends, method: "adjusted Wald" };
    }
    const ends =
      rate.byPrevalence && prevalence !== undefined ? undefined : rate.robust(tableOfTest(counts, side), level);
    return ends && { method: "inverted score test", ...ends };
  };
  const estimate = side === GAP ? gap(counts) : rateOfTest(name, counts, side, prevalence);
  if (side < GAP) return { estimate, tolerance: 1e-14, range, robust, label: name };
  // A difference rests on the few discordant cases, whose resamples are coarse.
  const atLeast: Estimand["atLeast"] = (level) =>
    normalEnds(estimate, varianceOfGap(name, counts, prevalence), range, level);
  return { estimate, tolerance: 1e-14, range, robust, atLeast, label: `difference in ${name}` };
}

export function answerTwoTests(context: Context<SharedValues & { prevalence?: number }>, given: Tests): Screened {
  const { prevalence, reference } = context.options;
  const typed = given.tests.map(({ name }) => name);
  const tests = findName(typed, reference ?? typed[0], "test") === 0 ? given.tests : given.tests.toReversed();
  const [first, second] = tests.map(({ name }) => name);
  const { counts, condition, positives } = readTwoTests(context, { ...given, tests });
  const used = prevalence ?? sum(counts, 0, 4) / sum(counts);
  const table = { counts, width: prevalence === undefined ? 8 : 4 };
  const question = questionOf(context);
  const estimands = ROWS.map((row) => estimandOf(counts, row, prevalence));
  const gaps = [...ROWS.keys()].filter((row) => ROWS[row].side === GAP);
  const tested: Tested = {
    measure: swappedGaps({ names: NAMES, prevalence, counts }),
    testStatistics: gaps.map((row) => {
      const { estimate: observed, label: axis = "" } = estimands[row];
      return { name: "difference", measure: "a gap", axis, rows: [row], observed, tolerance: 1e-12, centre: 0 };
    }),
    robust: () => "itself",
    note: "Only the cases on which the two tests differ can tell them apart. For sensitivity and specificity the test is McNemar's.",
  };
  const focus = ROWS.findIndex(({ name, side }) => name === "F1" && side === GAP);
  const { rows } = answer(context, designOfCounts(table), {
    rows: ROWS.map(({ name, side }) => {
      const sides = side === GAP ? { level: second, reference: first } : { term: tests[side].name };
      const meaning = meaningOfAccuracy(name, { response: given.truth.name, event: condition, ...sides }, prevalence);
      return side === GAP
        ? { term: `${name}: ${second} - ${first}`, meaning: { ...meaning, isShare: false, null: 0 } }
        : { term: `${name}: ${tests[side].name}`, meaning };
    }),
    test: {
      hypothesis: { kind: "either way round", pairs: DISCORDANT.map((cell) => counts[cell]) },
      measure: () => tested,
    },
    estimate: {
      hypothesis: { kind: "counts as observed", table },
      measure: () => ({ measure: pairedRates({ names: NAMES, prevalence }), estimands, label: "difference" }),
    },
    formula(row) {
      const { name, side } = ROWS[row];
      if (side < GAP)
        return RATES[name].byPrevalence && prevalence !== undefined
          ? undefined
          : RATES[name].interval(tableOfTest(counts, side), question.level);
      const { estimate, range } = estimands[row];
      const found = waldTest(estimate, 0, varianceOfGap(name, counts, prevalence), question, range);
      return found && { name: "delta method z", ...found };
    },
    focus,
  });
  if (positives[1] !== positives[0]) context.note(`For "${second}", "${positives[1]}" is a positive test.`);
  drawForest(
    context,
    gaps.map((row) => rows[row]),
    "difference",
    0,
  );
  return {
    rows,
    leads: [gaps[0], gaps[1], focus],
    focus,
    counts: [0, 1].flatMap((test) => tableOfTest(counts, test)),
    prevalence: used,
    condition,
    event: positives[0],
  };
}
