/** A response and its factors, for the analysis of variance. */
import { UsageError } from "../common/errors";
import type { Context } from "../inference/analysis";
import type { SharedValues } from "../options/shared";
import { type Cases, type Factor, readCases, transformed } from "./cases";
import { findColumn } from "./columns";
import { chooseGrouping, expectGroups, readGroups } from "./groups";
import { predictorsOf, rolesOf } from "./roles";

export interface VarianceDesign {
  cases: Cases;
  terms: Factor[][];
  /** The rows and columns of a Latin square. */
  square?: Factor[];
}

export function readDesign(context: Context<SharedValues & { latin?: string[] }>): VarianceDesign {
  const { latin } = context.options;
  const roles = rolesOf(context);
  if (!latin && (!roles || predictorsOf(roles).length < 2)) {
    const cases = readGroups(context);
    expectGroups(cases, "anova", 2, Infinity);
    return { cases, terms: [[cases.factor]] };
  }
  const grouping = latin && chooseGrouping(context);
  if (grouping && (latin.length !== 2 || "columns" in grouping))
    throw new UsageError(
      "--latin takes the two columns that give each plot's row and column, with a formula such as y ~ treatment.",
    );
  if (latin)
    context.forbid(
      ["strata", ...(context.options.scheme === "bootstrap" ? ["scheme"] : [])],
      "--latin already says how the test shuffles",
    );
  const { responses, terms = [] } =
    grouping && "factor" in grouping
      ? { responses: grouping.responses, terms: [[grouping.factor]] }
      : (roles ?? { responses: [] });
  if (responses.length > 1) throw new UsageError("anova takes one response. Run it for one at a time.");
  const predictors = [...new Set(terms.flat())];
  const read = readCases(context, responses, [
    ...predictors,
    ...(latin ?? []).map((name) => findColumn(context.data, name)),
  ]);
  const single = read.factors.find(({ levels }) => levels.length < 2);
  if (single)
    throw new UsageError(
      `"${single.name}" has only the one level "${single.levels[0]}", so it has nothing to compare. Take it out of the formula.`,
    );
  const cases = { ...read, variables: [transformed(context, read.variables[0])] };
  return {
    cases,
    terms: terms.map((term) => term.map((column) => read.factors[predictors.indexOf(column)])),
    square: latin && read.factors.slice(-2),
  };
}
