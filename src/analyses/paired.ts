import { readPairs } from "../frame/pairs";
import { defineAnalysis } from "../inference/analysis";
import { spelledOut } from "../inference/pictures/parts";
import { answerSingle, SINGLE_OPTIONS } from "../inference/single";
import { subtract } from "../math/decimals";
import { text } from "../options/option";
import { reference } from "../options/shared";

export const paired = defineAnalysis({
  name: "paired",
  summary: "Do two measurements on the same subjects differ?",
  data: {
    need: "required",
    takes: "groups",
    forms: "It takes two lists or columns in the same order, or y ~ condition with --id.",
  },
  example:
    "%%resample paired\nbefore: 0.7 -1.6 -0.2 -1.2 -0.1 3.4 3.7 0.8 0 2\nafter: 1.9 0.8 1.1 0.1 -0.1 4.4 5.5 1.6 4.6 3.4",
  options: {
    id: text("COL", {
      summary: "The column that says which rows of a long table are the same subject.",
      completes: "column",
    }),
    reference,
    ...SINGLE_OPTIONS,
  },
  run(context) {
    const pairs = readPairs(context);
    const [first, second] = pairs.variables;
    const [term, expected] = [`${second.name} - ${first.name}`, context.options.null ?? 0];
    return answerSingle(context, pairs, {
      ...subtract(second.values, first.values),
      term,
      pair: [spelledOut(first.name, "condition"), spelledOut(second.name, "condition")],
      expected,
    });
  },
});
