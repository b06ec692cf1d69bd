import { UsageError } from "../../common/errors";
import { formatPercent } from "../../common/format";
import { designOfCounts } from "../../design/design";
import { readTable } from "../../frame/counts/contingency";
import { positivesFirst } from "../../frame/counts/event";
import { defineAnalysis } from "../../inference/analysis";
import { answer } from "../../inference/answer";
import { type Context, questionOf } from "../../inference/context";
import { drawForest } from "../../inference/pictures/picture-parts";
import { tableScene } from "../../inference/show/scenes";
import { sum } from "../../math/moments";
import { cellOnly, share } from "../../options/option";
import {
  adjustOnRequest,
  alpha,
  alternative,
  by,
  event,
  INTERVAL_OPTIONS,
  reference,
  resampleCount,
  seed,
  type SharedValues,
} from "../../options/shared";
import { warnOfSmallCounts } from "./count-checks";
import { meaningOfAccuracy } from "./meanings";
import { estimateRates } from "./statistics/count-estimates";
import { type RateName, RATES } from "./statistics/rates";
import { testsBesideTruth, truth, truthInRows } from "./truth";
import { answerTwoTests, type Screened } from "./two-tests-answer";

const TERMS: RateName[] = [
  "sensitivity",
  "specificity",
  "positive predictive value",
  "negative predictive value",
  "false positive rate",
  "false negative rate",
  "accuracy",
  "F1",
  "MCC",
];

function answerOneTest(context: Context<SharedValues & { truth?: string; prevalence?: number }>): Screened {
  context.forbid(
    ["reference", "alternative", "alpha", "adjust"],
    "it is for comparing two tests, and there is one. Leave it out",
  );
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
  const { rows } = answer(context, designOfCounts(table), {
    rows: TERMS.map((term) => ({
      term,
      meaning: meaningOfAccuracy(term, { response, event: rowLabels[0], term: test }, used),
    })),
    estimate: estimateRates(table, TERMS, TERMS[0], prevalence),
    formula(row) {
      const rate = RATES[TERMS[row]];
      return rate.byPrevalence && prevalence !== undefined
        ? undefined
        : rate.interval(counts, questionOf(context).level);
    },
    scene: () => tableScene({ rowLabels, columnLabels }),
  });

  drawForest(context, rows, "estimate");
  return { rows, leads: [0, 1, 2], counts, prevalence: used, condition: rowLabels[0], event: columnLabels[0] };
}

export const screening = defineAnalysis({
  name: "screening",
  summary: "How well does a test tell those who have a condition from those who do not?",
  data: {
    need: "required",
    takes: "counts",
    forms:
      "It takes a 2×2 table of counts: the rows are the truth and the columns the test, with positive first. Or it takes two columns of labels, as in test ~ disease; or two tests of the same cases, as in a + b --truth disease.",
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
    reference: cellOnly({
      ...reference,
      summary: "Of two tests, the one that the other is compared with.",
      default: "the first",
    }),
    alternative: cellOnly(alternative),
    alpha,
    adjust: cellOnly(adjustOnRequest),
    ...INTERVAL_OPTIONS,
    resamples: resampleCount,
    by,
    seed,
  },
  run(context) {
    const given = testsBesideTruth(context);
    const roles = given && {
      responses: given.tests,
      terms: [[given.truth]],
      factors: given.tests,
      covariates: [],
      used: [],
    };
    const {
      counts,
      prevalence,
      condition,
      event: positive,
      ...found
    } = given?.tests.length === 2 ? answerTwoTests(context, given) : answerOneTest({ ...context, roles });
    context.note(`"${condition}" have the condition, and "${positive}" is a positive test.`);
    context.note(
      `The predictive values, the accuracy, F1 and MCC hold where ${formatPercent(prevalence)} have the condition${context.options.prevalence === undefined ? ", as in this table; --prevalence sets another share" : ""}.`,
    );
    warnOfSmallCounts(context, counts);
    return { ...found, details: { prevalence, event: positive, condition } };
  },
});
