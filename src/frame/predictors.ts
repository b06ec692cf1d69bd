/** A response and its predictors, for regression and trees. */
import { UsageError } from "../common/errors";
import { quoted } from "../common/format";
import { loosely } from "../data/names";
import { type Cases, type Predictor, readCases, transformed } from "./cases";
import { inFormula } from "./formula";
import { freeColumns, namesRows, predictorsOf, type Roles, rolesOf } from "./roles";
import type { Source } from "./source";

/** With no formula, two columns are x and then y. */
export function xThenY(source: Source): Roles {
  const { analysis } = source;
  const roles = rolesOf(source);
  if (roles?.terms) return roles;
  const columns =
    roles?.responses ?? freeColumns(source).filter((column, _, all) => all.length === 2 || !namesRows(column));
  if (columns.length === 2) {
    if (loosely(columns[0].name) === "y" && loosely(columns[1].name) === "x") columns.reverse();
    source.note(`With no formula, ${quoted([columns[0].name])} was taken as x and ${quoted([columns[1].name])} as y.`);
    return { responses: [columns[1]], terms: [[columns[0]]], factors: roles?.factors ?? [] };
  }
  if (columns.length < 2)
    throw new UsageError(`${analysis} needs at least two lists or columns: x, then y. Add another, or write y ~ x.`);
  const [first, ...rest] = columns.map(({ name }) => inFormula(name));
  throw new UsageError(
    `${analysis} needs to know which of ${quoted(columns.map(({ name }) => name))} is the response. Give a formula, such as ${first} ~ ${rest.slice(0, 2).join(" + ")} or ${first} ~ .`,
  );
}

export interface Predicted {
  cases: Cases;
  response: Predictor;
  terms: Predictor[][];
}

export function readPredictors(source: Source, responseMayBeLabels = false): Predicted {
  const roles = xThenY(source);
  const [response, ...others] = roles.responses;
  if (others.length > 0)
    throw new UsageError(
      `${source.analysis} takes one response, but the formula picks ${quoted(roles.responses.map(({ name }) => name))}. Run it for one at a time.`,
    );
  const columns = [response, ...predictorsOf(roles)];
  const labels = columns.filter(
    (column) =>
      (column.kind === "labels" || roles.factors.includes(column)) && (column !== response || responseMayBeLabels),
  );
  const numbers = columns.filter((column) => !labels.includes(column));
  const cases = readCases(source, numbers, labels);
  const read = (column: (typeof columns)[number]): Predictor =>
    cases.variables[numbers.indexOf(column)] ?? cases.factors[labels.indexOf(column)];
  const y = read(response);
  return {
    cases,
    response: "values" in y ? transformed(source, y) : y,
    terms: (roles.terms ?? []).map((term) => term.map(read)),
  };
}
