/** The columns that a table of rows can have. A column appears if some row has something to put in it. */
import { formatCount, formatNumber, formatPercent } from "../../common/format";
import type { Classical, Result, Row, Test } from "../../inference/result";
import { digitsFor, formatP, isNumber, resolved } from "../digits";

/** A cell's value, and then any lines of small print under it. */
export type Cell = string[];

export interface Column {
  heading: Cell;
  /** Set for words, which stand to the left. */
  label?: boolean;
  cell: (row: Row) => Cell | undefined;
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

function writerOf({ interval, classical }: Row): (value: number) => string {
  const { low, high } = interval ?? classical ?? {};
  return digitsFor(low, high);
}

function range(row: Row, { low, high }: { low?: number; high?: number } = {}): Cell | undefined {
  const write = writerOf(row);
  return isNumber(low) && isNumber(high) ? [`${write(low)} to ${write(high)}`] : undefined;
}

function pCell({ p, exact, weighted, extreme, resamples, pLow, pHigh, counted }: Test, alpha: number): Cell {
  const twice = "doubled" in counted && counted.doubled ? ", doubled" : "";
  const count = `${formatCount(extreme)} of ${formatCount(resamples)}${twice}`;
  if (exact) return [formatP(p, alpha), ...(weighted ? [`exact${twice}`] : [count, "exact"])];
  if (!isNumber(pLow) || !isNumber(pHigh)) return [formatP(p, alpha), count];
  const ends = pLow === 0 ? `below ${formatP(pHigh, alpha)}` : `${formatP(pLow, alpha)} to ${formatP(pHigh, alpha)}`;
  return [formatP(p, alpha), count, `99%: ${ends}`];
}

/** A formula's name is its test, then perhaps its interval and other remarks: "t, with Fisher's z interval, ignoring strata". */
function namesOf({ name }: Classical): [test: string, interval: string | undefined, remarks: string[]] {
  const [test, ...rest] = name.split(/, (?:with )?/);
  const interval = rest.find((part) => part.endsWith(" interval"));
  return [test, interval?.replace(/ interval$/, ""), rest.filter((part) => part !== interval)];
}

function formulaCell(classical: Classical, alpha: number): Cell | undefined {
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
  const test = shared(rows.map((row) => row.test?.name));
  const adjustment = shared(rows.map((row) => row.adjusted?.method));
  const resampled = rows.some((row) => row.test ?? row.interval);
  const formula = resampled ? ["by formula"] : [];
  const statistics = rows.some(testsAnother);
  const number = (row: Row, value?: number): Cell | undefined => (isNumber(value) ? [writerOf(row)(value)] : undefined);
  const all: Column[] = [
    { heading: [result.by ?? ""], label: true, cell: ({ by }) => (by === undefined ? undefined : [by]) },
    { heading: [""], label: true, cell: ({ term }) => [term] },
    { heading: [estimand], cell: (row) => number(row, row.estimate) },
    {
      heading: method ? [interval, methodName(method)] : [interval],
      cell: (row) => range(row, row.interval)?.concat(method ? [] : methodName(row.interval?.method ?? "")),
    },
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
        return [`${adjusted.reject ? "* " : ""}${!test && estimate === 0 ? "0" : formatP(adjusted.p, alpha)}`];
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
