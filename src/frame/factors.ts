/** A response and its factors, for the analysis of variance. */
import { UsageError } from "../common/errors";
import type { Labels } from "../data/dataset";
import { type Cases, type Factor, readCases, transformed } from "./cases";
import { combineLabels, findColumn } from "./columns";
import { chooseGrouping, readGroups } from "./groups";
import { predictorsOf, type Roles, rolesOf } from "./roles";
import type { Source } from "./source";

export interface Factored extends Cases {
  terms: Factor[][];
  /** The combinations of all the factors, and of a Latin square's rows and columns. */
  cells: Labels;
}

function latinRoles(source: Source, latin: readonly string[]): Pick<Roles, "responses" | "terms"> {
  const grouping = chooseGrouping(source);
  if (latin.length !== 2 || "columns" in grouping)
    throw new UsageError(
      "--latin takes the two columns that give each plot's row and column, with a formula such as y ~ treatment.",
    );
  return { responses: grouping.responses, terms: [[grouping.factor]] };
}

export function readFactors(source: Source): Factored {
  const { latin } = source.options;
  const roles = latin ? latinRoles(source, latin) : rolesOf(source);
  if (!roles?.terms || (!latin && predictorsOf(roles).length < 2)) {
    const cases = readGroups(source, { least: 2 });
    return { ...cases, terms: [[cases.factor]], cells: cases.factor };
  }
  if (roles.responses.length > 1) throw new UsageError("anova takes one response. Run it for one at a time.");
  const predictors = predictorsOf(roles);
  const read = readCases(source, roles.responses, [
    ...predictors,
    ...(latin ?? []).map((name) => findColumn(source.data, name)),
  ]);
  const single = read.factors.find(({ levels }) => levels.length < 2);
  if (single)
    throw new UsageError(
      `"${single.name}" has only the one level "${single.levels[0]}", so it has nothing to compare. Take it out of the formula.`,
    );
  const [factors, square] = [read.factors.slice(0, predictors.length), read.factors.slice(predictors.length)];
  return {
    ...read,
    variables: [transformed(source, read.variables[0])],
    factors,
    square: latin && square,
    terms: roles.terms.map((term) => term.map((column) => factors[predictors.indexOf(column)])),
    cells: combineLabels([...square, ...factors]),
  };
}
