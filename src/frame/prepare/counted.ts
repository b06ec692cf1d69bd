/** Tables in which each row stands for several cases. */
import { UsageError } from "../../common/errors";
import { formatCount } from "../../common/format";
import { LIMITS } from "../../common/limits";
import type { Guess } from "../../guess/guess";
import { namesCodes, profileOf } from "../../guess/profile";
import { mentions, says } from "../../guess/vocabulary";
import { sum } from "../../math/moments";
import { quote } from "../../options/option";
import { combineLabels, withRows } from "../../table/columns";
import type { Column } from "../../table/dataset";
import { TableScope } from "../../table/derive";
import { loosely } from "../../table/names";
import { weightsIn } from "../counts/count-column";
import { freeColumns, predictorsOf, rolesQuietly } from "../roles";
import type { Prepared, Source, Takes } from "../source";

export function namesCounts({ name }: Column): boolean {
  return says(name, "count");
}

/** Row numbers under a name such as Obs or N are no counts. */
function mayBeCounts(column: Column): boolean {
  const profile = profileOf(column);
  return profile.isCounts && (says(column.name, "frequency") || !(profile.numbersRows && column.length > 3));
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
  const whole = unused.filter(
    (column) => (ofCounts || namesCounts(column)) && !namesCodes(column) && mayBeCounts(column),
  );
  return whole.find(namesCounts) ?? (unused.length === 1 ? whole.at(0) : undefined);
}

/** Whether the rows are a tally by the columns in use, or by those and the other labels and whole numbers. */
function listsEachKindOnce(used: Column[], all: Column[], asked: readonly Column[]): boolean {
  const responses = asked.filter((response) => all.includes(response));
  const keys = (): Column[] =>
    all.filter((key) => used.includes(key) || key.kind === "labels" || profileOf(key).isCounts);
  return responses.length > 0 && (isTally(used, responses) || isTally(keys(), responses));
}

function asCounts(column: Column, evidence: string): Guess<Column | undefined> {
  const finding = `Each row stands for as many cases as "${column.name}" says`;
  return {
    topic: "counts",
    sureness: "sure",
    choice: column,
    finding,
    evidence,
    override: "--count none takes each as one.",
  };
}

function perhapsCounts(column: Column, sureness: "doubtful" | "open", evidence: string): Guess<undefined> {
  return {
    topic: "counts",
    sureness,
    choice: undefined,
    finding: `${sureness === "open" ? "" : "Each row was taken as one case, but "}"${column.name}" may be how many cases each row stands for`,
    evidence,
    override: `If so, add --count ${quote(column.name)}; if not, --count none.`,
  };
}

/** The counts, where three columns are a two-way table as R lists it. Its labels may be numbers. */
export function tallyAmong(columns: readonly Column[]): Column | undefined {
  const counts = columns.at(-1);
  const keys = columns.slice(0, -1);
  const isListed =
    columns.length === 3 &&
    namesCounts(counts!) &&
    keys.every((key) => key.length === counts!.length && profileOf(key).recurs(2));
  return isListed && mayBeCounts(counts!) && combinations(keys) === counts!.length ? counts : undefined;
}

/** With no formula: a tally whose labels are numbers, or one that is to be described. */
function guessBareTally(source: Source, takes: Takes | undefined): Guess<Column | undefined> | undefined {
  if (takes !== "counts" && takes !== "any groups") return undefined;
  const free = freeColumns(source).filter(({ name }) => loosely(name) !== loosely(source.options.by ?? ""));
  const numbers = free.filter(({ kind }) => kind === "numbers");
  const labels = free.filter((column) => !numbers.includes(column));
  const isListed = (): boolean =>
    numbers.length === 1 &&
    labels.length > 1 &&
    says(numbers[0].name, "frequency") &&
    mayBeCounts(numbers[0]) &&
    combinations(labels) === numbers[0].length;
  const tally = takes === "counts" ? numbers.length > 1 && tallyAmong(free) : isListed() && numbers[0];
  return tally ? asCounts(tally, "it is named as counts are, and each kind of case has one row") : undefined;
}

/** The data's own columns that these are, or were derived from. */
function ownColumns(columns: readonly Column[], all: readonly Column[]): Column[] {
  const names = (column: Column): string[] => column.sources?.flatMap(names) ?? [column.name];
  return all.filter(({ name, sources }) => !sources && columns.flatMap(names).includes(name));
}

/** With no formula: whether the one column of numbers beside some labels counts their cases. */
export function guessWeights(labels: readonly Column[], column: Column): Guess<Column | undefined> {
  const isEachOnce = combinations(labels) === column.length;
  const isNamed =
    says(column.name, "count", "total", "trials", "population", "events", "outcome") ||
    mentions(column.name, "frequency");
  const isOther = namesCodes(column) || mentions(column.name, "measurement", "occasion");
  if (isNamed && (isEachOnce || mayBeCounts(column)))
    return { ...asCounts(column, "it is named as counts are"), sureness: "plain" };
  // A test of counts has nothing else to go on, where no kind of case comes twice.
  if (isEachOnce && !isOther)
    return { ...asCounts(column, "each kind of case has one row"), sureness: labels.length > 1 ? "sure" : "plain" };
  if (isEachOnce || profileOf(column).isCounts)
    return perhapsCounts(column, "open", isEachOnce ? "each kind of case has one row" : "it holds whole numbers");
  return {
    topic: "counts",
    sureness: "sure",
    choice: undefined,
    finding: `"${column.name}" was not used`,
    evidence: "it holds neither labels nor counts",
  };
}

/**
 * The column of counts that the formula leaves unused, where its name and the table's shape both say that it is one.
 
 */
export function guessCountColumn(source: Source, takes: Takes | undefined): Guess<Column | undefined> | undefined {
  const ofCounts = takes === "counts";
  const {
    data,
    options: { by },
  } = source;
  if (data.columns.some(({ length }) => length !== data.columns[0].length)) return undefined;
  if (source.formula === undefined) return guessBareTally(source, takes);
  if (!ofCounts && !data.columns.some(namesCounts)) return undefined;
  const roles = rolesQuietly(source);
  if (
    !roles ||
    roles.trials ||
    (roles.responses.length > 1 && (ofCounts || !areLabels(roles.responses))) ||
    predictorsOf(roles).length > (ofCounts ? 1 : Infinity)
  )
    return undefined;
  const unused = freeColumns(source).filter(
    (column) => !roles.used.includes(column) && loosely(column.name) !== loosely(by ?? ""),
  );
  const column = candidateAmong(unused, ofCounts);
  if (!column || (ofCounts && namesCounts(roles.responses[0]))) return undefined;

  const rest = data.columns.filter((other) => !other.isIndex && other !== column && !other.sources);
  const used = rest.filter((other) => !unused.includes(other) || ownColumns(roles.used, rest).includes(other));
  const tally = listsEachKindOnce(
    used,
    rest,
    ownColumns(
      roles.responses.filter((response) => data.columns.includes(response)),
      rest,
    ),
  );
  // One column of measurements is a tally of itself, so there only R's own name for counts settles it.
  const isSettled =
    ofCounts || areLabels(roles.responses) || (rest.length > 1 ? used.length > 1 : loosely(column.name) === "freq");
  return verdictOn(column, { tally, isSettled, isAlone: unused.length === 1, ofCounts });
}

const areLabels = (columns: readonly Column[]): boolean => columns.every(({ kind }) => kind === "labels");

function verdictOn(
  column: Column,
  { tally, isSettled, isAlone, ofCounts }: Record<"tally" | "isSettled" | "isAlone" | "ofCounts", boolean>,
): Guess<Column | undefined> | undefined {
  if (tally && namesCounts(column) && isSettled)
    return asCounts(column, "it is named as counts are, and each kind of case has one row");
  const isNamed = ofCounts && says(column.name, "frequency");
  const evidence = tally ? "each kind of case has one row" : "it is named as counts are";
  if (isAlone && (tally || isNamed)) return perhapsCounts(column, "open", evidence);
  return isNamed ? perhapsCounts(column, "doubtful", evidence) : undefined;
}

/** The table with each row repeated as often as it counts, and without the column of counts. */
export function repeatRows(data: Prepared, column: Column): Prepared {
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
  return { ...withRows({ ...data, columns }, rows), isExpanded: true };
}

/** A summary down a column sees each row once, before any is repeated as often as it counts. */
export function checkNotCounted({ data, options: { count } }: Source, { summed }: TableScope, flag: string): void {
  const [column] = summed;
  const isCounted = count === undefined ? data.columns.some(({ name }) => name === "Freq") : count !== "none";
  if (column && isCounted)
    throw new UsageError(
      `${flag} would sum up "${column.name}" over the rows, and not over the cases that they count. Put that function in the formula, or type its value.`,
    );
}
