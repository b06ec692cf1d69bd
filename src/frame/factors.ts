/** A response, its factors and its covariates, for the analysis of variance. */
import { UsageError } from "../common/errors";
import { counted } from "../common/format";
import type { Labels } from "../data/dataset";
import { rank } from "../math/ranks";
import { sayRead, withSizes } from "./account";
import { type Cases, readCases, transformed } from "./cases";
import { combineLabels, findColumn } from "./columns";
import { inFormula } from "./formula";
import { checkIsFactor, chooseGrouping, readGroups } from "./groups";
import { predictorsOf, type Roles, rolesOf } from "./roles";
import type { Source } from "./source";
import type { Predictor, Variable } from "./variables";

export interface Factored extends Cases {
  terms: Predictor[][];
  /** The combinations of all the factors' labels and covariates' values, and of a Latin square's rows and columns. */
  cells: Labels;
}

function latinRoles(
  source: Source,
  latin: readonly string[],
): Pick<Roles, "responses" | "terms" | "factors" | "covariates"> {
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

export function readFactors(source: Source): Factored {
  const { latin } = source.options;
  const roles = latin ? latinRoles(source, latin) : rolesOf(source);
  const predictors = roles ? predictorsOf(roles) : [];
  const numbers = predictors.filter((column) => roles?.covariates.includes(column));
  const labels = predictors.filter((column) => !numbers.includes(column));
  for (const column of labels)
    if (!roles?.factors.includes(column)) checkIsFactor(source, column, `write numeric(${inFormula(column.name)})`);
  if (!roles?.terms || (!latin && predictors.length < 2 && numbers.length === 0)) {
    const cases = readGroups(source, { least: 2 }, roles?.terms && { responses: roles.responses, factor: labels[0] });
    return { ...cases, terms: [[cases.factor]], cells: cases.factor };
  }
  if (roles.responses.length > 1) throw new UsageError("anova takes one response. Run it for one at a time.");
  const read = readCases(
    source,
    [...roles.responses, ...numbers],
    [...labels, ...(latin ?? []).map((name) => findColumn(source.data, name))],
  );
  const single = read.factors.find(({ levels }) => levels.length < 2);
  if (single)
    throw new UsageError(
      `"${single.name}" has only the one level "${single.levels[0]}", so it has nothing to compare. Take it out of the formula.`,
    );
  const [[response, ...covariates], factors, square] = [
    read.variables,
    read.factors.slice(0, labels.length),
    read.factors.slice(labels.length),
  ];
  const parts = [
    `${counted(read.size, "value")} of "${response.name}"`,
    ...factors.map((factor) => `"${factor.name}" as ${withSizes(factor, "level")}`),
    ...covariates.map(({ name }) => `"${name}" as a measurement`),
    ...square.map(({ name }, k) => `"${name}" as the square's ${k === 0 ? "rows" : "columns"}`),
  ];
  sayRead(source, read, parts.join("; "));
  return {
    ...read,
    variables: [transformed(source, response), ...covariates],
    factors,
    square: latin && square,
    terms: roles.terms.map((term) =>
      term.map((column) => factors[labels.indexOf(column)] ?? covariates[numbers.indexOf(column)]),
    ),
    cells: combineLabels([...square, ...factors, ...covariates.map(distinctValues)]),
  };
}
