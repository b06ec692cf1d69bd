import { readChanges, tableOfPairs } from "../../frame/counts/paired-labels";
import { defineAnalysis } from "../../inference/analysis";
import { cellOnly } from "../../options/option";
import {
  adjustOnRequest,
  by,
  event,
  INTERVAL_OPTIONS,
  reference,
  seed,
  TEST_OPTIONS,
  testChoice,
} from "../../options/shared";
import { answerChanges } from "./changes-answer";

export const mcnemar = defineAnalysis({
  name: "mcnemar",
  summary: "Did the share with a label change, where each subject was labelled twice?",
  data: {
    need: "required",
    takes: "counts",
    forms:
      "It takes a square table of counts, with the first label in the rows and the second in the columns; or two columns of labels.",
  },
  example: "%%resample mcnemar\n     yes no\nyes: 30 13\nno: 4 21",
  options: {
    event,
    reference: cellOnly({
      ...reference,
      summary: "Of two columns of labels, the one that the other is compared with.",
      default: "the first",
    }),
    test: testChoice({ mcnemar: "mcnemar" }, "mcnemar"),
    ...TEST_OPTIONS,
    ...INTERVAL_OPTIONS,
    by,
    adjust: adjustOnRequest,
    seed,
  },
  run: (context) => answerChanges(context, readChanges(context, tableOfPairs(context))),
});
