/** A square table of pairs: its rows are the first label of each pair, and its columns the second. */
import { UsageError } from "../../common/errors";
import { counted, listed, quoted } from "../../common/format";
import { settle } from "../../guess/guess";
import { profileOf } from "../../guess/profile";
import { saysYesOrNo, wordsIn } from "../../guess/vocabulary";
import { sum } from "../../math/moments";
import { type Counts, marginsOf } from "../../math/tables";
import type { Column } from "../../table/dataset";
import { findName } from "../../table/names";
import { sayRead } from "../account";
import { rankIn } from "../prepare/level-order";
import { freeColumns, rolesOf } from "../roles";
import type { Source } from "../source";
import { eventFirst } from "./event";
import { type CountTable, transposed } from "./margins";
import { countTable, tallied } from "./read-counts";

export interface Changes extends Counts {
  labels: string[];
  /** What the first and the second are called, if the data say. */
  sides?: string[];
}

/** Whether some row's label is more like another column's than its own, as "before yes" is like "after yes". */
function isCrossed(rowLabels: readonly string[], columnLabels: readonly string[]): boolean {
  const likeness = (one: string, other: string): number =>
    wordsIn(one).filter((word) => wordsIn(other).includes(word)).length +
    Number(saysYesOrNo(one) !== undefined && saysYesOrNo(one) === saysYesOrNo(other));
  return rowLabels.some((row, k) =>
    columnLabels.some((column) => likeness(row, column) > likeness(row, columnLabels[k])),
  );
}

/** With the same labels down and across, in the same order. Tallied labels are matched by name, and may be missing on one side. */
export function squared(source: Source, table: CountTable): CountTable {
  const { rowLabels, counts, tallied } = table;
  // Headings are often written with capitals that the rows' names lack.
  const columnLabels = tallied
    ? table.columnLabels
    : table.columnLabels.map((label) => rowLabels[rankIn(rowLabels)(label)] ?? label);
  const labels = [...new Set([...rowLabels, ...columnLabels])];
  const shared = rowLabels.filter((label) => columnLabels.includes(label)).length;
  if (shared === labels.length || (tallied && (shared > 0 || labels.length === 2))) {
    const at = (row: string, column: string): number =>
      counts[rowLabels.indexOf(row)]?.[columnLabels.indexOf(column)] ?? 0;
    return {
      rowLabels: labels,
      columnLabels: labels,
      counts: labels.map((row) => labels.map((column) => at(row, column))),
      tallied,
    };
  }
  if (tallied)
    throw new UsageError(
      `"${tallied.names[0]}" has ${quoted(rowLabels)} but "${tallied.names[1]}" has ${quoted(columnLabels)}, so no pair can be seen to stay the same. Use the same labels in both, or use chi-squared.`,
    );
  if (rowLabels.length !== columnLabels.length)
    throw new UsageError(
      `${source.analysis} takes a square table, but the data have ${counted(rowLabels.length, "row")} and ${counted(columnLabels.length, "column")}. Give every outcome a row and a column, in the same order.`,
    );
  if (!columnLabels[0].startsWith("column "))
    settle(source, {
      topic: "order",
      sureness: isCrossed(rowLabels, columnLabels) ? "doubtful" : "sure",
      finding: `The columns were matched to the rows by their order: ${listed(
        rowLabels.map((label, k) => `"${columnLabels[k]}" with "${label}"`),
        "and",
        4,
      )}`,
      evidence: "their labels differ",
      override: "To match them otherwise, spell them alike.",
    });
  return { ...table, columnLabels: rowLabels };
}

/** Two long columns of a few numbers make no square table, so they are a code for each member of each pair. */
export function tableOfPairs(source: Source): CountTable {
  const roles = rolesOf(source);
  const columns = roles?.responses ?? freeColumns(source);
  const isCodes = (column: Column): boolean =>
    column.kind === "numbers" && column.length > 2 && profileOf(column).recurs(2);
  const isRaw = !roles?.terms && source.data.counts === undefined && columns.length === 2 && columns.every(isCodes);
  const table = isRaw ? tallied(source, columns) : countTable(source);
  const { reference } = source.options;
  if (!table.tallied) source.forbid(["reference"], "a table of counts does not name its two sides. Leave it out");
  const isSecond = table.tallied && reference !== undefined && findName(table.tallied.names, reference, "column") === 1;
  // The event stays the same, whichever side is the reference.
  return isSecond ? transposed(squared(source, table)) : table;
}

/** Of two outcomes, the event comes first. `--event` may also set one of several against the rest. */
export function readChanges(source: Source, given: CountTable): Changes {
  let table = squared(source, given);
  if (table.rowLabels.length < 2)
    throw new UsageError(
      `Every label is "${table.rowLabels[0]}", so nothing changed and there is nothing to compare. Check the data.`,
    );
  const across = eventFirst(source, table);
  if (across !== table) table = transposed(eventFirst(source, transposed(across), across.columnLabels[0]));
  const { rowLabels: labels, tallied } = table;
  const counts = table.counts.flat();
  if (sum(counts) === 0) throw new UsageError("Every count is 0, so there is nothing to compare. Check the data.");
  const sides = tallied
    ? `"${tallied.names[0]}" first and "${tallied.names[1]}" second`
    : "the rows first and the columns second";
  sayRead(source, tallied ?? {}, `${counted(sum(counts), "pair")} of the labels ${quoted(labels)}, with ${sides}`, {
    size: sum(counts),
    unit: "pair",
    groups: () =>
      (["rows", "columns"] as const).map((side, k) => ({
        label: tallied?.names[k] ?? ["the first time", "the second time"][k],
        n: sum(counts),
        counts: marginsOf(counts, labels.length)[side].map((count, place) => ({ label: labels[place], count })),
      })),
  });
  return { labels, counts, width: labels.length, sides: tallied?.names };
}
