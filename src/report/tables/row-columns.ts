/** The columns that a table of rows can have. A column appears if some row has something to put in it. */
import { formatCount, formatNumber, formatPercent, inFull } from "../../common/format";
import { adjustedP, resampledP } from "../../inference/p-values";
import type { Classical, Result, Row, Test } from "../../inference/result";
import { isSimultaneous } from "../../math/formulas/simultaneous";
import { digitsOfRatio, formatP, formatQuotedP, isNumber, resolved, spanOf } from "../digits";
import { isPastCounting } from "../wording/chance";
import { writerOf } from "../wording/finding";
import { provisosOf } from "../wording/naming";
import { withoutLogarithms } from "../wording/retell";

export interface Column {
  /** Its name, and then any line of small print under it. */
  heading: string[];
  /** Set for words, which stand to the left. */
  label?: boolean;
  /** Where the table is too wide, columns with this give way, the lowest first. */
  keep?: number;
  /** Set where it comes from the row's test, which several rows may share. */
  ofTest?: boolean;
  cell: (row: Row) => string | undefined;
}

const METHOD_NAMES: Record<string, string> = {
  bca: "bootstrap, BCa",
  bc: "bootstrap, BC",
  percentile: "bootstrap, percentile",
  basic: "bootstrap, basic",
  normal: "bootstrap, normal",
  studentized: "bootstrap, studentized",
  expanded: "bootstrap, expanded",
  widened: "bootstrap, widened",
  jackknife: "jackknife t",
  "clopper-pearson": "Clopper–Pearson",
  "max-t": "max-T",
  "cluster-mass": "of its run",
  bonferroni: "Bonferroni",
  holm: "Holm",
  hochberg: "Hochberg",
  bh: "BH",
  by: "BY",
  storey: "Storey",
  tukey: "Tukey",
  scheffe: "Scheffé",
  dunnett: "Dunnett",
};

function methodName(method: string): string {
  return Object.hasOwn(METHOD_NAMES, method) ? METHOD_NAMES[method] : method;
}

/** The value that all who have one share. It then goes in the heading, and not in every cell. */
function shared(values: readonly (string | undefined)[]): string | undefined {
  const distinct = new Set(values.filter((value) => value !== undefined));
  return distinct.size === 1 ? [...distinct][0] : undefined;
}

function writerFor({ meaning, interval, classical }: Row): (value: number) => string {
  const { low, high } = interval ?? classical ?? {};
  return writerOf(meaning, low, high);
}

function unloggedHeading(rows: readonly Row[]): string[] {
  const logged = rows.flatMap(({ meaning }) => (meaning?.scale === "log" ? meaning : []));
  const names = logged.map((meaning) =>
    meaning.kind === "value" ? withoutLogarithms(meaning).meaning.measure : "as a ratio",
  );
  return [shared(names) ?? "with logs undone"];
}

/** A formula's name is its test, then perhaps its interval and other remarks: "t, with Fisher's z interval, ignoring strata". */
function namesOf({ name }: Classical): [test: string, interval: string | undefined, remarks: string[]] {
  const [test, ...rest] = name.split(/, (?:with )?/);
  const interval = rest.find((part) => part.endsWith(" interval"));
  return [test, interval?.replace(/ interval$/, ""), rest.filter((part) => part !== interval)];
}

/** Whether a row's test is of something that its estimate and its formula do not already show. */
function testsAnother({ test, estimate, classical }: Row): boolean {
  const shown = [estimate, classical?.statistic].filter(isNumber).map((value) => formatNumber(value));
  return test !== undefined && !shown.includes(formatNumber(test.statistic));
}

/** The term, with whatever must be known to read its estimate. */
export function termOf({ term, meaning }: Row, estimand: string | undefined): string {
  const { kind, measure, per = 1, until, modifiers = [] } = meaning ?? {};
  // A dose, and a share at some time, have their levels in their names.
  const given = meaning?.given?.filter(({ level }) => level === undefined || !(kind === "dose" || until)) ?? [];
  const amount = modifiers.reduce((product, modifier) => product * (modifier.per ?? 1), per);
  const remarks = [
    ...(kind === "variation" && measure && !estimand ? [measure] : []),
    ...(amount === 1 ? [] : [`per ${inFull(formatNumber(amount))}`]),
    ...(given.some(({ level, value }) => (level ?? value) !== undefined) ? [provisosOf(given)] : []),
  ];
  return [term, ...remarks].join(", ");
}

/** An estimate of logarithms with those undone, and its interval. */
function unloggedCell({ meaning, estimate, interval }: Row): string | undefined {
  if (meaning?.scale !== "log" || !isNumber(estimate)) return undefined;
  const { convert } = withoutLogarithms(meaning);
  const ends = interval ? [interval.low, interval.high].map(convert) : [];
  const write = digitsOfRatio(...ends);
  return `${write(convert(estimate))}${interval ? ` (${ends.map(write).join(" to ")})` : ""}`;
}

function range(row: Row, { low, high }: { low?: number; high?: number } = {}): string | undefined {
  return isNumber(low) && isNumber(high) ? spanOf(low, high, writerFor(row)) : undefined;
}

/** "172 of 92,378 relabellings, exact". */
function countOf(test: Test, alpha: number): string {
  const { exact, extreme, resamples, outcomes, pLow, pHigh, counted } = test;
  const twice = "doubled" in counted && counted.doubled ? ", doubled" : "";
  const count = `${formatCount(extreme)} of ${formatCount(resamples)} ${outcomes}${twice}`;
  if (exact) return isPastCounting(test) ? `p is exact${twice}` : `${count}, exact`;
  if (!isNumber(pLow) || !isNumber(pHigh)) return count;
  const ends = pLow === 0 ? `below ${formatP(pHigh, alpha)}` : `${formatP(pLow, alpha)} to ${formatP(pHigh, alpha)}`;
  return `${count}, so with 99% confidence the exact p is ${ends}`;
}

function formulaOf(classical: Classical): string {
  const { statistic, df = [] } = classical;
  const [test, interval, remarks] = namesOf(classical);
  const freedom = df.length > 0 ? [`df ${df.map((count) => formatNumber(count, 3)).join(", ")}`] : [];
  const value = isNumber(statistic) ? `${test} = ${formatNumber(statistic, 3)}` : test;
  return `by formula, ${[value, ...freedom, ...remarks, ...(interval ? [`${interval} interval`] : [])].join(", ")}`;
}

/** What lies behind a row's figures, for the small print. `isShared` is set where its test was told with an earlier row. */
export function workingOf(row: Row, rows: readonly Row[], alpha: number, isShared: boolean): string[] {
  const { test, classical, interval } = row;
  const hasOwnMethod = interval && shared(rows.map((each) => each.interval?.method)) === undefined;
  return [
    ...(test && !isShared && testsAnother(row)
      ? [`the statistic (${test.label ?? test.name}) is ${resolved(test.statistic)}`]
      : []),
    ...(test && !isShared ? [countOf(test, alpha)] : []),
    ...(hasOwnMethod ? [`the interval is by ${methodName(interval.method)}`] : []),
    ...(classical ? [formulaOf(classical)] : []),
  ];
}

/** The estimate and its p come first, so that a narrow screen shows them. */
export function columnsOf(result: Result, rows: readonly Row[]): Column[] {
  const { alpha, estimand = "estimate" } = result;
  const interval = `${formatPercent(result.level)} interval`;
  const method = shared(rows.map((row) => row.interval?.method));
  const adjustment = shared(rows.map((row) => row.adjusted?.method));
  const isResampled = rows.some((row) => row.test ?? row.interval);
  // A formula that leaves the design out of account says so beside its figures.
  const ignored = shared(rows.map((row) => row.classical?.ignores));
  const byFormula = ignored ? `by formula, ignoring ${ignored}` : "by formula";
  const number = (row: Row, value?: number): string | undefined =>
    isNumber(value) ? writerFor(row)(value) : undefined;
  const formulaP = (p: number | undefined): string | undefined => (isNumber(p) ? formatP(p, alpha) : undefined);
  const isAdjusted = rows.some(({ classical }) => isNumber(classical?.adjustedP));
  const classicalP: Column = {
    heading: isResampled ? ["p", byFormula] : ["p"],
    keep: isResampled ? (isAdjusted ? 1 : 5) : undefined,
    ofTest: true,
    cell: ({ classical }) => formulaP(classical?.p),
  };
  const all: Column[] = [
    { heading: [result.by ?? ""], label: true, cell: ({ by }) => by },
    { heading: [""], label: true, cell: (row) => termOf(row, result.estimand) },
    { heading: [estimand], cell: (row) => number(row, row.estimate) },
    {
      heading: ["adjusted p", ...(adjustment ? [methodName(adjustment)] : [])],
      cell({ adjusted, test, estimate }) {
        if (!adjusted || !isNumber(adjusted.p)) return undefined;
        // A p-value that was given as 0 says nothing of how small it is.
        return `${adjusted.reject ? "* " : ""}${!test && estimate === 0 ? "0" : formatQuotedP(adjustedP(adjusted, test, alpha), alpha)}`;
      },
    },
    {
      heading: ["p", "by resampling"],
      keep: adjustment ? 4 : undefined,
      ofTest: true,
      cell: ({ test }) => test && formatQuotedP(resampledP(test, alpha), alpha),
    },
    ...(isResampled ? [] : [classicalP]),
    {
      heading: [interval, "max-T"],
      cell: (row) => (row.adjusted?.method === "max-t" ? range(row, row.adjusted) : undefined),
    },
    { heading: method ? [interval, methodName(method)] : [interval], cell: (row) => range(row, row.interval) },
    { heading: unloggedHeading(rows), cell: unloggedCell },
    { heading: [estimand, byFormula], cell: (row) => number(row, row.classical?.estimate) },
    ...(isResampled ? [classicalP] : []),
    { heading: ["adjusted p", byFormula], keep: 5, cell: ({ classical }) => formulaP(classical?.adjustedP) },
    {
      heading: [interval, isSimultaneous(adjustment) ? methodName(adjustment) : byFormula],
      keep: rows.some((row) => row.interval) ? (isSimultaneous(adjustment) ? 6 : 2) : undefined,
      cell: (row) => range(row, row.classical),
    },
    {
      heading: [interval, "Bonferroni"],
      keep: 6,
      cell: (row) => range(row, { low: row.classical?.adjustedLow, high: row.classical?.adjustedHigh }),
    },
  ];
  return all.filter(({ cell }) => rows.some((row) => cell(row) !== undefined));
}
