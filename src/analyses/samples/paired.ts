import { readChanges } from "../../frame/counts/paired-labels";
import { readPairedResponses, readPairs, tallyPairs } from "../../frame/values/pairs";
import { defineAnalysis } from "../../inference/analysis";
import type { Findings } from "../../inference/result";
import { subtract } from "../../math/decimals";
import { cellOnly } from "../../options/option";
import { DEPENDENCE_OPTIONS, event, id, reference } from "../../options/shared";
import { oneOrMore, STAT_HELP, statisticOption } from "../../statistics/statistic-options";
import { answerChanges, type ChangeDetails } from "../counts/changes-answer";
import type { RunDetails } from "../multiplicity/runs-answer";
import { answerOrdered } from "./ordered-samples";
import { answerSingle, SINGLE_OPTIONS } from "./sample-answer";
import { PAIR_STATISTICS } from "./statistics/pair-statistics";
import { OF_ONE_SAMPLE } from "./statistics/sample-statistics";

export const paired = defineAnalysis({
  name: "paired",
  summary: "Do two measurements on the same subjects differ?",
  data: {
    need: "required",
    takes: "groups",
    forms:
      "It takes two lists or columns in the same order, or y ~ condition with --id. Pairs of labels get McNemar's test.",
  },
  example:
    "%%resample paired\nbefore: 0.7 -1.6 -0.2 -1.2 -0.1 3.4 3.7 0.8 0 2\nafter: 1.9 0.8 1.1 0.1 -0.1 4.4 5.5 1.6 4.6 3.4",
  options: {
    id,
    reference,
    event: cellOnly({ ...event, summary: "For pairs of labels: the one whose share is compared." }),
    ...SINGLE_OPTIONS,
    stat: oneOrMore(statisticOption(OF_ONE_SAMPLE, PAIR_STATISTICS, STAT_HELP)),
  },
  run(context): Findings<{ n: number; blockLength?: number } & Partial<ChangeDetails> & { runs?: RunDetails[] }> {
    if (context.options.adjust === "cluster-mass") {
      if (context.options.transform === "rank")
        context.forbid(["transform"], "cluster-mass is of the pairs' differences. Leave it out");
      context.forbid(["event"], "the pairs are of numbers, not labels. Leave it out");
      const { pairs, change, ...cases } = readPairedResponses(context);
      const gaps = pairs.map(([first, second]) => ({ ...subtract(second.values, first.values), scaled: first }));
      return answerOrdered(context, cases, gaps, change);
    }
    const table = tallyPairs(context);
    if (table) {
      const own = ["stat", "null", "equivalence", "transform", "scheme", ...Object.keys(DEPENDENCE_OPTIONS)];
      context.forbid(
        context.options.test === "none" ? own : [...own, "test"],
        "the pairs are of labels, which get McNemar's test. Leave it out",
      );
      context.note("The pairs are of labels, so this is McNemar's test.");
      return answerChanges(context, readChanges(context, table));
    }
    context.forbid(["event"], "the pairs are of numbers, not labels. Leave it out");
    const pairs = readPairs(context);
    const [first, second] = pairs.variables;
    const term = `${second.name} - ${first.name}`;
    const expected = context.options.null ?? 0;
    return answerSingle(context, pairs, {
      ...subtract(second.values, first.values),
      term,
      response: pairs.response,
      change: pairs.change,
      expected,
    });
  },
});
