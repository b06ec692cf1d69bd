/** A response and its predictors, for regression and trees. */
import { UsageError } from "../../common/errors";
import { counted, quoted } from "../../common/format";
import { namesRows, profileOf } from "../../guess/profile";
import { groupSizes, servesAsNumbers } from "../../table/columns";
import type { Column } from "../../table/dataset";
import { inFormula } from "../../table/expression/syntax";
import { findName, loosely } from "../../table/names";
import { sayRead, withSizes } from "../account";
import { type Cases, readCases, transformed } from "../cases";
import { type Allowed, freeColumns, predictorsOf, rolesOf } from "../roles";
import type { Roles, Source } from "../source";
import { withReferenceFirst } from "../values/groups";
import type { Factor, Predictor, Variable } from "../variables";

/** With no formula, two columns are x and then y. */
export function xThenY(
  source: Source,
  allowed?: Allowed,
): Pick<Roles, "responses" | "terms" | "factors" | "covariates" | "throughOrigin"> {
  const { analysis } = source;
  const roles = rolesOf(source, allowed);
  if (roles?.terms) return roles;
  if (roles?.throughOrigin)
    throw new UsageError(`The formula "${source.formula}" leaves no predictor. Name one after the ~.`);
  const columns =
    roles?.responses ?? freeColumns(source).filter((column, _, all) => all.length === 2 || !namesRows(column));
  if (columns.length === 2) {
    if (loosely(columns[0].name) === "y" && loosely(columns[1].name) === "x") columns.reverse();
    return {
      responses: [columns[1]],
      terms: [[columns[0]]],
      factors: roles?.factors ?? [],
      covariates: roles?.covariates ?? [],
    };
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

/** Moves the level that `--reference` names to the front of each factor that has it. With several, commas part them. */
export function withReferences({ options: { reference } }: Source, factors: readonly Factor[]): Factor[] {
  if (reference === undefined) return [...factors];
  if (factors.length === 0)
    throw new UsageError(
      "--reference names a level of a predictor, but every predictor is a measurement. Leave it out, or write factor(x) for one that is labels.",
    );
  const all = [...new Set(factors.flatMap(({ levels }) => levels))];
  const wanted = (all.includes(reference) ? [reference] : reference.split(",")).map(
    (label) => all[findName(all, label.trim(), "level")],
  );
  return factors.map((factor) => {
    const own = wanted.filter((label) => factor.levels.includes(label));
    if (own.length > 1)
      throw new UsageError(
        `--reference names ${quoted(own)}, which are levels of the same "${factor.name}". Name one.`,
      );
    return withReferenceFirst(factor, own.at(0));
  });
}

/** Further columns that a model's cases need: an exposure, a status, mediators. */
export interface Besides {
  numbers?: Column[];
  labels?: Column[];
}

export interface ReadModel extends Predicted {
  besides: { numbers: Variable[]; labels: Factor[] };
  /** `"a" and "b" as predictors`, with the levels of any that are labels. */
  inWords: string;
}

/** Reads the cases, and leaves it to the caller to say so. The response must be numbers, unless `responseAs` lets it be, or makes it, labels. */
export function readModel(
  source: Source,
  roles: ReturnType<typeof xThenY>,
  { numbers: moreNumbers = [], labels: moreLabels = [] }: Besides = {},
  responseAs?: "either" | "labels",
): ReadModel {
  const [response, ...others] = roles.responses;
  if (others.length > 0)
    throw new UsageError(
      `${source.analysis} takes one response, but the formula picks ${quoted(roles.responses.map(({ name }) => name))}. Run it for one at a time.`,
    );
  const columns = [response, ...predictorsOf(roles)];
  const isMeasured = (column: Column): boolean =>
    column.inSeconds?.() === true ||
    (servesAsNumbers(column) && roles.covariates.includes(column)) ||
    (column.unit?.() !== undefined && !profileOf(column).recurs(2));
  const isLabels = (column: Column): boolean =>
    (column.kind === "labels" && !isMeasured(column)) || roles.factors.includes(column);
  if (!responseAs && isLabels(response) && response.labels().levels.length === 2)
    throw new UsageError(
      `"${response.name}" is not a measurement but two labels, ${quoted(response.labels().levels)}. Use logistic, with the same formula.`,
    );
  const labels = columns.filter((column) =>
    column === response ? responseAs === "labels" || (responseAs && isLabels(column)) : isLabels(column),
  );
  const numbers = columns.filter((column) => !labels.includes(column));
  const cases = readCases(source, [...numbers, ...moreNumbers], [...labels, ...moreLabels]);
  const besides = { numbers: cases.variables.splice(numbers.length), labels: cases.factors.splice(labels.length) };
  cases.factors.push(...withReferences(source, cases.factors.splice(Number(labels[0] === response))));
  const read = (column: Column): Predictor =>
    cases.variables[numbers.indexOf(column)] ?? cases.factors[labels.indexOf(column)];
  const levels = cases.factors.map((factor) => `; "${factor.name}" as ${withSizes(factor, "label")}`).join("");
  const names = quoted(columns.slice(1).map(({ name }) => name));
  return {
    cases,
    response: read(response),
    terms: (roles.terms ?? []).map((term) => term.map(read)),
    throughOrigin: roles.throughOrigin === true,
    besides,
    inWords:
      columns.length > 1
        ? `${names} as ${columns.length > 2 ? "predictors" : "the predictor"}${levels}`
        : "no predictor",
  };
}

export function readPredictors(
  source: Source,
  { responseAs, ...allowed }: Allowed & { responseAs?: "either" | "labels" },
): Predicted {
  const {
    cases,
    response: y,
    terms,
    throughOrigin,
    inWords,
  } = readModel(source, xThenY(source, allowed), {}, responseAs);
  sayRead(source, cases, `${counted(cases.size, "row")}, with "${y.name}" as the response and ${inWords}`, {
    size: cases.size,
    unit: "case",
    groups: () =>
      "codes" in y
        ? [
            {
              label: y.name,
              n: cases.size,
              counts: groupSizes(y).map(({ label, n }) => ({ label: `${y.name} = ${label}`, count: n })),
            },
          ]
        : undefined,
  });
  return { cases, response: "values" in y ? transformed(source, y) : y, terms, throughOrigin };
}
