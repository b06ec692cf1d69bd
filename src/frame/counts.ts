/** Counts, from a table of them or by tallying labels. */
import { UsageError } from "../common/errors";
import { counted, formatCount, quoted } from "../common/format";
import { LIMITS } from "../common/limits";
import type { Column, Labels } from "../data/dataset";
import { loosely } from "../data/names";
import { sum } from "../math/moments";
import { readCases } from "./cases";
import { inFormula } from "./formula";
import { freeColumns, namesCodes, predictorsOf, rolesOf } from "./roles";
import type { Source } from "./source";
import { type CountTable, withoutTotals, withRestForTotal } from "./totals";

const MOST_CELLS = 100_000;
const NAMES_OF_COUNTS = /^(obs|observed.*|counts?|n|freq|frequency|number)$/;

const numbered = (what: string, length: number): string[] => Array.from({ length }, (_, k) => `${what} ${k + 1}`);

/** NaN stays, since a blank may turn out to be in the corner of the totals. */
function countsIn(column: Column): number[] {
  if (column.inPercent?.()) {
    throw new UsageError(
      `The values from ${column.place(0)} on are percentages, which do not say how many cases there were. Give the counts themselves.`,
    );
  }
  const counts = Array.from(column.numbers());
  const bad = counts.findIndex((count) => !Number.isNaN(count) && !(Number.isInteger(count) && count >= 0));
  if (bad >= 0)
    throw new UsageError(
      `${counts[bad]} (${column.place(bad)}) is not a count. Give whole numbers of 0 or more, not shares or percentages.`,
    );
  return counts;
}

function checkCells(cells: number): void {
  if (cells > MOST_CELLS)
    throw new UsageError(
      `A table of ${counted(cells, "cell")} is past the limit of ${formatCount(MOST_CELLS)}. Check that the columns are labels or counts, not measurements.`,
    );
}

function finished(source: Source, given: CountTable): CountTable {
  checkCells(given.rowLabels.length * given.columnLabels.length);
  const table = withoutTotals(source, given);
  table.counts.forEach((row, r) => {
    const gap = row.findIndex(Number.isNaN);
    if (gap >= 0)
      throw new UsageError(
        `The count for "${table.rowLabels[r]}"${row.length > 1 ? ` and "${table.columnLabels[gap]}"` : ""} is missing. Fill it in, with 0 if there were none.`,
      );
  });
  if (sum(table.counts.flat()) > LIMITS.count)
    throw new UsageError(
      `The counts add up to more than the limit of ${formatCount(LIMITS.count)}. Check their units.`,
    );
  return table;
}

/** A label that one level of `--by` lacks has a count of 0 there. */
function withAllLevels({ codes, levels }: Labels, { whole }: Column): Labels {
  const all = whole?.labels().levels;
  if (!all) return { codes, levels };
  const places = levels.map((level) => all.indexOf(level));
  return { codes: codes.map((code) => places[code]), levels: all };
}

/** One row for each level of the first column and one column for each of the second, adding `weights` or else 1 for each case. */
function tallied(source: Source, labels: readonly Column[], weights?: Column): CountTable {
  if (weights) {
    const gap = countsIn(weights).findIndex(Number.isNaN);
    if (gap >= 0)
      throw new UsageError(`The count at ${weights.place(gap)} is missing. Fill it in, with 0 if there were none.`);
  }
  const { factors, variables, size } = readCases(
    { ...source, data: { ...source.data, shape: "lists" } },
    weights ? [weights] : [],
    labels,
  );
  const [rows, ...others] = factors.map((factor, k) => withAllLevels(factor, labels[k]));
  const columns = others.at(0);
  checkCells(rows.levels.length * (columns?.levels.length ?? 1));
  const counts = rows.levels.map(() => Array<number>(columns?.levels.length ?? 1).fill(0));
  for (let i = 0; i < size; i++) counts[rows.codes[i]][columns?.codes[i] ?? 0] += weights ? variables[0].values[i] : 1;
  const table = { rowLabels: rows.levels, columnLabels: columns?.levels ?? ["count"], counts };
  return { ...(weights ? finished(source, table) : table), tallied: true };
}

function fromLists(source: Source, lists: readonly Column[]): CountTable {
  const { lineLength, headings } = source.data;
  let counts = lists.map(countsIn);
  if (lineLength)
    counts = Array.from({ length: counts[0].length / lineLength }, (_, r) =>
      counts[0].slice(r * lineLength, (r + 1) * lineLength),
    );
  const uneven = counts.findIndex(({ length }) => length !== counts[0].length);
  if (uneven >= 0) {
    throw new UsageError(
      `"${lists[0].name}" has ${counted(counts[0].length, "count")} but "${lists[uneven].name}" has ${counts[uneven].length}. Give every row a count for each column, with 0 for none.`,
    );
  }
  const rowLabels = lineLength ? numbered("row", counts.length) : lists.map(({ name }) => name);
  return finished(source, {
    rowLabels,
    columnLabels: [...(headings ?? numbered("column", counts[0].length))],
    counts,
  });
}

function fromColumns(source: Source, columns: readonly Column[], names: Column | undefined): CountTable {
  const cells = columns.map(countsIn);
  const labels = names?.labels();
  const rowLabels = numbered("row", columns[0].length).map(
    (fallback, r) => labels?.levels[labels.codes[r]]?.replace(/:$/, "") ?? fallback,
  );
  const counts = rowLabels.map((_, r) => cells.map((column) => column[r]));
  return finished(
    source,
    withRestForTotal(source, { rowLabels, columnLabels: columns.map(({ name }) => name), counts }),
  );
}

function isBinary(part: Column): boolean {
  const column = part.whole ?? part;
  return column.length > 2 && column.numbers().every((value) => value === 0 || value === 1 || Number.isNaN(value));
}

/** Many numbers with few different values are likelier to be one code for each case than counts. */
function looksRaw(column: Column, fewest: number): boolean {
  return (
    column.length >= fewest &&
    !NAMES_OF_COUNTS.test(loosely(column.name)) &&
    3 * new Set(column.numbers()).size <= column.length
  );
}

/** A first column of doses or years would be added in with the counts beside it. */
function checkFirstIsCounts([first, ...rest]: readonly Column[]): void {
  const values = first.numbers();
  const even =
    values.length > 2 &&
    values[1] > values[0] &&
    values.every((value, k) => value === values[0] + k * (values[1] - values[0]));
  if (rest.length < 2 || !(even || namesCodes(first))) return;
  const counts = rest.map(({ name }) => inFormula(name)).join(" + ");
  const name = inFormula(first.name);
  throw new UsageError(
    `"${first.name}" may be the rows' labels and not counts. Say which with a formula: ${counts} ~ ${name} if it is labels, or ${name} + ${counts} if it is counts.`,
  );
}

function sortOut(source: Source, except?: Column): { labels: Column[]; numbers: Column[]; given: boolean } {
  const roles = rolesOf(source);
  const columns = (roles?.responses ?? freeColumns(source)).filter((column) => column !== except);
  const labels = columns.filter((column) => column.kind === "labels" || roles?.factors.includes(column));
  return {
    labels: [...(roles ? predictorsOf(roles) : []), ...labels],
    numbers: columns.filter((column) => !labels.includes(column)),
    given: roles !== undefined,
  };
}

export function countTable(source: Source): CountTable {
  const { data } = source;
  const { labels, numbers, given } = sortOut(source);
  if (labels.length === 2 && numbers.length <= 1) return tallied(source, labels, numbers.at(0));
  // In outcome ~ group, the outcome is labels even if they look like numbers.
  if (given && labels.length === 1 && numbers.length === 1) return tallied(source, [...labels, ...numbers]);
  const all = [...labels, ...numbers];
  const raw =
    !given &&
    all.length === 2 &&
    numbers.every(
      (column) =>
        looksRaw(column, data.shape === "lists" || data.fromArrays ? 24 : 9) ||
        (data.shape === "table" && isBinary(column)),
    );
  if (labels.length === 0 && !raw && (data.shape === "lists" || data.fromArrays)) return fromLists(source, numbers);
  if (labels.length === 0 && !given && !data.columns[0].isIndex) checkFirstIsCounts(numbers);
  if (labels.length <= 1 && numbers.length > 1 && !raw)
    return fromColumns(source, numbers, labels.at(0) ?? data.columns.find(({ isIndex }) => isIndex));
  const [first, second = first] = all.map(({ name }) => inFormula(name || "outcome"));
  throw new UsageError(
    `It is not clear how ${quoted(all.map(({ name }) => name || "the list"))} make a table of counts. Give a list of counts for each row or, with a row for each case, a formula such as ${second} ~ ${first}.${raw ? ` If they are counts, write ${first} + ${second}.` : ""}`,
  );
}

/** `named` is false where the classes have only their places for names. */
export function countList(source: Source, except?: Column): { labels: string[]; counts: number[]; named: boolean } {
  const { data } = source;
  const { labels, numbers, given } = sortOut(source, except);
  const listOf = ({ rowLabels, counts }: CountTable, named = true): ReturnType<typeof countList> => ({
    labels: rowLabels,
    counts: counts.flat(),
    named,
  });
  const column = (rowLabels: string[], counts: number[]): CountTable =>
    finished(source, { rowLabels, columnLabels: ["count"], counts: counts.map((count) => [count]) });
  if (labels.length === 1 && numbers.length <= 1) return listOf(tallied(source, labels, numbers.at(0)));
  if (labels.length === 0 && numbers.length > 1 && numbers.every(({ length }) => length === 1))
    return listOf(
      column(
        numbers.map(({ name }) => name),
        numbers.flatMap(countsIn),
      ),
    );
  const weights = numbers.find(({ name }) => NAMES_OF_COUNTS.test(loosely(name)));
  if (labels.length === 0 && numbers.length === 2 && weights)
    return listOf(
      tallied(
        source,
        numbers.filter((other) => other !== weights),
        weights,
      ),
    );
  if (labels.length === 0 && numbers.length === 1) {
    const [only] = numbers;
    if (!weights && isBinary(only)) {
      source.note("The 0s and 1s were taken as one outcome for each case, and tallied with 1 first.");
      const { rowLabels, counts } = tallied(source, [only]);
      return {
        labels: ["1", "0"],
        counts: [1, 0].map((value) => sum(counts.filter((_, r) => Number(rowLabels[r]) === value).flat())),
        named: true,
      };
    }
    if (!given && looksRaw(only, 24)) {
      throw new UsageError(
        `The ${counted(only.length, "value")} could be counts, or one outcome for each case. Label them observed: if they are counts, or tally them with the formula factor(${inFormula(only.name || "NAME")}).`,
      );
    }
    const names =
      data.columns.find((other) => other.isIndex && other.kind === "labels")?.labels().levels ?? data.headings;
    return listOf(column([...(names ?? numbered("class", only.length))], countsIn(only)), names !== undefined);
  }
  throw new UsageError(
    `It is not clear which counts ${quoted([...labels, ...numbers].map(({ name }) => name))} give. Give one count for each label, as in heads: 15; or lists named observed and expected; or pick a column with a formula.`,
  );
}
