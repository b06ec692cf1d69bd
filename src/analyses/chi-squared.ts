import { expectedCounts, marginsOf, chiSquared as pearson } from "../math/tables";
import type { ResampleJob } from "../engine/job";
import { defineAnalysis } from "../inference/analysis";
import type { Row } from "../inference/result";
import { wantsTest } from "../inference/settings";
import { testClaims } from "../inference/tests";
import { chiSquaredTest } from "../math/classical";
import { adjustOnRequest, by, INTERVAL_OPTIONS, seed, testChoice, UPPER_TEST_OPTIONS } from "../options/shared";
import { ASSOCIATION, CRAMERS_V, estimateCramersV } from "./counts/association";
import { drawTable, readTable, TABLE_FORMS, warnOfLowExpected, withoutEmptyLines } from "./counts/shared";

export const chiSquared = defineAnalysis({
  name: "chi-squared",
  summary: "Are the rows and columns of a table of counts related?",
  data: { need: "required", forms: TABLE_FORMS },
  example: "%%resample chi-squared\n   poor middle rich\nsick: 20 18 8\nhealthy: 24 24 16",
  options: {
    test: testChoice(["chi-squared", "yates"], "chi-squared"),
    ...UPPER_TEST_OPTIONS,
    ...INTERVAL_OPTIONS,
    by,
    adjust: adjustOnRequest,
    seed,
  },
  run(context) {
    const table = withoutEmptyLines(context, readTable(context, "chi-squared", "any"));
    const { counts, width } = table;
    const { test: name = "chi-squared" } = context.options;
    if (name === "yates" && counts.length > 4) context.forbid(["test"], "Yates's correction is for 2×2 tables only");
    const correction = name === "yates" && counts.length === 4 ? 0.5 : 0;
    const margins = marginsOf(counts, width);
    const expected = expectedCounts(margins);
    const row: Row = { term: ASSOCIATION };

    if (wantsTest(context)) {
      const observed = pearson(counts, expected, correction);
      const job: ResampleJob = {
        scheme: { kind: "margins", counts, width },
        measure: { kind: "pearsonGap", expected, correction },
      };
      const words = {
        term: ASSOCIATION,
        name,
        measure: "a chi-squared",
        axis: correction ? "chi-squared, with Yates's correction" : "chi-squared",
      };
      Object.assign(
        row,
        ...testClaims(context, {
          job,
          claims: [{ ...words, observed, tolerance: 1e-11 * (1 + observed), centre: "upper" }],
        }),
      );
      const df = (margins.rows.filter(Boolean).length - 1) * (margins.columns.filter(Boolean).length - 1);
      const formula = chiSquaredTest(observed, df);
      row.classical = formula && { name: words.axis, ...formula };
      warnOfLowExpected(context, expected);
    }
    drawTable(context, table);
    const { rowLabels, columnLabels } = table;
    const details = {
      rowLabels,
      columnLabels,
      expected: rowLabels.map((_, r) => expected.slice(r * width, (r + 1) * width)),
    };
    return { rows: [{ ...row, ...estimateCramersV(context, table) }], estimand: CRAMERS_V, details };
  },
});
