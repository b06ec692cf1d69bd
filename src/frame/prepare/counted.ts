/** Tables in which each row stands for several cases. */
import { UsageError } from "../../common/errors";
import { formatCount } from "../../common/format";
import { LIMITS } from "../../common/limits";
import { sum } from "../../math/moments";
import { combineLabels, numbersIn, withRows } from "../../table/columns";
import type { Column, Dataset } from "../../table/dataset";
import { inFormula } from "../../table/expression/syntax";
import { loosely } from "../../table/names";
import { ANY_FORMULA, freeColumns, namesCodes, predictorsOf, rolesOf } from "../roles";
import type { Source } from "../source";

export function namesCounts({ name }: Column): boolean {
  return /^(obs|observed.*|counts?|n|freq|frequency|number)$/.test(loosely(name));
}

/** Whether a column holds only whole numbers of 0 or more, or blanks. */
export function isCounts(column: Column): boolean {
  return (
    !column.inPercent?.() &&
    numbersIn(column)?.every((value) => Number.isNaN(value) || (Number.isInteger(value) && value >= 0)) === true
  );
}

/** NaN stays, since a blank may turn out to be in the corner of the totals. */
export function countsIn(column: Column): number[] {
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

/** As `countsIn`, for a column in which every row needs one. */
export function weightsIn(column: Column): number[] {
  const counts = countsIn(column);
  const gap = counts.findIndex(Number.isNaN);
  if (gap >= 0)
    throw new UsageError(`The count at ${column.place(gap)} is missing. Fill it in, with 0 if there were none.`);
  return counts;
}

/** How many different rows these columns have. */
function combinations(columns: readonly Column[]): number {
  const labels = columns
    .map((column) => column.labels())
    .map(({ codes, levels }) => ({ codes: codes.map((code) => code + 1), levels: ["", ...levels] }));
  return labels.length === 0 ? 1 : new Set(combineLabels(labels).codes).size;
}

/**
 * Whether the table has one row for each combination of these `keys`, as a tally has. Raw cases repeat some, unless the
 * other keys alone tell them apart, or the responses are measurements that hardly recur.
 */
function isTally(keys: readonly Column[], responses: readonly Column[]): boolean {
  const size = keys[0].length;
  const others = keys.filter((key) => !responses.includes(key));
  const groups = combinations(others);
  return groups < size && combinations(keys) === size && size >= 0.6 * groups * combinations(responses);
}

/** The column of whole numbers that is named as counts are, or else the only column left. */
function candidateAmong(unused: readonly Column[], ofCounts: boolean): Column | undefined {
  const whole = unused.filter((column) => (ofCounts || namesCounts(column)) && !namesCodes(column) && isCounts(column));
  return whole.find(namesCounts) ?? (unused.length === 1 ? whole.at(0) : undefined);
}

/** Whether the rows are a tally by the columns in use, or by those and the other labels and whole numbers. */
function listsEachKindOnce(used: Column[], all: Column[], asked: readonly Column[]): boolean {
  const responses = asked.filter((response) => all.includes(response));
  const keys = (): Column[] => all.filter((key) => used.includes(key) || key.kind === "labels" || isCounts(key));
  return responses.length > 0 && (isTally(used, responses) || isTally(keys(), responses));
}

/**
 * The column of counts that the formula leaves unused, where its name and the table's shape both say that it is one.
 * Where only one of them does, the reader is asked or warned. `ofCounts` is set for an analysis that tallies labels.
 */
export function findCountColumn(source: Source, ofCounts: boolean): Column | undefined {
  const {
    data,
    options: { by },
  } = source;
  if (source.formula === undefined || data.columns.some(({ length }) => length !== data.columns[0].length))
    return undefined;
  if (!ofCounts && !data.columns.some(namesCounts)) return undefined;
  const roles = rolesOf({ ...source, note: () => undefined }, ANY_FORMULA);
  if (!roles || roles.trials || roles.responses.length > 1 || predictorsOf(roles).length > (ofCounts ? 1 : Infinity))
    return undefined;
  const unused = freeColumns(source).filter(
    (column) => !roles.used.includes(column) && loosely(column.name) !== loosely(by ?? ""),
  );
  const column = candidateAmong(unused, ofCounts);
  if (!column || (ofCounts && namesCounts(roles.responses[0]))) return undefined;

  const rest = data.columns.filter((other) => !other.isIndex && other !== column);
  const used = rest.filter((other) => !unused.includes(other));
  const tally = listsEachKindOnce(used, rest, roles.responses);
  // One column of measurements is a tally of itself, so there only R's own name for counts settles it.
  const isSettled = ofCounts || (rest.length > 1 ? used.length > 1 : loosely(column.name) === "freq");
  if (tally && namesCounts(column) && isSettled) return column;
  const said = `"${column.name}" may be how many cases each row stands for. If so, add --count ${inFormula(column.name)}; if not, --count none.`;
  const isPlainly = /^(counts?|freq|frequency)$/.test(loosely(column.name));
  if (unused.length === 1 && (tally || (ofCounts && isPlainly))) throw new UsageError(said);
  if (ofCounts && isPlainly) source.warn("layout", `Each row was taken as one case, but ${said}`);
  return undefined;
}

/** The table with each row repeated as often as it counts, and without the column of counts. */
export function repeatRows(data: Dataset, column: Column): Dataset {
  const counts = weightsIn(column);
  const columns = data.columns.filter((other) => other !== column);
  const total = sum(counts);
  if (total === 0) throw new UsageError(`Every count in "${column.name}" is 0, so there are no cases. Check --count.`);
  if (total > LIMITS.values)
    throw new UsageError(
      `The counts in "${column.name}" add up to ${formatCount(total)}, past the limit of ${formatCount(LIMITS.values)} values. Check --count.`,
    );
  const rows = new Int32Array(total);
  counts.reduce((start, count, row) => (rows.fill(row, start, start + count), start + count), 0);
  return withRows({ ...data, columns }, rows);
}
