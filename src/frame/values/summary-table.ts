/** A table of n, mean and SD, which holds no raw values. */
import { UsageError } from "../../common/errors";
import { sequence } from "../../engine/random/generator";
import { profileOf } from "../../guess/profile";
import { says, type Sense } from "../../guess/vocabulary";
import { sum } from "../../math/moments";
import { checkSize } from "../../read/reading";
import { combineLabels, numberColumn } from "../../table/columns";
import type { Column, Dataset } from "../../table/dataset";
import { predictorsOf, rolesOf } from "../roles";
import type { Source } from "../source";

export interface GroupSummary {
  label: string;
  n: number;
  mean: number;
  sd: number;
}

const NAMES = {
  n: ["size", "sizeOfGroup"],
  mean: ["mean", "meanInShort"],
  sd: ["sd", "sdInShort"],
  se: ["sem", "semInShort"],
  variance: ["variance", "varianceInShort"],
} satisfies Record<string, Sense[]>;
type Part = keyof typeof NAMES;

/** Where each part is among these names. Undefined unless they have a size, a mean and a spread. */
function partsAmong(names: readonly string[]): Partial<Record<Part, number>> | undefined {
  const found = Object.entries(NAMES).map(
    ([part, senses]) => [part, names.findIndex((name) => says(name, ...senses))] as const,
  );
  const parts: Partial<Record<Part, number>> = Object.fromEntries(found.filter(([, at]) => at >= 0));
  const isWhole =
    parts.n !== undefined && parts.mean !== undefined && (parts.sd ?? parts.se ?? parts.variance) !== undefined;
  return isWhole ? parts : undefined;
}

/** Lists of whole numbers named N, M and S may be anything, unless something names the groups or there is only one. */
function areOnlyLetters(columns: readonly Column[], headings: Dataset["headings"]): boolean {
  return (
    !headings && columns.every((column) => column.name.length === 1 && column.length > 2 && profileOf(column).isWhole)
  );
}

/** With each part in a column, whichever way round the table came, and a label for each row. */
function byParts({
  columns,
  headings,
}: Dataset): { labels: () => string[]; column: (part: Part) => Column | undefined } | undefined {
  const [first, ...rest] = columns;
  const across = columns.length <= 20 ? partsAmong(columns.map(({ name }) => name)) : undefined;
  if (across && !areOnlyLetters(columns, headings)) {
    const labels = (): string[] => {
      const naming = columns.filter(
        (column, c) => !Object.values(across).includes(c) && (column.kind === "labels" || (c === 0 && !column.isIndex)),
      );
      const { codes, levels } =
        naming.length > 0
          ? combineLabels(naming.map((column) => column.labels()))
          : { codes: sequence(first.length), levels: [...(headings ?? [])] };
      return Array.from(codes, (code, row) => levels[code] ?? (first.length === 1 ? "values" : `group ${row + 1}`));
    };
    return { labels, column: (part) => columns[across[part] ?? -1] };
  }
  const names = first.length <= 20 && first.kind === "labels" && rest.length > 0 ? first.labels().levels : [];
  const down = names.length === first.length ? partsAmong(names) : undefined;
  const column = (part: Part): Column | undefined => {
    const row = down?.[part];
    return row === undefined
      ? undefined
      : numberColumn(
          names[row],
          Float64Array.from(rest, (group) => group.numbers()[row]),
          () => first.place(row),
        );
  };
  return down && { labels: () => rest.map(({ name }) => name), column };
}

export function isSummary(data: Dataset): boolean {
  return data.columns.length > 0 && byParts(data) !== undefined;
}

/** The groups, if the data are a summary. A formula that picks anything but the means of distinct groups takes it as data. */
export function readSummary(source: Source): GroupSummary[] | undefined {
  const table = source.data.columns.length > 0 ? byParts(source.data) : undefined;
  if (!table) return undefined;
  const [n, mean, sd, se, variance] = (Object.keys(NAMES) as Part[]).map(table.column);
  const roles = rolesOf(source, { trials: true });
  if (roles?.trials) return undefined;
  const [factor] = roles ? predictorsOf(roles) : [];
  if (roles && !(roles.responses[0] === mean && factor && factor.labels().levels.length === factor.length))
    return undefined;
  const spread = (sd ?? se ?? variance)!;
  if (new Set([n, mean, spread].map((column) => column!.length)).size > 1) return undefined;
  return (factor?.labels().levels ?? table.labels()).map((label, row) => {
    const [size, middle, given] = [n!, mean!, spread].map((column) => column.numbers()[row]);
    if (!(Number.isInteger(size) && size >= 2 && given >= 0 && Number.isFinite(middle))) {
      throw new UsageError(
        `The data look like a table of n, mean and SD, but "${label}" (${n!.place(row)}) lacks a whole n of 2 or more, a mean or a spread. Correct it; or, if these are raw values, pick the columns with a formula.`,
      );
    }
    return { label, n: size, mean: middle, sd: sd ? given : se ? given * Math.sqrt(size) : Math.sqrt(given) };
  });
}

/** Evenly spaced values with each group's very size, mean and SD, on which any formula of those gives the right answer. */
export function standInsFor(groups: readonly GroupSummary[]): Dataset {
  checkSize(sum(groups.map(({ n }) => n)));
  const columns = groups.map(({ label, n, mean, sd }) => {
    const step = sd / Math.sqrt((n * (n + 1)) / 12);
    return numberColumn(
      label,
      new Float64Array(n).map((_, i) => mean + step * (i - (n - 1) / 2)),
      () => `the summary of "${label}"`,
    );
  });
  return { shape: "lists", columns, notes: [], warnings: [] };
}
