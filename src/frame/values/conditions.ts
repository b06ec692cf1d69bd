/** The columns of repeated measures, from a long table or a wide one. */
import { UsageError } from "../../common/errors";
import { quoted } from "../../common/format";
import { namesRows, profileOf } from "../../guess/profile";
import { checkSameUnit, rowsOf } from "../../table/columns";
import type { Column } from "../../table/dataset";
import { inFormula } from "../../table/expression/syntax";
import { freeColumns, predictorsOf, rolesOf } from "../roles";
import type { Roles, Source } from "../source";
import { valueColumns } from "./grouping";
import { chooseGrouping, stack } from "./groups";

export interface Measures extends Pick<Roles, "responses" | "factors" | "covariates"> {
  terms: Column[][];
  /** Where a wide table was stacked: the row of it that each value came from. */
  sourceRows?: () => Int32Array;
}

const PARTS = /[\s_.:/-]+/;

/** A factor for each part of names such as "day1_easy", or one for the whole names. */
function conditionsOf(source: Source, stacked: Column): Column[] {
  const { within } = source.options;
  const { codes, levels: names } = stacked.labels();
  const split = names.map((name) => name.split(PARTS));
  const varying = [...split[0].keys()].filter((k) => split.some((parts) => parts[k] !== split[0][k]));
  const levelsAt = varying.map((k) => [...new Set(split.map((parts) => parts[k]))]);
  const isCrossed =
    split.every(({ length }) => length === split[0].length) &&
    levelsAt.reduce((cells, { length }) => cells * length, 1) === names.length;
  if (!within || within.length === 1) {
    if (!within && isCrossed && varying.length > 1 && source.analysis === "anova")
      source.note(
        `The columns were taken as the levels of one factor. If their names join ${varying.length} factors, name those with --within ${varying.map((_, k) => `factor${k + 1}`).join(",")}.`,
      );
    return [{ ...stacked, name: within?.[0] ?? "condition" }];
  }
  if (!isCrossed || varying.length !== within.length)
    throw new UsageError(
      `--within names ${within.length} factors, so the columns need names such as day1_easy, with a part for each and every combination once. They are ${quoted(names)}.`,
    );
  return within.map((name, f) => {
    const labels = { levels: levelsAt[f], codes: codes.map((code) => levelsAt[f].indexOf(split[code][varying[f]])) };
    return { ...stacked, name, labels: () => labels };
  });
}

/** Each column is a condition. The terms are those between subjects, crossed with all those within. */
function fromWide(
  source: Source,
  { responses, terms = [], factors, covariates }: Omit<Measures, "terms"> & Pick<Roles, "terms">,
): Measures {
  checkSameUnit(responses);
  const { values, groups, sourceRows } = stack(responses);
  const copies = new Map(predictorsOf({ terms }).map((column) => [column, rowsOf(column, sourceRows())]));
  const copied = (columns: readonly Column[]): Column[] => columns.flatMap((column) => copies.get(column) ?? []);
  const conditions = conditionsOf(source, groups);
  const twice = conditions.find(({ name }) => predictorsOf({ terms }).some((column) => column.name === name));
  if (twice)
    throw new UsageError(
      `"${twice.name}" is both a column of the formula and the name of the conditions. Give --within another name.`,
    );
  const crossed = conditions.reduce(
    (all, factor) => [...all, ...all.map((term) => [...term, factor])],
    [[], ...terms.map(copied)],
  );
  return {
    responses: [{ ...values, name: "value" }],
    terms: crossed.slice(1).sort((a, b) => a.length - b.length),
    factors: [...copied(factors), ...conditions],
    covariates: copied(covariates),
    sourceRows,
  };
}

/** A table is wide if it has several responses, and as a rule one row for each subject. */
export function measuresOf(source: Source, id: Column): Measures {
  const roles = rolesOf(source);
  const isOneRowEach = !profileOf(id).recurs(2);
  if (roles?.used.includes(id))
    throw new UsageError(`"${id.name}" is both in the formula and named by --id. Take it out of the formula.`);
  if (roles && roles.responses.length > 1 && (isOneRowEach || !roles.terms)) return fromWide(source, roles);
  const free = freeColumns(source);
  const numbers = roles ? [] : valueColumns(source, free);
  const labels = free.filter((column) => column.kind === "labels" && !numbers.includes(column) && !namesRows(column));
  if (!roles && isOneRowEach && numbers.length > 1) {
    const [left, right] = [numbers, labels].map((columns) => columns.map(({ name }) => inFormula(name)));
    if (labels.length === 0) return fromWide(source, { responses: numbers, factors: [], covariates: [] });
    throw new UsageError(
      `Say which columns are the conditions, and which group the subjects, with a formula such as ${left.join(" + ")} ~ ${right[0]}.`,
    );
  }
  source.forbid(["within"], "it names the factors of a wide table, and here the formula names them. Leave it out");
  if (roles?.terms) return { ...roles, terms: roles.terms };
  const grouping = chooseGrouping(source);
  if ("factor" in grouping)
    return { responses: grouping.responses, terms: [[grouping.factor]], factors: [], covariates: [] };
  throw new UsageError(
    "--id needs a formula such as y ~ time * group for a long table, or day1 + day2 + day3 ~ group for a wide one.",
  );
}
