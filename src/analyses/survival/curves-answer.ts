/** Survival in one group or several: the median, the log-rank test with its hazard ratios, or the curves at given times. */
import { formatNumber, formatPercent } from "../../common/format";
import { type Design, designOf } from "../../design/design";
import { type Arrangement, groupEnds } from "../../engine/layout";
import type { Meaning } from "../../frame/meaning";
import { type Histories, historiesIn, type Lifetimes } from "../../frame/models/lifetimes";
import type { Factor } from "../../frame/variables";
import { answer } from "../../inference/answer";
import { type Context, questionOf, withoutBootstrapIf, withoutTest } from "../../inference/context";
import { answerModel } from "../../inference/model-answer";
import type { Findings, Table } from "../../inference/result";
import { sum } from "../../math/moments";
import { wholeModel } from "../../models/coefficients";
import { spelledOut } from "../../table/columns";
import { answerAtTimes } from "./at-times";
import { fitHazards } from "./cox-answer";
import { checkEarlyEvents, checkHazards, checkProportion, type GroupEvents, type Proportion } from "./hazard-checks";
import { curveOf, lastTimeOf, type SurvivalCurve } from "./kaplan-meier";
import { type LogRank, logRankFormula, logRankOf, testLogRank } from "./log-rank";
import { estimateMedianTime, medianInterval, medianOf } from "./median-time";
import { drawSurvival, roundTimes } from "./survival-picture";

type Grouped = Lifetimes & { factor: Factor };
type Found = Omit<Findings, "details"> & { proportion?: Proportion[] };

/** With two groups one row has all three answers. With more, each hazard ratio has a row, and the test of them all comes last. */
function compareGroups(
  context: Context,
  cases: Grouped,
  design: Design & Arrangement,
  logRank: LogRank,
  groups: GroupEvents[],
): Found {
  const { factor } = cases;
  const question = questionOf(context);
  const isPair = factor.levels.length === 2;
  const byLogRank = context.options.test !== "likelihood-ratio";
  if (!isPair && question.alternative !== "two-sided")
    context.forbid(["alternative"], "a test of more than 2 groups has no one direction");
  const model = fitHazards(context, cases, design, (frame) => (isPair ? [] : [wholeModel(frame, factor.name)]));
  const { fit, frame } = model;
  const last = model.rows.length - 1;

  const { rows, focus, estimand } = answerModel(context, model, {
    // The one test is all that an adjustment across the levels of --by has to count, so it is not marked as overall.
    rows: model.rows.map(({ term, role, meaning }) => ({
      term: role === "joint" ? term : `${meaning.level} / ${meaning.reference}`,
      meaning,
    })),
    test: byLogRank ? testLogRank(logRank, last, frame.entries !== undefined) : fit.testGroups(last),
    formula(row) {
      const own = model.rows[row].role === "joint" ? undefined : fit.formula(model.rows[row], question);
      if (row < last) return own;
      const { alternative } = question;
      return {
        name: [byLogRank ? "log-rank" : "likelihood ratio", ...(own?.name.split(", ").slice(1) ?? [])].join(", "),
        low: own?.low,
        high: own?.high,
        ...(byLogRank
          ? logRankFormula(logRank, alternative)
          : fit.likelihoodRatio([...frame.columns.keys()], alternative)),
      };
    },
    focus: last,
  });
  checkHazards(context, fit, groups, rows[last]);
  const leads = [...new Set([last, ...rows.keys()])];
  return { rows, focus, estimand, leads, proportion: checkProportion(context, fit) };
}

function medianOfOne(
  given: Context,
  { time }: Lifetimes,
  design: Design,
  histories: Histories,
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
      measure: () => estimateMedianTime(histories, curve),
    },
    formula: () => ({ name: "Brookmeyer–Crowley interval", ...medianInterval(curve, questionOf(given).level) }),
  });
  return { rows, focus, estimand };
}

/** A cumulative incidence has no median to stand for it, so it is read at the last round time with a tenth still at risk. */
function usualTime(context: Context, name: string, curve: SurvivalCurve): number {
  const most = curve.steps.reduce((count, { atRisk }) => Math.max(count, atRisk), 0);
  const time =
    roundTimes([curve]).findLast((each) => each > curve.start.time && curve.atRiskAt(each) >= most / 10) ??
    lastTimeOf(curve);
  context.note(
    `The incidence is given at ${name} = ${formatNumber(time, 8)}, the last round time with a tenth of the cases at risk. --at chooses others.`,
  );
  return time;
}

function tableOf(groups: readonly GroupEvents[], level: number, { clusters }: Design): Table {
  const timeOf = (value: number): number | string => (value < Infinity ? value : "not reached");
  const hasMedians = !Number.isNaN(groups[0].median);
  const ends = ["from", "to"].map((end) => `${formatPercent(level)} interval ${end}`);
  return {
    title: `Events${hasMedians ? `, and medians with intervals by formula${clusters ? ", ignoring clusters" : ""}` : ""}`,
    columns: ["group", "n", "events", "expected if alike", ...(hasMedians ? ["median time", ...ends] : [])],
    rows: groups.map(({ label, n, events, expected, median, medianLow, medianHigh }) => [
      label,
      n,
      events,
      expected,
      ...(hasMedians ? [median, medianLow, medianHigh].map(timeOf) : []),
    ]),
    figuresFrom: 1,
  };
}

export interface CurvesDetails {
  groups: GroupEvents[];
  proportion?: Proportion[];
}

export function answerCurves(context: Context, cases: Grouped, at?: readonly number[]): Findings<CurvesDetails> {
  const { factor, time, rivals, outcome } = cases;
  const { level } = questionOf(context);
  const design = designOf(context, cases, { groups: factor });
  const { layout, order } = design;
  const histories = historiesIn(cases.histories, order);
  const members = [...groupEnds(layout)].map((end, g, ends) => order.subarray(ends[g - 1] ?? 0, end));
  const curves = factor.levels.map((label, g) => curveOf(label, historiesIn(cases.histories, members[g])));
  const logRank = layout.groups > 1 ? logRankOf(histories, layout) : undefined;
  const groups = curves.map((curve, g): GroupEvents => {
    const events = sum(curve.steps.map((step) => step.events));
    const { low, high } = rivals ? { low: NaN, high: NaN } : medianInterval(curve, level);
    return {
      label: curve.label,
      n: members[g].length,
      events,
      expected: events - (logRank?.sets.excess[g] ?? 0),
      median: rivals ? NaN : medianOf(curve),
      medianLow: low,
      medianHigh: high,
    };
  });

  const times = at ?? (rivals && !logRank ? [usualTime(context, time.name, curves[0])] : undefined);
  const { proportion, ...found }: Found = times
    ? answerAtTimes(context, cases, { design, histories, curves }, times)
    : logRank
      ? compareGroups(context, cases, design, logRank, groups)
      : medianOfOne(context, cases, design, histories, curves[0]);
  if (histories.entries) checkEarlyEvents(context, time.name, curves);
  drawSurvival(context, {
    axis: time.name,
    curves: curves.map((curve) => ({ ...curve, label: spelledOut(curve.label, factor.name) })),
    incidenceOf: rivals && `${outcome.response} = ${outcome.event}`,
  });
  return {
    ...found,
    tables: logRank && [tableOf(groups, level, design)],
    details: { groups, ...(proportion && { proportion }) },
  };
}
