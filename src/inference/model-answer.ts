/** The answer for any model: a row for each coefficient, and for each joint test. */
import { UsageError } from "../common/errors";
import type { Canvas } from "../figures/figures";
import { leadingRows, type Model } from "../models/coefficients";
import { termName } from "../models/model-matrix";
import type { Option } from "../options/option";
import { DEPENDENCE_OPTIONS } from "../options/shared";
import { type Answer, answer, type Inquiry } from "./answer";
import { type Context, questionOf, withoutBootstrapIf } from "./context";
import { drawForest } from "./pictures/picture-parts";
import type { Findings, Row } from "./result";

/** For a model that can allow for strata only by estimating them. */
export const strataAsTerms: Option<string[], never> = {
  ...DEPENDENCE_OPTIONS.strata,
  summary: "Is refused: here the strata's column belongs in the formula, as factor(site).",
  cellOnly: true,
  parse(_, flag) {
    throw new UsageError(
      `${flag} cannot be honoured here: each stratum's own level must be part of the model. Put its column in the formula, as a factor.`,
    );
  },
};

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
    allowsForStrata: frame.hasBaselines || frame.terms.some((term) => termName(term) === frame.design.strata?.name),
    focus: leads[0],
    ...own,
  });
  if (found.resolved && question.alternative !== "two-sided" && rows.some(({ overall }) => overall))
    context.note("--alternative applies to the coefficients. A test of several together has no direction.");
  return { ...found, leads };
}

/** The ratios of a model's coefficients, one under another, if there are several. */
export function drawRatios(canvas: Canvas, { rows: contents }: Model, rows: readonly Row[]): void {
  const ratios = rows.flatMap((row, k) => {
    if (contents[k].role !== "coefficient") return [];
    const { per = 1 } = contents[k].meaning;
    return per === 1 ? row : { ...row, term: `${row.term}, per ${per}` };
  });
  if (ratios.length > 1) drawForest(canvas, ratios, `${ratios[0].meaning!.measure} ratio`, 1);
}
