/** Counts, from a table of them or by tallying labels. */
import { UsageError } from "../../common/errors";
import { counted, formatCount, quoted } from "../../common/format";
import { LIMITS } from "../../common/limits";
import type { Remarks } from "../../common/remarks";
import { type Decision, type Guess, settle } from "../../guess/guess";
import { namesCodes, profileOf } from "../../guess/profile";
import { mentions, says } from "../../guess/vocabulary";
import { sum } from "../../math/moments";
import { marginsOf } from "../../math/tables";
import { findColumn, heightOf } from "../../table/columns";
import type { Column, Labels } from "../../table/dataset";
import { inFormula } from "../../table/expression/syntax";
import { sayRead, withCounts } from "../account";
import { readCases } from "../cases";
import { guessWeights, namesCounts } from "../prepare/counted";
import { placesInOrder } from "../prepare/level-order";
import { freeColumns, predictorsOf, rolesOf } from "../roles";
import type { Source } from "../source";
import { countsIn, weightsIn } from "./count-column";
import { withoutTrials, withRestOfTrials } from "./events-and-trials";
import { type CountTable, transposed, withoutTotals } from "./margins";
import { warnOfUnlikeRows } from "./pooling";

const MOST_CELLS = 100_000;

const numbered = (what: string, length: number): string[] => Array.from({ length }, (_, k) => `${what} ${k + 1}`);

function checkCells(cells: number): void {
  if (cells > MOST_CELLS)
    throw new UsageError(
      `A table of ${counted(cells, "cell")} is past the limit of ${formatCount(MOST_CELLS)}. Check that the columns are labels or counts, not measurements.`,
    );
}

/** Sums the rows that share a label, as where a table is split by a column that is not used. */
function withLabelsOnce(source: Source, table: CountTable): CountTable {
  const pools = new Map(table.rowLabels.map((label): [string, number[][]] => [label, []]));
  if (pools.size === table.counts.length) return table;
  table.rowLabels.forEach((label, r) => pools.get(label)!.push(table.counts[r]));
  source.note("The counts of rows with the same label were added up.");
  warnOfUnlikeRows(source, [...pools.values()]);
  const counts = [...pools.values()].map((rows) => table.columnLabels.map((_, c) => sum(rows.map((row) => row[c]))));
  return { ...table, rowLabels: [...pools.keys()], counts };
}

/** Trials may be in one of two columns or in one of two rows. A formula says that what it joins with + are outcomes. */
function withOutcomesOnly(source: Source, table: CountTable): CountTable {
  const { data, formula } = source;
  const ask = (events: string, trials: string): void => {
    const doubt = {
      topic: "trials",
      finding: `"${trials}" could be the trials, with "${events}" as the events among them, or they could be two outcomes`,
      evidence: "it is never the smaller",
    } as const;
    if (![events, trials].every((label) => data.columns.some(({ name }) => name === label)))
      return settle(source, {
        ...doubt,
        sureness: "doubtful",
        override: `They were taken as outcomes. If they are not, rename "${trials}" to trials.`,
      });
    const group = data.columns.find(({ kind, isIndex }) => kind === "labels" && !isIndex);
    const a = inFormula(events);
    const b = inFormula(trials);
    const by = group ? ` ~ ${inFormula(group.name)}` : "";
    const [first, second] = data.columns
      .filter(({ name }) => name === events || name === trials)
      .map(({ name }) => inFormula(name));
    if (formula === undefined)
      settle(source, {
        ...doubt,
        sureness: "open",
        override: `Say which with a formula: ${a} / ${b}${by} for trials, or ${first} + ${second}${by} for outcomes.`,
      });
  };
  const across = withoutTrials(source, table, ask);
  const down = transposed(table);
  if (across !== table) return across;
  // Two rows are usually two groups, so only names that are sure count there, unless the table is a single list.
  const turned = withoutTrials(source, down, table.columnLabels.length === 1 ? ask : undefined);
  return turned === down ? table : table.columnLabels.length === 1 ? transposed(turned) : turned;
}

function finished(source: Source, given: CountTable): CountTable {
  checkCells(new Set(given.rowLabels).size * given.columnLabels.length);
  const table = withLabelsOnce(source, withoutTotals(source, withOutcomesOnly(source, given)));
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
  return source.options.order ? withLinesInOrder(table, source.options.order) : table;
}

function withLinesInOrder(table: CountTable, order: readonly string[]): CountTable {
  const [rows, columns] = [table.rowLabels, table.columnLabels].map((labels) => placesInOrder(labels, order));
  return {
    ...table,
    rowLabels: rows.map((r) => table.rowLabels[r]),
    columnLabels: columns.map((c) => table.columnLabels[c]),
    counts: rows.map((r) => columns.map((c) => table.counts[r][c])),
  };
}

/** A label that one level of `--by` lacks has a count of 0 there. */
function withAllLevels({ codes, levels }: Labels, { whole }: Column): Labels {
  const all = whole?.labels().levels;
  if (!all) return { codes, levels };
  const places = levels.map((level) => all.indexOf(level));
  return { codes: codes.map((code) => places[code]), levels: all };
}

/** A column of labels. One that joins each group to its stratum keeps the groups alone, since matched pairs never repeat both. */
type Classes = Column & { unstacked?: Column };

/** With fewer cases than this, labels that seldom repeat may be a small sample of real classes. */
const FEWEST_FOR_IDS = 50;

/** A column of IDs or measurements would make a vast table that can show nothing. */
function checkRepeats(name: string, { codes, levels }: Labels): void {
  if (codes.length >= FEWEST_FOR_IDS && levels.length > 0.9 * codes.length)
    throw new UsageError(
      `"${name}" has ${formatCount(levels.length)} different values in ${counted(codes.length, "row")}, so it holds IDs or measurements, and no classes to count. Name the columns of classes in a formula, such as outcome ~ group.`,
    );
}

/** One row for each level of the first column and one column for each of the second, adding `weights` or else 1 for each case. */
export function tallied(source: Source, labels: readonly Classes[], weights?: Column): CountTable {
  if (weights) weightsIn(weights);
  // A count of 99 is no code for a missing value.
  const warn: Remarks["warn"] = (code, ...rest) => (code === "missing-code" ? undefined : source.warn(code, ...rest));
  const { factors, variables, size, leftOut } = readCases({ ...source, warn }, weights ? [weights] : [], labels);
  const [rows, ...others] = factors.map((factor, k) => withAllLevels(factor, labels[k]));
  const columns = others.at(0);
  if (columns && !weights)
    factors.forEach((factor, k) => checkRepeats(labels[k].name, labels[k].unstacked?.labels() ?? factor));
  checkCells(rows.levels.length * (columns?.levels.length ?? 1));
  const counts = rows.levels.map(() => Array<number>(columns?.levels.length ?? 1).fill(0));
  for (let i = 0; i < size; i++) counts[rows.codes[i]][columns?.codes[i] ?? 0] += weights ? variables[0].values[i] : 1;
  const table = { rowLabels: rows.levels, columnLabels: columns?.levels ?? ["count"], counts };
  return {
    ...(weights ? finished(source, table) : table),
    tallied: {
      names: labels.map(({ name }) => name),
      leftOut,
      declared: new Map(labels.map(({ name, declared }) => [name, declared])),
    },
  };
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

function fromColumns(
  source: Source,
  columns: readonly Column[],
  names: Column | undefined,
  ofTrials = false,
): CountTable {
  const cells = columns.map(countsIn);
  const labels = names?.labels();
  const rowLabels = numbered("row", heightOf({ ...source.data, columns }, "A table of counts")).map(
    (fallback, r) => labels?.levels[labels.codes[r]]?.replace(/:$/, "") ?? fallback,
  );
  const table = {
    rowLabels,
    columnLabels: columns.map(({ name }) => name),
    counts: rowLabels.map((_, r) => cells.map((column) => column[r])),
  };
  return finished(source, ofTrials ? withRestOfTrials(table, 1) : table);
}

const isBinary = (part: Column): boolean => profileOf(part.whole ?? part).isBinary;

/** Many numbers with few different values are likelier to be one code for each case than counts. */
function looksRaw(column: Column, fewest: number): boolean {
  return column.length >= fewest && !namesCounts(column) && profileOf(column).recurs(3);
}

/** A first column of doses or years would be added in with the counts beside it. */
function guessFirstIsLabels([first, ...rest]: readonly Column[]): Decision | undefined {
  if (rest.length < 2 || !(namesCodes(first) || profileOf(first).step !== undefined)) return undefined;
  const counts = rest.map(({ name }) => inFormula(name)).join(" + ");
  const name = inFormula(first.name);
  return {
    topic: "counts",
    sureness: "open",
    finding: `"${first.name}" may be the rows' labels and not counts`,
    evidence: namesCodes(first) ? "its name says so" : "it rises in even steps",
    override: `Say which with a formula: ${counts} ~ ${name} if it is labels, or ${name} + ${counts} if it is counts.`,
  };
}

/** The columns without any percentages that stand beside the counts. */
function guessShares(columns: readonly Column[]): Guess<Column[]> | undefined {
  const isShares = (column: Column): boolean =>
    column.kind === "numbers" &&
    (column.inPercent?.() === true || (mentions(column.name, "percentage", "share") && !column.unit?.()));
  const shares = columns.filter(isShares);
  const rest = columns.filter((column) => !shares.includes(column));
  if (shares.length === 0 || !rest.some(({ kind }) => kind === "numbers")) return undefined;
  // Groups may be named for a concentration, as in 5% or 10% salt.
  if (shares.some(({ name }) => /\d ?%/.test(name))) return undefined;
  return {
    topic: "counts",
    sureness: "sure",
    choice: rest,
    finding: `Left out ${quoted(shares.map(({ name }) => name))}`,
    evidence: "percentages beside counts are no further cases",
    override: "A formula picks the columns that it names.",
  };
}

/** Without percentages, or the rows' numbers before their labels. */
function onlyCountsAndLabels(source: Source, columns: Column[]): Column[] {
  const [first, second] = columns;
  const mayNumber =
    columns.length > 3 &&
    first.kind === "numbers" &&
    second.kind === "labels" &&
    first.numbers().every((value, row) => value === row + 1);
  const isNumbering = mayNumber && (namesCodes(first) || says(first.name, "numbering", "replicate"));
  if (isNumbering)
    settle(source, {
      topic: "counts",
      sureness: "sure",
      finding: `"${first.name}" only numbers the rows, and was not used`,
      evidence: "its name says so, and it runs 1, 2, 3",
    });
  const rest = columns.slice(Number(isNumbering));
  return settle(source, guessShares(rest)) ?? rest;
}

interface Sorted {
  labels: Column[];
  numbers: Column[];
  /** Whether a formula chose them. */
  given: boolean;
  /** The trials and the table, where the formula is `events / trials`. */
  trials?: Column;
  ofTrials?: CountTable;
}

/** With `--count`, that is the one column of numbers, and the others are labels whatever they look like. */
function sortOut(source: Source, except?: Column, stack?: (groups: Column) => Column): Sorted {
  const { data } = source;
  const roles = rolesOf(source, { trials: true });
  const offered = (roles?.responses ?? freeColumns(source)).filter((column) => column !== except);
  const columns = roles || data.shape === "lists" ? offered : onlyCountsAndLabels(source, offered);
  const own = columns.filter(
    (column) => column.kind === "labels" || roles?.factors.includes(column) || data.counts !== undefined,
  );
  const labels: Classes[] = [...(roles ? predictorsOf(roles) : []), ...own];
  if (stack && labels.length > 0) labels[0] = { ...stack(labels[0]), unstacked: labels[0] };
  const numbers =
    data.counts === undefined ? columns.filter((column) => !own.includes(column)) : [findColumn(data, data.counts)];
  if (roles?.trials && (labels.length > 1 || own.length > 0))
    throw new UsageError(
      "events / trials takes two columns of counts and at most one of labels, as in cured / patients ~ arm. Change the formula.",
    );
  const ofTrials =
    roles?.trials &&
    fromColumns(
      source,
      [numbers[0], roles.trials],
      labels.at(0) ?? data.columns.find(({ kind }) => kind === "labels"),
      true,
    );
  return { labels, numbers, given: roles !== undefined, trials: roles?.trials, ofTrials };
}

/** Tallies the labels, by any column of numbers that counts their cases. */
function talliedBy(source: Source, { labels, numbers, given }: Sorted): CountTable {
  const [column] = numbers;
  if (!column || given || source.data.counts !== undefined) return tallied(source, labels, column);
  return tallied(
    source,
    labels,
    source.options.count === "none" ? undefined : settle(source, guessWeights(labels, column)),
  );
}

/** Cells such as "30 (60.0)" or "30/50", all different, would pass for labels. */
function checkNotPairs(column: Column): void {
  const { levels } = column.labels();
  if (
    levels.length === column.length &&
    levels.every((level) => /^\d[\d.,]* ?%? ?[(/][\d .,%)]+$/.test(level)) &&
    !column.isIndex
  )
    throw new UsageError(
      `"${column.name}" has cells such as "${levels[0]}", which are two numbers each, and no labels. Give only the count of each outcome.`,
    );
}

/** `stack` replaces the column that labels the rows. */
export function countTable(source: Source, stack?: (groups: Column) => Column): CountTable {
  const { data } = source;
  const sorted = sortOut(source, undefined, stack);
  const { labels, numbers, given, ofTrials } = sorted;
  if (ofTrials) return ofTrials;
  if (numbers.length === 0) labels.forEach(checkNotPairs);
  if (labels.length === 2 && numbers.length <= 1) return talliedBy(source, sorted);
  // In outcome ~ group, the outcome is labels even if they look like numbers.
  if (given && labels.length === 1 && numbers.length === 1 && data.counts === undefined)
    return tallied(source, [...labels, ...numbers]);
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
  if (labels.length === 0 && !given && !data.columns[0].isIndex) settle(source, guessFirstIsLabels(numbers));
  if (labels.length <= 1 && numbers.length > 1 && !raw)
    return fromColumns(source, numbers, labels.at(0) ?? data.columns.find(({ isIndex }) => isIndex));
  const [first, second = "outcome"] = all.map(({ name }) => inFormula(name || "group"));
  throw new UsageError(
    `It is not clear how to make a table of counts of ${quoted(all.map(({ name }) => name || "the list"))}. Give a list of counts for each row or, with a row for each case, a formula such as ${second} ~ ${first}.${raw ? ` If they are counts, write ${first} + ${second}.` : ""}`,
  );
}

export interface CountList {
  labels: string[];
  counts: number[];
  /** False where the classes have only their places for names. */
  named: boolean;
  tallied?: CountTable["tallied"];
}

function findCountList(source: Source, except?: Column): CountList {
  const { data } = source;
  // Every row of events and trials is added up here, whatever its label, so they are checked all together.
  const warn: Remarks["warn"] = (code, ...rest) => (code === "dispersion" ? undefined : source.warn(code, ...rest));
  const sorted = sortOut({ ...source, warn }, except);
  const { labels, numbers, given, ofTrials } = sorted;
  const listOf = ({ rowLabels, counts, tallied }: CountTable, named = true): CountList => ({
    labels: rowLabels,
    counts: counts.flat(),
    named,
    tallied,
  });
  const column = (rowLabels: string[], counts: number[]): CountTable =>
    finished(source, { rowLabels, columnLabels: ["count"], counts: counts.map((count) => [count]) });
  if (ofTrials) {
    const [events, trials] = [numbers[0], sorted.trials!].map(countsIn);
    warnOfUnlikeRows(source, [events.map((count, row) => [count, trials[row] - count])]);
    return listOf(column(ofTrials.columnLabels, marginsOf(ofTrials.counts.flat(), 2).columns));
  }
  if (labels.length === 1 && numbers.length <= 1) {
    const table = talliedBy(source, sorted);
    return listOf(labels[0].isCondition ? withLinesInOrder(table, ["yes", "no"]) : table);
  }
  if (labels.length === 0 && numbers.length > 1 && numbers.every(({ length }) => length === 1))
    return listOf(
      column(
        numbers.map(({ name }) => name),
        numbers.flatMap(countsIn),
      ),
    );
  const weights = numbers.find(namesCounts);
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

/** A level that was declared, and that no case has, has a count of 0. */
function withUnusedLevels(list: CountList): CountList {
  const { labels, counts, tallied } = list;
  const unused = tallied?.declared?.get(tallied.names[0])?.levels.filter((level) => !labels.includes(level)) ?? [];
  return { ...list, labels: [...labels, ...unused], counts: [...counts, ...unused.map(() => 0)] };
}

/** `except` is a column that holds something else. */
export function countList(source: Source, except?: Column): CountList {
  const list = withUnusedLevels(findCountList(source, except));
  const { labels, counts, tallied } = list;
  const from = tallied?.names[0] ? ` of "${tallied.names[0]}"` : "";
  sayRead(source, tallied ?? {}, `${counted(sum(counts), "case")}${from} in ${withCounts(labels, counts, "outcome")}`, {
    size: sum(counts),
    unit: "case",
    groups: () => [{ label: "", n: sum(counts), counts: labels.map((label, k) => ({ label, count: counts[k] })) }],
  });
  return list;
}
