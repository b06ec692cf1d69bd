/** Values that stand for "no answer": those that `--missing` declares, and those that look like it. */
import { listed, quoted, toNumber } from "../../common/format";
import type { Remarks } from "../../common/remarks";
import { sequence } from "../../engine/random/generator";
import { type Decision, type Guess, settle } from "../../guess/guess";
import { says } from "../../guess/vocabulary";
import { splitNames } from "../../options/option";
import { labelsAt, numbersIn } from "../../table/columns";
import type { Column, Dataset, Labels } from "../../table/dataset";
import { loosely } from "../../table/names";
import type { Source } from "../source";
import type { Variable } from "../variables";

/** The column, with its cells that match a marker as missing. Undefined if it has none. */
function blanked(column: Column, markers: readonly string[]): Column | undefined {
  const numbers = new Set(markers.map(toNumber).filter(Number.isFinite));
  const words = markers.map(loosely);
  for (const [label, code] of column.valueLabels ?? []) if (words.includes(loosely(label))) numbers.add(code);
  const values = numbersIn(column);
  const place = (row: number): string => column.place(row);
  const without = (isGone: (row: number, label: string) => boolean): Labels => {
    const { codes, levels } = column.labels();
    return labelsAt(
      { codes: codes.map((code, row) => (code < 0 || isGone(row, levels[code]) ? -1 : code)), levels },
      sequence(codes.length),
    );
  };
  if (values) {
    if (!values.some((value) => numbers.has(value))) return undefined;
    const left = values.map((value) => (numbers.has(value) ? NaN : value));
    return { ...column, numbers: () => left, labels: () => without((row) => numbers.has(values[row])) };
  }
  const numberOf = (label: string): number => column.valueLabels?.get(label) ?? toNumber(label);
  const gone = new Set(
    column.labels().levels.filter((label) => words.includes(loosely(label)) || numbers.has(numberOf(label))),
  );
  if (gone.size === 0 || !column.reread) return undefined;
  const left = without((_, label) => gone.has(label));
  const again = column.reread(left, place);
  const { declared } = column;
  return {
    ...again,
    filled: column.filled,
    labels: () => left,
    verbatim: column.verbatim,
    declared: declared && { ...declared, levels: declared.levels.filter((level) => !gone.has(level)) },
  };
}

/** Among numbers, NA can only be a missing one. */
function withWordsKept(column: Column): Column {
  const { verbatim, kind } = column;
  const isOnlyWords = (): boolean => column.labels().levels.length === 0;
  return verbatim && (kind === "labels" || isOnlyWords()) ? { ...column, kind: "labels", labels: verbatim } : column;
}

/** Whether `--missing none` means that no word is missing. In data that hold the word none, it names that word. */
function guessNone({ columns }: Dataset): Guess<boolean> {
  const labels = columns.filter(({ kind }) => kind === "labels");
  const holder = labels.find((column) => column.labels().levels.some((label) => loosely(label) === "none"));
  const hasWords = labels.some(
    (column) => column.verbatim && column.verbatim().levels.length > column.labels().levels.length,
  );
  const guess = { topic: "missing", choice: !holder } as const;
  if (!holder)
    return {
      ...guess,
      sureness: "plain",
      finding: "--missing none was taken to mean no word",
      evidence: "no label is none",
    };
  return {
    ...guess,
    sureness: hasWords ? "doubtful" : "plain",
    finding: "--missing none was taken to name a label",
    evidence: `"${holder.name}" has one so spelt`,
    override: "To keep it and NA as labels, use --missing no-word.",
  };
}

export function applyMissing(source: Source, given: readonly string[]): Dataset {
  const keepsWords = given.includes("no-word") || (given.includes("none") && settle(source, guessNone(source.data)));
  if (!keepsWords) return withMarkers(source, given);
  source.account("Among labels, only a blank was taken as missing.");
  const data = { ...source.data, columns: source.data.columns.map(withWordsKept) };
  const markers = given.filter((marker) => marker !== (given.includes("no-word") ? "no-word" : "none"));
  return markers.length > 0 ? withMarkers({ ...source, data }, markers) : data;
}

/** NA is also North America, and Namibia. */
export function guessPlaceNamedNA(column: Column): Decision | undefined {
  const { levels } = column.labels();
  const isPlace = says(column.name, "place") || levels.some((level) => says(level, "region"));
  if (
    !isPlace ||
    levels.includes("NA") ||
    !levels.every((level) => /^[A-Z]{2,5}$/.test(level)) ||
    !column.verbatim?.().levels.includes("NA")
  )
    return undefined;
  return {
    topic: "missing",
    sureness: "doubtful",
    finding: `NA in "${column.name}" was taken as missing, but may be a place`,
    evidence: "the other labels are places in capitals",
    override: "If it is one, add --missing none.",
  };
}

/** The columns that name subjects or clusters, or count cases, are let be: a subject 99 is no missing value. */
function withMarkers(source: Source, markers: readonly string[]): Dataset {
  const {
    data,
    options: { id, cluster, count, averageBy = [] },
  } = source;
  const exempt = [id, ...splitNames(id ?? ""), cluster, count, ...averageBy].map((name) => name && loosely(name));
  const changed = data.columns.map((column) =>
    column.isIndex || (column.name !== "" && exempt.includes(loosely(column.name)))
      ? undefined
      : blanked(column, markers),
  );
  const names = changed.flatMap((column) => (column ? [column.name || "values"] : []));
  source.account(
    names.length > 0
      ? `${listed(markers, "or")} was taken as missing in ${quoted(names)}.`
      : `No cell holds ${listed(markers, "or")}, which --missing names.`,
  );
  return { ...data, columns: data.columns.map((column, c) => changed[c] ?? column) };
}

const RUNS = [77, 88, 97, 98, 99, 777, 888, 997, 998, 999, 7777, 8888, 9997, 9998, 9999, 99_999, 999_999];
const CODES = new Set([9, -7, -8, -9, ...RUNS, ...RUNS.map((code) => -code)]);

/** The usual codes for a missing value that lie far outside all the other values. */
function codesAmong(values: Float64Array): number[] {
  let least = Infinity;
  let most = -Infinity;
  let others = 0;
  let whole = true;
  const found = new Set<number>();
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (Number.isNaN(value)) continue;
    if (Number.isInteger(value) && CODES.has(value)) found.add(value);
    else {
      least = Math.min(least, value);
      most = Math.max(most, value);
      whole &&= Number.isInteger(value);
      others++;
    }
  }
  if (others < 4) return [];
  const isRating = whole && least >= 1 && most <= 5 && others >= 15;
  return [...found].filter((code) => {
    const gap = Math.max(code - most, least - code);
    if (code === 9) return isRating;
    return (code <= -77 && least >= 0) || (gap > 2 * (most - least) && gap > Math.abs(code) / 2);
  });
}

export function warnOfMissingCodes(remarks: Remarks, variables: readonly Variable[]): void {
  const suspects = variables.flatMap((variable) => codesAmong(variable.values).map((code) => ({ code, variable })));
  if (suspects.length === 0) return;
  const codes = [...new Set(suspects.map((suspect) => String(suspect.code)))];
  const [{ code, variable }] = suspects;
  const where = `${variable.place(variable.values.indexOf(code))}${variable.name && `, in "${variable.name}"`}`;
  remarks.warn(
    "missing-code",
    `${listed(codes)} (first at ${where}) ${codes.length > 1 ? "lie" : "lies"} far from all the other values, as a code for a missing one would, but ${codes.length > 1 ? "were" : "was"} taken as data. If that is wrong, add --missing ${codes.join(",")}.`,
  );
}

/** The data's own columns of numbers, whose codes for missing values would be lost in a sum or a mean. */
export function numbersAmong(columns: readonly Column[]): Variable[] {
  return columns.flatMap((column) => {
    const values = column.sources ? undefined : numbersIn(column);
    return values ? { name: column.name, values, place: (row: number) => column.place(row) } : [];
  });
}
