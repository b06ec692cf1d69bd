/** Two values for each subject: from two lists or columns in step, or from a long table matched by `--id`. */
import { TooFewCases, UsageError } from "../../common/errors";
import { counted, quoted } from "../../common/format";
import { sequence } from "../../engine/random/generator";
import { namesRows, profileOf } from "../../guess/profile";
import { checkSameUnit, findColumn, rowsOf } from "../../table/columns";
import type { Column } from "../../table/dataset";
import { findName } from "../../table/names";
import { sayRead } from "../account";
import { type Cases, readCases, transformed } from "../cases";
import type { CountTable } from "../counts/margins";
import { tallied } from "../counts/read-counts";
import type { Change } from "../meaning";
import { freeColumns, predictorsOf, rolesOf } from "../roles";
import { groupOf } from "../sampled";
import type { Source } from "../source";
import type { Scaled, Variable } from "../variables";
import type { Grouping } from "./grouping";
import { changesAmong, changesOf, chooseGrouping, OF_MEASUREMENTS, sharedLogarithm } from "./groups";
import { withoutRowNames } from "./like-columns";

function expectTwo(names: readonly string[]): void {
  if (names.length === 2) return;
  const fix =
    names.length < 2
      ? "If the values are already differences, use one-sample with --null 0."
      : "Pick two, or use anova with --id, naming a column of subjects.";
  throw new UsageError(`paired takes 2 conditions, but the data have ${names.length}: ${quoted(names)}. ${fix}`);
}

/** For each condition, the row of each subject that has both. */
function matchRows(source: Source, factor: Column, id: Column): Int32Array[] {
  const conditions = factor.labels();
  const subjects = id.labels();
  expectTwo(conditions.levels);
  const rows = [0, 1].map(() => new Int32Array(subjects.levels.length).fill(-1));
  subjects.codes.forEach((subject, row) => {
    const condition = conditions.codes[row];
    if (subject < 0 || condition < 0) return;
    const earlier = rows[condition][subject];
    if (earlier >= 0) {
      throw new UsageError(
        `"${subjects.levels[subject]}" has two values for "${conditions.levels[condition]}", at ${id.place(earlier)} and ${id.place(row)}. Keep one for each condition, or average them first.`,
      );
    }
    rows[condition][subject] = row;
  });
  const paired = (_: unknown, subject: number): boolean => rows[0][subject] >= 0 && rows[1][subject] >= 0;
  const matched = rows.map((side) => side.filter(paired));
  if (matched[0].length === 0)
    throw new TooFewCases(`No label in "${id.name}" occurs under both conditions.`, "Check --id.");
  const unmatched = id.length - 2 * matched[0].length;
  if (unmatched > 0) {
    const alone = subjects.levels.filter((level, subject) => !paired(level, subject));
    source.warn(
      "missing",
      `Left out ${counted(unmatched, "row")} with no partner${alone.length > 0 ? ` (${quoted(alone)})` : ""}. Check the labels in "${id.name}".`,
      "warning",
    );
  }
  return matched;
}

function checkSharedWithinPairs(
  { data, options: { strata = [], cluster } }: Source,
  [first, second]: Int32Array[],
): void {
  for (const name of cluster === undefined ? strata : [...strata, cluster]) {
    const column = findColumn(data, name);
    const { codes } = column.labels();
    const pair = first.findIndex((row, k) => codes[row] !== codes[second[k]]);
    if (pair >= 0) {
      throw new UsageError(
        `The pair at ${column.place(first[pair])} and ${column.place(second[pair])} has two labels in "${column.name}". A pair must lie in one stratum and one cluster.`,
      );
    }
  }
}

/** A column for each condition of a long table, with the rows that each was taken from. */
function matchedColumns(
  source: Source,
  grouping: Extract<Grouping, { factor: Column }>,
): { columns: Column[]; rows: Int32Array[] } {
  const { id } = source.options;
  if (grouping.responses.length > 1)
    throw new UsageError(
      "paired takes one response. Run it for one at a time or, for responses in order, add --adjust cluster-mass.",
    );
  if (id === undefined)
    throw new UsageError(
      "paired needs to know which rows belong together. Name the column of subjects with --id, or give two lists in the same order, or pick two columns with a + b.",
    );
  const rows = matchRows(source, grouping.factor, findColumn(source.data, id));
  checkSharedWithinPairs(source, rows);
  const columns = grouping.factor
    .labels()
    .levels.map((level, c) => renamed(rowsOf(grouping.responses[0], rows[c]), level));
  return { columns, rows };
}

/** Cases with two variables, the reference first. */
export interface Pairs extends Cases {
  /** What both variables measure. */
  response: Scaled;
  change: Change;
}

export function readPairs(source: Source): Pairs {
  const { id } = source.options;
  const grouping = chooseGrouping(source, {
    ...OF_MEASUREMENTS,
    forMeasurement: () => "join the two columns with + in place of ~",
  });
  let cases: Cases;
  if ("columns" in grouping) {
    const columns = grouping.columns.map((column, c) => (column.name ? column : renamed(column, `list ${c + 1}`)));
    expectTwo(columns.map(({ name }) => name));
    checkSameUnit(columns);
    cases = readCases(source, columns, []);
  } else {
    const { columns, rows } = matchedColumns(source, grouping);
    cases = readCases(source, columns, [], () => rows[0]);
  }

  // Ranks are taken over both conditions together.
  const { size, variables } = cases;
  const both = new Float64Array(2 * size);
  variables.forEach(({ values }, c) => both.set(values, c * size));
  const { values, ...response } = transformed(source, {
    name: "columns" in grouping ? "" : grouping.responses[0].name,
    log: sharedLogarithm(variables),
    values: both,
    place: (row) => variables[Math.floor(row / size)].place(row % size),
  });
  const result = variables.map((variable, c) => ({ ...variable, values: values.subarray(c * size, (c + 1) * size) }));
  putReferenceFirst(source, result);
  const matched = "columns" in grouping ? "their order" : `"${id}"`;
  sayRead(
    source,
    cases,
    `${counted(size, "pair")} of ${quoted(result.map(({ name }) => name))}, matched by ${matched}`,
    {
      size,
      unit: "pair",
      term: "factor" in grouping ? grouping.factor.name : undefined,
      groups: () => variables.map(({ name, values: own, log }) => groupOf(log?.of || name, own, log)),
    },
  );
  const change =
    "columns" in grouping
      ? changesAmong(result)
      : changesOf({ name: grouping.factor.name, levels: result.map(({ name }) => name) });
  return { ...cases, variables: result, response, change: change(1, 0) };
}

/** Several responses of a long table, each under both conditions, with the reference first. */
export function readPairedResponses(source: Source): Cases & { pairs: Variable[][]; change: Change } {
  const grouping = chooseGrouping(source);
  const { id } = source.options;
  if (!("factor" in grouping) || id === undefined)
    throw new UsageError(
      "For several responses, paired takes a row for each subject and condition. Write t1 + t2 + t3 ~ condition, and name the column of subjects with --id.",
    );
  const { factor } = grouping;
  const responses = withoutRowNames(source, grouping.responses);
  const rows = matchRows(source, factor, findColumn(source.data, id));
  checkSharedWithinPairs(source, rows);
  const conditions = factor.labels().levels.map((name, c) => ({ name, rows: rows[c] }));
  putReferenceFirst(source, conditions);
  const columns = responses.flatMap((response) => conditions.map((condition) => rowsOf(response, condition.rows)));
  const cases = readCases(source, columns, [], () => rows[0]);
  const levels = conditions.map(({ name }) => name);
  sayRead(
    source,
    cases,
    `${counted(cases.size, "pair")} of ${quoted(levels)}, matched by "${id}", in ${quoted(responses.map(({ name }) => name))}`,
    { size: cases.size, unit: "pair" },
  );
  return {
    ...cases,
    pairs: responses.map((_, k) => cases.variables.slice(2 * k, 2 * k + 2).map((side) => transformed(source, side))),
    change: changesOf({ name: factor.name, levels })(1, 0),
  };
}

/** Times, and quantities that seldom recur. */
function areMeasured(column: Column): boolean {
  return [column.inSeconds?.(), column.unit?.() && !profileOf(column).recurs(3)].some(Boolean);
}

/** The table of pairs, if their members are labels and not numbers. */
export function tallyPairs(source: Source): CountTable | undefined {
  const roles = rolesOf(source);
  const { id } = source.options;
  const chosen =
    roles?.responses ?? freeColumns(source).filter((column, _, all) => all.length === 2 || !namesRows(column));
  const isLong = roles?.terms !== undefined;
  // Ratings that --order ranks are compared by their scores.
  if ((source.options.order?.length ?? 0) > 2 && chosen.every(({ declared }) => declared?.isOrder)) return undefined;
  if (chosen.length !== (isLong ? 1 : 2) || chosen.some((column) => column.kind !== "labels" || areMeasured(column)))
    return undefined;
  const columns = isLong
    ? matchedColumns(source, { responses: chosen, factor: predictorsOf(roles)[0] }).columns
    : chosen;
  putReferenceFirst(source, columns);
  if (isLong && id !== undefined) source.account(`The pairs were matched by "${id}".`);
  return tallied({ ...source, options: { id } }, columns);
}

/** Swaps the two conditions, in place, if `--reference` names the second. */
function putReferenceFirst({ options: { reference } }: Source, conditions: { name: string }[]): void {
  const names = conditions.map(({ name }) => name);
  if (reference !== undefined && findName(names, reference, "condition") === 1) conditions.reverse();
}

function renamed(column: Column, name: string): Column {
  return { ...rowsOf(column, sequence(column.length)), name };
}
