/** A table of counts of the shape that an analysis needs. */
import { UsageError } from "../common/errors";
import { counted } from "../common/format";
import type { Remarks } from "../common/remarks";
import { type Counts, marginsOf } from "../math/tables";
import { sayRead, withCounts } from "./account";
import { countTable } from "./counts";
import type { Source } from "./source";
import type { CountTable } from "./totals";

export const TABLE_FORMS = "It takes a table of counts, one list for each row, or two columns of labels.";

export interface LabelledCounts extends Counts {
  rowLabels: string[];
  columnLabels: string[];
}

/** `orient` puts the event first. */
export function readTable(
  source: Source,
  shape: "2×2" | "any",
  orient?: (source: Source, table: CountTable) => CountTable,
): LabelledCounts {
  const [{ analysis }, table] = [source, countTable(source)];
  const { rowLabels, columnLabels, counts } = orient?.(source, table) ?? table;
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
  const { rows, columns, total } = marginsOf(counts.flat(), width);
  const [down = "", across = ""] = table.tallied?.names.map((name) => `"${name}" as `) ?? [];
  sayRead(
    source,
    table.tallied ?? {},
    `${counted(total, "case")} ${down ? `with ${down}` : "in "}${withCounts(rowLabels, rows, "row")}; and ${across}${withCounts(columnLabels, columns, "column")}`,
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
