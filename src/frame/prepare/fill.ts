/** Labels that are written only on the first row of their group. */
import { UsageError } from "../../common/errors";
import { counted, quoted } from "../../common/format";
import type { Decision } from "../../guess/guess";
import { sum } from "../../math/moments";
import { quote } from "../../options/option";
import { findColumn, rowsOf } from "../../table/columns";
import type { Column, Dataset } from "../../table/dataset";
import type { Source } from "../source";

/** A blank has the code -1. A cell that says NA is no blank. */
const blanksOf = (column: Column): Int32Array => (column.verbatim?.() ?? column.labels()).codes;

function filledDown(column: Column): Column {
  const codes = blanksOf(column);
  if (codes[0] < 0)
    throw new UsageError(
      `--fill has no label above ${column.place(0)} of "${column.name}". Write one in its first row.`,
    );
  let last = 0;
  const rows = codes.map((code, row) => (code < 0 ? last : (last = row)));
  return { ...rowsOf(column, rows), place: (row) => column.place(row) };
}

export function applyFill(source: Source, names: readonly string[]): Dataset {
  const { data } = source;
  const named = names.map((name) => findColumn(data, name));
  const count = sum(named.map((column) => blanksOf(column).filter((code) => code < 0).length));
  source.account(`${counted(count, "blank")} in ${quoted(named.map(({ name }) => name))} took the label above.`);
  return { ...data, columns: data.columns.map((column) => (named.includes(column) ? filledDown(column) : column)) };
}

/** In such a column about half the rows or more are blank, and no label follows itself. */
export function guessUnfilled(column: Column): Decision | undefined {
  if (!column.labels().codes.includes(-1)) return undefined;
  const codes = blanksOf(column);
  const written = codes.filter((code) => code >= 0);
  const isSparse = codes[0] >= 0 && written.length > 1 && 2 * written.length <= codes.length;
  if (!isSparse || written.some((code, k) => code === written[k - 1])) return undefined;
  const isEachOnce = new Set(written).size === written.length;
  return {
    topic: "blanks",
    sureness: isEachOnce ? "open" : "doubtful",
    finding: `The blanks in "${column.name}" ${isEachOnce ? "" : "were taken as missing, but "}may stand for the label above them`,
    evidence: "no label is written twice running",
    override: `If so, add --fill ${quote(column.name)}; if they are missing, write NA in them.`,
  };
}
