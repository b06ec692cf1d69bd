/** The answer of an analysis of variance, for independent rows or for repeated measures, and for each response. */
import { UsageError } from "../../common/errors";
import { counted } from "../../common/format";
import { type Design, designOf, liesWithin } from "../../design/design";
import type { Arrangement } from "../../engine/layout";
import { type Meaning, responseOf } from "../../frame/meaning";
import { type Factored, withLevelNames } from "../../frame/models/factors";
import { samplesOf } from "../../frame/values/groups";
import type { Subjects } from "../../frame/values/subjects";
import { labelOf, type Predictor, type Variable } from "../../frame/variables";
import { answer } from "../../inference/answer";
import type { Context } from "../../inference/context";
import { drawForest } from "../../inference/pictures/picture-parts";
import type { Findings } from "../../inference/result";
import { groupsScene, type Scene } from "../../inference/show/scenes";
import { mean } from "../../math/moments";
import type { SquaresType } from "../../models/linear/factorial";
import { canCentre, contains, termName } from "../../models/model-matrix";
import type { Size } from "../../statistics/effect-sizes";
import { joinEstimates, joinTests } from "../../statistics/joined";
import { SHARE } from "../../statistics/statistic";
import { combineLabels } from "../../table/columns";
import { checkVariance } from "../groups/group-checks";
import { drawMeans, drawStrip } from "../groups/group-pictures";
import { drawPoints } from "../regression/scatter-pictures";
import { analyseRepeated, type Sphericity } from "./statistics/repeated";
import { analyseVariance, type Explained, type Variation } from "./statistics/variance";
import type { VarianceTest } from "./statistics/variance-tests";
import { checkRepeated, explainBySphericity, warnOfSubjectsAsBlocks } from "./subject-checks";
import { drawSubjects } from "./subject-picture";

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

/** A term that is part of a larger one is tested over all of that one's other factors, and under type 3 at its covariates' means. */
function meaningOf(
  { terms, strata, square = [], subjects, within = [] }: Factored & Partial<Pick<Subjects, "within">>,
  index: number,
  response: Variable,
  { stat, type }: Asked,
): Meaning {
  const [first, ...modifiers] = terms[index];
  const others = new Set(
    terms
      .filter((term) => contains(term, terms[index]))
      .flat()
      .filter((predictor) => !terms[index].includes(predictor)),
  );
  const isBetween = subjects !== undefined && !within.some((factor) => terms[index].includes(factor));
  const later = type === "1" ? terms.slice(index + 1) : [];
  const allowed = [
    ...terms.filter((term, other) => other !== index && !later.includes(term)).map(termName),
    ...[...square, strata, isBetween ? undefined : subjects].flatMap((part) => part?.name ?? []),
  ];
  const isCentred = (predictor: Predictor): predictor is Variable =>
    type === "3" && "values" in predictor && canCentre(terms, predictor);
  return {
    kind: "variation",
    measure: ((terms.length > 1 || allowed.length > 0) && stat.partial) || stat.label,
    ...responseOf(response, false),
    term: first.name,
    modifiers: modifiers.length > 0 ? modifiers.map(({ name }) => ({ term: name })) : undefined,
    given: Array.from(others, (other) => {
      if (isCentred(other)) return { term: other.name, value: mean(other.values) };
      return type === "3" && "values" in other ? { term: other.name, value: 0 } : { term: other.name };
    }),
    adjustedFor: allowed,
    takenBefore: later.length > 0 ? later.map(termName) : undefined,
    // Otherwise it is a share of some sums of squares, but not of all that the named terms leave.
    isShare: stat.range === SHARE && later.length === 0 && !isBetween,
  };
}

/** `shown` is the response in focus. */
function answerAll(
  context: Context,
  design: Design,
  cases: Factored,
  all: readonly Explained[],
  asked: Asked,
  scene?: (response: Variable) => Scene,
): Omit<Findings, "details"> & { shown: number } {
  const { responses } = cases;
  const { stat, type } = asked;
  const { terms } = all[0];
  const isSingle = responses.length === 1;
  const ownerOf = (row: number): number => Math.floor(row / terms.length);
  if (terms.length > 1 && context.options.adjust === "max-t")
    context.forbid(["adjust"], "max-t is for several responses to one factor. Use --adjust holm");
  const { rows, focus, estimand } = answer(context, design, {
    rows: responses.flatMap((response) =>
      terms.map((term, index) => ({
        term: isSingle ? term : terms.length === 1 ? response.name : `${response.name} ~ ${term}`,
        meaning: meaningOf(cases, index, response, asked),
      })),
    ),
    test: joinTests(
      all.map(({ plan }) => plan),
      terms.length === 1,
    ),
    estimate: joinEstimates(all.map((each) => each.sizes(stat))),
    formula: (row) => all[ownerOf(row)].formula(row % terms.length),
    allowsForStrata: true,
    drawEach: isSingle,
    scene: scene && ((row) => scene(responses[ownerOf(row)])),
  });

  const shown = ownerOf(focus);
  const { table } = all[shown];
  const name = labelOf(responses[shown]);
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
  const orderOf = (row: number): number => cases.terms[row % terms.length].length;
  const leads = [...rows.keys()].sort((a, b) => orderOf(b) - orderOf(a));
  return { rows, focus, leads, estimand, shown, tables: [squares] };
}

function checkTest({ name, oneFactor, byOrder }: VarianceTest, isOneFactor: boolean, hasStrata: boolean): void {
  if (!oneFactor || (isOneFactor && (oneFactor === "with or without --strata" || !hasStrata))) return;
  throw new UsageError(
    `--test ${name} is for one factor, ${oneFactor}. Otherwise, try ${byOrder ? "--transform rank" : "--robust"} in place of --test.`,
  );
}

/** Whole units cannot be shuffled among the cells of several factors, but they can be drawn within the factors that are their own. */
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
  const { responses, factors, covariates } = cases;
  const { test, type } = asked;
  checkTest(test, factors.length === 1 && covariates.length === 0 && !cases.square, cases.strata !== undefined);
  const design = designOfFactors(context, cases, test);
  const variances = responses.map((response) => analyseVariance(context, cases, response, design, type));
  const all = variances.map((variance): Explained => ({
    ...test.of(variance),
    terms: variance.sources.map(({ term }) => term),
    table: [...variance.blocks, ...variance.sources, variance.residual],
    sizes: (size) => variance.sizes(size),
  }));
  const named = withLevelNames(cases);
  const inCells = design.layout.groups === cases.cells.levels.length;
  const scene = (response: Variable): Scene =>
    groupsScene(labelOf(response), response, factors.length > 0 ? combineLabels(named.factors) : cases.cells, design);
  const { shown, ...found } = answerAll(context, design, cases, all, asked, inCells ? scene : undefined);

  const response = responses[shown];
  checkVariance(context, named, response, variances[shown], test);
  warnOfSubjectsAsBlocks(context, cases);
  if (factors.length > 1) drawMeans(context, response, factors.slice(0, 2));
  else if (factors.length === 1)
    drawStrip(context, labelOf(response), samplesOf(response, factors[0]), { factor: factors[0].name });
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
  const { shown, tables = [], ...found } = answerAll(context, design, subjects, all, asked);

  const response = subjects.responses[shown];
  const { sphericity, table } = all[shown];
  checkRepeated(context, all[shown]);
  explainBySphericity(context, all[shown], found.rows);
  drawSubjects(context, { ...response, name: labelOf(response) }, subjects);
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
