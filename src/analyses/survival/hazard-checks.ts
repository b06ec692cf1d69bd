/** What to warn of where hazards are compared. */
import { counted, formatNumber, quoted } from "../../common/format";
import type { Remarks } from "../../common/remarks";
import { bothPValues } from "../../inference/checks/verdicts";
import { alphaOf, type Context } from "../../inference/context";
import { isFarFromFormula, sayP } from "../../inference/p-values";
import type { Row } from "../../inference/result";
import { dot, sum } from "../../math/moments";
import type { CoxFit } from "../../models/families/cox";
import { columnsOf, termName } from "../../models/model-matrix";
import { inFormula } from "../../table/expression/syntax";
import { curveOf, type SurvivalCurve } from "./kaplan-meier";

export interface GroupEvents {
  label: string;
  n: number;
  events: number;
  /** If the groups were alike. */
  expected: number;
  /** Of the time to the event, with its interval. NaN where events compete. */
  median: number;
  medianLow: number;
  medianHigh: number;
}

/** As for a chi-squared of counts, the log-rank statistic is lopsided for a group that expects fewer events than this. */
const FEW_EXPECTED = 5;

/** `tested` is the row of the test of all the groups. */
export function checkHazards(
  context: Context,
  { endless, frame }: CoxFit,
  groups: readonly GroupEvents[],
  tested: Row,
): void {
  if (endless.length > 0)
    context.warn(
      "degenerate",
      `The hazard ratio of ${quoted(endless.map((k) => groups[k + 1].label))} is 0, infinite or undefined, since one group had no event while the other was at risk, and so there is no bootstrap interval. The test holds. For an estimate, pool groups or follow them for longer.`,
    );
  const alpha = alphaOf(context);
  const small = groups.filter(({ expected }) => expected < FEW_EXPECTED).map(({ label }) => label);
  const isHidden =
    isFarFromFormula(tested, alpha) && tested.test!.p > tested.classical!.p! && tested.test!.name === "log-rank";
  if (isHidden && small.length > 0 && groups.length > 2 && !frame.design.clusters)
    context.warn(
      "formula-differs",
      `${bothPValues(tested, alpha)}. Under ${FEW_EXPECTED} events are expected in ${quoted(small)}, so an early one there makes the shuffled log-rank statistic large by itself, which can hide a difference among the other groups. Try --test likelihood-ratio, or pool the small groups.`,
    );
}

/** The test of whether a term's hazard ratios hold over time. */
export interface Proportion {
  term: string;
  statistic: number;
  df: number;
  p: number;
}

/** As in R's cox.zph, time is measured by the share that has had the event just before it. */
function clockOf({ frame: { times, y: events, entries } }: CoxFit): Float64Array {
  const { steps } = curveOf("", { times: times!, events, entries });
  const before = new Map(steps.map(({ time }, k) => [time, 1 - (steps[k - 1]?.share ?? 1)]));
  const clock = times!.map((time) => before.get(time)!);
  const middle = dot(clock, events) / sum(events);
  return clock.map((value) => value - middle);
}

/** The chance that hazards in proportion draw a warning, over all the terms. */
const FALSE_ALARMS = 0.05;

export function checkProportion(remarks: Remarks, fit: CoxFit): Proportion[] {
  const { terms, columns, design } = fit.frame;
  if (fit.isAtEdge) return [];
  const sets = terms.map((_, term) => columnsOf(columns, (each) => each === term));
  const found = fit
    .drifts(clockOf(fit), sets)
    .flatMap((test, k) =>
      test ? { term: termName(terms[k]), statistic: test.statistic!, df: test.df![0], p: test.p! } : [],
    );
  const drifting = found.filter(({ p }) => p < FALSE_ALARMS / found.length).sort((a, b) => a.p - b.p);
  if (drifting.length === 0) return found;
  const [[worst, ...partners]] = terms.filter((term) => termName(term) === drifting[0].term);
  const advice =
    design.layout.groups > 1
      ? `Look at the curves, and compare them at a time that matters with --at${design.strata ? ", under --by in place of --strata" : ""}.`
      : terms.length > 1 && partners.length === 0 && "levels" in worst
        ? `If it is only there to be adjusted for, move it to --strata ${inFormula(worst.name)}.`
        : "Groups alone, with no other terms, can be compared --at some time, which supposes no proportion.";
  remarks.warn(
    "hazards",
    `The hazards are not in proportion for ${quoted(drifting.map(({ term }) => term))} (${sayP(drifting[0])}${drifting.length > 1 ? " for the first" : ""}, by Grambsch and Therneau's test), so a hazard ratio there is an average of one that changes over time. ${advice}`,
  );
  return found;
}

/** With fewer than this at risk, one event takes over a fifth off a curve. */
const FEW_AT_RISK = 5;

/** With late entry a curve may start among very few, and all that follows is multiplied by what happens to them. */
export function checkEarlyEvents(remarks: Remarks, name: string, curves: readonly SurvivalCurve[]): void {
  for (const { label, steps } of curves) {
    const fullest = steps.reduce((most, step) => (step.atRisk > most.atRisk ? step : most));
    const early = steps.findLast(
      ({ time, atRisk, events, competing }) => events + competing > 0 && atRisk < FEW_AT_RISK && time < fullest.time,
    );
    if (!early || fullest.atRisk < 2 * FEW_AT_RISK) continue;
    const time = formatNumber(early.time, 8);
    remarks.warn(
      "small-sample",
      `At ${name} = ${time}, an event came with only ${counted(early.atRisk, "case")} at risk${curves.length > 1 ? ` in "${label}"` : ""}, which distorts all of the curve after it, and its median, though no hazard ratio. To start later, keep only the times above ${time}, and raise any earlier entry to it.`,
    );
  }
}
