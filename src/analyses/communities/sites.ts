/** Sites, each with many responses and a few predictors. */
import { TooFewCases, UsageError } from "../../common/errors";
import { counted, formatCount, formatNumber, quoted } from "../../common/format";
import { sayRead, withSizes } from "../../frame/account";
import { type Cases, readCases } from "../../frame/cases";
import { freeColumns, predictorsOf, rolesOf } from "../../frame/roles";
import type { Roles, Source } from "../../frame/source";
import { guessMeasured } from "../../frame/values/grouping";
import { withoutRowNames } from "../../frame/values/like-columns";
import type { Predictor, Variable } from "../../frame/variables";
import { namesRows } from "../../guess/profile";
import type { Column } from "../../table/dataset";
import { inFormula } from "../../table/expression/syntax";
import type { Distance } from "./distances";

/** The distances of this many take 32 MB, and every shuffle reads most of them. */
export const MOST_SITES = 2000;

export interface Sites {
  cases: Cases;
  responses: Variable[];
  terms: Predictor[][];
}

/** With no formula, a lone column of labels is the groups. */
function rolesOfSites(source: Source): Roles & Required<Pick<Roles, "terms">> {
  const free = freeColumns(source);
  const labels = free.filter((column) => column.kind === "labels" && !namesRows(column));
  const responses = free.filter(({ kind }) => kind === "numbers");
  const roles = rolesOf(source) ?? {
    responses,
    terms: labels.length === 1 ? [labels] : undefined,
    factors: [],
    covariates: [],
    used: [],
  };
  if (!roles.terms || roles.responses.length === 0)
    throw new UsageError(
      `permanova needs columns of numbers, and the terms that may explain them. Give a formula such as . ~ ${inFormula(labels.at(0)?.name ?? "group")}, where the dot is every other column of numbers.`,
    );
  return { ...roles, terms: roles.terms };
}

function checkAbundances(responses: readonly Variable[], { name: distance }: Distance): void {
  for (const { name, values, place } of responses) {
    const row = values.findIndex((value) => value < 0);
    if (row >= 0)
      throw new UsageError(
        `"${name}" is ${formatNumber(values[row])} at ${place(row)}, and an abundance cannot be negative, as ${distance} needs. Correct it; or, for measurements, use --distance euclidean.`,
      );
  }
  const empty = responses[0].values.findIndex((_, row) => responses.every(({ values }) => values[row] === 0));
  if (empty >= 0)
    throw new UsageError(
      `The site at ${responses[0].place(empty)} is empty: every abundance is 0, so ${distance} cannot say what it is like. Take that row out, or use --distance euclidean.`,
    );
}

export function readSites(source: Source, distance: Distance): Sites {
  const roles = rolesOfSites(source);
  const columns = withoutRowNames(source, roles.responses);
  const predictors = predictorsOf(roles);
  // As in anova, a few numbers that recur are labels.
  const isMeasured = (column: Column): boolean =>
    roles.covariates.includes(column) || (!roles.factors.includes(column) && guessMeasured(column, "") !== undefined);
  const measured = predictors.filter(isMeasured);
  const labels = predictors.filter((column) => !measured.includes(column));
  const cases = readCases(source, [...columns, ...measured], labels);
  if (cases.size > MOST_SITES)
    throw new UsageError(
      `${counted(cases.size, "site")} are past the limit of ${formatCount(MOST_SITES)}, since the distances grow as their square. Keep fewer with --where, or pool rows with --average-by.`,
    );
  const single = cases.factors.find(({ levels }) => levels.length < 2);
  if (single)
    throw new TooFewCases(
      `"${single.name}" is "${single.levels[0]}" at every site, so there is nothing to compare.`,
      "Take it out of the formula.",
    );
  const responses = cases.variables.slice(0, columns.length);
  const covariates = cases.variables.slice(columns.length);
  if (distance.ofAbundances) checkAbundances(responses, distance);
  for (const { name, kind } of labels.filter((column) => !roles.factors.includes(column)))
    if (kind === "numbers")
      source.note(`"${name}" was taken as labels. For a measurement, write numeric(${inFormula(name)}).`);

  const told = [
    `${counted(cases.size, "site")}, with ${counted(responses.length, "response")}: ${quoted(responses.map(({ name }) => name))}`,
    ...cases.factors.map((factor) => `"${factor.name}" as ${withSizes(factor, "group")}`),
    ...covariates.map(({ name }) => `"${name}" as a measurement`),
  ];
  sayRead(source, cases, told.join("; "), { size: cases.size, unit: "site" });
  const read = (column: Column): Predictor =>
    covariates[measured.indexOf(column)] ?? cases.factors[labels.indexOf(column)];
  return { cases, responses, terms: roles.terms.map((term) => term.map(read)) };
}
