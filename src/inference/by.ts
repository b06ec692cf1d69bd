import { UsageError } from "../common/errors";
import { counted } from "../common/format";
import type { Severity, WarningCode } from "../common/remarks";
import { inParts } from "../engine/progress";
import { findColumn, heightOf, rowsOf, similarLabels } from "../frame/columns";
import type { Analysis } from "./analysis";
import type { Context } from "./context";
import type { Figure } from "./figures";
import type { Findings, Result } from "./result";
import { runOnce } from "./summaries";

const MOST_LEVELS = 1000;
/** For this many levels, the result says how their data were read. */
const MOST_ACCOUNTS = 4;

/** Each level's rows, in order of first appearance. */
function splitRows(context: Context, name: string): { name: string; levels: string[]; rows: Int32Array[] } {
  const column = findColumn(context.data, name);
  heightOf(context.data, "--by");
  const { codes, levels } = column.labels();
  if (levels.length > MOST_LEVELS || levels.length === 0) {
    throw new UsageError(
      `--by ${column.name} gives ${counted(levels.length, "level")}; the limit is 1 to ${MOST_LEVELS}. Name a column of groups.`,
    );
  }
  const rows = levels.map((): number[] => []);
  codes.forEach((code, row) => code >= 0 && rows[code].push(row));
  const missing = codes.filter((code) => code < 0).length;
  if (missing > 0)
    context.warn(
      "missing",
      `Left out ${counted(missing, "row")} with no label in "${column.name}". Fill them in to have them analysed.`,
    );
  const similar = similarLabels(column);
  if (similar) context.warn(similar.code, similar.message);
  return { name: column.name, levels, rows: rows.map((list) => Int32Array.from(list)) };
}

/** Runs the analysis on each level's rows and joins what it finds. `details.levels` has each level's own details. */
export function runBy(analysis: Analysis, context: Context, by: string): Findings & Pick<Result, "by"> {
  const { name, levels, rows } = splitRows(context, by);
  const others = context.data.columns.filter((column) => column.name !== name);
  context.account(`Read each of the ${counted(levels.length, "level")} of "${name}" apart.`);
  const warned = new Map<string, { code: WarningCode; severity?: Severity; levels: string[] }>();
  const found = inParts(
    levels,
    (_, k) => rows[k].length,
    (level, k) => {
      const part: Context = {
        ...context,
        data: { ...context.data, columns: others.map((column) => ({ ...rowsOf(column, rows[k]), whole: column })) },
        warn: (code, message, severity) =>
          void warned.set(message, { code, severity, levels: [...new Set(warned.get(message)?.levels).add(level)] }),
        account: (sentence) =>
          k < MOST_ACCOUNTS
            ? context.account(`Where ${name} is "${level}": ${sentence[0].toLowerCase()}${sentence.slice(1)}`)
            : undefined,
        draw: (figure: Figure) => context.draw({ ...figure, by: level }),
      };
      try {
        return runOnce(analysis, part);
      } catch (error) {
        throw error instanceof UsageError ? new UsageError(`Where ${name} is "${level}": ${error.message}`) : error;
      }
    },
  );
  for (const [message, { code, severity, levels: where }] of warned) {
    context.warn(
      code,
      where.length === levels.length ? message : `Where ${name} is ${where.join(" or ")}: ${message}`,
      severity,
    );
  }
  return {
    by: name,
    estimand: found[0].estimand,
    phrase: found[0].phrase,
    focus: found[0].focus,
    rows: found.flatMap((findings, k) => findings.rows.map((row) => ({ ...row, by: levels[k] }))),
    tables: found.flatMap(({ tables = [] }, k) =>
      tables.map((table) => ({ ...table, title: `${table.title}, where ${name} is ${levels[k]}` })),
    ),
    details: { levels: found.map(({ details }, k) => ({ level: levels[k], ...details })) },
  };
}
