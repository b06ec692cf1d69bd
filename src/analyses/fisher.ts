import { defineAnalysis } from "../inference/analysis";
import type { Row } from "../inference/result";
import { questionOf, type SharedContext, wantsTest } from "../inference/settings";
import { testClaims } from "../inference/tests";
import { hypergeometricMasses, noLikelier } from "../math/discrete";
import { logFactorial } from "../math/gamma";
import { conditionalOddsInterval } from "../math/odds-ratio";
import { logFactorials, marginsOf } from "../math/tables";
import { adjustOnRequest, by, INTERVAL_OPTIONS, seed, TEST_OPTIONS, testChoice } from "../options/shared";
import { ASSOCIATION, CRAMERS_V, estimateCramersV } from "./counts/association";
import {
  drawTable,
  estimateRates,
  type LabelledCounts,
  readTable,
  TABLE_FORMS,
  warnOfSmallCounts,
  withoutEmptyLines,
} from "./counts/shared";

/** Past this total the formula's interval takes seconds to solve, and the bootstrap's is as good. */
const MOST_FOR_INTERVAL = 1e6;

function twoByTwo(context: SharedContext, table: LabelledCounts, tested: boolean): Row {
  const { counts, rowLabels, columnLabels } = table;
  const [a, b, c, d] = counts;
  const term = "odds ratio";
  const cell = `"${rowLabels[0]}, ${columnLabels[0]}"`;
  const claim = {
    term,
    name: "fisher",
    measure: `a count in ${cell}`,
    axis: `count in ${cell}`,
    observed: a,
    tolerance: 0,
  };
  const job = { scheme: { kind: "margins", counts, width: 2 }, measure: { kind: "firstCell" } } as const;
  const tests = tested
    ? testClaims(context, {
        job,
        claims: [{ ...claim, centre: noLikelier(hypergeometricMasses(a + c, b + d, a + b), a) }],
      })
    : [];
  context.note(
    `The odds ratio is the odds of "${columnLabels[0]}" in "${rowLabels[0]}" over those in "${rowLabels[1]}".`,
  );
  const [estimate] = estimateRates(context, table, [term], { axis: term });
  warnOfSmallCounts(context, counts);
  const solvable = estimate.estimate !== undefined && a + b + c + d <= MOST_FOR_INTERVAL;
  const classical = solvable
    ? { name: "conditional exact interval", ...conditionalOddsInterval(counts, questionOf(context).level) }
    : undefined;
  return { term, ...estimate, ...tests[0], classical };
}

function larger(context: SharedContext, table: LabelledCounts, tested: boolean): Row {
  const { counts, width } = table;
  const { alternative, twoSided } = context.options;
  context.forbid(
    [...(alternative === "two-sided" ? [] : ["alternative"]), ...(twoSided === "double" ? ["twoSided"] : [])],
    "a table larger than 2×2 has no one direction",
  );
  const { rows, columns, total } = marginsOf(counts, width);
  const constant = logFactorials(rows) + logFactorials(columns) - logFactorial(total);
  const observed = logFactorials(counts);
  const words = {
    term: ASSOCIATION,
    name: "fisher",
    measure: "a table",
    axis: "rarity of the table, as -log10 of its probability",
  };
  const claim = {
    ...words,
    observed,
    tolerance: 1e-7 + 8 * Number.EPSILON * observed,
    centre: "upper" as const,
    display: (sum: number) => (sum - constant) / Math.LN10,
  };
  const tests = tested
    ? testClaims(context, {
        job: { scheme: { kind: "margins", counts, width }, measure: { kind: "improbability" } },
        claims: [claim],
      })
    : [];
  const test = tests[0]?.test;
  return {
    term: ASSOCIATION,
    ...estimateCramersV(context, table),
    test: test && { ...test, counted: { rule: "likelihood" } },
  };
}

export const fisher = defineAnalysis({
  name: "fisher",
  summary: "How rare is this table of counts among all tables with its margins?",
  data: { need: "required", forms: TABLE_FORMS },
  example: "%%resample fisher --alternative greater\npoured,said milk,said tea\nmilk first,3,1\ntea first,2,4",
  options: {
    test: testChoice(["fisher"], "fisher"),
    ...TEST_OPTIONS,
    ...INTERVAL_OPTIONS,
    by,
    adjust: adjustOnRequest,
    seed,
  },
  run(context) {
    const table = withoutEmptyLines(context, readTable(context, "fisher", "any"));
    const small = table.counts.length === 4;
    const row = (small ? twoByTwo : larger)(context, table, wantsTest(context));
    drawTable(context, table);
    return {
      rows: [row],
      estimand: small ? "odds ratio" : CRAMERS_V,
      details: { rowLabels: table.rowLabels, columnLabels: table.columnLabels },
    };
  },
});
