/** What to warn of where hazards are compared. */
import { quoted } from "../../common/format";
import { bothPValues } from "../../inference/checks/verdicts";
import { alphaOf, type Context } from "../../inference/context";
import { isFarFromFormula } from "../../inference/p-values";
import type { Row } from "../../inference/result";
import { CoxFit } from "../../models/families/cox";

export interface GroupEvents {
  label: string;
  n: number;
  events: number;
  /** If the groups were alike. */
  expected: number;
  median: number;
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
