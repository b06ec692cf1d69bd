/** A table of counts of the shape that an analysis needs. */
import { UsageError } from "../common/errors";
import { counted, formatCount } from "../common/format";
import type { Remarks } from "../common/remarks";
import { type Counts, marginsOf } from "../math/tables";
import { countTable } from "./counts";
import type { Source } from "./source";
import type { CountTable } from "./totals";

export const TABLE_FORMS = "It takes a table of counts, one list for each row, or two columns of labels.";

export interface LabelledCounts extends Counts {
  rowLabels: string[];
  columnLabels: string[];
}

/** `orient` puts a 2×2 table that was tallied from labels in order. */
export function readTable(
  source: Source,
  shape: "2×2" | "any",
  orient = (table: CountTable): CountTable => table,
): LabelledCounts {
  const [{ analysis }, table] = [source, countTable(source)];
  const isPair = table.rowLabels.length === 2 && table.columnLabels.length === 2;
  const { rowLabels, columnLabels, counts } = table.tallied && isPair ? orient(table) : table;
  if (
    !table.tallied &&
    isPair &&
    String(orient(table).columnLabels) + String(orient(table).rowLabels) !== String(columnLabels) + String(rowLabels)
  ) {
    source.warn(
      "order",
      `${analysis} takes "${columnLabels[0]}" and "${rowLabels[0]}" as they stand, first, though the labels suggest the other order. If that is not meant, swap the columns or the rows.`,
    );
  }
  const [height, width] = [rowLabels.length, columnLabels.length];
  if (shape === "2×2" ? height !== 2 || width !== 2 : height < 2 || width < 2) {
    const other =
      Math.min(height, width) < 2
        ? "For one list of counts, use goodness-of-fit or proportion."
        : "For a larger table, use chi-squared or fisher.";
    throw new UsageError(
      `${analysis} takes ${shape === "any" ? "at least " : ""}2 rows and 2 columns of counts, but the data have ${counted(height, "row")} and ${counted(width, "column")}. ${other}`,
    );
  }
  if (counts.flat().every((count) => count === 0))
    throw new UsageError("Every count is 0, so there is nothing to compare. Check the data.");
  source.note(
    `The table has ${counted(height, "row")} and ${counted(width, "column")}, and its counts add up to ${formatCount(marginsOf(counts.flat(), width).total)}.`,
  );
  return { rowLabels, columnLabels, counts: counts.flat(), width };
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
  return {
    ...kept,
    width: kept.columnLabels.length,
    counts: counts.filter((_, cell) => rows[Math.floor(cell / width)] > 0 && columns[cell % width] > 0),
  };
}
