/** What to warn of in models of odds and of hazards. */
import { counted, quoted } from "../../common/format";
import type { Remarks } from "../../common/remarks";
import { coefficientOf } from "../../math/likelihood";
import { sum } from "../../math/moments";
import type { Logistic } from "../../statistics/models/logistic";
import type { Survivors } from "../../statistics/survival/comparison";
import type { Context } from "../context";

/** Fewer of the rarer outcome than this for each coefficient, and odds ratios come out too far from 1. */
const EVENTS_FOR_EACH = 10;

export function checkLogistic(context: Context, { spec: { events, columns }, separated }: Logistic): void {
  if (separated.length > 0) {
    return context.warn(
      "degenerate",
      `There is separation: some outcomes are predicted without fail, so the odds ratio of ${quoted(separated)} runs off to 0 or to infinity, and there is no bootstrap interval. The tests hold, and so does the profile interval. For an estimate, pool rare levels, drop a term, or gather more data.`,
    );
  }
  const rarer = Math.min(sum(events), events.length - sum(events));
  if (rarer >= EVENTS_FOR_EACH * (columns.length - 1) || context.options.interval === "none") return;
  context.doubt(
    "small-sample",
    `With only ${counted(rarer, "case")} of the rarer outcome for ${counted(columns.length - 1, "coefficient")}, odds ratios tend to lie too far from 1.`,
    "Treat them as rough.",
  );
}

/** Returns whether some hazard ratio is 0, infinite or undefined. `others` are the groups after the reference. */
export function checkHazards(remarks: Remarks, others: readonly string[], { top }: Survivors): boolean {
  const endless = others.filter((_, k) => !Number.isFinite(coefficientOf(top, k)));
  if (endless.length === 0) return false;
  remarks.warn(
    "degenerate",
    `The hazard ratio of ${quoted(endless)} is 0, infinite or undefined, since one group had no event while the other was at risk, and so there is no bootstrap interval. The test holds. For an estimate, pool groups or follow them for longer.`,
  );
  return true;
}
