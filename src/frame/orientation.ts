/** Which label of a pair is the event. In tallied data the order of appearance is an accident of sorting. */
import { loosely } from "../data/names";
import { type CountTable, transposed } from "./totals";

const YES = /^(1|y|yes|true|t|\+|pos|positive|present)$/;
const NO = /^(0|n|no|false|f|-|neg|negative|absent)$/;

function swapped(table: CountTable): CountTable {
  return {
    ...table,
    columnLabels: [...table.columnLabels].reverse(),
    counts: table.counts.map((row) => [...row].reverse()),
  };
}

/** With the column that says yes before the one that says no. */
export function eventFirst(table: CountTable): CountTable {
  const [first, second] = table.columnLabels.map(loosely);
  return NO.test(first) && YES.test(second) ? swapped(table) : table;
}

/** The same for the rows too; and where rows and columns have the same labels, in the same order. */
export function positivesFirst(table: CountTable): CountTable {
  const turned = eventFirst(transposed(eventFirst(transposed(table))));
  return turned.rowLabels[0] === turned.columnLabels[1] && turned.rowLabels[1] === turned.columnLabels[0]
    ? swapped(turned)
    : turned;
}
