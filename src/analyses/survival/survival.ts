import { UsageError } from "../../common/errors";
import { liesWithin } from "../../design/design";
import { type Lifetimes, readLifetimes } from "../../frame/models/lifetimes";
import { defineAnalysis } from "../../inference/analysis";
import type { Findings } from "../../inference/result";
import { cells, numbers, quote, text } from "../../options/option";
import {
  adjustOnRequest,
  by,
  DEPENDENCE_OPTIONS,
  event,
  INTERVAL_OPTIONS,
  reference,
  seed,
  TEST_OPTIONS,
  testChoice,
} from "../../options/shared";
import { combineLabels } from "../../table/columns";
import { answerCox, type CoxDetails } from "./cox-answer";
import { answerCurves, type CurvesDetails } from "./curves-answer";

const options = {
  status: text("COL", {
    summary: "The column that has 1 where a time ended in the event, and 0 where it was censored.",
    default: "that in Surv(time, status), or a plus after each censored time",
    completes: "column",
  }),
  event: {
    ...event,
    summary: "The label of --status that is the event. Others are censored, unless --competing names them.",
    default: "1, yes or true",
  },
  competing: cells("LABELS", {
    summary:
      "The labels of --status for endings that rule the event out. The curves are then of cumulative incidence. none says that there is no such label.",
  }),
  entry: text("COL", {
    summary: "The column of times at which cases came under observation, for late entry.",
    default: "that in Surv(entry, exit, status), or the start",
    completes: "column",
  }),
  at: numbers("T,T,…", {
    summary:
      "Gives each group's survival at these times, and its difference from the reference's, in place of hazard ratios.",
  }),
  reference: {
    ...reference,
    summary:
      "The group that others are compared with: a hazard ratio is the other group's over this one's. For several predictors, join theirs with commas.",
  },
  test: testChoice(
    { "log-rank": "log-rank", score: "score", "likelihood-ratio": "likelihood-ratio" } as const,
    "log-rank for groups, which is their score test, and otherwise score",
  ),
  ...TEST_OPTIONS,
  ...INTERVAL_OPTIONS,
  strata: DEPENDENCE_OPTIONS.strata,
  cluster: DEPENDENCE_OPTIONS.cluster,
  by,
  adjust: adjustOnRequest,
  seed,
};

/** Whether some cluster has rows in several groups, as a patient's two eyes may. Its groups' labels cannot then be shuffled. */
function splitsClusters({ cluster, strata, factor }: Lifetimes): boolean {
  return !!cluster && !!factor && !liesWithin(strata ? combineLabels([cluster, strata]) : cluster, factor);
}

export const survival = defineAnalysis({
  name: "survival",
  summary: "Does an event come sooner in one group, or with some predictor, when some cases had not had it yet?",
  data: {
    need: "required",
    forms:
      "It takes time ~ group, a formula such as time ~ arm + age for Cox's model, or one column of times. --status says how each time ended.",
  },
  example:
    "%%resample survival weeks ~ arm --status relapsed\nweeks: 9 13 13 18 23 28 31 34 45 48 5 5 8 8 12 16 23 27 30 33\nrelapsed: 1 1 0 1 1 0 1 1 0 1 1 1 1 1 1 0 1 1 1 1\narm: B B B B B B B B B B A A A A A A A A A A",
  options,
  run(context): Findings<CurvesDetails & Partial<CoxDetails>> {
    const { test, at } = context.options;
    const cases = readLifetimes(context);
    const { factor } = cases;
    if (test === "likelihood-ratio" && cases.cluster)
      throw new UsageError(
        "--test likelihood-ratio shuffles single rows, and cannot keep clusters whole. Leave --test out.",
      );
    if (factor && !splitsClusters(cases)) return answerCurves(context, { ...cases, factor }, at);
    context.forbid(
      ["at"],
      factor
        ? `it compares whole clusters, and some have rows in several groups. Use --by ${quote(factor.name)} in place of the ~, to have each group's survival`
        : "survival at a time is of groups, and this formula is a model. Put one column of groups after the ~, and any other in --by",
    );
    if (test === "log-rank") context.forbid(["test"], "the log-rank test is of whole groups alone. Leave it out");
    const found = answerCox(context, cases, test === "likelihood-ratio" ? test : "score");
    return { ...found, details: { ...found.details, groups: [] } };
  },
});
