/** The answer of an analysis of variance, for independent rows or for repeated measures, and for each response. */
import { UsageError } from "../common/errors";
import { counted } from "../common/format";
import { type Design, designOf, liesWithin } from "../design/design";
import type { Arrangement } from "../engine/layout";
import { combineLabels } from "../frame/columns";
import type { Factored } from "../frame/factors";
import { samplesOf } from "../frame/groups";
import type { Subjects } from "../frame/subjects";
import type { Variable } from "../frame/variables";
import { joinEstimates, joinTests } from "../statistics/joined";
import type { SquaresType } from "../statistics/models/factorial";
import { analyseRepeated, type Sphericity } from "../statistics/models/repeated";
import { type Size, SIZES } from "../statistics/models/sizes";
import { analyseVariance, type Explained, type Variation } from "../statistics/models/variance";
import type { VarianceTest } from "../statistics/models/variance-tests";
import { answer } from "./answer";
import { checkVariance } from "./checks/groups";
import { checkRepeated, warnOfSubjectsAsBlocks } from "./checks/subjects";
import type { Context } from "./context";
import { accountsFor, scaleName, withLevelNames } from "./phrases";
import { drawSubjects } from "./pictures/designs";
import { drawMeans, drawStrip } from "./pictures/groups";
import { drawForest } from "./pictures/parts";
import { drawPoints } from "./pictures/scatter";
import type { Findings } from "./result";
import { groupsScene, type Scene } from "./show/scenes";

interface Asked {
  stat: Size;
  test: VarianceTest;
  type: SquaresType;
}

/** With several responses, the tables are those of the one in focus. */
export interface VarianceDetails {
  n: number;
  sources: Variation[];
  /** For each term with more than one contrast within subjects. */
  greenhouseGeisser?: Sphericity[];
}

/** `shown` is the response in focus. */
function answerAll(
  context: Context,
  design: Design,
  responses: readonly Variable[],
  all: readonly Explained[],
  { stat, type }: Asked,
  scene?: (response: Variable) => Scene,
): Omit<Findings, "details"> & { shown: number } {
  const [{ terms }, isSingle] = [all[0], responses.length === 1];
  const responseOf = (row: number): number => Math.floor(row / terms.length);
  if (terms.length > 1 && context.options.adjust === "max-t")
    context.forbid(["adjust"], "max-t is for several responses to one factor. Use --adjust holm");
  const { rows, focus, estimand } = answer(context, design, {
    terms: isSingle
      ? terms
      : responses.flatMap(({ name }) => (terms.length === 1 ? name : terms.map((term) => `${name} ~ ${term}`))),
    test: joinTests(
      all.map(({ plan }) => plan),
      terms.length === 1,
    ),
    estimate: joinEstimates(all.map((each) => each.sizes(stat))),
    formula: (row) => all[responseOf(row)].formula(row % terms.length),
    allowsForStrata: true,
    drawEach: isSingle,
    scene: scene && ((row) => scene(responses[responseOf(row)])),
  });

  const shown = responseOf(focus);
  const [{ table }, name] = [all[shown], scaleName(context, responses[shown].name)];
  if (terms.length > 1) context.note(`Sums of squares are of type ${type}.`);
  if (!isSingle && terms.length > 1 && context.options.adjust === undefined)
    context.note(
      `The ${counted(rows.length, "test")} are not adjusted for there being several; --adjust holm would do that.`,
    );
  if (!isSingle) drawForest(context, rows, estimand ?? stat.label);
  const squares = {
    title: isSingle ? "Sums of squares" : `Sums of squares of ${name}`,
    columns: ["source", "df", "sum of squares", "mean square"],
    rows: table.map(({ term, df, squares }) => [term, df, squares, df > 0 ? squares / df : null]),
  };
  const isWhole = table.length === 2 && stat === SIZES["eta-squared"] && !design.subjects;
  return {
    rows,
    focus,
    estimand,
    shown,
    tables: [squares],
    phrase: isWhole ? accountsFor(`${terms[0]} accounts for`, name) : undefined,
  };
}

function checkTest({ name, oneFactor, byOrder }: VarianceTest, isOneFactor: boolean, hasStrata: boolean): void {
  if (!oneFactor || (isOneFactor && (oneFactor === "with or without --strata" || !hasStrata))) return;
  throw new UsageError(
    `--test ${name} is for one factor, ${oneFactor}. Otherwise, try ${byOrder ? "--transform rank" : "--robust"} in place of --test.`,
  );
}

/** Whole units cannot be dealt among the cells of several factors, but they can be drawn within the factors that are their own. */
function designOfFactors(context: Context, cases: Factored, { oneFactor }: VarianceTest): Design & Arrangement {
  const { factors, covariates, strata, cluster, cells, square } = cases;
  const isModel = factors.length > 1 || covariates.length > 0 || strata !== undefined;
  if (square || oneFactor || !isModel || (!cluster && context.options.blockLength === undefined))
    return designOf(context, cases, { groups: cells, series: cases.responses });
  const own = cluster ? factors.filter((factor) => liesWithin(cluster, factor)) : [];
  const groups = own.length > 0 ? combineLabels(own) : undefined;
  const design = designOf(context, cases, { groups, predictors: factors, series: cases.responses });
  return groups && design.layout.cells.some(({ start, end }) => end - start < 2)
    ? designOf(context, cases, { predictors: factors })
    : design;
}

export function answerVariance(context: Context, cases: Factored, asked: Asked): Findings<VarianceDetails> {
  const [{ responses, factors, covariates }, { test, type }] = [cases, asked];
  checkTest(test, factors.length === 1 && covariates.length === 0 && !cases.square, cases.strata !== undefined);
  const design = designOfFactors(context, cases, test);
  const variances = responses.map((response) => analyseVariance(context, cases, response, design, type));
  const all = variances.map((variance): Explained => ({
    ...test.of(variance),
    terms: variance.sources.map(({ term }) => term),
    table: [...variance.blocks, ...variance.sources, variance.residual],
    sizes: (size) => variance.sizes(size),
  }));
  const [named, inCells] = [withLevelNames(cases), design.layout.groups === cases.cells.levels.length];
  const scene = (response: Variable): Scene =>
    groupsScene(
      scaleName(context, response.name),
      response,
      factors.length > 0 ? combineLabels(named.factors) : cases.cells,
      design,
    );
  const { shown, ...found } = answerAll(context, design, responses, all, asked, inCells ? scene : undefined);

  const response = responses[shown];
  checkVariance(context, named, response, variances[shown], test);
  warnOfSubjectsAsBlocks(context, cases);
  if (factors.length > 1) drawMeans(context, response, factors.slice(0, 2));
  else if (factors.length === 1) drawStrip(context, scaleName(context, response.name), samplesOf(response, factors[0]));
  if (covariates.length > 0) drawPoints(context, covariates[0], response);
  return { ...found, details: { n: cases.size, sources: all[shown].table } };
}

export function answerRepeated(context: Context, subjects: Subjects, asked: Asked): Findings<VarianceDetails> {
  if (asked.test.oneFactor)
    throw new UsageError(
      `--test ${asked.test.name} does not suit these repeated measures. Try ${asked.test.byOrder ? "--transform rank" : "--robust"} in place of --test.`,
    );
  const design = designOf(context, subjects, { groups: subjects.cells });
  const all = subjects.responses.map((response) => analyseRepeated(context, subjects, response, design, asked.type));
  const { shown, tables = [], ...found } = answerAll(context, design, subjects.responses, all, asked);

  const [response, { sphericity, table }] = [subjects.responses[shown], all[shown]];
  checkRepeated(context, all[shown]);
  drawSubjects(context, { ...response, name: scaleName(context, response.name) }, subjects);
  const corrected = {
    title: "Greenhouse–Geisser correction",
    columns: ["term", "epsilon", "p by formula"],
    rows: sphericity.map(({ term, epsilon, p = null }) => [term, epsilon, p]),
  };
  return {
    ...found,
    tables: sphericity.length > 0 ? [...tables, corrected] : tables,
    details: { n: subjects.size, sources: table, greenhouseGeisser: sphericity },
  };
}
