/** Which columns a formula picks, and which are left for an analysis to pick by itself. */
import { UsageError } from "../common/errors";
import { quoted } from "../common/format";
import type { Column, Dataset } from "../data/dataset";
import { loosely } from "../data/names";
import { findColumn } from "./columns";
import { derivedColumn } from "./derived";
import { type Expression, parseFormula, spelling, unreadable } from "./formula";
import type { Source } from "./source";
import { expandTerms } from "./terms";

export interface Roles {
  responses: Column[];
  /** Absent if the formula has no `~`. */
  terms?: Column[][];
  /** Columns that the formula asks to have as labels, and as numbers. */
  factors: Column[];
  covariates: Column[];
  /** Set by `- 1` or `+ 0`. */
  throughOrigin?: boolean;
  /** Set by `events / trials`, where the one response is the events. */
  trials?: Column;
  /** The data's own columns that any of these come from. */
  used: Column[];
}

/** The columns that no option has taken. */
export function freeColumns({ data, options: { strata = [], latin = [], cluster, id, status } }: Source): Column[] {
  const taken = [...strata, ...latin, cluster, id, status].flatMap((name) =>
    name === undefined ? [] : [findColumn(data, name)],
  );
  const free = data.columns.filter(
    (column) => !column.isIndex && !data.aside?.includes(column.name) && !taken.includes(column),
  );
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

/** What a formula may ask for only of some analyses. */
export interface Allowed {
  throughOrigin?: boolean;
  trials?: boolean;
}

export const ANY_FORMULA: Allowed = { throughOrigin: true, trials: true };

/** Returns a function that gives the column of a name or a function, the same one each time, and records its role. */
function columnFinder(
  data: Dataset,
  roles: Roles,
  named: (name: string) => boolean,
): (expression: Expression) => Column {
  const derived = new Map<string, Column>();
  return function find(expression): Column {
    const name = spelling(expression);
    if (expression.kind === "name" || named(name)) {
      const column = findColumn(data, name);
      roles.used.push(column);
      return column;
    }
    const cast = expression.kind === "call" ? /^(?:as\.)?(factor|numeric)$/.exec(expression.name)?.[1] : undefined;
    if (expression.kind === "call" && cast) {
      const column = find(expression.argument);
      roles[cast === "factor" ? "factors" : "covariates"].push(column);
      return column;
    }
    if (!derived.has(name)) {
      const column = derivedColumn(expression, data);
      derived.set(name, column);
      roles.covariates.push(column);
      roles.used.push(...column.of);
    }
    return derived.get(name)!;
  };
}

export function rolesOf(source: Source, allowed: Allowed = {}): Roles | undefined {
  const { data, formula: text } = source;
  if (text === undefined || text.trim() === "") return undefined;
  const fail = (cause: string): never => {
    throw unreadable(text, cause);
  };
  const names = new Set(data.columns.map(({ name }) => loosely(name)));
  const named = (name: string): boolean => name !== "" && names.has(loosely(name));
  const { left, right } = parseFormula(text, named);
  const roles: Roles = { responses: [], factors: [], covariates: [], used: [] };
  const find = columnFinder(data, roles, named);
  const dot = (taken: Set<Column>, usable: (column: Column) => boolean): Column[] => {
    const rest = freeColumns(source).filter((column) => !taken.has(column));
    const skipped = rest.filter((column) => !usable(column)).map(({ name }) => name);
    if (skipped.length > 0) source.note(`The dot in the formula leaves out the labels in ${quoted(skipped)}.`);
    if (skipped.length === rest.length)
      throw new UsageError(`The dot in "${text}" finds no other column to use. Name the columns.`);
    return rest.filter(usable);
  };
  const expand = (side: Expression, rest: () => Column[]): ReturnType<typeof expandTerms<Column>> =>
    expandTerms(side, {
      fail,
      atom: (atom) => (atom.kind === "dot" ? rest() : [find(atom)]).map((column) => [column]),
    });

  // A dot on the left leaves out what the right uses, and a dot on the right what the left does.
  const hasDot = (side: Expression): boolean =>
    side.kind === "dot" ||
    (side.kind === "chain" && [side.first, ...side.rest.map(({ operand }) => operand)].some(hasDot));
  const early = right && hasDot(left) ? expand(right, () => fail("only one side can have a dot")) : undefined;
  const ratio = left.kind === "chain" && left.rest.length === 1 && left.rest[0].operator === "/" ? left : undefined;
  if (ratio && !allowed.trials)
    fail(`events / trials is for analyses of counts. For a quotient, write I(${spelling(left)})`);
  roles.trials = ratio && find(ratio.rest[0].operand);
  const taken = new Set(roles.used);
  const responses = expand(ratio?.first ?? left, () => dot(taken, ({ kind }) => kind === "numbers")).terms;
  if (responses.some((term) => term.length > 1)) fail("only + may join the responses");
  if (responses.length === 0) throw new UsageError(`The formula "${text}" leaves no response. Name one before the ~.`);
  const onLeft = new Set(roles.used);
  const { terms = [], intercept = true } =
    early ?? (right && expand(right, () => dot(onLeft, (column) => !namesRows(column)))) ?? {};
  if (!intercept && !allowed.throughOrigin) fail("only regression can do without an intercept");
  roles.responses = responses.flat();
  const predictors = new Set(terms.flat());
  const both = roles.responses.find((column) => predictors.has(column));
  if (both) throw new UsageError(`"${both.name}" is on both sides of the formula. Take it off one.`);
  return {
    ...roles,
    terms: terms.length > 0 ? terms : undefined,
    covariates: roles.covariates.filter((column) => !roles.factors.includes(column)),
    throughOrigin: !intercept,
    used: [...roles.used, ...roles.responses, ...predictors],
  };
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
