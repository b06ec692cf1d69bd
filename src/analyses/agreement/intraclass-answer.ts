/** How far raters agree on measurements. */
import { UsageError } from "../../common/errors";
import { formatNumber, formatPercent } from "../../common/format";
import { designOf } from "../../design/design";
import { gather } from "../../engine/layout";
import { transformed } from "../../frame/cases";
import type { Variable } from "../../frame/variables";
import { type Context, questionOf } from "../../inference/context";
import { barOf, barsName, evenSteps, mostPoints, someOf } from "../../inference/pictures/picture-parts";
import type { Findings, Row, Table } from "../../inference/result";
import { mean } from "../../math/moments";
import { answerIndex } from "./agreement-answer";
import {
  type FormName,
  FORMS,
  formulaOf,
  intraclassOfCases,
  intraclassOfShuffles,
  type MeanSquares,
  meanSquaresOf,
} from "./intraclass";
import { type Raters, readRated } from "./raters";

const FORM: FormName = "ICC(2,1)";

export function checkVaries(variables: readonly Variable[], noun: "rater" | "item"): void {
  const constant = variables.find(({ values }) => values.every((value) => value === values[0]));
  if (constant)
    throw new UsageError(
      `"${constant.name}" gives every case the one value ${formatNumber(constant.values[0])}, so it tells no case from another. Check the data, or leave that ${noun} out.`,
    );
}

function tableOfForms(squares: MeanSquares, level: number, ignores?: string): Table {
  const rows = (Object.keys(FORMS) as FormName[]).map((name) => {
    const { low = null, high = null } = formulaOf(name, squares, level) ?? {};
    return [name, FORMS[name].says, FORMS[name].of(squares.cases, squares), low, high];
  });
  return {
    title: `Each form, with its ${formatPercent(level)} interval by formula${ignores ? `, ignoring ${ignores}` : ""}`,
    columns: ["form", "of", "ICC", "low", "high"],
    rows,
  };
}

/** The bootstrap keeps the raters, so it cannot show how other raters' levels would differ. */
function remarkOnRaters(context: Context, { interval, classical }: Row, { raters, error }: MeanSquares): void {
  if (!interval) return;
  const isWider = raters > error && interval.low - (classical?.low ?? NaN) > (interval.high - interval.low) / 2;
  if (!isWider)
    return context.note("The bootstrap draws cases and keeps the raters, so its interval is for these raters.");
  context.warn(
    "small-sample",
    `The raters differ in level, and the bootstrap interval holds for these raters alone. For others like them the agreement may be as low as ${formatNumber(classical!.low!, 2)}: report the formula's interval.`,
  );
}

function drawRaters(context: Context, variables: readonly Variable[]): void {
  const [{ values }] = variables;
  const shown = evenSteps(values.length, Math.max(2, Math.floor(mostPoints(context) / variables.length)));
  context.draw({
    kind: "subjects",
    title: someOf("Each case, by each rater", shown.length, values.length),
    x: "rater",
    y: context.options.transform ? "log(rating)" : "rating",
    conditions: variables.map(({ name }) => name),
    errorBars: barsName(context.style),
    groups: [
      {
        label: "",
        subjects: shown.map((row) => variables.map((rater) => rater.values[row])),
        means: variables.map((rater) => mean(rater.values)),
        bars: variables.map((rater) => barOf(rater.values, context.style)),
      },
    ],
  });
}

export function answerIntraclass(context: Context, raters: Raters): Findings<{ n: number; meanSquares: MeanSquares }> {
  if (questionOf(context).alternative !== "two-sided")
    context.forbid(["alternative"], "only a large intraclass correlation is evidence of agreement. Leave it out");
  const cases = readRated(context, raters, "rater", "numbers");
  checkVaries(cases.variables, "rater");
  const variables = cases.variables.map((variable) => transformed(context, variable));
  const design = designOf(context, cases);
  const spec = { ratings: variables.map(({ values }) => gather(values, design.order)), form: FORM };
  const squares = meanSquaresOf(spec.ratings);
  const { level } = questionOf(context);
  const estimate = FORMS[FORM].of(squares.cases, squares);
  const formula = formulaOf(FORM, squares, level);
  const { rows, estimand } = answerIndex(context, design, {
    term: FORM,
    measure: `intraclass correlation ${FORM}${context.options.transform ? " of the logs" : ""}`,
    names: variables.map(({ name }) => name),
    columns: variables.length,
    moved: "each rater's values among the cases",
    estimate,
    range: [estimate > -1 ? -1 : -Infinity, 1],
    ofCases: intraclassOfCases(spec),
    ofShuffles: intraclassOfShuffles(spec),
    test: { name: "icc", measure: "an ICC", centre: "upper" },
    formula: formula && { name: "F", ...formula },
  });
  context.note(
    `${FORM} is the share of the variation in one rating that is due to the cases. A rater who is always higher than another lowers it.`,
  );
  remarkOnRaters(context, rows[0], squares);
  drawRaters(context, variables);
  return {
    rows,
    estimand,
    tables: [tableOfForms(squares, level, rows[0].classical?.ignores)],
    details: { n: cases.size, meanSquares: squares },
  };
}
