/** Keeps the rows that meet `--where`. */
import { UsageError } from "../../common/errors";
import { counted, formatCount } from "../../common/format";
import { sequence } from "../../engine/random/generator";
import { heightOf, numbersIn, rowsOf, withRows } from "../../table/columns";
import type { Column } from "../../table/dataset";
import { mentionGaps, parseOver, TableScope } from "../../table/derive";
import { Evaluator } from "../../table/expression/evaluate";
import type { Prepared, Source } from "../source";
import { checkNotCounted } from "./counted";

/** For each row: 1 if it meets the condition, 0 if not, and NaN if a missing value leaves that open. */
function judge(source: Source, text: string, size: number): { verdicts: Float64Array; used: Set<Column> } {
  const unreadable = (cause: string): never => {
    throw new UsageError(
      `Cannot read --where "${text}": ${cause}. Write it as --where "dose >= 1 and feed in (casein, 'not fed')", with backticks around a column's name that has signs in it.`,
    );
  };
  const scope = new TableScope(source.data, {
    fail(cause) {
      throw new UsageError(`In --where, ${cause}.`);
    },
    fix: "Rule such rows out in it, as in x > 0 and log(x) > 1.",
  });
  const verdictAt = new Evaluator(scope).condition(parseOver(source.data, text, unreadable));
  if (scope.used.size === 0) unreadable("it names no column");
  const verdicts = scope.values(`--where "${text}"`, verdictAt, size);
  mentionGaps(source, scope);
  checkNotCounted(source, scope, "--where");
  return { verdicts, used: scope.used };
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
  const size = heightOf(data, "--where");
  const { verdicts, used } = judge(source, text, size);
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
  return { ...kept, columns, aside: [...(data.aside ?? []), ...(spent.length < data.columns.length ? spent : [])] };
}
