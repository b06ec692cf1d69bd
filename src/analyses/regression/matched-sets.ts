/** What to refuse, and what to say, where odds are compared within matched sets. */
import { TooFewCases, UsageError } from "../../common/errors";
import { counted, formatCount } from "../../common/format";
import type { Factor } from "../../frame/variables";
import type { Context } from "../../inference/context";
import { levelSizes } from "../../table/columns";
import { inFormula } from "../../table/expression/syntax";

/** The exact likelihood's work grows with the square of a set's size. */
const LARGEST_SET = 100;

/** Returns how many sets have both outcomes. */
export function checkSets(context: Context, sets: Factor, events: Float64Array): number {
  context.forbid(["cluster"], "matched sets are already kept whole. Leave it out");
  context.forbid(["ed"], "a conditional model has no intercept, and so gives no chances. Leave it out");
  const sizes = levelSizes(sets);
  const large = sizes.findIndex((size) => size > LARGEST_SET);
  if (large >= 0)
    throw new UsageError(
      `--strata is for matched sets of up to ${LARGEST_SET} cases, but "${sets.levels[large]}" of ${sets.name} has ${formatCount(sizes[large])}. Strata so large can be terms: add ${context.options.strata!.map((name) => `factor(${inFormula(name)})`).join(" * ")} to the formula, and leave --strata out.`,
    );
  const counts = sizes.map(() => 0);
  sets.codes.forEach((code, row) => (counts[code] += events[row]));
  const telling = counts.filter((count, code) => count > 0 && count < sizes[code]).length;
  if (telling === 0)
    throw new TooFewCases(
      `No level of ${sets.name} has both outcomes, so nothing can be compared within one.`,
      "Check the column of --strata.",
    );
  context.note(
    `The odds ratios are conditional on the ${counted(sizes.length, "matched set")} of ${sets.name}, by the exact likelihood${telling < sizes.length ? `. ${formatCount(sizes.length - telling)} of those had only one outcome, which says nothing of them` : ""}.`,
  );
  return telling;
}
