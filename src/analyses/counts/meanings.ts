/** What the estimates of a table of counts are. */
import { formatPercent } from "../../common/format";
import type { LabelledCounts } from "../../frame/counts/contingency";
import { type Meaning, noEffect } from "../../frame/meaning";
import { type RateName, RATES } from "./statistics/rates";

/** The first row against the second, in the event of the first column. */
export function meaningOfRate({ rowLabels, columnLabels, strata, tallied }: LabelledCounts, name: RateName): Meaning {
  const { measure, scale } = RATES[name].effect!;
  const [term, response] = tallied ?? [];
  const [level, reference] = rowLabels;
  return {
    kind: "effect",
    measure,
    scale,
    null: noEffect(scale),
    response,
    event: columnLabels[0],
    term,
    level,
    reference,
    adjustedFor: strata && [strata.name],
  };
}

/** How well a test finds the `event`, where so many as `prevalence` have it, or else among these cases. */
export function meaningOfAccuracy(
  name: RateName,
  sides: Pick<Meaning, "response" | "event" | "term" | "level" | "reference">,
  prevalence?: number,
): Meaning {
  const { measure, byPrevalence } = RATES[name];
  return {
    kind: "accuracy",
    measure: measure ?? name,
    scale: "difference",
    ...sides,
    isShare: measure === undefined,
    given:
      byPrevalence && prevalence !== undefined
        ? [{ term: "the prevalence", level: formatPercent(prevalence, 3) }]
        : undefined,
  };
}

export function meaningOfAssociation({ strata, tallied }: LabelledCounts): Meaning {
  const [term, response] = tallied ?? [];
  return {
    kind: "association",
    measure: "association (Cramér's V)",
    scale: "difference",
    response,
    term,
    adjustedFor: strata && [strata.name],
  };
}
