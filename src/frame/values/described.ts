/** The columns that are to be described, and the groups that they are described in. */
import { TooFewCases, UsageError } from "../../common/errors";
import { counted, formatCount, quoted } from "../../common/format";
import type { Remarks } from "../../common/remarks";
import { settle } from "../../guess/guess";
import { namesRows, profileOf } from "../../guess/profile";
import { sum } from "../../math/moments";
import { isBeyondLimit, isWord } from "../../read/cells/numbers";
import { heightOf, numbersIn, similarLabels } from "../../table/columns";
import type { Column } from "../../table/dataset";
import { holdsDates } from "../../table/expression/dates";
import { inFormula } from "../../table/expression/syntax";
import { guessUnfilled } from "../prepare/fill";
import { freeColumns, predictorsOf, rolesOf } from "../roles";
import type { Source } from "../source";
import type { Factor } from "../variables";
import { type Grouping, guessMeasured } from "./grouping";
import { chooseGrouping } from "./groups";

const MOST_GROUPS = 1000;

/** Columns of any kind, each with its own missing values, in the cells of any factors. */
export interface Described {
  columns: Column[];
  /** Those of them that are counted, and not measured. */
  labels: Set<Column>;
  factors: Factor[];
  /** For each combination of the factors' levels, with the last changing fastest: its levels and its rows. */
  cells: { levels: string[]; rows: Int32Array }[];
}

/** Times and quantities are measurements, unless they recur as the labels of groups do. */
export function isMeasured(column: Column): boolean {
  // A few numbers beside a word, as 4, 6 and rotary, are labels.
  if (column.kind === "numbers")
    return (
      numbersIn(column) !== undefined ||
      !profileOf(column).recurs(5) ||
      column.labels().levels.some((label) => isWord(label) && isBeyondLimit(label))
    );
  return column.unit?.() !== undefined && !profileOf(column).recurs(3);
}

/** Beside `fewest` other columns or more, dates that seldom recur get their range in place of a row each. */
function withoutDates(remarks: Remarks, columns: Column[], fewest: number): Column[] {
  const dates = columns.filter((column) => holdsDates(column) && !profileOf(column).recurs(3));
  if (columns.length - dates.length < fewest) return columns;
  for (const column of dates) {
    const days = column.labels().levels.toSorted();
    remarks.note(`The dates in "${column.name}" run from ${days[0]} to ${days.at(-1)}.`);
  }
  return columns.filter((column) => !dates.includes(column));
}

function cellsOf(factors: readonly Factor[], size: number): Described["cells"] {
  const count = factors.reduce((product, { levels }) => product * levels.length, 1);
  if (count > MOST_GROUPS)
    throw new UsageError(
      `${counted(count, "group")} are past the limit of ${formatCount(MOST_GROUPS)}. Put fewer labels after the ~.`,
    );
  const all = factors.reduce<string[][]>(
    (so, { levels }) => so.flatMap((cell) => levels.map((level) => [...cell, level])),
    [[]],
  );
  const codes = new Int32Array(size);
  for (const { codes: own, levels } of factors)
    for (let row = 0; row < size; row++)
      codes[row] = own[row] < 0 || codes[row] < 0 ? -1 : codes[row] * levels.length + own[row];
  const sizes = all.map(() => 0);
  for (const code of codes) if (code >= 0) sizes[code]++;
  const cells = all.map((levels, cell) => ({ levels, rows: new Int32Array(sizes[cell]) }));
  for (let row = size - 1; row >= 0; row--) if (codes[row] >= 0) cells[codes[row]].rows[--sizes[codes[row]]] = row;
  return cells;
}

function inCells(
  source: Source,
  columns: Column[],
  predictors: readonly Column[],
  asLabels: readonly Column[],
): Described {
  const size =
    predictors.length > 0 ? heightOf({ ...source.data, columns: [...predictors, ...columns] }, "describe") : 0;
  for (const column of predictors) {
    if (!asLabels.includes(column))
      settle(source, guessMeasured(column, `make bands of it with cut(${inFormula(column.name)}, …)`));
    settle(source, guessUnfilled(column));
  }
  const labels = new Set(columns.filter((column) => asLabels.includes(column) || !isMeasured(column)));
  for (const similar of [...predictors, ...labels].map(similarLabels))
    if (similar) source.warn(similar.code, similar.message);
  const factors = predictors.map((column) => ({ name: column.name, ...column.labels() }));
  const cells = cellsOf(factors, size);
  const lost = size - sum(cells.map(({ rows }) => rows.length));
  if (size > 0 && lost === size) throw new TooFewCases("No row has a label of its group.", "Check the formula.");
  if (lost > 0)
    source.warn(
      "missing",
      `Left out ${counted(lost, "row")} of ${formatCount(size)} with no label in ${quoted(
        predictors.map(({ name }) => name),
        "or",
      )}. Fill them in to have them described.`,
      "warning",
    );
  return { columns, labels, factors, cells };
}

/** Samples of one measurement are a `Grouping`, and anything else is `Described`. */
export function chooseDescribed(source: Source): Grouping | Described {
  const roles = rolesOf({ ...source, note: () => undefined }, { labels: true });
  if (roles) {
    const predictors = predictorsOf(roles);
    // Ratings in an order are counted, unless numeric() asks for their scores.
    const counts = roles.responses.filter(
      (column) =>
        !roles.covariates.includes(column) &&
        (!isMeasured(column) || roles.factors.includes(column)) &&
        !column.inSeconds?.(),
    );
    const areSamples =
      counts.length === 0 && (predictors.length === 0 || predictors.length + roles.responses.length === 2);
    const advice = {
      forSeveral: "",
      forMeasurement: ({ name }: Column) => `make bands of it with cut(${inFormula(name)}, …)`,
    };
    if (areSamples) return chooseGrouping(source, advice);
    const described = inCells(source, withoutDates(source, roles.responses, 1), predictors, roles.factors);
    return { ...described, labels: new Set(counts) };
  }
  const free = withoutDates(source, freeColumns(source), 2);
  const measured = free.filter(isMeasured);
  const labels = free.filter(
    (column) => !measured.includes(column) && !column.inSeconds?.() && (free.length === 1 || !namesRows(column)),
  );
  const isOneByGroup = measured.length === 1 && labels.length === 1 && measured[0].length === labels[0].length;
  if (isOneByGroup || (labels.length === 0 && (measured.length < 2 || source.data.shape === "lists")))
    return chooseGrouping(source);
  const unused = free.filter((column) => !measured.includes(column) && !labels.includes(column));
  if (unused.length > 0)
    source.note(`${quoted(unused.map(({ name }) => name))} only names the rows, and was not described.`);
  return labels.length === 0
    ? { columns: measured }
    : inCells(
        source,
        free.filter((column) => !unused.includes(column)),
        [],
        [],
      );
}
