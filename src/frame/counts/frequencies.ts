import { UsageError } from "../../common/errors";
import { counted, formatNumber } from "../../common/format";
import { sequence } from "../../engine/random/generator";
import { says } from "../../guess/vocabulary";
import { sum } from "../../math/moments";
import { rowsOf } from "../../table/columns";
import type { Column } from "../../table/dataset";
import { constantIn } from "../../table/expression/constants";
import { placesInOrder } from "../prepare/level-order";
import type { Source } from "../source";
import { countList, type CountList } from "./read-counts";

export interface Frequencies {
  labels: string[];
  counts: number[];
  /** What was expected, in any units. */
  ratios?: number[];
}

/** The largest value that counts for a fitted distribution may be labelled with. */
const LARGEST_VALUE = 10_000;

/** Ratios written as 9:3:3:1, or as fractions. */
function asWritten(expected: Column): number[] | undefined {
  const { codes, levels } = expected.labels();
  if (!levels.some((text) => /[:/]/.test(text))) return undefined;
  const ratios = Array.from(codes, (code) => levels[code] ?? "NA")
    .flatMap((text) => text.split(":").filter(Boolean))
    .map(constantIn);
  return ratios.every(Number.isFinite) ? ratios : undefined;
}

function ratiosOf(expected: Column, others: readonly Column[], classes: number): number[] {
  // A row of totals that was taken off the observed counts comes off the expected ones too.
  const hadTotal = others.some(({ length }) => length === classes + 1) && expected.length === classes + 1;
  const ratios = (asWritten(expected) ?? Array.from(expected.numbers())).slice(0, hadTotal ? classes : undefined);
  if (ratios.length !== classes) {
    throw new UsageError(
      `There are ${counted(classes, "observed count")} but ${ratios.length} expected. Give one of each for every class.`,
    );
  }
  const bad = ratios.findIndex((ratio) => !(ratio >= 0));
  if (bad >= 0) {
    throw new UsageError(
      `The expected value at ${expected.place(Math.min(bad, expected.length - 1))} is ${Number.isNaN(ratios[bad]) ? "missing" : formatNumber(ratios[bad])}. Give a count or ratio of 0 or more.`,
    );
  }
  return ratios;
}

/** Where each row has a label, its count and what was expected of it, in whatever order the rows come. */
function ratiosByLabel(expected: Column, naming: Column, classes: readonly string[]): number[] {
  const { codes, levels } = naming.labels();
  const sums = new Map<string, number>();
  const rows = sequence(codes.length).filter((row) => classes.includes(levels[codes[row]]));
  ratiosOf(rowsOf(expected, rows), [], rows.length).forEach((ratio, k) =>
    sums.set(levels[codes[rows[k]]], ratio + (sums.get(levels[codes[rows[k]]]) ?? 0)),
  );
  return classes.map((label) => sums.get(label) ?? 0);
}

/** Counts labelled with the values that they are counts of, spread out so that count k is of the value k. */
function byValue(labels: readonly string[], counts: readonly number[]): number[] {
  const values = labels.map((label) => (/^\d+$/.test(label) ? Number(label) : NaN));
  const bad = values.findIndex((value) => !(value <= LARGEST_VALUE));
  if (bad >= 0)
    throw new UsageError(
      `--fit poisson needs classes that are whole numbers up to ${formatNumber(LARGEST_VALUE)}, not "${labels[bad]}". Give a count for each value.`,
    );
  const spread = Array<number>(Math.max(...values) + 1).fill(0);
  values.forEach((value, k) => (spread[value] += counts[k]));
  return spread;
}

/** Expected shares that have no labels follow the declared order, as in R. */
function inOrderOfLevels(list: CountList): CountList {
  const declared = list.tallied?.declared?.get(list.tallied.names[0]);
  if (!declared?.isOrder) return list;
  const places = placesInOrder(list.labels, declared.levels);
  return {
    ...list,
    labels: places.map((place) => list.labels[place]),
    counts: places.map((place) => list.counts[place]),
  };
}

/** The observed counts, with the list or column named `expected` if there is one. */
export function readFrequencies(source: Source, ofValues: boolean): Frequencies {
  const { data } = source;
  const expected = data.columns.find(({ name }) => says(name, "expected"));
  const others = data.columns.filter((column) => column !== expected);
  if (others.length === 0)
    throw new UsageError("There are expected counts but no observed ones. Add a line such as observed: 14 16 6.");
  // Counts that stand beside their expected ones must stay beside them.
  const unsorted = expected ? { ...source, options: { ...source.options, order: undefined } } : source;
  const list = inOrderOfLevels(countList(unsorted, expected));
  if (sum(list.counts) === 0)
    throw new UsageError("Every observed count is 0, so there is nothing to fit. Check the data.");
  const naming = others.find(({ name, length }) => name === list.tallied?.names[0] && length === expected?.length);
  const ratios =
    expected &&
    (naming && others.length > 1
      ? ratiosByLabel(expected, naming, list.labels)
      : ratiosOf(expected, others, list.counts.length));
  return {
    labels: list.labels,
    counts: ofValues && list.named ? byValue(list.labels, list.counts) : list.counts,
    ratios,
  };
}
