import { readGroups } from "../../frame/values/groups";
import { readResponses } from "../../frame/values/like-columns";
import { defineAnalysis } from "../../inference/analysis";
import { withoutTest } from "../../inference/context";
import type { Findings } from "../../inference/result";
import type { RunDetails } from "../multiplicity/runs-answer";
import { answerOrdered } from "./ordered-samples";
import { answerSingle, SINGLE_OPTIONS } from "./sample-answer";

export const oneSample = defineAnalysis({
  name: "one-sample",
  summary: "How large is one group's mean, or another statistic of it, and could it be a given value?",
  data: { need: "required", takes: "groups", summaries: true, forms: "It takes one list of numbers, or one column." },
  example: "%%resample one-sample --null 59\nminutes: 60.2 63.1 58.4 58.9 61.2 67 61 59.7 58.2 59.8",
  options: {
    ...SINGLE_OPTIONS,
    null: { ...SINGLE_OPTIONS.null, default: "none, and so no test" },
  },
  run(context): Findings<{ n: number; blockLength?: number; runs?: RunDetails[] }> {
    const { test, null: expected, transform } = context.options;
    if (expected === undefined && test !== "none") {
      const because = "one-sample tests only against a given value. Add --null";
      context.forbid(["test"], because);
      withoutTest(context, because);
    }
    if (transform === "rank")
      context.forbid(["transform"], "the ranks of one group are 1 to n whatever the data. Try --test signed-rank");
    if (context.options.adjust === "cluster-mass") {
      const cases = readResponses(context);
      const responses = cases.variables.map((scaled) => ({ values: scaled.values, noise: 0, scaled }));
      return answerOrdered(context, cases, responses);
    }
    const cases = readGroups(context, { most: 1 });
    const [response] = cases.variables;
    return answerSingle(context, cases, {
      term: response.name || cases.factor.levels[0],
      response,
      values: response.values,
      noise: 0,
      expected,
    });
  },
});
