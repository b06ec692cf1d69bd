/** Which outcome is the event. In tallied data the order of appearance is an accident of sorting. */
import { settle } from "../../guess/guess";
import { saysYesOrNo } from "../../guess/vocabulary";
import { sum } from "../../math/moments";
import { quote } from "../../options/option";
import { findName } from "../../table/names";
import type { Source } from "../source";
import { type CountTable, transposed } from "./margins";

/** With this column first, and the others as one. */
function withFirst(table: CountTable, first: number): CountTable {
  const { columnLabels, counts } = table;
  const other = columnLabels.length === 2 ? columnLabels[1 - first] : `not ${columnLabels[first]}`;
  return {
    ...table,
    columnLabels: [columnLabels[first], other],
    counts: counts.map((row) => [row[first], sum(row) - row[first]]),
  };
}

/** The column that says yes, beside one that says no. */
function saysYes({ columnLabels }: CountTable): number | undefined {
  const said = columnLabels.map(saysYesOrNo);
  return said.length === 2 ? [0, 1].find((c) => said[c] === true && said[1 - c] === false) : undefined;
}

/** With the event in the first column: the one that `--event` names or, among tallied labels, the one that says yes. */
export function eventFirst(
  source: Source,
  table: CountTable,
  event = source.options.event,
  role = "the event",
): CountTable {
  const { columnLabels, tallied } = table;
  const yes = saysYes(table);
  if (columnLabels.length < 2) return table;
  if (event !== undefined) return withFirst(table, findName(columnLabels, event, "outcome"));
  if (columnLabels.length > 2) return table;
  if (tallied && yes !== undefined) return withFirst(table, yes);
  if (tallied || yes === 1) {
    const isDeclared = tallied?.declared?.get(tallied.names.at(-1)!)?.levels[0] === columnLabels[0];
    const where = isDeclared ? "of the declared levels" : "in the data, which may be chance";
    settle(source, {
      topic: "event",
      sureness: isDeclared && source.options.order ? "sure" : "doubtful",
      finding: `"${columnLabels[0]}" was taken as ${role}`,
      evidence: tallied ? `it comes first ${where}` : "it stands first, though the labels suggest the other",
      override: `If that is not meant, add --event ${quote(columnLabels[1])}.`,
    });
  }
  return table;
}

/**
 * The same for the rows too, which are the truth where the columns are a test. `--event` names a positive test, or
 * having the condition, or both with a comma between them.
 */
export function positivesFirst(source: Source, table: CountTable): CountTable {
  const { rowLabels, columnLabels } = table;
  const all = [...new Set([...columnLabels, ...rowLabels])];
  const { event } = source.options;
  const typed = event === undefined ? [] : all.includes(event) ? [event] : event.split(",");
  const named = typed.map((label) => all[findName(all, label.trim(), "label")]);
  const [inRows, inColumns] = [rowLabels, columnLabels].map((labels) => labels.find((label) => named.includes(label)));
  const bare = { ...source, options: {} };
  const turned = transposed(eventFirst(bare, transposed(table), inRows, "having the condition"));
  const same =
    columnLabels.includes(turned.rowLabels[0]) && (table.tallied ?? inRows) ? turned.rowLabels[0] : undefined;
  if (!table.tallied && !inColumns && !same && columnLabels[1] === rowLabels[0] && columnLabels[0] === rowLabels[1])
    source.warn(
      "order",
      `The rows and the columns have the same labels in opposite orders. To put one first in both, add --event ${quote(rowLabels[0])}.`,
    );
  return eventFirst(bare, turned, inColumns ?? same, "a positive test");
}

/** For a trend: with the outcomes as the columns, and first the one that `--event` names or that says yes. */
export function outcomesOfTrend(source: Source, table: CountTable): CountTable {
  const { event } = source.options;
  if (event !== undefined) {
    const isRow = table.rowLabels.includes(event) && !table.columnLabels.includes(event);
    return eventFirst(source, isRow ? transposed(table) : table);
  }
  const yes = table.tallied && saysYes(table);
  return yes === undefined ? table : withFirst(table, yes);
}
