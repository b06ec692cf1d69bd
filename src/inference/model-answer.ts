/** The answer for any model: a row for each coefficient, and for each joint test. */
import { leadingRows, type Model } from "../models/coefficients";
import { termName } from "../models/model-matrix";
import { type Answer, answer, type Inquiry } from "./answer";
import { type Context, questionOf, withoutBootstrapIf } from "./context";
import type { Findings } from "./result";

/** An analysis may bring a test, a formula or leads of its own. */
export function answerModel(
  given: Context,
  model: Model,
  { leads = leadingRows(model), ...own }: Partial<Inquiry> & Pick<Findings, "leads"> = {},
): Answer & { leads: number[] } {
  const { frame, fit, rows } = model;
  const context = withoutBootstrapIf(given, fit.isAtEdge === true);
  const question = questionOf(context);
  const found = answer(context, frame.design, {
    rows,
    test: fit.test(rows),
    estimate: fit.estimate(rows),
    formula: (row) => fit.formula(rows[row], question),
    allowsForStrata: frame.terms.some((term) => termName(term) === frame.design.strata?.name),
    focus: leads[0],
    ...own,
  });
  if (found.resolved && question.alternative !== "two-sided" && rows.some(({ overall }) => overall))
    context.note("--alternative applies to the coefficients. A test of several together has no direction.");
  return { ...found, leads };
}
