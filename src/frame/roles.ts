/** Which columns a formula picks, and which are left for an analysis to pick by itself. */
import { UsageError } from "../common/errors";
import { quoted } from "../common/format";
import type { Column } from "../data/dataset";
import { loosely } from "../data/names";
import { findColumn } from "./columns";
import { type Name, parseFormula, REST } from "./formula";
import type { Source } from "./source";

export interface Roles {
  responses: Column[];
  /** Absent if the formula has no `~`. */
  terms?: Column[][];
  /** Columns of numbers that the formula asks to have as labels. */
  factors: Column[];
}

export function freeColumns({ data, options: { strata = [], latin = [], cluster, id } }: Source): Column[] {
  const taken = [...strata, ...latin, cluster, id].flatMap((name) =>
    name === undefined ? [] : [findColumn(data, name)],
  );
  const free = data.columns.filter((column) => !column.isIndex && !taken.includes(column));
  if (free.length === 0) throw new UsageError("The data have no column left to analyse. Add a column of values.");
  return free;
}

/** A column of labels that are all different names the rows, and groups nothing. */
export function namesRows(column: Column): boolean {
  return column.kind === "labels" && column.length > 2 && column.labels().levels.length === column.length;
}

/** Whether a column's name suggests that its numbers are codes, not measurements or counts. */
export function namesCodes({ name }: Column): boolean {
  return /^(id|index|row|subject|participant|year|group|grp|condition|arm|sex|gender|block|class)$/.test(loosely(name));
}

export function rolesOf(source: Source): Roles | undefined {
  if (source.formula === undefined || source.formula.trim() === "") return undefined;
  const { data } = source;
  const formula = parseFormula(source.formula);
  const hasOne = data.columns.some(({ name }) => name === "1");
  const terms = formula.terms?.filter(([name, other]) => name !== "1" || other !== undefined || hasOne);
  const find = (name: string): Column => findColumn(data, name);
  const excluded = formula.excluded.map(find);
  const named = new Set(
    [...formula.responses, ...(terms ?? []).flat()].flatMap((name) => (name === REST ? [] : [find(name)])),
  );

  const expand = (name: Name, usable: (column: Column) => boolean): Column[] => {
    if (name !== REST) return [find(name)].filter((column) => !excluded.includes(column));
    const rest = freeColumns(source).filter((column) => !named.has(column) && !excluded.includes(column));
    const skipped = rest.filter((column) => !usable(column)).map((column) => column.name);
    if (skipped.length > 0) source.note(`The dot in the formula leaves out the labels in ${quoted(skipped)}.`);
    if (skipped.length === rest.length)
      throw new UsageError(`The dot in "${source.formula}" finds no other column to use. Name the columns.`);
    return rest.filter(usable);
  };
  const responses = formula.responses.flatMap((name) => expand(name, (column) => column.kind === "numbers"));
  const expanded = terms?.flatMap((term) => {
    if (term.length === 1) return expand(term[0], (column) => !namesRows(column)).map((column) => [column]);
    if (term.includes(REST))
      throw new UsageError(`The dot in "${source.formula}" cannot be part of an interaction. Name the columns.`);
    return term.some((name) => excluded.includes(find(String(name)))) ? [] : [term.map((name) => find(String(name)))];
  });
  if (responses.length === 0)
    throw new UsageError(`The formula "${source.formula}" leaves no response. Name one before the ~.`);
  const both = formula.responses.includes(REST)
    ? undefined
    : responses.find((column) => expanded?.some((term) => term.includes(column)));
  if (both) throw new UsageError(`"${both.name}" is on both sides of the formula. Take it off one.`);
  return { responses, terms: expanded?.length === 0 ? undefined : expanded, factors: formula.factors.map(find) };
}

/** The columns of the terms, each once. */
export function predictorsOf({ terms = [] }: Pick<Roles, "terms">): Column[] {
  return [...new Set(terms.flat())];
}

/** The formula's columns, predictors first. */
export function pickedColumns(source: Source): Column[] | undefined {
  const roles = rolesOf(source);
  return roles && [...predictorsOf(roles), ...roles.responses];
}
