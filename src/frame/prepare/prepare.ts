/** What is done to the data before any analysis sees them. */
import { UsageError } from "../../common/errors";
import { quoted } from "../../common/format";
import { type Hearing, settle } from "../../guess/guess";
import { cells, choice, names, quote, splitNames, text } from "../../options/option";
import { findColumn, heightOf, labelled } from "../../table/columns";
import type { Column } from "../../table/dataset";
import { labelColumn } from "../../table/derive";
import { inFormula } from "../../table/expression/syntax";
import { loosely } from "../../table/names";
import { rolesQuietly } from "../roles";
import type { Prepared, Source, Takes } from "../source";
import { isSummary } from "../values/summary-table";
import { applyAverage } from "./average";
import { guessCountColumn, repeatRows } from "./counted";
import { applyDerive, derive } from "./derived";
import { applyFill } from "./fill";
import { applyMissing } from "./missing";
import { applyOrder, checkOrder, withColumnsInOrder, withDeclaredScores } from "./level-order";
import { guessGroupsOnRows, rowsAsLists, withoutRowSummaries } from "./rows-as-lists";
import { guessUnnesting } from "./unnest";
import { applyWhere } from "./where";

/** Those that every analysis of data takes. */
export const FRAME_OPTIONS = {
  derive,
  where: text("CONDITION", {
    summary: 'Keeps only the rows that meet a condition, such as "dose >= 1 and feed in (casein, linseed)".',
    completes: "condition",
  }),
  count: text("COL", {
    summary: "Each row stands for as many cases as this column says. none takes each row as one.",
    default: "a column such as Freq, in a table that is plainly a tally",
    completes: "column",
  }),
  missing: cells("X,X,…", {
    summary: "Values that stand for a missing one, such as 99,-9. none makes NA and its like labels.",
  }),
  fill: names("COLS", { summary: "In these columns, a blank takes the label above it.", completes: "columns" }),
  order: cells("A,B,…", {
    summary: "The order of these labels, wherever they stand. Where numbers are needed they score 1, 2 and so on.",
    default: "as they first come",
  }),
  averageBy: names("COLS", {
    summary: "Rows that share these columns and the formula's labels become one row of means.",
    completes: "columns",
  }),
  layout: choice(["columns", "rows"], {
    summary: "Whether each column of a wide table is a list of values, or each row is.",
    default: "found from the headings",
  }),
};

/** A guess that weights or turns the table is told in the account of how it was read. */
const inAccount = (source: Source): Hearing => ({ ...source, note: (sentence) => source.account(sentence) });

function countColumn(source: Source, takes: Takes | undefined): Column | undefined {
  const {
    data,
    options: { count },
  } = source;
  if (data.averagedBy) return undefined;
  if (count === undefined) return settle(inAccount(source), guessCountColumn(source, takes));
  const isNone = count === "none" && !data.columns.some(({ name }) => name === count);
  if (isNone) return undefined;
  const column = findColumn(data, count);
  source.account(`Each row stands for as many cases as "${column.name}" says.`);
  return column;
}

/** The table with its lists in columns, where it has them in rows. */
function oriented(source: Source, takes?: Takes): Prepared {
  const { data } = source;
  const { layout, strata, cluster, by, id, count } = source.options;
  const isBare = [source.formula, strata, cluster, by, id, count].every((given) => given === undefined);
  const guesses = layout === undefined && isBare && (takes === "groups" || takes === "any groups");
  const { table, left } =
    takes === "counts" || !(guesses || layout === "rows") ? { table: data, left: [] } : withoutRowSummaries(data);
  const [first] = data.columns;
  const guess = guesses && !isSummary(data) ? guessGroupsOnRows(table, takes === "groups") : undefined;
  if (layout === "rows") source.account(`Each row was taken as a list, named by "${first.name}".`);
  if (layout === "rows" || settle(inAccount(source), guess)) {
    if (left.length > 0) source.account(`Left out ${quoted(left)}, as summing up each row.`);
    return rowsAsLists(table);
  }
  const namesRows =
    layout === "columns" &&
    data.columns.length > 2 &&
    first.kind === "labels" &&
    first.labels().levels.length === first.length;
  return namesRows ? { ...data, aside: [...(data.aside ?? []), first.name] } : data;
}

/** Subjects that `--id` names by several columns get one column more, under that name. */
function withSubjects(data: Prepared, id: string): Prepared {
  const names = splitNames(id);
  if (data.columns.some(({ name }) => loosely(name) === loosely(id)) || id === names[0]) return data;
  heightOf(data, "--id");
  const parts = names.map((name) => findColumn(data, name));
  const all = parts.map((column) => column.labels());
  const [{ length }] = parts;
  const place = (row: number): string => parts[0].place(row);
  const labels = labelled(length, (row) =>
    all.some(({ codes }) => codes[row] < 0)
      ? undefined
      : all.map(({ codes, levels }) => inFormula(levels[codes[row]])).join(", "),
  );
  const subjects = labelColumn(id, labels, place);
  return {
    ...data,
    columns: [...data.columns, subjects],
    aside: [...(data.aside ?? []), ...parts.map(({ name }) => name)],
  };
}

/** The table with its cells as they are to be understood, and only the rows that are wanted. */
export function cleaned(source: Source, takes?: Takes): Prepared {
  const { where, missing, fill, order, derive, averageBy, id } = source.options;
  let data: Prepared = settle(source, guessUnnesting(source)) ?? source.data;
  if (missing) data = applyMissing({ ...source, data }, missing);
  if (fill) data = applyFill({ ...source, data }, fill);
  data = withDeclaredScores({ ...source, data });
  if (derive) {
    // An expression may use the scores of ordered labels, and may make labels that are to be ordered.
    if (order) data = applyOrder({ ...source, data }, order);
    data = applyDerive({ ...source, data }, derive, takes === "any groups");
  }
  if (order) {
    checkOrder({ ...source, data }, order);
    data = applyOrder({ ...source, data }, order);
  }
  if (where !== undefined) data = applyWhere({ ...source, data }, where);
  if (id !== undefined) data = withSubjects(data, id);
  return averageBy ? applyAverage({ ...source, data }, averageBy, takes) : data;
}

export function prepareData(source: Source, takes?: Takes): Prepared {
  const { order, count } = source.options;
  if (source.data.columns.length === 0) {
    source.forbid(Object.keys(FRAME_OPTIONS), "there are no data");
    return source.data;
  }
  let data = oriented({ ...source, data: cleaned(source, takes) }, takes);
  if (order) data = withColumnsInOrder(data, order);

  const counts = countColumn({ ...source, data }, takes);
  const { weightedBy } = source.data;
  if (weightedBy !== undefined && count === undefined && counts?.name !== weightedBy)
    source.warn(
      "layout",
      `The file weights its cases by "${weightedBy}", and that was not applied. If it counts cases, add --count ${quote(weightedBy)}; if not, --count none.`,
    );
  if (!counts) return data;
  heightOf(data, "--count");
  const aside = [...(data.aside ?? []), counts.name];
  if (rolesQuietly({ ...source, data: { ...data, aside } })?.used.includes(counts))
    throw new UsageError(`"${counts.name}" is both in the formula and named by --count. Use it for one or the other.`);
  // A tally needs no list of the cases, of which there may be billions.
  return takes === "counts" ? { ...data, counts: counts.name, aside } : repeatRows(data, counts);
}
