import { UsageError } from "../common/errors";
import { designOf } from "../design/design";
import { combineLabels } from "../frame/columns";
import { readFactors } from "../frame/factors";
import { samplesOf } from "../frame/groups";
import { defineAnalysis } from "../inference/analysis";
import { answer, testOf } from "../inference/answer";
import { checkVariance } from "../inference/checks/groups";
import { accountsFor, scaleName, withLevelNames } from "../inference/phrases";
import { drawMeans, drawStrip } from "../inference/pictures/groups";
import { drawPoints } from "../inference/pictures/scatter";
import { groupsScene } from "../inference/show/scenes";
import { choice, names, oneOf, type Option } from "../options/option";
import {
  adjustOnRequest,
  by,
  DEPENDENCE_OPTIONS,
  INTERVAL_OPTIONS,
  scheme,
  seed,
  testChoice,
  transform,
  UPPER_TEST_OPTIONS,
} from "../options/shared";
import type { SquaresType } from "../statistics/models/factorial";
import { SIZES } from "../statistics/models/sizes";
import { analyseVariance } from "../statistics/models/variance";
import { VARIANCE_TESTS } from "../statistics/models/variance-tests";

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
  adjust: adjustOnRequest,
  seed,
};

export const anova = defineAnalysis({
  name: "anova",
  summary: "Do several groups differ, and which factors matter?",
  data: {
    need: "required",
    takes: "groups",
    summaries: true,
    forms: "It takes lists or columns, one for each group, or a formula such as y ~ group or y ~ a * b + numeric(x).",
  },
  example: "%%resample anova\nA: 45 44 34 33 45 46 34\nB: 34 34 50 49 48 39 45\nC: 24 34 23 25 36 28 33 29",
  options,
  run(context) {
    const { stat = SIZES["eta-squared"], ss: type = "2" } = context.options;
    const test = testOf(context.options.test, VARIANCE_TESTS.f);
    const cases = readFactors(context);
    const [{ factors }, [response, ...covariates]] = [cases, cases.variables];
    if (test.byOrder && (factors.length > 1 || covariates.length > 0 || cases.square))
      throw new UsageError(
        `--test ${test.name} is for one factor, with or without --strata. For several, try --transform rank in place of --test.`,
      );
    const design = designOf(context, cases, { groups: cases.cells });
    const variance = analyseVariance(context, cases, design, type);
    const [name, named] = [scaleName(context, response.name), withLevelNames(cases)];
    const { plan, formula } = test.of(variance);
    const { rows, focus, estimand } = answer(context, design, {
      terms: variance.sources.map(({ term }) => term),
      test: plan,
      estimate: variance.sizes(stat),
      formula,
      allowsForStrata: true,
      drawEach: true,
      scene: () => groupsScene(name, response, factors.length > 0 ? combineLabels(named.factors) : cases.cells, design),
    });

    if (rows.length > 1) context.note(`Sums of squares are of type ${type}.`);
    checkVariance(context, named, variance, test);
    if (factors.length > 1) drawMeans(context, response, factors.slice(0, 2));
    else if (factors.length === 1) drawStrip(context, name, samplesOf(response, factors[0]));
    if (covariates.length > 0) drawPoints(context, covariates[0], response);
    const sources = [...variance.blocks, ...variance.sources, variance.residual];
    const table = {
      title: "Sums of squares",
      columns: ["source", "df", "sum of squares", "mean square"],
      rows: sources.map(({ term, df, squares }) => [term, df, squares, df > 0 ? squares / df : null]),
    };
    const isWhole = sources.length === 2 && stat === SIZES["eta-squared"];
    const { term } = rows[focus];
    const phrase = isWhole ? accountsFor(`${term} accounts for`, name) : { before: `For ${term}, ${estimand} is` };
    return { rows, estimand, phrase, tables: [table], details: { n: cases.size, sources } };
  },
});
