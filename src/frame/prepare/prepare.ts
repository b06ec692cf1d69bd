/** What is done to the data before any analysis sees them: `--missing`, `--where`, `--count` and `--layout`. */
import { UsageError } from "../../common/errors";
import { quoted } from "../../common/format";
import { cells, choice, quote, text } from "../../options/option";
import { findColumn, heightOf } from "../../table/columns";
import type { Column } from "../../table/dataset";
import { ANY_FORMULA, rolesOf } from "../roles";
import type { Prepared, Source } from "../source";
import { isSummary } from "../values/summary-table";
import { findCountColumn, repeatRows } from "./counted";
import { applyMissing } from "./missing";
import { hasGroupsOnRows, rowsAsLists, withoutRowSummaries } from "./rows-as-lists";
import { applyWhere } from "./where";

/** Those that every analysis of data takes. */
export const FRAME_OPTIONS = {
  where: text("CONDITION", {
    summary: 'Keeps only the rows that meet a condition, such as "dose >= 1 and feed in (casein, linseed)".',
    completes: "condition",
  }),
  count: text("COL", {
    summary: "Each row stands for as many cases as this column says. none takes each row as one.",
    default: "a column such as Freq, in a table that is plainly a tally",
    completes: "column",
  }),
  missing: cells("X,X,…", { summary: "Values that stand for a missing one, such as 99,-9." }),
  layout: choice(["columns", "rows"], {
    summary: "Whether each column of a wide table is a list of values, or each row is.",
    default: "found from the headings",
  }),
};

/** What an analysis makes of a table with no formula, where that bears on how the table is prepared. */
export type Takes = "groups" | "any groups" | "counts";

function countColumn(source: Source, takes: Takes | undefined): Column | undefined {
  const {
    data,
    options: { count },
  } = source;
  if (count === undefined) return findCountColumn(source, takes === "counts");
  const isNone = count === "none" && !data.columns.some(({ name }) => name === count);
  return isNone ? undefined : findColumn(data, count);
}

/** The table with its lists in columns, where it has them in rows. */
function oriented(source: Source, takes?: Takes): Prepared {
  const { data } = source;
  const { layout, strata, cluster, by, id, count } = source.options;
  const isBare = [source.formula, strata, cluster, by, id, count].every((given) => given === undefined);
  const guesses = layout === undefined && isBare && (takes === "groups" || takes === "any groups");
  const { table, left } = takes === "counts" ? { table: data, left: [] } : withoutRowSummaries(data);
  const [first] = data.columns;
  if (
    layout === "rows" ||
    (guesses && !isSummary(data) && hasGroupsOnRows({ ...source, data: table }, takes === "groups"))
  ) {
    source.account(
      `Each row was taken as a list, named by "${first.name}"${guesses ? "; --layout columns takes the columns" : ""}.`,
    );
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

export function prepareData(source: Source, takes?: Takes): Prepared {
  const { where, missing, count } = source.options;
  let { data } = source;
  if (data.columns.length === 0) {
    source.forbid(Object.keys(FRAME_OPTIONS), "there are no data");
    return data;
  }
  if (missing) data = applyMissing(source, missing);
  if (where !== undefined) data = applyWhere({ ...source, data }, where);

  data = oriented({ ...source, data }, takes);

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
  if (rolesOf({ ...source, data: { ...data, aside }, note: () => undefined }, ANY_FORMULA)?.used.includes(counts))
    throw new UsageError(`"${counts.name}" is both in the formula and named by --count. Use it for one or the other.`);
  source.account(
    `Each row stands for as many cases as "${counts.name}" says${count === undefined ? "; --count none takes each as one" : ""}.`,
  );
  // A tally needs no list of the cases, of which there may be billions.
  return takes === "counts" ? { ...data, counts: counts.name, aside } : repeatRows(data, counts);
}
