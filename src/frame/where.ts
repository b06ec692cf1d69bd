/** Keeps the rows that meet `--where`. */
import { UsageError } from "../common/errors";
import { counted, formatCount } from "../common/format";
import type { Column, Dataset } from "../data/dataset";
import { findName, loosely } from "../data/names";
import { sequence } from "../engine/random/generator";
import { toNumber } from "../options/option";
import { findColumn, heightOf, numbersIn, rowsOf, withRows } from "./columns";
import { type Comparator, type Condition, parseCondition, type Word } from "./condition";
import type { Prepared, Source } from "./source";

/** For each row: 1 if it meets the condition, 0 if not, and NaN if a missing value leaves that open. */
type Verdicts = Float64Array;

const HOLDS: Record<Comparator, (order: number) => boolean> = {
  "=": (order) => order === 0,
  "!=": (order) => order !== 0,
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
};

const DATE = /^\d{4}-\d\d-\d\d/;
const isMissing = ({ text, quote }: Word): boolean => !quote && text === "NA";

/** For each row, the sign of its cell less the value. `mustOccur` refuses a number that is in no row. */
function compare(data: Dataset, column: Column, value: Word, ordered: boolean, mustOccur: boolean): Float64Array {
  const number = toNumber(value.text);
  const other = data.columns.find(({ name }) => loosely(name) === loosely(value.text) && Number.isNaN(number));
  if (value.quote === "`" || (other && !value.quote && column.kind === "numbers")) {
    const [own, theirs] = [column.numbers(), findColumn(data, value.text).numbers()];
    return own.map((cell, row) => Math.sign(cell - theirs[row]));
  }
  if ((column.kind === "numbers" || column.inSeconds?.()) && !Number.isNaN(number) && (ordered || !value.quote)) {
    const values = column.numbers();
    if (mustOccur && !values.includes(number))
      throw new UsageError(`No row has ${value.text} in "${column.name}". Correct --where, or compare with <= or >=.`);
    return values.map((cell) => Math.sign(cell - number));
  }
  const { codes, levels } = column.labels();
  if (ordered && !(DATE.test(value.text) && levels.every((level) => DATE.test(level)))) {
    const cause =
      column.kind === "numbers"
        ? `"${value.text}" is neither a number nor a column`
        : `"${column.name}" holds labels, which have no order`;
    throw new UsageError(
      `In --where, ${cause}. Compare numbers or dates such as 2024-03-01, or pick labels with = or in (a, b).`,
    );
  }
  const wanted = ordered ? value.text : levels[findName(levels, value.text, "label")];
  // A date stands for its whole day.
  const orders = levels
    .map((level) => (ordered ? level.slice(0, wanted.length) : level))
    .map((level) => +(level > wanted) - +(level < wanted));
  return Float64Array.from(codes, (code) => orders[code] ?? NaN);
}

/** A part that settles the whole outweighs one that is unknown, as in R and SQL. */
function combine(parts: Verdicts[], settling: number): Verdicts {
  return parts.reduce((so, next) =>
    so.map((verdict, row) => (verdict === settling || next[row] === settling ? settling : (verdict + next[row]) / 2)),
  );
}

/** The columns that it reads are added to `used`. */
function judge(condition: Condition, data: Dataset, used: Set<Column>): Verdicts {
  if ("parts" in condition)
    return combine(
      condition.parts.map((part) => judge(part, data, used)),
      Number(condition.kind === "or"),
    );
  if (condition.kind === "not") return judge(condition.inner, data, used).map((verdict) => 1 - verdict);
  const isBare =
    data.columns.length === 1 && data.columns[0].name === "" && loosely(condition.column.text) === "values";
  const column = isBare ? data.columns[0] : findColumn(data, condition.column.text);
  used.add(column);
  const test = (comparator: Comparator, value: Word): Verdicts => {
    const ordered = comparator !== "=" && comparator !== "!=";
    if (isMissing(value) && !ordered) {
      const cells =
        column.kind === "numbers"
          ? column.numbers()
          : Float64Array.from(column.labels().codes, (code) => (code < 0 ? NaN : code));
      return cells.map((cell) => Number(Number.isNaN(cell) === (comparator === "=")));
    }
    return compare(data, column, value, ordered, comparator === "=").map((order) =>
      Number.isNaN(order) ? NaN : Number(HOLDS[comparator](order)),
    );
  };
  return condition.kind === "in"
    ? combine(
        condition.values.map((value) => test("=", value)),
        1,
      )
    : test(condition.kind, condition.value);
}

function isConstant(column: Column): boolean {
  const cells: ArrayLike<number> & Iterable<number> = numbersIn(column) ?? column.labels().codes;
  for (const cell of cells) if (cell !== cells[0]) return false;
  return true;
}

export function applyWhere(source: Source, text: string): Prepared {
  const [{ data }, condition, used] = [source, parseCondition(text), new Set<Column>()];
  const size = heightOf(data, "--where");
  const verdicts = judge(condition, data, used);
  const rows = sequence(size).filter((row) => verdicts[row] === 1);
  if (rows.length === 0) throw new UsageError(`No row meets --where "${text}". Loosen it.`);
  const unknown = verdicts.filter(Number.isNaN).length;
  if (unknown > 0) {
    source.warn(
      "missing",
      `Left out ${counted(unknown, "row")} for which a missing value leaves --where open. To keep them, add "or ${[...used][0].name} = NA" to it.`,
      "warning",
    );
  }
  source.account(`Kept the ${formatCount(rows.length)} of ${counted(size, "row")} where ${text}.`);
  // A column that it has made constant has served its purpose.
  const spent = [...used].filter((column) => isConstant(rowsOf(column, rows))).map(({ name }) => name);
  return { ...withRows(data, rows), aside: spent.length < data.columns.length ? spent : [] };
}
