import { UsageError } from "../../common/errors";
import { counted, quoted } from "../../common/format";
import type { Remarks } from "../../common/remarks";
import { pickedColumns } from "../../frame/roles";
import { defineAnalysis } from "../../inference/analysis";
import { sum } from "../../math/moments";
import { seed } from "../../options/shared";
import { listsHeadline, tableHeadline } from "../../report/wording/headlines";
import { similarLabels } from "../../table/columns";
import type { Column } from "../../table/dataset";

/** Each column by name. A missing number is NaN, and a missing label is "". */
// eslint-disable-next-line @typescript-eslint/no-explicit-any -- which columns are numbers is known only once the data are read
export type Columns = Record<string, any[]>;

const SHOWN = 10;

/** A column that cannot be read as numbers is kept as it was written, with the reason. */
function contents(remarks: Remarks, column: Column): { kind: string; cells: (number | string)[] } {
  try {
    if (column.kind === "numbers") return { kind: "numbers", cells: Array.from(column.numbers()) };
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    remarks.warn("not-numbers", error.message);
  }
  const similar = similarLabels(column);
  if (similar) remarks.warn(similar.code, similar.message);
  const { codes, levels } = column.labels();
  return { kind: counted(levels.length, "label"), cells: Array.from(codes, (code) => levels[code] ?? "") };
}

export const read = defineAnalysis({
  name: "read",
  summary: "How were the data understood? --out binds them, as a record of arrays.",
  data: { need: "required", forms: "It takes data in any form. A formula such as a + b picks columns." },
  example: "%%resample read --out trial\ngroup;score\nplacebo;5,4\nplacebo;5,1\ndrug;7,3\ndrug;NA",
  afterwards: {
    text: "`--derive` adds columns to what is bound, and `--save FILE.csv` writes it. A TypeScript cell can change it too, and later cells take it with `--data trial`:",
    code: "trial.logScore = trial.score.map(Math.log);\ntrial.group = trial.group.map((label) => label.toUpperCase());",
  },
  options: { seed },
  run(context) {
    const isTable = context.data.shape === "table";
    const columns = (pickedColumns(context) ?? context.data.columns).map((column) => ({
      name: column.name || "values",
      isIndex: column.isIndex,
      ...contents(context, column),
    }));
    const isMissing = (cell: number | string): boolean => cell === "" || Number.isNaN(cell);
    const summary = columns.map(({ name, kind, cells, isIndex }) => ({
      name,
      kind: isIndex ? "row names" : kind,
      count: cells.length,
      missing: cells.filter(isMissing).length,
    }));
    const height = summary.reduce((most, { count }) => Math.max(most, count), 0);
    context.account(
      `Read ${quoted(columns.map(({ name }) => name))} as ${isTable ? "the columns of a table" : "lists"}.`,
    );
    const shown = columns.slice(0, SHOWN);
    const first = Array.from({ length: Math.min(height, SHOWN) }, (_, row) =>
      shown.map(({ cells }) => (row >= cells.length ? null : isMissing(cells[row]) ? "NA" : cells[row])),
    );

    const kept = columns.filter(({ isIndex, kind }) => !isIndex || kind !== "numbers");
    const data: Columns = Object.fromEntries(kept.map(({ name, cells }) => [name, cells]));
    const decisions = [...(context.data.decisions ?? []), ...(context.decisions ?? [])];
    // The data stay out of the notebook's copy of the result.
    const details = Object.defineProperty({ shape: context.data.shape, columns: summary, decisions, data }, "data", {
      enumerable: false,
    });
    return {
      rows: [],
      headline: isTable
        ? tableHeadline(height, columns.length)
        : listsHeadline(columns.length, sum(summary.map(({ count }) => count))),
      tables: [
        {
          title: isTable ? "Columns" : "Lists",
          columns: ["name", "holds", "count", "missing"],
          rows: summary.map(({ name, kind, count, missing }) => [name, kind, count, missing]),
        },
        {
          title: height > SHOWN || columns.length > SHOWN ? "The first of the data" : "The data",
          columns: shown.map(({ name }) => name),
          rows: first,
          verbatim: true,
        },
        ...(decisions.length > 0
          ? [
              {
                title: "Decisions",
                columns: ["decision", "evidence", "to override"],
                rows: decisions.map(({ finding, evidence, override }) => [finding, evidence, override ?? null]),
              },
            ]
          : []),
      ],
      details,
    };
  },
});
