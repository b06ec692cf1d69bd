import { UsageError } from "../../common/errors";
import { counted, quoted } from "../../common/format";
import { findColumn, heightOf, rowsOf, similarLabels } from "../../table/columns";
import type { Analysis } from "../analysis";
import type { Context } from "../context";
import type { Findings, Result } from "../result";
import { joinRows, type Part, runApart } from "./apart";
import { runOnce } from "./from-summaries";

const MOST_LEVELS = 1000;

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
  if (missing > 0) context.keep?.({ size: 0, unit: "row", leftOut: missing });
  const similar = similarLabels(column);
  if (similar) context.warn(similar.code, similar.message);
  return { name: column.name, levels, rows: rows.map((list) => Int32Array.from(list)) };
}

/** Runs the analysis on each level's rows and joins what it finds. `details.levels` has each level's own details. */
export function runBy(analysis: Analysis, context: Context, by: string): Findings & Pick<Result, "by" | "headlines"> {
  const { name, levels, rows } = splitRows(context, by);
  const others = context.data.columns.filter((column) => column.name !== name);
  context.account(`Read each of the ${counted(levels.length, "level")} of "${name}" apart.`);
  const parts = levels.map((level, k): Part => ({
    name: level,
    size: rows[k].length,
    changes: () => ({
      data: { ...context.data, columns: others.map((column) => ({ ...rowsOf(column, rows[k]), whole: column })) },
      keep: (sampled) => context.keep?.({ ...sampled, by: level }),
      draw: (figure) => context.draw({ ...figure, by: level }),
    }),
  }));
  const found = runApart(
    context,
    parts,
    (names) => `Where ${name} is ${quoted(names, "or")}`,
    (part) => runOnce(analysis, part),
  );
  const [{ findings: first }] = found;
  return {
    by: name,
    estimand: first.estimand,
    focus: first.focus,
    ...joinRows(
      found.map(({ name: level, findings }) => ({
        ...findings,
        rows: findings.rows.map((row) => ({ ...row, by: level })),
      })),
    ),
    headlines: found.flatMap(({ name: level, findings: { headline } }) => (headline ? { level, headline } : [])),
    tables: found.flatMap(({ name: level, findings: { tables = [] } }) =>
      tables.map((table) => ({ ...table, title: `${table.title}, where ${name} is ${level}` })),
    ),
    details: { levels: found.map(({ name: level, findings }) => ({ level, ...findings.details })) },
  };
}
