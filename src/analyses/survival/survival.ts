import { UsageError } from "../../common/errors";
import { type Design, designOf } from "../../design/design";
import { type Arrangement, gather, splitByGroup } from "../../engine/layout";
import type { Meaning } from "../../frame/meaning";
import { type Lifetimes, readLifetimes } from "../../frame/models/lifetimes";
import { defineAnalysis } from "../../inference/analysis";
import { answer, testOf } from "../../inference/answer";
import { type Context, questionOf, withoutBootstrapIf, withoutTest } from "../../inference/context";
import { answerModel } from "../../inference/model-answer";
import type { Findings } from "../../inference/result";
import { sum } from "../../math/moments";
import { fitModel, wholeModel } from "../../models/coefficients";
import { coxFamily } from "../../models/families/cox";
import { modelFrame } from "../../models/model-frame";
import { text } from "../../options/option";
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
import { spelledOut } from "../../table/columns";
import { checkHazards, type GroupEvents } from "./hazard-checks";
import { estimateMedianTime, kaplanMeier, medianInterval, medianOf, type SurvivalCurve } from "./kaplan-meier";
import { type LogRank, logRankFormula, logRankOf, testLogRank } from "./log-rank";
import { drawSurvival } from "./survival-picture";

const options = {
  status: text("COL", {
    summary: "The column that has 1 where a time ended in the event, and 0 where it was censored.",
    default: "that in Surv(time, status), or a plus after each censored time",
    completes: "column",
  }),
  event: {
    ...event,
    summary: "The label of --status that is the event. All others are censored.",
    default: "1, yes or true",
  },
  reference: {
    ...reference,
    summary: "The group that others are compared with: a hazard ratio is the other group's over this one's.",
  },
  test: testChoice({ "log-rank": "log-rank", "likelihood-ratio": "likelihood-ratio" } as const, "log-rank"),
  ...TEST_OPTIONS,
  ...INTERVAL_OPTIONS,
  strata: DEPENDENCE_OPTIONS.strata,
  cluster: DEPENDENCE_OPTIONS.cluster,
  by,
  adjust: adjustOnRequest,
  seed,
};

type Found = Omit<Findings, "details">;

/** With two groups one row has all three answers. With more, each hazard ratio has a row, and the test of them all comes last. */
function compareGroups(
  context: Context,
  cases: Lifetimes,
  design: Design & Arrangement,
  logRank: LogRank,
  groups: GroupEvents[],
): Found {
  const { factor, events, outcome, strata, variables } = cases;
  const question = questionOf(context);
  const isPair = factor.levels.length === 2;
  const byLogRank = testOf(context.options.test, "log-rank") === "log-rank";
  if (!isPair && question.alternative !== "two-sided")
    context.forbid(["alternative"], "a test of more than 2 groups has no one direction");
  if (!byLogRank && design.clusters)
    throw new UsageError(
      "--test likelihood-ratio shuffles single rows, and cannot keep clusters whole. Leave --test out.",
    );
  const frame = modelFrame({ terms: [[factor]], y: events, times: variables[0].values, outcome }, design);
  const model = fitModel(frame, coxFamily, isPair ? [] : [wholeModel(frame, factor.name)]);
  const { fit } = model;
  const last = model.rows.length - 1;
  context.note(
    "A hazard ratio is how many times as often events come, among those still at risk. It is from Cox's model, with Efron's ties, and is an average over time if the curves cross.",
  );

  const { rows, focus, estimand } = answerModel(context, model, {
    // The one test is all that an adjustment across the levels of --by has to count, so it is not marked as overall.
    rows: model.rows.map(({ term, role, meaning }) => ({
      term: role === "joint" ? term : `${meaning.level} / ${meaning.reference}`,
      meaning: { ...meaning, adjustedFor: strata && [strata.name] },
    })),
    test: byLogRank ? testLogRank(logRank, last) : fit.test(model.rows),
    formula(row) {
      const wald = fit.formula(model.rows[row], question);
      if (row < last)
        return wald && { ...wald, name: wald.p === undefined ? wald.name : `Wald's z, with ${wald.name}` };
      const { alternative } = question;
      return {
        name: `${byLogRank ? "log-rank" : "likelihood ratio"}${wald ? `, with ${wald.name}` : ""}`,
        low: wald?.low,
        high: wald?.high,
        ...(byLogRank
          ? logRankFormula(logRank, alternative)
          : fit.likelihoodRatio([...frame.columns.keys()], alternative)),
      };
    },
    allowsForStrata: true,
    focus: last,
  });
  checkHazards(context, fit, groups, rows[last]);
  const table = {
    title: "Events",
    columns: ["group", "n", "events", "expected if alike", "median time"],
    rows: groups.map(({ label, n, events, expected, median }) => [
      label,
      n,
      events,
      expected,
      median < Infinity ? median : "not reached",
    ]),
  };
  return { rows, focus, estimand, leads: [...new Set([last, ...rows.keys()])], tables: [table] };
}

function medianOfOne(
  given: Context,
  { variables: [time], events }: Lifetimes,
  design: Design & Arrangement,
  curve: SurvivalCurve,
): Found {
  withoutTest(given, "one group has no other to be compared with");
  const isUnreached = medianOf(curve) === Infinity;
  if (isUnreached)
    given.note("The curve never falls to a half, so the median is not reached, and has no bootstrap interval.");
  const meaning: Meaning = {
    kind: "value",
    measure: "Kaplan–Meier median",
    scale: "difference",
    response: time.name,
    isCensored: true,
  };
  const { rows, focus, estimand } = answer(withoutBootstrapIf(given, isUnreached), design, {
    rows: [{ term: time.name, meaning }],
    estimate: {
      hypothesis: { kind: "cases as observed", drawn: "the cases" },
      measure: () => estimateMedianTime(gather(time.values, design.order), gather(events, design.order), curve),
    },
    formula: () => ({ name: "Brookmeyer–Crowley interval", ...medianInterval(curve, questionOf(given).level) }),
  });
  return { rows, focus, estimand };
}

export const survival = defineAnalysis({
  name: "survival",
  summary: "Does an event come sooner in one group than in another, when some cases had not had it yet?",
  data: {
    need: "required",
    forms: "It takes time ~ group, or one column of times. --status says how each time ended.",
  },
  example:
    "%%resample survival weeks ~ arm --status relapsed\nweeks: 9 13 13 18 23 28 31 34 45 48 5 5 8 8 12 16 23 27 30 33\nrelapsed: 1 1 0 1 1 0 1 1 0 1 1 1 1 1 1 0 1 1 1 1\narm: B B B B B B B B B B A A A A A A A A A A",
  options,
  run(context) {
    const cases = readLifetimes(context);
    const design = designOf(context, cases, { groups: cases.factor });
    const {
      factor,
      variables: [time],
    } = cases;
    const { layout, order } = design;
    const times = gather(time.values, order);
    const events = gather(cases.events, order);
    const timesIn = splitByGroup(times, layout);
    const eventsIn = splitByGroup(events, layout);
    const curves = factor.levels.map((label, g) => kaplanMeier(label, timesIn[g], eventsIn[g]));
    const logRank = layout.groups > 1 ? logRankOf(times, events, layout) : undefined;
    const groups = curves.map((curve, g): GroupEvents => ({
      label: curve.label,
      n: timesIn[g].length,
      events: sum(eventsIn[g]),
      expected: sum(eventsIn[g]) - (logRank?.sets.excess[g] ?? 0),
      median: medianOf(curve),
    }));
    const found = logRank
      ? compareGroups(context, cases, design, logRank, groups)
      : medianOfOne(context, cases, design, curves[0]);
    drawSurvival(
      context,
      time.name,
      curves.map((curve) => ({ ...curve, label: spelledOut(curve.label, factor.name) })),
    );
    return { ...found, details: { groups } };
  },
});
