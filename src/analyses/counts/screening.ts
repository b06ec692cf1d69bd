import { UsageError } from "../../common/errors";
import { formatPercent } from "../../common/format";
import { designOfCounts } from "../../design/design";
import { readTable } from "../../frame/counts/contingency";
import { positivesFirst } from "../../frame/counts/event";
import type { Meaning } from "../../frame/meaning";
import { defineAnalysis } from "../../inference/analysis";
import { answer } from "../../inference/answer";
import { questionOf } from "../../inference/context";
import { drawForest } from "../../inference/pictures/picture-parts";
import { tableScene } from "../../inference/show/scenes";
import { sum } from "../../math/moments";
import { share } from "../../options/option";
import { by, event, INTERVAL_OPTIONS, resampleCount, seed } from "../../options/shared";
import { warnOfSmallCounts } from "./count-checks";
import { estimateRates } from "./statistics/count-estimates";
import { type RateName, RATES } from "./statistics/rates";
import { truth, truthInRows } from "./truth";

const TERMS: RateName[] = [
  "sensitivity",
  "specificity",
  "positive predictive value",
  "negative predictive value",
  "false positive rate",
  "false negative rate",
  "accuracy",
];

export const screening = defineAnalysis({
  name: "screening",
  summary: "How well does a test tell those who have a condition from those who do not?",
  data: {
    need: "required",
    takes: "counts",
    forms:
      "It takes a 2×2 table of counts: the rows are the truth and the columns the test, with positive first. Or it takes two columns of labels, as in test ~ disease.",
  },
  example: "%%resample screening --prevalence 1%\n     positive negative\ninfected: 516 84\nclear: 40 360",
  options: {
    truth,
    event: {
      ...event,
      summary: "The label of a positive test, or of having the condition, or both with a comma between them.",
    },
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
    const { counts, rowLabels, columnLabels, tallied } = readTable(context, "2×2", (_, given) =>
      positivesFirst(context, truthInRows(context, given)),
    );
    const [a, b, c, d] = counts;
    const { prevalence } = context.options;
    if (a + b === 0 || c + d === 0)
      throw new UsageError(
        `"${rowLabels[a + b === 0 ? 0 : 1]}" has no counts. Screening needs cases both with and without the condition.`,
      );
    // Where the table gives the prevalence, that is uncertain too, so the whole table is one sample and not each row.
    const table = { counts, width: prevalence === undefined ? 4 : 2 };
    const used = prevalence ?? (a + b) / sum(counts);
    const [response, test] = tallied ?? [];
    const meaningOf = (measure: RateName): Meaning => ({
      kind: "accuracy",
      measure,
      scale: "difference",
      response,
      event: rowLabels[0],
      term: test,
      isShare: true,
      given: RATES[measure].byPrevalence ? [{ term: "the prevalence", level: formatPercent(used, 3) }] : undefined,
    });
    const { rows } = answer(context, designOfCounts(table), {
      rows: TERMS.map((term) => ({ term, meaning: meaningOf(term) })),
      estimate: estimateRates(table, TERMS, TERMS[0], prevalence),
      formula(row) {
        const rate = RATES[TERMS[row]];
        return rate.byPrevalence && prevalence !== undefined
          ? undefined
          : rate.interval(counts, questionOf(context).level);
      },
      scene: () => tableScene({ rowLabels, columnLabels }),
    });

    context.note(`"${rowLabels[0]}" have the condition, and "${columnLabels[0]}" is a positive test.`);
    context.note(
      `The predictive values and the accuracy hold where ${formatPercent(used)} have the condition${prevalence === undefined ? ", as in this table; --prevalence sets another share" : ""}.`,
    );
    warnOfSmallCounts(context, counts);
    drawForest(context, rows, "share");
    return { rows, leads: [0, 1, 2], details: { prevalence: used, event: columnLabels[0], condition: rowLabels[0] } };
  },
});
