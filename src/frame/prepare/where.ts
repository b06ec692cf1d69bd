/** Keeps the rows that meet `--where`. */
import { UsageError } from "../../common/errors";
import { counted, formatCount, toNumber } from "../../common/format";
import { sequence } from "../../engine/random/generator";
import { heightOf, numbersIn, rowsOf, withRows } from "../../table/columns";
import type { Column, Dataset } from "../../table/dataset";
import { scopeOf, valuesOfRows } from "../../table/derive";
import { compileCondition, DATE } from "../../table/expression/evaluate";
import { parseExpressions } from "../../table/expression/syntax";
import { PLAIN_CUTS } from "../../table/expression/tokens";
import { loosely } from "../../table/names";
import type { Prepared, Source } from "../source";

/** For each row: 1 if it meets the condition, 0 if not, and NaN if a missing value leaves that open. */
function judge(text: string, data: Dataset, used: Set<Column>): Float64Array {
  const unreadable = (cause: string): never => {
    throw new UsageError(
      `Cannot read --where "${text}": ${cause}. Write it as --where "dose >= 1 and feed in (casein, 'not fed')", with backticks around a column's name that has signs in it.`,
    );
  };
  const scope = scopeOf(data, used, (cause) => {
    throw new UsageError(`In --where, ${cause}.`);
  });
  // Only a word with a sign in it could be taken for arithmetic, so only that is looked for among the labels.
  const isLabel = (word: string): boolean =>
    /[-−+*/^]/.test(word) &&
    data.columns.some(
      (column) => column.kind === "labels" && column.labels().levels.some((label) => loosely(label) === loosely(word)),
    );
  const isName = (word: string): boolean =>
    Number.isNaN(toNumber(word)) && (DATE.test(word) || scope.hasColumn(word) || isLabel(word));
  const [condition, ...more] = parseExpressions(text, ",", { cuts: PLAIN_CUTS, isName }, unreadable);
  if (more.length > 0) unreadable('"," is out of place');
  const verdictAt = compileCondition(condition, scope);
  if (used.size === 0) unreadable("it names no column");
  return valuesOfRows(
    `--where "${text}"`,
    verdictAt,
    [...used],
    "Rule such rows out in it, as in x > 0 and log(x) > 1.",
  );
}

function isConstant(column: Column): boolean {
  const cells: ArrayLike<number> & Iterable<number> = numbersIn(column) ?? column.labels().codes;
  for (const cell of cells) if (cell !== cells[0]) return false;
  return true;
}

/** A level whose rows were all ruled out is no class with a count of 0. */
function withoutRuledOut(column: Column, whole: Column): Column {
  const { declared } = column;
  if (!declared) return column;
  const [before, after] = [whole, column].map((each) => new Set(each.labels().levels));
  return {
    ...column,
    declared: { ...declared, levels: declared.levels.filter((level) => after.has(level) || !before.has(level)) },
  };
}

export function applyWhere(source: Source, text: string): Prepared {
  const { data } = source;
  const used = new Set<Column>();
  const size = heightOf(data, "--where");
  const verdicts = judge(text, data, used);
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
  const kept = withRows(data, rows);
  const columns = kept.columns.map((column, c) => withoutRuledOut(column, data.columns[c]));
  return { ...kept, columns, aside: spent.length < data.columns.length ? spent : [] };
}
