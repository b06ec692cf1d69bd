/** Columns side by side under one name, as in Prism, which are one group's values. */
import { quoted } from "../../common/format";
import type { Guess } from "../../guess/guess";
import { type Cells, cellsIn } from "../cells/cells";
import { holdsNumbers } from "../cells/numbers";
import { TOP } from "./grid";
import { filledCells } from "./unnamed";

const isNumeric = (column: Cells): boolean => holdsNumbers(filledCells(column, TOP));

/** Each named column with the columns of numbers after it that repeat its name or have none. */
function runsOf(columns: readonly Cells[]): Cells[][] {
  const runs: Cells[][] = [];
  for (const column of columns) {
    const run = runs.at(-1);
    const continues = run?.[0].name && (column.name === "" || column.name === run[0].name);
    if (continues && (isNumeric(column) || filledCells(column, 1).length === 0) && isNumeric(run[0])) run.push(column);
    else runs.push([column]);
  }
  return runs;
}

/** Whether most rows have a second value. A few that do are likelier to be slips. */
function isRepeated([first, second]: readonly Cells[]): boolean {
  const filled = (cells: Cells): number => cellsIn(cells).filter((cell) => cell !== "").length;
  return 2 * filled(second) > filled(first);
}

interface Stacked {
  shape: "lists" | "table";
  columns: Cells[];
}

/** One column for each name, or undefined if the columns are not laid out so. A lone pair of one name may be a slip. */
export function guessReplicates(columns: readonly Cells[]): Guess<Stacked> | undefined {
  const runs = runsOf(columns);
  const from = runs.findIndex(({ length }) => length > 1);
  if (from < 0) return undefined;
  const groups = runs.slice(from).filter(([first]) => isNumeric(first));
  const stubs = runs.filter(([first], k) => k < from || !isNumeric(first)).flat();
  const several = groups.filter(({ length }) => length > 1);
  const names = groups.map(([{ name }]) => name);
  if ((several.length < 2 && several[0].length < 3) || new Set(names).size < names.length) return undefined;
  if (names.includes("") || !several.some(isRepeated)) return undefined;
  return {
    topic: "replicates",
    sureness: "sure",
    choice: stack(groups, stubs),
    finding: `The columns under ${quoted(several.map(([{ name }]) => name))} were taken as replicates, and put together under each name`,
    evidence: "they stand side by side with no names of their own",
    override: "To keep them apart, name each.",
  };
}

/** Each group's columns as one, beside the `stubs` that label the rows. */
function stack(groups: readonly Cells[][], stubs: readonly Cells[]): Stacked {
  const depth = Math.max(...groups.map(({ length }) => length));
  const cell = (group: readonly Cells[], place: number): ReturnType<Cells["at"]> =>
    group.at(place % depth)?.at(Math.floor(place / depth)) ?? "";
  const stacked = (first: Cells, places: readonly number[], at: Cells["at"]): Cells => ({
    ...first,
    length: places.length,
    at: (row) => at(places[row]),
    place: (row) => first.place(Math.floor(places[row] / depth)),
  });
  const places = Array.from({ length: depth * groups[0][0].length }, (_, place) => place);
  const used = places.filter((place) => groups.some((group) => cell(group, place) !== ""));
  if (stubs.length === 0) {
    const own = (group: Cells[]): number[] => used.filter((place) => cell(group, place) !== "");
    return {
      shape: "lists",
      columns: groups.map((group) => stacked(group[0], own(group), (place) => cell(group, place))),
    };
  }
  return {
    shape: "table",
    columns: [
      ...stubs.map((stub) => stacked(stub, used, (place) => stub.at(Math.floor(place / depth)))),
      ...groups.map((group) => stacked(group[0], used, (place) => cell(group, place))),
    ],
  };
}
