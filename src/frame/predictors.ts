/** A response and its predictors, for regression and trees. */
import { UsageError } from "../common/errors";
import { counted, quoted } from "../common/format";
import { loosely } from "../data/names";
import { sayRead, withSizes } from "./account";
import { type Cases, readCases, transformed } from "./cases";
import { inFormula } from "./formula";
import { type Allowed, freeColumns, namesRows, predictorsOf, type Roles, rolesOf } from "./roles";
import type { Source } from "./source";
import type { Predictor } from "./variables";

/** With no formula, two columns are x and then y. */
export function xThenY(
  source: Source,
  allowed?: Allowed,
): Pick<Roles, "responses" | "terms" | "factors" | "throughOrigin"> {
  const { analysis } = source;
  const roles = rolesOf(source, allowed);
  if (roles?.terms) return roles;
  if (roles?.throughOrigin)
    throw new UsageError(`The formula "${source.formula}" leaves no predictor. Name one after the ~.`);
  const columns =
    roles?.responses ?? freeColumns(source).filter((column, _, all) => all.length === 2 || !namesRows(column));
  if (columns.length === 2) {
    if (loosely(columns[0].name) === "y" && loosely(columns[1].name) === "x") columns.reverse();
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
  throughOrigin: boolean;
}

export function readPredictors(
  source: Source,
  { responseMayBeLabels, ...allowed }: Allowed & { responseMayBeLabels?: boolean },
): Predicted {
  const roles = xThenY(source, allowed);
  const [response, ...others] = roles.responses;
  if (others.length > 0)
    throw new UsageError(
      `${source.analysis} takes one response, but the formula picks ${quoted(roles.responses.map(({ name }) => name))}. Run it for one at a time.`,
    );
  const columns = [response, ...predictorsOf(roles)];
  const labels = columns.filter(
    (column) =>
      ((column.kind === "labels" && !column.inSeconds?.()) || roles.factors.includes(column)) &&
      (column !== response || responseMayBeLabels),
  );
  const numbers = columns.filter((column) => !labels.includes(column));
  const cases = readCases(source, numbers, labels);
  const read = (column: (typeof columns)[number]): Predictor =>
    cases.variables[numbers.indexOf(column)] ?? cases.factors[labels.indexOf(column)];
  const y = read(response);
  const levels = cases.factors.map((factor) => `; "${factor.name}" as ${withSizes(factor, "label")}`).join("");
  const predictors = `${quoted(columns.slice(1).map(({ name }) => name))} as ${columns.length > 2 ? "predictors" : "the predictor"}`;
  sayRead(source, cases, `${counted(cases.size, "row")}, with "${y.name}" as the response and ${predictors}${levels}`);
  return {
    cases,
    response: "values" in y ? transformed(source, y) : y,
    terms: (roles.terms ?? []).map((term) => term.map(read)),
    throughOrigin: roles.throughOrigin === true,
  };
}
