/** What the estimates of a table of counts are. */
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
