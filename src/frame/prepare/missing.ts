/** Values that stand for "no answer": those that `--missing` declares, and those that look like it. */
import { listed, quoted, toNumber } from "../../common/format";
import type { Remarks } from "../../common/remarks";
import { sequence } from "../../engine/random/generator";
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
  return {
    ...column.reread(
      without((_, label) => gone.has(label)),
      place,
    ),
    filled: column.filled,
  };
}

/** The columns that name subjects or clusters, or count cases, are let be: a subject 99 is no missing value. */
export function applyMissing(source: Source, markers: readonly string[]): Dataset {
  const {
    data,
    options: { id, cluster, count },
  } = source;
  const exempt = [id, cluster, count].map((name) => name && loosely(name));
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
