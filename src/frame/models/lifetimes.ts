/** Times to an event, some of which were cut short, with their groups or their predictors. */
import { TooFewCases, UsageError } from "../../common/errors";
import { counted, formatCount, formatNumber, listed, quoted } from "../../common/format";
import { gather } from "../../engine/layout";
import { namesCodes, profileOf } from "../../guess/profile";
import { sum } from "../../math/moments";
import { findColumn, numberColumn } from "../../table/columns";
import type { Column } from "../../table/dataset";
import { inFormula } from "../../table/expression/syntax";
import { sayRead, withSizes } from "../account";
import { type Cases, readCases } from "../cases";
import { predictorsOf, rolesOf } from "../roles";
import type { Roles, Source } from "../source";
import { type Grouping, guessMeasured } from "../values/grouping";
import { chooseGrouping, samplesOf, stack, withReferenceFirst } from "../values/groups";
import type { Factor, Predictor, Variable } from "../variables";
import { readModel } from "./predictors";
import { endingsOf, MARKED, type Status, withStatus } from "./status";

/** What happened to each case. */
export interface Histories {
  times: Float64Array;
  /** 1 where the time ended in the event, and otherwise 0. */
  events: Float64Array;
  /** The same for a competing event. A time with neither was censored. */
  competing?: Float64Array;
  entries?: Float64Array;
}

export function historiesIn({ times, events, competing, entries }: Histories, rows: Int32Array): Histories {
  return {
    times: gather(times, rows),
    events: gather(events, rows),
    competing: competing && gather(competing, rows),
    entries: entries && gather(entries, rows),
  };
}

export interface Lifetimes extends Cases {
  time: Variable;
  histories: Histories;
  terms: Predictor[][];
  /** The groups, of which there may be one. Absent where the formula has several terms, or a measurement. */
  factor?: Factor;
  /** The column of --status, and its label for the event. */
  outcome: { response: string; event: string };
  /** The labels of any competing events. */
  rivals?: string[];
}

/** The cases, before their statuses are understood. */
interface Read extends Pick<Lifetimes, "terms" | "factor"> {
  cases: Cases;
  status: Factor;
  /** The statuses of the whole table, of which one level of --by may lack some. */
  column: Column;
  entry?: Variable;
  /** What the times are set against. */
  inWords: string;
}

/** Each group has a hazard ratio to fit, and the work grows with the cube of their number. */
const MOST_GROUPS = 100;

/** More groups than this, with under `FEWEST_IN_GROUP` cases each on average, are IDs. */
const MOST_SMALL_GROUPS = 20;
const FEWEST_IN_GROUP = 4;

function checkGroups({ name, levels, codes }: Factor): void {
  const areIds = levels.length > MOST_SMALL_GROUPS && codes.length < FEWEST_IN_GROUP * levels.length;
  if (!areIds && levels.length <= MOST_GROUPS) return;
  throw new UsageError(
    `"${name}" has ${counted(levels.length, "label")} in ${counted(codes.length, "row")}, ${areIds ? "so it holds IDs, and no groups to compare" : `past the limit of ${MOST_GROUPS} groups`}. Put a column of a few groups after the ~.`,
  );
}

/** With plus signs for a status, several lists of times may be the groups. */
function columnsOf(
  grouping: Grouping,
  status: Status,
): { times: Column[]; labels: Column[]; ends: Column; sourceRows?: () => Int32Array } {
  const [times, labels] = "columns" in grouping ? [grouping.columns, []] : [grouping.responses, [grouping.factor]];
  if (typeof status === "function" && "columns" in grouping && times.length > 1) {
    const { values, groups, sourceRows } = stack(times);
    const ends = stack(times.map(status)).values;
    return {
      times: [{ ...values, name: "time" }],
      labels: [groups],
      ends: numberColumn(MARKED, ends.numbers(), (row) => ends.place(row)),
      sourceRows,
    };
  }
  const ends = typeof status === "function" ? status(times[0]) : status;
  if (times.length !== 1 || [...times, ...labels].includes(ends))
    throw new UsageError(
      "survival takes one column of times, apart from that of --status. Pick it with a formula, such as time ~ group.",
    );
  return { times, labels, ends };
}

function readGrouped(source: Source, status: Status, entries: Column[]): Read {
  const { times, labels, ends, sourceRows } = columnsOf(chooseGrouping(source), status);
  const { factors, ...cases } = readCases(source, [...times, ...entries], [...labels, ends], sourceRows);
  const endings = factors.pop()!;
  const [{ name }, entry] = cases.variables;
  const whole = { name: "", codes: new Int32Array(cases.size), levels: [name] };
  const factor = withReferenceFirst(factors.at(0) ?? whole, source.options.reference);
  checkGroups(factor);
  return {
    cases: { ...cases, factors: [factor] },
    status: endings,
    column: ends,
    entry,
    factor,
    terms: [[factor]],
    inWords: factors.length > 0 ? ` by "${factor.name}" in ${withSizes(factor, "group")}` : "",
  };
}

function readPredicted(source: Source, roles: Roles, status: Status, entries: Column[]): Read {
  const column = typeof status === "function" ? status(roles.responses[0]) : status;
  if ([...roles.responses, ...predictorsOf(roles)].includes(column))
    throw new UsageError(`"${column.name}" is both the status and in the formula. Take it out of the formula.`);
  const { cases, terms, besides, inWords } = readModel(source, roles, { numbers: entries, labels: [column] });
  return { cases, terms, column, status: besides.labels[0], entry: besides.numbers[0], inWords: `, with ${inWords}` };
}

/** A lone column of numbers with up to this many values is taken as groups, as the doses of a trial are. */
const MOST_NUMBERED_GROUPS = 10;

/** Whether the formula asks for more than one column of groups. */
function isModel(source: Source, roles: Roles): boolean {
  const [first, ...more] = predictorsOf(roles);
  if (more.length > 0 || roles.covariates.includes(first)) return true;
  if (first?.kind !== "numbers" || roles.factors.includes(first) || namesCodes(first)) return false;
  // Every level of --by is read in one way.
  const whole = first.whole ?? first;
  const { distinct } = profileOf(whole);
  const isMeasured = distinct > MOST_NUMBERED_GROUPS || guessMeasured(whole, "") !== undefined;
  const name = inFormula(first.name);
  if (distinct > 2)
    source.note(
      `"${first.name}" has ${counted(distinct, "different number")}, and was taken as ${isMeasured ? `a measurement. For groups, write factor(${name})` : `groups. For a measurement, write numeric(${name})`}.`,
    );
  return isMeasured;
}

function checkTimes({ name, values, place }: Variable, entry: Variable | undefined): void {
  const negative = values.findIndex((value) => value < 0);
  if (negative >= 0)
    throw new UsageError(
      `The time at ${place(negative)} is ${formatNumber(values[negative])}, but none can be below 0. Correct it, or name it with --missing.`,
    );
  const late = entry?.values.findIndex((value, row) => value >= values[row]) ?? -1;
  if (!entry || late < 0) return;
  throw new UsageError(
    `At ${place(late)}, the entry ("${entry.name}" = ${formatNumber(entry.values[late], 8)}) is ${entry.values[late] > values[late] ? "after" : "not before"} the exit ("${name}" = ${formatNumber(values[late], 8)}), so that case was never at risk. Both must be on one clock. Correct it, or leave such rows out with --where "${inFormula(entry.name)} < ${inFormula(name)}".`,
  );
}

export function readLifetimes(given: Source): Lifetimes {
  const { data, roles: ofSurv, status } = withStatus(given);
  if (ofSurv?.entry) given.forbid(["entry"], "Surv() already names the entry. Leave it out");
  const named = given.options.entry === undefined ? undefined : findColumn(data, given.options.entry);
  const entries = [ofSurv?.entry ?? named].filter((column) => column !== undefined);
  const roles = ofSurv ?? rolesOf({ ...given, data });
  const source = { ...given, data, roles };
  const read =
    roles && isModel(source, roles)
      ? readPredicted(source, roles, status, entries)
      : readGrouped(source, status, entries);
  const { cases, terms, factor, entry } = read;
  const [time] = cases.variables;
  checkTimes(time, entry);

  const { name, codes, levels } = read.status;
  const endings = endingsOf(
    source,
    { name, levels: (read.column.whole ?? read.column).labels().levels },
    ofSurv !== undefined,
  );
  const marksOf = (labels: readonly string[]): Float64Array => {
    const marks = levels.map((label) => Number(labels.includes(label)));
    return Float64Array.from(codes, (code) => marks[code]);
  };
  const rivals = endings.competing.length > 0 ? endings.competing : undefined;
  const events = marksOf(endings.events);
  const competing = rivals && marksOf(rivals);
  const count = sum(events);
  if (count === 0)
    throw new TooFewCases(
      `"${name}" shows no event, so there is nothing to compare.`,
      "Check that 1 stands for an event.",
    );
  const lost = sum(competing ?? []);
  const parts = [
    `${counted(cases.size, "time")} of "${time.name}"${entry ? `, each from its "${entry.name}"` : ""}${read.inWords}; `,
    `${counted(count, "event")}, where "${name}" is ${quoted(endings.events, "or")}, `,
    rivals ? `${formatCount(lost)} competing, where it is ${quoted(rivals, "or")}, ` : "",
    `and ${formatCount(cases.size - count - lost)} censored`,
  ];
  sayRead(source, cases, parts.join(""), {
    size: cases.size,
    unit: "case",
    term: factor?.name || undefined,
    groups: () =>
      (factor ? samplesOf({ values: events }, factor) : [{ label: time.name, values: events }]).map(
        ({ label, values }) => ({ label, n: values.length, events: sum(values) }),
      ),
  });
  return {
    ...cases,
    time,
    histories: { times: time.values, events, competing, entries: entry?.values },
    terms,
    factor,
    rivals,
    outcome: { response: name, event: listed(endings.events, "or") },
  };
}
