import { UsageError } from "../common/errors";
import { formatPercent } from "../common/format";
import type { RateName } from "../engine/measures/counts";
import { defineAnalysis } from "../inference/analysis";
import { drawForest } from "../inference/pictures";
import type { Row } from "../inference/result";
import { questionOf } from "../inference/settings";
import { wilson } from "../math/classical";
import { share } from "../options/option";
import { by, INTERVAL_OPTIONS, resampleCount, seed } from "../options/shared";
import { positivesFirst } from "./counts/orientation";
import { estimateRates, readTable, warnOfSmallCounts } from "./counts/shared";

export const screening = defineAnalysis({
  name: "screening",
  summary: "How well does a test tell those who have a condition from those who do not?",
  data: {
    need: "required",
    forms: "It takes a 2×2 table of counts: the rows are the truth and the columns the test, with positive first.",
  },
  example: "%%resample screening --prevalence 1%\n     positive negative\ninfected: 516 84\nclear: 40 360",
  options: {
    prevalence: share({
      summary: "The share who have the condition where the test will be used.",
      default: "their share of the table",
    }),
    ...INTERVAL_OPTIONS,
    resamples: resampleCount,
    by,
    seed,
  },
  run(context) {
    const { counts, rowLabels, columnLabels } = readTable(context, "screening", "2×2", positivesFirst);
    const [a, b, c, d] = counts;
    if (a + b === 0 || c + d === 0)
      throw new UsageError(
        `"${rowLabels[a + b === 0 ? 0 : 1]}" has no counts. Screening needs cases both with and without the condition.`,
      );
    const { prevalence } = context.options;
    const total = a + b + c + d;
    /** Each rate as a count out of a total, and whether it depends on the prevalence. */
    const rates: [RateName, number, number, boolean][] = [
      ["sensitivity", a, a + b, false],
      ["specificity", d, c + d, false],
      ["positive predictive value", a, a + c, true],
      ["negative predictive value", d, b + d, true],
      ["false positive rate", c, c + d, false],
      ["false negative rate", b, a + b, false],
      ["accuracy", a + d, total, true],
    ];
    // Where the table gives the prevalence, that is uncertain too, so the whole table is drawn afresh and not each row.
    const table = { counts, width: prevalence === undefined ? 4 : 2 };
    const names = rates.map(([name]) => name);
    const rows = estimateRates(context, table, names, { axis: names[0], prevalence }).map((found, k): Row => {
      const [term, count, trials, weighted] = rates[k];
      const isShare = trials > 0 && !(weighted && prevalence !== undefined);
      return {
        term,
        ...found,
        classical: isShare
          ? { name: "Wilson's interval", ...wilson(count, trials, questionOf(context).level) }
          : undefined,
      };
    });
    const used = prevalence ?? (a + b) / total;
    context.note(`"${rowLabels[0]}" have the condition, and "${columnLabels[0]}" is a positive test.`);
    context.note(
      `The predictive values and the accuracy hold where ${formatPercent(used)} have the condition${prevalence === undefined ? ", as in this table; --prevalence sets another share" : ""}.`,
    );
    warnOfSmallCounts(context, counts);
    drawForest(context, rows, "share");
    const ofPositives =
      rows[2].estimate === undefined
        ? ""
        : ` Of those who test positive, ${formatPercent(rows[2].estimate, 3)} have it.`;
    const headline = `The test finds ${formatPercent(a / (a + b), 3)} of those with the condition, and clears ${formatPercent(d / (c + d), 3)} of those without.${ofPositives}`;
    return { rows, headline, details: { prevalence: used } };
  },
});
