import { readFactors } from "../../frame/models/factors";
import { eachResponse, gaps } from "../../frame/prepare/incomplete";
import type { Source } from "../../frame/source";
import { asRows, readSubjects } from "../../frame/values/subjects";
import { defineAnalysis } from "../../inference/analysis";
import { testOf } from "../../inference/answer";
import type { SquaresType } from "../../models/linear/factorial";
import { cellOnly, choice, names, oneOf, type Option } from "../../options/option";
import {
  adjustFamily,
  by,
  DEPENDENCE_OPTIONS,
  id,
  INTERVAL_OPTIONS,
  scheme,
  seed,
  testChoice,
  transform,
  UPPER_TEST_OPTIONS,
} from "../../options/shared";
import { SIZES } from "../../statistics/effect-sizes";
import { VARIANCE_TESTS } from "./statistics/variance-tests";
import { answerRepeated, answerVariance } from "./variance-answer";

const ss = choice(["1", "2", "3"], {
  summary:
    "The type of sums of squares: each term after those before it, after all that do not contain it, or after all.",
  default: "2",
}) as Option<SquaresType> as Option<SquaresType, 1 | 2 | 3>;

const options = {
  stat: oneOf(SIZES, {
    summary: "What is estimated and bootstrapped: each term's partial eta-squared, or its F.",
    default: "eta-squared",
  }),
  test: testChoice(VARIANCE_TESTS, "f"),
  ss,
  id: cellOnly<typeof id>({
    ...id,
    summary:
      "The column of subjects, or several that name them together, for repeated measures and split plots. Each term is tested against its own error.",
  }),
  within: names("A,B", {
    summary:
      "For a wide table: the factors that its columns' names join, as day1_easy does. With no --id, each row is a subject.",
    default: "one, named condition",
  }),
  latin: names("ROW,COL", {
    summary: "The rows and columns of a Latin square. The test shuffles between Latin squares.",
    completes: "columns",
  }),
  ...UPPER_TEST_OPTIONS,
  scheme,
  ...INTERVAL_OPTIONS,
  transform,
  ...DEPENDENCE_OPTIONS,
  by,
  gaps,
  adjust: { ...adjustFamily, default: "max-t for several responses to one factor, and otherwise none" },
  seed,
};

const isRepeated = ({ options: { id, within } }: Source): boolean => id !== undefined || within !== undefined;

export const anova = defineAnalysis({
  name: "anova",
  summary: "Do several groups differ, and which factors matter?",
  data: {
    need: "required",
    takes: "groups",
    summaries: true,
    forms:
      "It takes lists or columns, one for each group, or a formula such as y ~ group or y ~ a * b + numeric(x). Several responses give a row each, unless --id shows them to be a subject's conditions.",
  },
  example: "%%resample anova\nA: 45 44 34 33 45 46 34\nB: 34 34 50 49 48 39 45\nC: 24 34 23 25 36 28 33 29",
  options,
  // With --id, several responses may be the conditions of a wide table, which must stay together.
  members: (source) => (isRepeated(source) ? [] : eachResponse(source)),
  run(context) {
    const { stat = SIZES["eta-squared"], ss: type = "2" } = context.options;
    const asked = { stat, type, test: testOf(context.options.test, VARIANCE_TESTS.f) };
    if (!isRepeated(context)) return answerVariance(context, readFactors(context), asked);
    if (context.options.gaps === "pairwise")
      context.forbid(["gaps"], "repeated measures need every condition of a subject. Leave it out");
    const subjects = readSubjects(context);
    // Ranks within the subjects make Friedman's test, for which they are blocks.
    const isPlain = subjects.within.length === 0 || (asked.test.byOrder && subjects.terms.length === 1);
    return isPlain
      ? answerVariance(context, asRows(context, subjects), asked)
      : answerRepeated(context, subjects, asked);
  },
});
