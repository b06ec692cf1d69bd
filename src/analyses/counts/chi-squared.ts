import { designOfCounts } from "../../design/design";
import {
  readTable,
  TABLE_FORMS,
  withNames,
  withoutEmptyLines,
  withReferenceSecond,
} from "../../frame/counts/contingency";
import { eventFirst, outcomesOfTrend } from "../../frame/counts/event";
import { defineAnalysis } from "../../inference/analysis";
import { answer, testOf } from "../../inference/answer";
import { questionOf } from "../../inference/context";
import type { Findings } from "../../inference/result";
import { inRowsOf } from "../../math/tables";
import { cellOnly } from "../../options/option";
import {
  adjustOnRequest,
  alternative,
  by,
  DEPENDENCE_OPTIONS,
  event,
  INTERVAL_OPTIONS,
  rowReference,
  seed,
  TEST_OPTIONS,
  testChoice,
} from "../../options/shared";
import { joinFormulas } from "../../statistics/statistic";
import { warnOfLowExpected } from "./count-checks";
import { drawTable } from "./count-pictures";
import { meaningOfAssociation, meaningOfRate } from "./meanings";
import { estimateCramersV } from "./statistics/count-estimates";
import { PEARSON_TESTS, testTable } from "./statistics/count-tests";
import { testInStrata } from "./statistics/mantel-haenszel";
import { estimatePooled, pooledInterval } from "./statistics/pooled";
import { answerTrend, sceneOf, showStrata, type TableDetails } from "./strata-answer";

export const chiSquared = defineAnalysis({
  name: "chi-squared",
  summary: "Are the rows and columns of a table of counts related?",
  data: { need: "required", takes: "counts", forms: TABLE_FORMS },
  example: "%%resample chi-squared\n   poor middle rich\nsick: 20 18 8\nhealthy: 24 24 16",
  options: {
    test: testChoice({ ...PEARSON_TESTS, trend: "trend" as const }, "chi-squared"),
    ...TEST_OPTIONS,
    alternative: { ...alternative, summary: "With --test trend: which direction counts as evidence." },
    event: cellOnly({
      ...event,
      summary:
        "The outcome of interest, for a trend or for the odds ratio in strata. It stands against all the others.",
    }),
    reference: { ...rowReference, summary: `For the odds ratio in strata. ${rowReference.summary}` },
    ...INTERVAL_OPTIONS,
    strata: cellOnly(DEPENDENCE_OPTIONS.strata),
    by,
    adjust: adjustOnRequest,
    seed,
  },
  run(context): Findings<TableDetails> {
    let test = testOf(context.options.test, PEARSON_TESTS["chi-squared"]);
    if (test === "trend" || !context.options.strata)
      context.forbid(["reference"], "only an odds ratio in strata sets one group against another. Leave it out");
    if (test === "trend") return answerTrend(context, readTable(context, "any", outcomesOfTrend));
    if (questionOf(context).alternative !== "two-sided")
      context.forbid(["alternative"], "chi-squared has no direction. Use fisher for a 2×2 table, or --test trend");
    const orient = context.options.event === undefined ? undefined : eventFirst;
    const table = withReferenceSecond(context, withoutEmptyLines(context, readTable(context, "any", orient)));
    const { counts, width, stratumTables, rowLabels, columnLabels } = table;
    const isPair = table.counts.length === 4;
    if (test.correction > 0 && !isPair) {
      context.forbid(["test"], "Yates's correction is for 2×2 tables only");
      test = PEARSON_TESTS["chi-squared"];
    }
    const { tested, formula, expected } = stratumTables
      ? testInStrata({ counts, width, stratumTables }, test.correction)
      : testTable(table, test);
    const pooled = stratumTables && isPair ? { counts, width, stratumTables } : undefined;
    const named = withNames(table);
    const { rows, estimand, resolved } = answer(context, designOfCounts(table), {
      rows: [
        { term: "association", meaning: pooled ? meaningOfRate(table, "odds ratio") : meaningOfAssociation(table) },
      ],
      test: { hypothesis: { kind: "independent", table }, measure: () => tested },
      estimate: pooled ? estimatePooled(pooled, ["odds ratio"]) : estimateCramersV(table),
      formula: () =>
        joinFormulas(formula, pooled && pooledInterval(pooled.stratumTables, "odds ratio", questionOf(context).level)),
      allowsForStrata: true,
      scene: sceneOf(named),
    });
    if (resolved) warnOfLowExpected(context, expected);
    const strata = pooled && showStrata(context, named, "odds ratio", rows[0]);
    if (!pooled) drawTable(context, named);
    return {
      rows,
      estimand,

      details: { rowLabels, columnLabels, expected: inRowsOf(expected, width), ...strata },
    };
  },
});
