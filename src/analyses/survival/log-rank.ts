/** The log-rank test of whether events come sooner in some groups than in others. */
import type { Layout } from "../../engine/layout";
import { defineMeasure, type Measure } from "../../engine/measures/measure";
import type { Sums } from "../../engine/measures/shapes";
import { ofSums } from "../../engine/measures/totals";
import { identityDraw } from "../../engine/schemes/scheme";
import type { Histories } from "../../frame/models/lifetimes";
import { type Alternative, chiSquaredTest, type FormulaResult, symmetricP } from "../../math/formulas/classical";
import { sum } from "../../math/moments";
import { normalAbove } from "../../math/probability/distributions";
import type { Plan, RobustTest, Tested } from "../../statistics/statistic";
import { type FollowUp, followUpOf, RiskSets } from "./risk-sets";

const logRanks = defineMeasure("logRanks", (followUp: FollowUp): Measure => {
  const sets = new RiskSets(followUp);
  return {
    width: 1,
    cost: 6 + 5 * followUp.groups,
    evaluate: (draw, out, at) => void (out[at] = sets.logRank(draw)),
  };
});

/** The total of the last group's scores, which needs only sums. */
const excessEvents = defineMeasure("excessEvents", ({ scores }: { scores: Float64Array }): Measure => {
  const fromSums: Sums["fromSums"] = ({ sums, first, stride }, out, at) => void (out[at] = sums[first + stride]);
  return ofSums(1, { kind: "sums", columns: [scores], fromSums });
});

export interface LogRank {
  followUp: FollowUp;
  layout: Layout;
  /** Of the data as they are. */
  sets: RiskSets;
  logRank: number;
}

/** The histories are in the layout's order. A competing event counts as censoring, so the test is of cause-specific hazards. */
export function logRankOf(histories: Histories, layout: Layout): LogRank {
  const followUp = followUpOf({ ...histories, competing: undefined }, layout);
  const sets = new RiskSets(followUp);
  return { followUp, layout, sets, logRank: sets.logRank(identityDraw(layout)) };
}

/** Each row's event less the hazard that it lived through. A group's total is its observed less its expected events. */
function scoresOf({ followUp: { starts, slots, events, opens, groups }, sets }: LogRank): Float64Array {
  const hazards = new Float64Array(opens.length);
  for (let slot = 1, first = groups; slot < opens.length; slot++, first += groups)
    if (!opens[slot])
      hazards[slot] =
        hazards[slot - 1] + sum(sets.events, first, first + groups) / sum(sets.atRisk, first, first + groups);
  return events.map((event, row) => event - (hazards[slots[row]] - hazards[starts[row]]));
}

/** The one test is that of `row`. Shuffles suppose that the groups were followed alike, unless each gets a variance of its own (Neuhaus), as it does if they are `unlike`. */
export function testLogRank(found: LogRank, row: number, unlike: boolean): Plan<Tested> {
  const { followUp, layout, logRank, sets } = found;
  const hypothesis = { kind: "groups alike", onlyShuffled: "log-rank" } as const;
  const shared = { name: "log-rank", rows: [row], tolerance: 1e-9 * (1 + Math.abs(logRank)) };
  const words =
    layout.groups === 2
      ? { measure: "a log-rank z", axis: "log-rank z", centre: 0 }
      : { measure: "a chi-squared", axis: "log-rank chi-squared", centre: "upper" as const };
  const studentized: Tested = {
    measure: logRanks(followUp),
    testStatistics: [{ ...shared, ...words, observed: logRank }],
  };
  if (layout.groups > 2 || unlike) return { hypothesis, measure: () => ({ ...studentized, robust: () => "itself" }) };
  const testStatistic = {
    ...shared,
    measure: "an excess of events",
    axis: "observed minus expected events",
    label: "observed - expected",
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
    measure: () => ({
      measure: excessEvents({ scores: scoresOf(found) }),
      testStatistics: [testStatistic],
      robust: () => robust,
    }),
  };
}

export function logRankFormula(
  { layout, logRank, sets }: LogRank,
  alternative: Alternative,
): FormulaResult | undefined {
  const found = chiSquaredTest(layout.groups === 2 ? logRank ** 2 : logRank, sets.df);
  return found && layout.groups === 2 ? { ...found, p: symmetricP(normalAbove, logRank, alternative) } : found;
}
