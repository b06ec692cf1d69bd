/** The table that opens a paper: who was studied, with a column for each group. */
import { counted, formatCount, listed, quoted } from "../../common/format";
import type { Table } from "../../inference/result";
import { sum } from "../../math/moments";
import { resolved } from "../digits";

interface Counted {
  n: number;
  missing: number;
}

export interface Summarised extends Counted {
  /** Absent where there are too few values. */
  mean?: number;
  sd?: number;
  q1?: number;
  median?: number;
  q3?: number;
  min?: number;
  max?: number;
}

export interface Labelled extends Counted {
  /** One for each of the column's levels. */
  counts: number[];
}

/** One column in each group, and in all together. `difference` is the standardized one. */
export type Characteristic = { name: string; difference?: number } & (
  | { kind: "numbers"; groups: Summarised[]; overall: Summarised }
  | { kind: "labels"; levels: string[]; groups: Labelled[]; overall: Labelled }
);

/** Of a column with more labels than this, the rarer ones are pooled. */
const MOST_LEVELS = 12;

/** To three figures of the SD, or more where outliers swell that, and alike along the row. */
function writerFor({ sd = 0, mean = 0, q1 = 0, q3 = 0 }: Summarised): (value?: number) => string {
  const size = Math.min(sd, q3 > q1 ? 3 * (q3 - q1) : Infinity) || Math.abs(mean) || 1;
  const decimals = Math.max(0, 2 - Math.floor(Math.log10(size)));
  return (value) => {
    if (value === undefined) return "–";
    return decimals > 8 || Math.abs(value) >= 1e15
      ? resolved(value, size)
      : value.toFixed(decimals).replace(/^-(?=[0.]+$)/, "");
  };
}

function share(count: number, n: number): string {
  if (n === 0) return "–";
  const percent = (100 * count) / n;
  const shown = percent.toFixed(1);
  return `${formatCount(count)} (${count > 0 && shown === "0.0" ? "<0.1" : count < n && shown === "100.0" ? ">99.9" : shown}%)`;
}

/** The places of the levels that have a row of their own. */
export function commonLevels({ counts }: Labelled, most = MOST_LEVELS): number[] {
  const places = [...counts.keys()];
  if (places.length <= most) return places;
  return places
    .sort((a, b) => counts[b] - counts[a])
    .slice(0, most - 1)
    .sort((a, b) => a - b);
}

function linesOf(column: Characteristic, withGroups: boolean): string[][] {
  const across = <Group extends Counted>(
    { groups, overall }: { groups: Group[]; overall: Group },
    heading: string,
    write: (group: Group) => string,
  ): string[] => [heading, ...[...(withGroups ? groups : []), overall].map(write)];
  const sizes = across<Counted>(
    column,
    "n (missing)",
    ({ n, missing }) => `${formatCount(n)} (${formatCount(missing)})`,
  );
  if (column.kind === "numbers") {
    const write = writerFor(column.overall);
    return [
      sizes,
      across(column, "mean (SD)", ({ mean, sd }) => `${write(mean)} (${write(sd)})`),
      across(column, "median (Q1, Q3)", ({ median, q1, q3 }) => `${write(median)} (${write(q1)}, ${write(q3)})`),
      across(column, "min, max", ({ min, max }) => `${write(min)}, ${write(max)}`),
    ];
  }
  const shown = commonLevels(column.overall);
  const others = column.levels.length - shown.length;
  const rest = ({ counts, n }: Labelled): string => share(n - sum(shown.map((level) => counts[level])), n);
  return [
    sizes,
    ...shown.map((level) => across(column, column.levels[level], ({ counts, n }) => share(counts[level], n))),
    ...(others > 0 ? [across(column, counted(others, "other label"), rest)] : []),
  ];
}

/** `groups` is empty where there is no factor. */
export function baselineTable(
  columns: readonly Characteristic[],
  groups: readonly { label: string; size: number }[],
): Table {
  const hasDifferences = columns.some(({ difference }) => difference !== undefined);
  const size = sum(groups.map((group) => group.size));
  const headings = [...groups, { label: "all", size }].map(({ label, size: n }) =>
    groups.length > 0 ? `${label} (n = ${formatCount(n)})` : label,
  );
  const rows = columns.flatMap((column) => {
    const { name, difference = NaN } = column;
    const written = Number.isNaN(difference) ? "–" : difference === Infinity ? "∞" : difference.toFixed(2);
    return linesOf(column, groups.length > 0).map((line, k) => [
      k === 0 ? name : "",
      ...line,
      ...(hasDifferences ? [k === 0 ? written : ""] : []),
    ]);
  });
  return {
    title: "Characteristics",
    columns: ["column", "", ...headings, ...(hasDifferences ? ["SMD"] : [])],
    rows,
    restates: true,
    figuresFrom: 2,
  };
}

export function baselineHeadline(
  columns: readonly Characteristic[],
  size: number | undefined,
  factors: readonly string[],
  groups: number,
): string {
  const [first] = columns;
  const by = factors.length > 0 ? `, in ${counted(groups, "group")} by ${listed(factors)}` : "";
  if (columns.length > 1 || first.kind === "numbers" || by || first.overall.n === 0) {
    const names = columns.length > 4 ? counted(columns.length, "column") : listed(columns.map(({ name }) => name));
    return size === undefined
      ? `A description of ${names}.`
      : `A description of ${names} for ${counted(size, "row")}${by}.`;
  }
  const { counts, n } = first.overall;
  const most = counts.reduce((top, count) => Math.max(top, count));
  const commonest = first.levels.filter((_, level) => counts[level] === most);
  return `Of ${counted(n, "value")} of ${first.name}, the commonest ${commonest.length > 1 ? "are" : "is"} ${quoted(commonest)}, with ${share(most, n)}${commonest.length > 1 ? " each" : ""}.`;
}
