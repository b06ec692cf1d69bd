import { designOfCounts } from "../design/design";
import { readTable, TABLE_FORMS, withoutEmptyLines } from "../frame/tables";
import { defineAnalysis } from "../inference/analysis";
import { answer, testOf } from "../inference/answer";
import { warnOfLowExpected } from "../inference/checks/counts";
import { ASSOCIATION, withNames } from "../inference/phrases";
import { drawTable } from "../inference/pictures/parts";
import { tableScene } from "../inference/show/scenes";
import { expectedCounts, marginsOf } from "../math/tables";
import { adjustOnRequest, by, INTERVAL_OPTIONS, seed, testChoice, UPPER_TEST_OPTIONS } from "../options/shared";
import { estimateCramersV } from "../statistics/counts/estimates";
import { PEARSON_TESTS, pearsonFormula, pearsonTest } from "../statistics/counts/tests";

export const chiSquared = defineAnalysis({
  name: "chi-squared",
  summary: "Are the rows and columns of a table of counts related?",
  data: { need: "required", takes: "counts", forms: TABLE_FORMS },
  example: "%%resample chi-squared\n   poor middle rich\nsick: 20 18 8\nhealthy: 24 24 16",
  options: {
    test: testChoice(PEARSON_TESTS, "chi-squared"),
    ...UPPER_TEST_OPTIONS,
    ...INTERVAL_OPTIONS,
    by,
    adjust: adjustOnRequest,
    seed,
  },
  run(context) {
    const table = withoutEmptyLines(context, readTable(context, "any"));
    const { counts, width, rowLabels, columnLabels } = table;
    let test = testOf(context.options.test, PEARSON_TESTS["chi-squared"]);
    if (test.correction > 0 && counts.length > 4) {
      context.forbid(["test"], "Yates's correction is for 2×2 tables only");
      test = PEARSON_TESTS["chi-squared"];
    }
    const margins = marginsOf(counts, width);
    const expected = expectedCounts(margins);
    const df = (margins.rows.filter(Boolean).length - 1) * (margins.columns.filter(Boolean).length - 1);
    const named = withNames(context, table);
    const { rows, estimand, resolved } = answer(context, designOfCounts(table), {
      terms: ["association"],
      test: { hypothesis: { kind: "independent", table }, measure: () => pearsonTest(test, counts, expected) },
      estimate: estimateCramersV(table),
      formula: () => pearsonFormula(test, counts, expected, df),
      scene: () => tableScene(named),
    });
    if (resolved) warnOfLowExpected(context, expected);
    drawTable(context, named);
    return {
      rows,
      estimand,
      phrase: ASSOCIATION,
      details: {
        rowLabels,
        columnLabels,
        expected: rowLabels.map((_, r) => expected.slice(r * width, (r + 1) * width)),
      },
    };
  },
});
