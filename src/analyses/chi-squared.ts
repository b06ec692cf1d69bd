import { designOfCounts } from "../design/design";
import { yesFirst } from "../frame/orientation";
import { readTable, TABLE_FORMS, withoutEmptyLines } from "../frame/tables";
import { defineAnalysis } from "../inference/analysis";
import { answer, testOf } from "../inference/answer";
import { warnOfLowExpected } from "../inference/checks/counts";
import { questionOf } from "../inference/context";
import { answerTrend, sceneOf, showLayers, type TableDetails } from "../inference/layers";
import { ASSOCIATION, oddsPhrase, withNames } from "../inference/phrases";
import { drawTable } from "../inference/pictures/parts";
import type { Findings } from "../inference/result";
import { inRowsOf } from "../math/tables";
import { cellOnly } from "../options/option";
import {
  adjustOnRequest,
  alternative,
  by,
  DEPENDENCE_OPTIONS,
  INTERVAL_OPTIONS,
  seed,
  TEST_OPTIONS,
  testChoice,
} from "../options/shared";
import { estimateCramersV } from "../statistics/counts/estimates";
import { testLayers } from "../statistics/counts/layers";
import { estimatePooled, pooledInterval } from "../statistics/counts/pooled";
import { PEARSON_TESTS, testTable } from "../statistics/counts/tests";
import { joinFormulas } from "../statistics/statistic";

export const chiSquared = defineAnalysis({
  name: "chi-squared",
  summary: "Are the rows and columns of a table of counts related?",
  data: { need: "required", takes: "counts", forms: TABLE_FORMS },
  example: "%%resample chi-squared\n   poor middle rich\nsick: 20 18 8\nhealthy: 24 24 16",
  options: {
    test: testChoice({ ...PEARSON_TESTS, trend: "trend" as const }, "chi-squared"),
    ...TEST_OPTIONS,
    alternative: { ...alternative, summary: "With --test trend: which direction counts as evidence." },
    ...INTERVAL_OPTIONS,
    strata: cellOnly(DEPENDENCE_OPTIONS.strata),
    by,
    adjust: adjustOnRequest,
    seed,
  },
  run(context): Findings<TableDetails> {
    let test = testOf(context.options.test, PEARSON_TESTS["chi-squared"]);
    if (test === "trend") return answerTrend(context, readTable(context, "any", yesFirst));
    if (questionOf(context).alternative !== "two-sided")
      context.forbid(["alternative"], "chi-squared has no direction. Use fisher for a 2×2 table, or --test trend");
    const table = withoutEmptyLines(context, readTable(context, "any"));
    const [{ counts, width, layers, rowLabels, columnLabels }, isPair] = [table, table.counts.length === 4];
    if (test.correction > 0 && !isPair) {
      context.forbid(["test"], "Yates's correction is for 2×2 tables only");
      test = PEARSON_TESTS["chi-squared"];
    }
    const { tested, formula, expected } = layers
      ? testLayers({ counts, width, layers }, test.correction)
      : testTable(table, test);
    const pooled = layers && isPair ? { counts, width, layers } : undefined;
    const named = withNames(table);
    const { rows, estimand, resolved } = answer(context, designOfCounts(table), {
      terms: ["association"],
      test: { hypothesis: { kind: "independent", table }, measure: () => tested },
      estimate: pooled ? estimatePooled(pooled, ["odds ratio"]) : estimateCramersV(table),
      formula: () =>
        joinFormulas(formula, pooled && pooledInterval(pooled.layers, "odds ratio", questionOf(context).level)),
      allowsForStrata: true,
      scene: sceneOf(named),
    });
    if (resolved) warnOfLowExpected(context, expected);
    const strata = pooled && showLayers(context, named, "odds ratio", rows[0]);
    if (!pooled) drawTable(context, named);
    return {
      rows,
      estimand,
      phrase: pooled ? oddsPhrase(named) : ASSOCIATION,
      details: { rowLabels, columnLabels, expected: inRowsOf(expected, width), ...strata },
    };
  },
});
