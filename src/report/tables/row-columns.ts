/** The columns that a table of rows can have. A column appears if some row has something to put in it. */
import { formatCount, formatNumber, formatPercent, inFull } from "../../common/format";
import { adjustedP, resampledP } from "../../inference/p-values";
import type { Classical, Result, Row, Test } from "../../inference/result";
import { digitsOfRatio, formatP, formatQuotedP, isNumber, resolved, spanOf } from "../digits";
import { isPastCounting } from "../wording/chance";
import { writerOf } from "../wording/finding";
import { provisosOf } from "../wording/naming";
import { withoutLogarithms } from "../wording/retell";

/** A cell's value, and then any lines of small print under it. */
export type TableEntry = string[];

export interface Column {
  heading: TableEntry;
  /** Set for words, which stand to the left. */
  label?: boolean;
  cell: (row: Row) => TableEntry | undefined;
}

const METHOD_NAMES: Record<string, string> = {
  bca: "bootstrap, BCa",
  bc: "bootstrap, BC",
  percentile: "bootstrap, percentile",
  basic: "bootstrap, basic",
  normal: "bootstrap, normal",
  studentized: "bootstrap, studentized",
  expanded: "bootstrap, expanded",
  jackknife: "jackknife t",
  "clopper-pearson": "Clopper–Pearson",
  "max-t": "max-T",
  bonferroni: "Bonferroni",
  holm: "Holm",
  hochberg: "Hochberg",
  bh: "BH",
  by: "BY",
  storey: "Storey",
  tukey: "Tukey",
  scheffe: "Scheffé",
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

/** The term, over whatever must be known to read its estimate. */
function termCell({ term, meaning }: Row, estimand: string | undefined): TableEntry {
  const { kind, measure, per = 1, given = [], modifiers = [] } = meaning ?? {};
  const amount = modifiers.reduce((product, modifier) => product * (modifier.per ?? 1), per);
  return [
    term,
    ...(kind === "variation" && measure && !estimand ? [measure] : []),
    ...(amount === 1 ? [] : [`per ${inFull(formatNumber(amount))}`]),
    ...(given.some(({ level, value }) => (level ?? value) !== undefined) ? [provisosOf(given)] : []),
  ];
}

/** An estimate of logarithms with those undone, over its interval. */
function unloggedCell({ meaning, estimate, interval }: Row): TableEntry | undefined {
  if (meaning?.scale !== "log" || !isNumber(estimate)) return undefined;
  const { convert } = withoutLogarithms(meaning);
  const ends = interval ? [interval.low, interval.high].map(convert) : [];
  const write = digitsOfRatio(...ends);
  return [write(convert(estimate)), ...(interval ? [ends.map(write).join(" to ")] : [])];
}

function unloggedHeading(rows: readonly Row[]): TableEntry {
  const logged = rows.flatMap(({ meaning }) => (meaning?.scale === "log" ? meaning : []));
  const names = logged.map((meaning) =>
    meaning.kind === "value" ? withoutLogarithms(meaning).meaning.measure : "as a ratio",
  );
  return [shared(names) ?? "with logs undone"];
}

function range(row: Row, { low, high }: { low?: number; high?: number } = {}): TableEntry | undefined {
  const write = writerFor(row);
  return isNumber(low) && isNumber(high) ? [spanOf(low, high, write)] : undefined;
}

function pCell(test: Test, alpha: number): TableEntry {
  const { exact, extreme, resamples, pLow, pHigh, counted } = test;
  const p = formatQuotedP(resampledP(test, alpha), alpha);
  const twice = "doubled" in counted && counted.doubled ? ", doubled" : "";
  const count = `${formatCount(extreme)} of ${formatCount(resamples)}${twice}`;
  if (exact) return isPastCounting(test) ? [p, `exact${twice}`] : [p, count, "exact"];
  if (!isNumber(pLow) || !isNumber(pHigh)) return [p, count];
  const ends = pLow === 0 ? `below ${formatP(pHigh, alpha)}` : `${formatP(pLow, alpha)} to ${formatP(pHigh, alpha)}`;
  return [p, count, `99%: ${ends}`];
}

/** A formula's name is its test, then perhaps its interval and other remarks: "t, with Fisher's z interval, ignoring strata". */
function namesOf({ name }: Classical): [test: string, interval: string | undefined, remarks: string[]] {
  const [test, ...rest] = name.split(/, (?:with )?/);
  const interval = rest.find((part) => part.endsWith(" interval"));
  return [test, interval?.replace(/ interval$/, ""), rest.filter((part) => part !== interval)];
}

function formulaCell(classical: Classical, alpha: number): TableEntry | undefined {
  const { statistic, df = [], p } = classical;
  if (!isNumber(p)) return undefined;
  const value = [namesOf(classical)[0], ...(isNumber(statistic) ? [formatNumber(statistic, 3)] : [])];
  const freedom = df.length > 0 ? [`df ${df.map((count) => formatNumber(count, 3)).join(", ")}`] : [];
  return [formatP(p, alpha), value.join(" = "), ...freedom, ...namesOf(classical)[2]];
}

/** Whether a row's test is of something that its estimate and its formula do not already show. */
function testsAnother({ test, estimate, classical }: Row): boolean {
  const shown = [estimate, classical?.statistic].filter(isNumber).map((value) => formatNumber(value));
  return test !== undefined && !shown.includes(formatNumber(test.statistic));
}

export function columnsOf(result: Result, rows: readonly Row[]): Column[] {
  const { alpha, estimand = "estimate" } = result;
  const interval = `${formatPercent(result.level)} interval`;
  const method = shared(rows.map((row) => row.interval?.method));
  const test = shared(rows.map((row) => row.test?.label ?? row.test?.name));
  const adjustment = shared(rows.map((row) => row.adjusted?.method));
  const resampled = rows.some((row) => row.test ?? row.interval);
  const formula = resampled ? ["by formula"] : [];
  const statistics = rows.some(testsAnother);
  const number = (row: Row, value?: number): TableEntry | undefined =>
    isNumber(value) ? [writerFor(row)(value)] : undefined;
  const all: Column[] = [
    { heading: [result.by ?? ""], label: true, cell: ({ by }) => (by === undefined ? undefined : [by]) },
    { heading: [""], label: true, cell: (row) => termCell(row, result.estimand) },
    { heading: [estimand], cell: (row) => number(row, row.estimate) },
    {
      heading: method ? [interval, methodName(method)] : [interval],
      cell: (row) => range(row, row.interval)?.concat(method ? [] : methodName(row.interval?.method ?? "")),
    },
    { heading: unloggedHeading(rows), cell: unloggedCell },
    {
      heading: test ? ["statistic", test] : ["statistic"],
      cell: (row) =>
        statistics && row.test ? [resolved(row.test.statistic), ...(test ? [] : [row.test.name])] : undefined,
    },
    { heading: ["p", "by resampling"], cell: (row) => row.test && pCell(row.test, alpha) },
    ...(resampled ? [] : [formulaP(alpha, [])]),
    {
      heading: ["adjusted p", ...(adjustment ? [methodName(adjustment)] : [])],
      cell({ adjusted, test, estimate }) {
        if (!adjusted || !isNumber(adjusted.p)) return undefined;
        // A p-value that was given as 0 says nothing of how small it is.
        return [
          `${adjusted.reject ? "* " : ""}${!test && estimate === 0 ? "0" : formatQuotedP(adjustedP(adjusted, test, alpha), alpha)}`,
        ];
      },
    },
    { heading: [estimand, "by formula"], cell: (row) => number(row, row.classical?.estimate) },
    {
      heading: [interval, "by formula"],
      cell: (row) =>
        row.classical &&
        range(row, row.classical)?.concat(
          namesOf(row.classical)[1] ?? [],
          isNumber(row.classical.p) ? [] : namesOf(row.classical)[2],
        ),
    },
    {
      heading: [interval, "Bonferroni"],
      cell: (row) => range(row, { low: row.classical?.adjustedLow, high: row.classical?.adjustedHigh }),
    },
    ...(resampled ? [formulaP(alpha, formula)] : []),
    {
      heading: ["adjusted p", "by formula"],
      cell: ({ classical }) => (isNumber(classical?.adjustedP) ? [formatP(classical.adjustedP, alpha)] : undefined),
    },
  ];
  return all.filter(({ cell }) => rows.some((row) => cell(row) !== undefined));
}

function formulaP(alpha: number, under: string[]): Column {
  return { heading: ["p", ...under], cell: ({ classical }) => classical && formulaCell(classical, alpha) };
}
