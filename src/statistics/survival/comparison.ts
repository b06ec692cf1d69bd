/** Comparing how soon events come in several groups. */
import type { Range } from "../../engine/intervals/methods";
import type { Layout } from "../../engine/layout";
import { defineMeasure, type Measure } from "../../engine/measure";
import { identityDraw } from "../../engine/schemes/scheme";
import type { Sums } from "../../engine/shapes";
import { ofSums } from "../../engine/totals";
import {
  type Alternative,
  chiSquaredTest,
  type FormulaResult,
  type Question,
  symmetricP,
  twoSidedZ,
  zTest,
} from "../../math/classical";
import { normalAbove } from "../../math/distributions";
import { coefficientOf, maximiser, type Maximum, profileInterval, standardErrorsAt } from "../../math/likelihood";
import { sum } from "../../math/moments";
import {
  type ByFormula,
  type Estimand,
  type Estimated,
  type Plan,
  POSITIVE,
  type RobustTest,
  type Tested,
} from "../statistic";
import { RiskSets, type Timeline, timelineOf } from "./risk-sets";

const hazardRatios = defineMeasure(
  "hazardRatios",
  ({ timeline, start }: { timeline: Timeline; start: Float64Array }): Measure => {
    const sets = new RiskSets(timeline);
    const climb = maximiser(sets.likelihood(), start.length, 1e-8);
    return {
      width: start.length,
      cost: 60 + 15 * start.length ** 2,
      evaluate(draw, out, at) {
        sets.take(draw);
        const top = climb(start);
        for (let k = 0; k < start.length; k++) out[at + k] = Math.exp(coefficientOf(top, k));
      },
    };
  },
);

const logRanks = defineMeasure("logRanks", (timeline: Timeline): Measure => {
  const sets = new RiskSets(timeline);
  return {
    width: 1,
    cost: 6 + 3 * timeline.groups ** 2,
    evaluate: (draw, out, at) => void (out[at] = sets.take(draw).logRank()),
  };
});

/** The total of the last group's scores, which needs only sums. */
const excessEvents = defineMeasure("excessEvents", ({ scores }: { scores: Float64Array }): Measure => {
  const fromSums: Sums["fromSums"] = ({ sums, first, stride }, out, at) => void (out[at] = sums[first + stride]);
  return ofSums(1, { kind: "sums", columns: [scores], fromSums });
});

export interface Survivors {
  timeline: Timeline;
  layout: Layout;
  /** Of the data as they are. */
  sets: RiskSets;
  logRank: number;
  top: Maximum;
}

/** The columns are in the layout's order. */
export function compareSurvival(times: Float64Array, events: Float64Array, layout: Layout): Survivors {
  const timeline = timelineOf(times, events, layout);
  const sets = new RiskSets(timeline).take(identityDraw(layout));
  const top = maximiser(sets.likelihood(), layout.groups - 1)(new Float64Array(layout.groups - 1));
  return { timeline, layout, sets, logRank: sets.logRank(), top };
}

/** Each row's event less the hazard that it lived through. A group's total is its observed less its expected events. */
function scoresOf({ timeline: { slots, events, opens, groups }, sets }: Survivors): Float64Array {
  const hazards = new Float64Array(opens.length);
  for (let slot = 1, first = groups; slot < opens.length; slot++, first += groups)
    if (!opens[slot])
      hazards[slot] =
        hazards[slot - 1] + sum(sets.events, first, first + groups) / sum(sets.atRisk, first, first + groups);
  return events.map((event, row) => event - hazards[slots[row]]);
}

/** The one test is that of `row`. Shuffles suppose that the groups were followed alike, unless each gets a variance of its own (Neuhaus). */
export function testSurvival(survivors: Survivors, row: number): Plan<Tested> {
  const [{ timeline, layout, logRank, sets }, hypothesis] = [
    survivors,
    { kind: "groups alike", onlyShuffled: "log-rank" } as const,
  ];
  const shared = { name: "log-rank", rows: [row], tolerance: 1e-9 * (1 + Math.abs(logRank)) };
  const words =
    layout.groups === 2
      ? { measure: "a log-rank z", axis: "log-rank z", centre: 0 }
      : { measure: "a chi-squared", axis: "log-rank chi-squared", centre: "upper" as const };
  const studentized: Tested = { measure: logRanks(timeline), claims: [{ ...shared, ...words, observed: logRank }] };
  if (layout.groups > 2) return { hypothesis, measure: () => ({ ...studentized, robust: () => "itself" }) };
  const claim = {
    ...shared,
    measure: "an excess of events",
    axis: "observed minus expected events",
    observed: sets.excess[1],
    centre: 0,
  };
  const robust: RobustTest = {
    method: "shuffles of the log-rank z",
    allowsFor: "unequal follow-up",
    leeway: 1.5,
    hypothesis,
    measure: () => studentized,
  };
  return {
    hypothesis,
    measure: () => ({ measure: excessEvents({ scores: scoresOf(survivors) }), claims: [claim], robust: () => robust }),
  };
}

export function estimateHazards({ timeline, layout, sets, top }: Survivors): Estimated {
  const estimands = Array.from(top.coefficients, (_, k): Estimand => {
    const estimate = Math.exp(coefficientOf(top, k));
    const byProfile = (level: number): Range & { method: string } => {
      const { low, high } = profileInterval(sets.likelihood(), top, k, level);
      return { low: Math.exp(low), high: Math.exp(high), method: "profile likelihood" };
    };
    return { estimate, tolerance: 1e-7 * estimate, range: POSITIVE, robust: layout.unitStarts ? "smooth" : byProfile };
  });
  return { measure: hazardRatios({ timeline, start: top.coefficients }), estimands, label: "hazard ratio" };
}

export function logRankFormula(
  { layout, logRank, sets }: Survivors,
  alternative: Alternative,
): FormulaResult | undefined {
  const found = chiSquaredTest(layout.groups === 2 ? logRank ** 2 : logRank, sets.df);
  return found && layout.groups === 2 ? { ...found, p: symmetricP(normalAbove, logRank, alternative) } : found;
}

/** Wald's test and interval for the hazard ratio of the group after `k`. Where that is 0 or infinite, the profile interval. */
export function coxFormula(
  { sets, top }: Survivors,
  k: number,
  { alternative, level }: Question,
): ByFormula | undefined {
  if (!top.identified) return undefined;
  if (top.diverging[k] !== 0) {
    const { low, high } = profileInterval(sets.likelihood(), top, k, level);
    return { name: "profile interval", low: Math.exp(low), high: Math.exp(high) };
  }
  const [value, error] = [top.coefficients[k], standardErrorsAt(sets.likelihood(), top.coefficients)[k]];
  const margin = twoSidedZ(level) * error;
  return {
    name: "Wald interval",
    ...zTest(value, error * error, alternative),
    low: Math.exp(value - margin),
    high: Math.exp(value + margin),
  };
}
