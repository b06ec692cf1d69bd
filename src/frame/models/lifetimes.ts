/** Times to an event, some of which were cut short, in groups. */
import { TooFewCases, UsageError } from "../../common/errors";
import { counted, formatCount, formatNumber, listed, quoted } from "../../common/format";
import { sum } from "../../math/moments";
import { quantile } from "../../math/order";
import { numberColumn, numbersIn } from "../../table/columns";
import type { Column } from "../../table/dataset";
import { inFormula } from "../../table/expression/syntax";
import { sayRead, withSizes } from "../account";
import { type Cases, readCases } from "../cases";
import type { Source } from "../source";
import type { Grouping } from "../values/grouping";
import { chooseGrouping, samplesOf, stack, withReferenceFirst } from "../values/groups";
import type { Factor } from "../variables";
import { eventOf, MARKED, type Status, withStatus } from "./status";

export interface Lifetimes extends Cases {
  factor: Factor;
  /** The column of --status, and its label for the event. */
  outcome: { response: string; event: string };
  /** 1 where the time ended in the event, and 0 where it was censored. */
  events: Float64Array;
}

/** No other analysis allows for censored times, so the advice stays within this one. */
const ADVICE = {
  forSeveral: "join the two as one column of groups",
  forMeasurement(column: Column): string {
    const values = (numbersIn(column) ?? Float64Array.of(0)).filter((value) => !Number.isNaN(value));
    return `make groups of it, as in factor(${column.sources ? column.name : inFormula(column.name)} > ${Number(quantile(values, 0.5).toPrecision(4))})`;
  },
};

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

export function readLifetimes(source: Source): Lifetimes {
  const { data, roles, status } = withStatus(source);
  const grouping = chooseGrouping({ ...source, data, roles }, ADVICE);
  const { times, labels, ends, sourceRows } = columnsOf(grouping, status);
  const { factors, ...cases } = readCases({ ...source, data }, times, [...labels, ends], sourceRows);
  const [{ name, values, place }] = cases.variables;
  const outcome = factors.pop()!;
  const negative = values.findIndex((value) => value < 0);
  if (negative >= 0)
    throw new UsageError(
      `The time at ${place(negative)} is ${formatNumber(values[negative])}, but none can be below 0. Correct it, or name it with --missing.`,
    );
  const isEvent = outcome.levels.map(eventOf(source, outcome, roles?.status !== undefined));
  const events = Float64Array.from(outcome.codes, (code) => Number(isEvent[code]));
  const count = sum(events);
  const whole = { name: "", codes: new Int32Array(cases.size), levels: [name] };
  if (count === 0)
    throw new TooFewCases(
      `"${outcome.name}" shows no event, so there is nothing to compare.`,
      "Check that 1 stands for an event.",
    );
  const factor = withReferenceFirst(factors.at(0) ?? whole, source.options.reference);
  checkGroups(factor);
  const labelsOfEvent = outcome.levels.filter((_, code) => isEvent[code]);
  const grouped = factors.length > 0 ? ` by "${factor.name}" in ${withSizes(factor, "group")}` : "";
  const ended = `${counted(count, "event")}, where "${outcome.name}" is ${quoted(labelsOfEvent, "or")}`;
  sayRead(
    source,
    cases,
    `${counted(cases.size, "time")} of "${name}"${grouped}; ${ended}, and ${formatCount(cases.size - count)} censored`,
    {
      size: cases.size,
      unit: "case",
      term: factor.name || undefined,
      groups: () =>
        samplesOf({ values: events }, factor).map(({ label, values: own }) => ({
          label,
          n: own.length,
          events: sum(own),
        })),
    },
  );
  return {
    ...cases,
    factors: [factor],
    factor,
    events,
    outcome: { response: outcome.name, event: listed(labelsOfEvent, "or") },
  };
}
