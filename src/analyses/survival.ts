import { type Design, designOf } from "../design/design";
import { gather, splitByGroup } from "../engine/layout";
import { readLifetimes } from "../frame/lifetimes";
import type { Factor } from "../frame/variables";
import { defineAnalysis } from "../inference/analysis";
import { type Answer, answer } from "../inference/answer";
import { checkHazards } from "../inference/checks/likelihoods";
import { type Context, questionOf, withoutBootstrapIf, withoutTest } from "../inference/context";
import { levelNames } from "../inference/phrases";
import { drawSurvival } from "../inference/pictures/designs";
import { sum } from "../math/moments";
import { text } from "../options/option";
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
} from "../options/shared";
import {
  compareSurvival,
  coxFormula,
  estimateHazards,
  logRankFormula,
  type Survivors,
  testSurvival,
} from "../statistics/survival/comparison";
import { estimateMedianTime, kaplanMeier, medianInterval, medianOf } from "../statistics/survival/curves";

const options = {
  status: {
    ...text("COL", {
      summary: "The column that has 1 where a time ended in the event, and 0 where it was censored.",
      completes: "column",
    }),
    required: true as const,
  },
  event: {
    ...event,
    summary: "The label of --status that is the event. All others are censored.",
    default: "1, yes or true",
  },
  reference: {
    ...reference,
    summary: "The group that others are compared with: a hazard ratio is the other group's over this one's.",
  },
  test: testChoice({ "log-rank": "log-rank" }, "log-rank"),
  ...TEST_OPTIONS,
  ...INTERVAL_OPTIONS,
  strata: DEPENDENCE_OPTIONS.strata,
  cluster: DEPENDENCE_OPTIONS.cluster,
  by,
  adjust: adjustOnRequest,
  seed,
};

/** With two groups one row has all three answers. With more, each hazard ratio has a row, and the test of them all comes last. */
function compare(
  given: Context,
  design: Design,
  { name, levels: [first, ...others] }: Factor,
  survivors: Survivors,
): Answer {
  const [question, isPair] = [questionOf(given), others.length === 1];
  if (!isPair && question.alternative !== "two-sided")
    given.forbid(["alternative"], "a test of more than 2 groups has no one direction");
  const context = withoutBootstrapIf(given, checkHazards(given, others, survivors));
  const terms = [...others.map((label) => `${label} / ${first}`), ...(isPair ? [] : [name])];
  const last = terms.length - 1;
  context.note(
    `A hazard ratio is how many times as often events come, among those still at risk, as in "${first}". It is from Cox's model, with Efron's ties, and is an average over time if the curves cross.`,
  );
  return answer(context, design, {
    terms,
    test: testSurvival(survivors, last),
    estimate: {
      hypothesis: { kind: "cases as observed", drawn: "each group" },
      measure: () => estimateHazards(survivors),
    },
    expected: () => 1,
    formula(row) {
      const wald = row < others.length ? coxFormula(survivors, row, question) : undefined;
      if (row < last)
        return wald && { ...wald, name: wald.p === undefined ? wald.name : `Wald's z, with ${wald.name}` };
      return {
        name: `log-rank${wald ? `, with ${wald.name}` : ""}`,
        low: wald?.low,
        high: wald?.high,
        ...logRankFormula(survivors, question.alternative),
      };
    },
    allowsForStrata: true,
    focus: last,
  });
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
    const [
      {
        factor,
        variables: [time],
      },
      { layout, order },
    ] = [cases, design];
    const [times, events] = [gather(time.values, order), gather(cases.events, order)];
    const [timesIn, eventsIn] = [splitByGroup(times, layout), splitByGroup(events, layout)];
    const curves = factor.levels.map((label, g) => kaplanMeier(label, timesIn[g], eventsIn[g]));
    const survivors = layout.groups > 1 ? compareSurvival(times, events, layout) : undefined;
    if (!survivors) withoutTest(context, "one group has no other to be compared with");

    const { rows, focus, estimand } = survivors
      ? compare(context, design, factor, survivors)
      : answer(context, design, {
          terms: [time.name],
          estimate: {
            hypothesis: { kind: "cases as observed", drawn: "the cases" },
            measure: () => estimateMedianTime(times, events, curves[0]),
          },
          formula: () => ({
            name: "Brookmeyer–Crowley interval",
            ...medianInterval(curves[0], questionOf(context).level),
          }),
        });

    const groups = curves.map((curve, g) => {
      const count = sum(eventsIn[g]);
      return {
        label: curve.label,
        n: timesIn[g].length,
        events: count,
        expected: count - (survivors?.sets.excess[g] ?? 0),
        median: medianOf(curve),
      };
    });
    drawSurvival(context, time.name, curves);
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
    const phrase =
      layout.groups === 2
        ? { before: `Events come in ${levelNames(factor)[1]} at`, after: `times the rate in ${levelNames(factor)[0]}` }
        : undefined;
    return { rows, focus, estimand, phrase, tables: survivors && [table], details: { groups } };
  },
});
