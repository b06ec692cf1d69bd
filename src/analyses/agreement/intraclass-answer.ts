/** How far raters agree on measurements. */
import { UsageError } from "../../common/errors";
import { formatNumber, formatPercent } from "../../common/format";
import { designOf } from "../../design/design";
import type { Range } from "../../engine/intervals/methods";
import { gather } from "../../engine/layout";
import { transformed } from "../../frame/cases";
import type { Variable } from "../../frame/variables";
import { type Context, questionOf } from "../../inference/context";
import { barOf, barsName, evenSteps, mostPoints, someOf } from "../../inference/pictures/picture-parts";
import type { Findings, Table } from "../../inference/result";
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
  const atLeast = (at: number): Range | undefined => {
    const { low, high } = formulaOf(FORM, squares, at) ?? {};
    return low === undefined ? undefined : { low, high: high! };
  };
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
    atLeast,
  });
  context.note(
    `${FORM} is the share of the variation in one rating that is due to the cases. A rater who is always higher than another lowers it.`,
  );
  if (rows[0].interval)
    context.note(
      "The bootstrap draws cases and keeps the raters. Only the formula's interval allows for the choice of raters too.",
    );
  drawRaters(context, variables);
  return {
    rows,
    estimand,
    tables: [tableOfForms(squares, level, rows[0].classical?.ignores)],
    details: { n: cases.size, meanSquares: squares },
  };
}
