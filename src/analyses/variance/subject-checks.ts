/** What to warn of in repeated measures. */
import { formatNumber, quoted } from "../../common/format";
import type { Remarks } from "../../common/remarks";
import type { Factored } from "../../frame/models/factors";
import { bothPValues } from "../../inference/checks/verdicts";
import { alphaOf, type Context } from "../../inference/context";
import { isFarFromFormula, sayP } from "../../inference/p-values";
import type { Row } from "../../inference/result";
import { rejects } from "../../math/formulas/adjustments";
import { quote } from "../../options/option";
import { combineLabels } from "../../table/columns";
import { loosely } from "../../table/names";
import { orByRanks } from "../groups/group-checks";
import { UNCHECKED_SPREADS, warnOfOutliers } from "../samples/sample-checks";
import type { Repeated } from "./statistics/repeated";

const SUBJECTS = /^(.*_id|id|subj(ect)?s?(id)?|participants?|patients?|persons?|animals?|mouse|rat)$/;

/** Blocks pool the error of every term, and subjects seldom respond alike enough for that. */
export function warnOfSubjectsAsBlocks(remarks: Remarks, { size, factors, strata }: Factored): void {
  const block = strata ?? factors.find(({ name }) => SUBJECTS.test(loosely(name)));
  const others = factors.filter(({ name }) => name !== block?.name);
  if (!block || others.length < 2) return;
  if (!SUBJECTS.test(loosely(block.name)) && combineLabels([block, ...others]).levels.length < size) return;
  const fix = strata ? "in place of --strata" : "and take it out of the formula";
  remarks.warn(
    "repeated",
    `Every term is tested against one pooled error, which is right only if treatments were assigned at random within blocks. If the levels of ${block.name} are subjects who were measured repeatedly, p may be far too small: use --id ${quote(block.name)} ${fix}.`,
  );
}

export function checkRepeated(context: Context, { terms, formula, sphericity, residuals }: Repeated): void {
  const exact = terms.filter((_, row) => !formula(row));
  if (exact.length > 0)
    context.warn(
      "degenerate",
      `The error of ${quoted(exact)} is 0, so F is infinite or 0 and the formula has no answer. Check the data, or measure more finely.`,
    );
  else warnOfOutliers(context, [{ label: "the residuals", values: residuals }], orByRanks(context));
  const alpha = alphaOf(context);
  const doubtful = sphericity.find(
    ({ term, p = 0 }) => rejects(formula(terms.indexOf(term))?.p ?? 1, alpha) && !rejects(p, alpha),
  );
  if (!doubtful || context.options.test === "none") return;
  context.doubt(
    "unequal-variance",
    `Some differences between the conditions vary more than others, and Greenhouse and Geisser's correction for that gives p = ${formatNumber(doubtful.p!, 2)} for "${doubtful.term}".`,
    UNCHECKED_SPREADS,
  );
}

/** Below this epsilon, Greenhouse and Geisser's correction is the one usually advised. */
const FAR_FROM_SPHERICAL = 0.75;

/** Says so where a lack of sphericity parts the formula's p from the resampled one. */
export function explainBySphericity(context: Context, { sphericity }: Repeated, rows: readonly Row[]): void {
  const alpha = alphaOf(context);
  for (const { term, epsilon, p } of sphericity) {
    const row = rows.find((each) => each.term === term);
    if (!row || p === undefined || epsilon >= FAR_FROM_SPHERICAL || !isFarFromFormula(row, alpha)) continue;
    if (row.classical!.p! > row.test!.p) continue;
    return context.warn(
      "formula-differs",
      `${bothPValues(row, alpha, ` for "${term}"`)}: it supposes sphericity, and epsilon is only ${formatNumber(epsilon, 2)}. With Greenhouse and Geisser's correction it gives ${sayP({ p })}.`,
      "note",
    );
  }
}
