/** Responses, their factors and their covariates, for the analysis of variance. */
import { UsageError } from "../../common/errors";
import { counted, quoted } from "../../common/format";
import { settle } from "../../guess/guess";
import { rank } from "../../math/ranks";
import { combineLabels, findColumn, levelNames } from "../../table/columns";
import type { Column, Labels } from "../../table/dataset";
import { inFormula } from "../../table/expression/syntax";
import { sayRead, withSizes } from "../account";
import { type Cases, readCases, transformed } from "../cases";
import { predictorsOf, rolesOf } from "../roles";
import { inGroups, type Sampled } from "../sampled";
import type { Roles, Source } from "../source";
import { guessMeasured } from "../values/grouping";
import { chooseGrouping, readGroups } from "../values/groups";
import type { Factor, Predictor, Variable } from "../variables";
import { withReferences } from "./predictors";

export interface Factored extends Cases {
  /** Together they are the `variables`. */
  responses: Variable[];
  covariates: Variable[];
  terms: Predictor[][];
  /** The combinations of all the factors' labels and covariates' values, and of a Latin square's rows and columns. */
  cells: Labels;
}

function latinRoles(source: Source, latin: readonly string[]): Termed {
  const grouping = chooseGrouping(source);
  if (latin.length !== 2 || "columns" in grouping)
    throw new UsageError(
      "--latin takes the two columns that give each plot's row and column, with a formula such as y ~ treatment.",
    );
  return { responses: grouping.responses, terms: [[grouping.factor]], factors: [grouping.factor], covariates: [] };
}

function distinctValues({ values }: Variable): Labels {
  const { codes, ties } = rank(values);
  return { codes, levels: ties.map(() => "") };
}

export function cellsOf(size: number, factors: readonly Labels[], covariates: readonly Variable[]): Labels {
  const all = [...factors, ...covariates.map(distinctValues)];
  return all.length > 0 ? combineLabels(all) : { codes: new Int32Array(size), levels: [""] };
}

type Termed = Pick<Roles, "responses" | "terms" | "factors" | "covariates">;

/** The predictors that are measurements, and those that are labels. */
function sortPredictors(source: Source, roles: Termed): [numbers: Column[], labels: Column[]] {
  const predictors = predictorsOf(roles);
  const labels = predictors.filter((column) => !roles.covariates.includes(column));
  for (const column of labels)
    if (!roles.factors.includes(column))
      settle(source, guessMeasured(column, `write numeric(${inFormula(column.name)})`));
  return [predictors.filter((column) => !labels.includes(column)), labels];
}

/** Reads the columns of a formula, and some `others` as labels. */
export function readTerms(
  source: Source,
  roles: Termed,
  others: readonly Column[],
  sourceRows?: () => Int32Array,
): Pick<Factored, "responses" | "covariates" | "factors" | "terms"> & { read: Cases; others: Factor[] } {
  const [numbers, labels] = sortPredictors(source, roles);
  const read = readCases(source, [...roles.responses, ...numbers], [...labels, ...others], sourceRows);
  const factors = withReferences(source, read.factors.slice(0, labels.length));
  const covariates = read.variables.slice(roles.responses.length);
  const single = factors.find(({ levels }) => levels.length < 2);
  if (single)
    throw new UsageError(
      `"${single.name}" has only the one level "${single.levels[0]}", so it has nothing to compare. Take it out of the formula.`,
    );
  return {
    read,
    responses: read.variables.slice(0, roles.responses.length),
    covariates,
    factors,
    others: read.factors.slice(labels.length),
    terms: (roles.terms ?? []).map((term) =>
      term.map((column) => factors[labels.indexOf(column)] ?? covariates[numbers.indexOf(column)]),
    ),
  };
}

export function readFactors(source: Source): Factored {
  const { latin } = source.options;
  const roles = latin ? latinRoles(source, latin) : rolesOf(source);
  const [numbers, labels] = roles ? sortPredictors(source, roles) : [[], []];
  if (!roles?.terms || (!latin && labels.length < 2 && numbers.length === 0)) {
    const cases = readGroups(
      source,
      { least: 2, manyResponses: true },
      roles?.terms && { responses: roles.responses, factor: labels[0] },
    );
    return { ...cases, responses: cases.variables, covariates: [], terms: [[cases.factor]], cells: cases.factor };
  }
  const lines = (latin ?? []).map((name) => findColumn(source.data, name));
  const { read, covariates, factors, others: square, terms, ...given } = readTerms(source, roles, lines);
  const parts = [
    `${counted(read.size, "value")} of ${quoted(given.responses.map(({ name }) => name))}`,
    ...factors.map((factor) => `"${factor.name}" as ${withSizes(factor, "level")}`),
    ...covariates.map(({ name }) => `"${name}" as a measurement`),
    ...square.map(({ name }, k) => `"${name}" as the square's ${k === 0 ? "rows" : "columns"}`),
  ];
  const inCells: Sampled["groups"] = (name) =>
    factors.length > 0
      ? inGroups(given.responses, combineLabels(factors.map((factor) => ({ ...factor, levels: levelNames(factor) }))))!(
          name,
        )
      : undefined;
  sayRead(source, read, parts.join("; "), { size: read.size, unit: "value", groups: inCells });
  const responses = given.responses.map((response) => transformed(source, response));
  return {
    ...read,
    variables: [...responses, ...covariates],
    responses,
    covariates,
    factors,
    square: latin && square,
    terms,
    cells: cellsOf(read.size, [...square, ...factors], covariates),
  };
}

/** For what is said of the cells: "drug 2, sex 2", where "2, 2" would say nothing. */
export function withLevelNames(cases: Factored): Factored {
  const factors = cases.factors.map((factor) => ({ ...factor, levels: levelNames(factor) }));
  const isCrossing = factors.length > 0 && cases.covariates.length === 0 && !cases.square;
  return { ...cases, factors, cells: isCrossing ? combineLabels(factors) : cases.cells };
}
