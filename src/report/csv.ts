import type { Result, Row } from "../inference/result";
import { checkResult } from "./json";

/** Lets a spreadsheet know that a file is UTF-8. */
export const BYTE_ORDER_MARK = "\ufeff";

type Value = string | number | boolean | null | undefined;

const FIELDS: Record<string, (row: Row) => Value> = {
  estimate: (row) => row.estimate,
  low: (row) => row.interval?.low,
  high: (row) => row.interval?.high,
  level: (row) => row.interval?.level,
  interval: (row) => row.interval?.method,
  standard_error: (row) => row.interval?.standardError,
  bias: (row) => row.interval?.bias,
  test: (row) => row.test?.name,
  statistic: (row) => row.test?.statistic,
  p: (row) => row.test?.p,
  exact: (row) => row.test?.exact,
  extreme: (row) => row.test?.extreme,
  resamples: (row) => row.test?.resamples,
  p_low: (row) => row.test?.pLow,
  p_high: (row) => row.test?.pHigh,
  adjustment: (row) => row.adjusted?.method,
  adjusted_p: (row) => row.adjusted?.p,
  reject: (row) => row.adjusted?.reject,
  classical: (row) => row.classical?.name,
  classical_estimate: (row) => row.classical?.estimate,
  classical_statistic: (row) => row.classical?.statistic,
  classical_df: (row) => row.classical?.df?.[0],
  classical_df2: (row) => row.classical?.df?.[1],
  classical_p: (row) => row.classical?.p,
  classical_adjusted_p: (row) => row.classical?.adjustedP,
  classical_low: (row) => row.classical?.low,
  classical_high: (row) => row.classical?.high,
  classical_adjusted_low: (row) => row.classical?.adjustedLow,
  classical_adjusted_high: (row) => row.classical?.adjustedHigh,
  robust: (row) => row.robust?.method,
  robust_p: (row) => row.robust?.p,
  robust_adjusted_p: (row) => row.robust?.adjustedP,
  robust_low: (row) => row.robust?.low,
  robust_high: (row) => row.robust?.high,
};

/** Spreadsheets run a cell that starts like a formula even if it is quoted. An apostrophe keeps it text. A label such as +/- can do no harm. */
function field(value: Value): string {
  if (typeof value === "string")
    return `"${value.replace(/^(?![-+/]+$)(?=\s*[=+\-@]|[\t\r])/, "'").replaceAll('"', '""')}"`;
  return Number.isNaN(value) ? "" : String(value ?? "");
}

function block(lines: readonly Value[][]): string {
  return lines.map((values) => `${values.map(field).join(",")}\r\n`).join("");
}

/** A missing value is NA, and a blank only pads a short list. */
function dataBlock(data: Record<string, Value[]>): string {
  const columns = Object.values(data);
  const height = columns.reduce((most, { length }) => Math.max(most, length), 0);
  const cell = (value: Value): string => (value === "" || Number.isNaN(value) ? "NA" : field(value));
  const lines = Array.from(
    { length: height },
    (_, row) => `${columns.map((column) => cell(column[row])).join(",")}\r\n`,
  );
  return block([Object.keys(data)]) + lines.join("");
}

/** A result that holds the data, as that of `read` does, is written as those. Otherwise: every row at full precision, then each further table under its title. A lone table has no title, to be read as data. */
export function toCsv(result: Result): string {
  checkResult(result, "toCsv(result)");
  const { rows, by, tables = [], details } = result;
  const { data } = details as { data?: Record<string, Value[]> };
  if (data) return dataBlock(data);
  const fields = Object.entries(FIELDS).filter(([, read]) => rows.some((row) => field(read(row)) !== ""));
  const levels = (value: Value): Value[] => (by === undefined ? [] : [value]);
  const main = block([
    [...levels(by), "term", ...fields.map(([name]) => name)],
    ...rows.map((row) => [...levels(row.by), row.term, ...fields.map(([, read]) => read(row))]),
  ]);
  const first = fields.length > 0 || tables.length === 0 ? [main] : [];
  const titled = first.length + tables.length > 1;
  const further = tables.map((table) => block([...(titled ? [[table.title]] : []), table.columns, ...table.rows]));
  return [...first, ...further].join("\r\n");
}
