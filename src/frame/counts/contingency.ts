/** A table of counts of the shape that an analysis needs. */
import { TooFewCases, UsageError } from "../../common/errors";
import { counted, quoted } from "../../common/format";
import type { Remarks } from "../../common/remarks";
import { type Guess, type Hearing, settle } from "../../guess/guess";
import { inNumberOrder, numbersInLabels } from "../../guess/label-order";
import { type Counts, type Margins, marginsOf } from "../../math/tables";
import { levelNames, spelledOut } from "../../table/columns";
import type { Column } from "../../table/dataset";
import { findName } from "../../table/names";
import { sayRead, withCounts } from "../account";
import { placesInOrder } from "../prepare/level-order";
import type { Source } from "../source";
import type { CountTable, Tallied } from "./margins";
import { countTable } from "./read-counts";
import { stackingOf } from "./stacked-tables";

export const TABLE_FORMS = "It takes a table of counts, one list for each row, or two columns of labels.";

export interface LabelledCounts extends Counts {
  rowLabels: string[];
  columnLabels: string[];
  /** What each of the `stratumTables` is. */
  strata?: { name: string; labels: string[] };
  /** Set where the order of the labels is only that of the cases: the columns that the rows and the columns are from. */
  tallied?: string[];
  declared?: Tallied["declared"];
}

const isFixed = ({ rows, columns }: Margins): boolean =>
  [rows, columns].some((margin) => margin.filter(Boolean).length < 2);

function checkShape(analysis: string, shape: "2×2" | "any", height: number, width: number): void {
  if (shape === "2×2" ? height === 2 && width === 2 : height >= 2 && width >= 2) return;
  const cause = `${analysis} takes ${shape === "any" ? "at least " : ""}2 rows and 2 columns of counts, but the data have ${counted(height, "row")} and ${counted(width, "column")}.`;
  if (Math.min(height, width) < 2)
    throw new TooFewCases(cause, "For one list of counts, use goodness-of-fit or proportion.");
  throw new UsageError(`${cause} For a larger table, use chi-squared or fisher.`);
}

function sayTableRead(
  source: Source,
  { rowLabels, columnLabels, counts, width, strata }: LabelledCounts,
  tallied: CountTable["tallied"],
): void {
  const { rows, columns, total } = marginsOf(counts, width);
  const [down = "", across = ""] = tallied?.names.map((name) => `"${name}" as `) ?? [];
  sayRead(
    source,
    tallied ?? {},
    `${counted(total, "case")} ${down ? `with ${down}` : "in "}${withCounts(rowLabels, rows, "row")}; and ${across}${withCounts(columnLabels, columns, "column")}${strata ? `; ${counted(strata.labels.length, "stratum", "strata")} from ${strata.name}` : ""}`,
    {
      size: total,
      unit: "case",
      term: tallied?.names[0],
      groups: () =>
        rowLabels.map((label, r) => ({
          label,
          n: rows[r],
          counts: columnLabels.map((outcome, c) => ({
            label: spelledOut(outcome, tallied ? `${tallied.names[1]} =` : "column"),
            count: counts[r * width + c],
          })),
        })),
    },
  );
}

/** `orient` puts the event first. */
export function readTable(
  source: Source,
  shape: "2×2" | "any",
  orient?: (source: Source, table: CountTable) => CountTable,
): LabelledCounts {
  const { analysis, options } = source;
  const stacking = options.strata && stackingOf(source, options.strata);
  // In a tall table, a last row that adds up is chance.
  const warn: Remarks["warn"] = (code, ...rest) =>
    stacking && code === "totals" ? undefined : source.warn(code, ...rest);
  const given = countTable({ ...source, warn }, stacking?.stack);
  const oriented = orient?.(source, given) ?? given;
  const { rowLabels, columnLabels, counts, tallied, stratumTables, strata } = stacking
    ? stacking.split(oriented)
    : { ...oriented, stratumTables: undefined, strata: undefined };
  const width = columnLabels.length;
  const table = {
    rowLabels,
    columnLabels,
    counts: counts.flat(),
    width,
    stratumTables,
    strata,
    tallied: tallied?.names,
    declared: tallied?.declared,
  };
  checkShape(analysis, shape, rowLabels.length, width);
  if (table.counts.every((count) => count === 0))
    throw new TooFewCases("Every count is 0, so there is nothing to compare.", "Check the data.");
  sayTableRead(source, table, tallied);
  if (stratumTables?.every((stratumTable) => isFixed(marginsOf(stratumTable, width))))
    throw new UsageError(
      `No level of ${strata.name} has counts in more than one row and more than one column, so nothing can be compared within it. Leave --strata out, or use coarser strata.`,
    );
  return table;
}

/** Drops rows and columns with nothing in them. If that would leave a single one, only one table has these margins, and it stays. */
export function withoutEmptyLines(remarks: Remarks, table: LabelledCounts): LabelledCounts {
  const { rowLabels, columnLabels, counts, width } = table;
  const { rows, columns } = marginsOf(counts, width);
  const empty = [...rowLabels.filter((_, r) => rows[r] === 0), ...columnLabels.filter((_, c) => columns[c] === 0)].map(
    (label) => `"${label}"`,
  );
  if (empty.length === 0) return table;
  const kept = {
    rowLabels: rowLabels.filter((_, r) => rows[r] > 0),
    columnLabels: columnLabels.filter((_, c) => columns[c] > 0),
  };
  if (kept.rowLabels.length < 2 || kept.columnLabels.length < 2) {
    remarks.warn(
      "degenerate",
      `With no counts in ${empty.join(", ")}, no other table has these margins, so p is 1 and the data say nothing about association. More data are needed.`,
    );
    return table;
  }
  remarks.warn(
    "degenerate",
    `Left out ${empty.join(", ")}, where every count is 0. That changes no statistic, but lowers the degrees of freedom.`,
  );
  const filled = (cells: number[]): number[] =>
    cells.filter((_, cell) => rows[Math.floor(cell / width)] > 0 && columns[cell % width] > 0);
  return {
    ...table,
    ...kept,
    width: kept.columnLabels.length,
    counts: filled(counts),
    stratumTables: table.stratumTables?.map(filled),
  };
}

/** The places of a trend's classes, from the least. Classes that were typed as a table, and not tallied, have no `declared`. */
function guessOrder(classes: readonly string[], declared: Column["declared"] | "none"): Guess<number[]> {
  const taken = (choice: number[], evidence: string): Guess<number[]> => ({
    topic: "order",
    sureness: "sure",
    choice,
    finding: `The classes are scored 1, 2, 3 and so on, in the order ${quoted(choice.map((k) => classes[k]))}`,
    evidence,
  });
  if (declared === undefined) return taken([...classes.keys()], "the table has them so");
  if (declared !== "none" && declared.isOrder)
    return taken(placesInOrder(classes, declared.levels), "that order was declared");
  if (numbersInLabels(classes)) return taken(inNumberOrder(classes), "their numbers rise so");
  const asTheyCome = taken([...classes.keys()], "they first come so in the data");
  return classes.length > 2
    ? { ...asTheyCome, sureness: "doubtful", override: "If that is not their order, give it with --order." }
    : asTheyCome;
}

/** With the ordered classes as its rows, and the two outcomes as its columns. Tallied classes that are numbers are sorted. */
export function asClasses(remarks: Hearing, table: LabelledCounts): LabelledCounts {
  const { rowLabels, columnLabels, width, tallied } = table;
  if (width !== 2 && rowLabels.length !== 2)
    throw new UsageError(
      `A trend is in the share of one of 2 outcomes, but the table has ${rowLabels.length} rows and ${width} columns. Pool the outcomes into 2, or leave --test out.`,
    );
  const [classes, outcomes] = width === 2 ? [rowLabels, columnLabels] : [columnLabels, rowLabels];
  const order = settle(
    remarks,
    guessOrder(classes, tallied && (table.declared?.get(tallied[width === 2 ? 0 : 1]) ?? "none")),
  );
  const arranged = (cells: number[]): number[] =>
    order.flatMap((k) => (width === 2 ? [cells[2 * k], cells[2 * k + 1]] : [cells[k], cells[width + k]]));
  return {
    ...table,
    rowLabels: order.map((k) => classes[k]),
    columnLabels: outcomes,
    tallied: width === 2 ? tallied : tallied?.toReversed(),
    width: 2,
    counts: arranged(table.counts),
    stratumTables: table.stratumTables?.map(arranged),
  };
}

/** The table with each bare number named after the column that it was tallied from, or else as a row or a column. */
export function withNames(table: LabelledCounts): LabelledCounts {
  const { rowLabels, columnLabels, strata, tallied: [down = "row", across = "column"] = [] } = table;
  return {
    ...table,
    rowLabels: levelNames({ name: down, levels: rowLabels }),
    columnLabels: levelNames({ name: across, levels: columnLabels }),
    strata: strata && { ...strata, labels: levelNames({ name: strata.name, levels: strata.labels }) },
  };
}

/** With the row that `--reference` names second, since the first is set against it. */
export function withReferenceSecond(source: Source, table: LabelledCounts): LabelledCounts {
  const { reference } = source.options;
  if (table.counts.length !== 4)
    source.forbid(["reference"], "only a 2×2 table sets one group against another. Leave it out");
  if (reference === undefined || table.counts.length !== 4 || findName(table.rowLabels, reference, "group") === 1)
    return table;
  const swapped = ([a, b, c, d]: readonly number[]): number[] => [c, d, a, b];
  return {
    ...table,
    rowLabels: table.rowLabels.toReversed(),
    counts: swapped(table.counts),
    stratumTables: table.stratumTables?.map(swapped),
  };
}
