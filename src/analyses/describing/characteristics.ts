/** Each column of a mixed table, summed up in each group. */
import { UsageError } from "../../common/errors";
import { LIMITS } from "../../common/limits";
import { gather, keep } from "../../engine/layout";
import { sequence } from "../../engine/random/generator";
import { transformed } from "../../frame/cases";
import { warnOfMissingCodes } from "../../frame/prepare/missing";
import type { Source } from "../../frame/source";
import type { Described } from "../../frame/values/described";
import type { Sample } from "../../frame/values/groups";
import { labelOf } from "../../frame/variables";
import { inNumberOrder } from "../../guess/label-order";
import { profileOf } from "../../guess/profile";
import { centre } from "../../math/decimals";
import { mean, sum, variance } from "../../math/moments";
import { quantile } from "../../math/order";
import type { Characteristic, Labelled, Summarised } from "../../report/tables/baseline";
import type { Column } from "../../table/dataset";
import { differenceOfMeans, differenceOfShares } from "./balance";
import { describeSample, type Description } from "./description";

/** A column's description, with the sorted values of each group where it is of numbers. */
export interface Summed {
  column: Characteristic;
  axis: string;
  samples: Sample[];
  descriptions: Description[];
}

function summarised({ n, mean, sd, q1, median, q3, min, max }: Description, size: number): Summarised {
  return { n, missing: size - n, ...(n > 0 && { mean, sd, q1, median, q3, min, max }) };
}

/** Selection finds three quartiles sooner than a sort. */
function ofAllGroups(values: Float64Array, size: number): Summarised {
  const { length: n } = values;
  if (n === 0) return { n, missing: size };
  const { values: centred, origin } = centre(values);
  const spread = { mean: origin + mean(centred), sd: n > 1 ? Math.sqrt(variance(centred)) : undefined };
  const [min, q1, median, q3, max] = [0, 0.25, 0.5, 0.75, 1].map((share) => quantile(values, share));
  return { n, missing: size - n, ...spread, q1, median, q3, min, max };
}

const NOTHING = { n: 0, mean: NaN, min: NaN, q1: NaN, median: NaN, q3: NaN, max: NaN, skewness: NaN, outliers: [] };

function ofNumbers(source: Source, column: Column, cells: Described["cells"] | undefined): Summed {
  const all = column.numbers();
  const rows = cells?.map((cell) => cell.rows) ?? [sequence(column.length)];
  const kept = rows.map((some) => keep(some, (row) => !Number.isNaN(all[row])));
  const order = new Int32Array(sum(kept.map(({ length }) => length)));
  const starts = [0];
  for (const some of kept) {
    order.set(some, starts.at(-1));
    starts.push(starts.at(-1)! + some.length);
  }
  const given = {
    name: column.name || "values",
    log: column.log,
    values: gather(all, order),
    place: (k: number) => column.place(order[k]),
  };
  warnOfMissingCodes(source, [given]);
  const variable = transformed(source, given);
  const axis = labelOf(variable);
  const samples = kept.map((_, g) => ({
    label: cells?.[g].levels.join(", ") ?? given.name,
    values: variable.values.slice(starts[g], starts[g + 1]).sort(),
  }));
  const describe = (sample: Sample): Description =>
    sample.values.length > 0 ? describeSample(sample) : { ...NOTHING, label: sample.label };
  const descriptions = samples.map(describe);
  const groups = descriptions.map((description, g) => summarised(description, rows[g].length));
  const overall = groups.length > 1 ? ofAllGroups(variable.values, sum(rows.map(({ length }) => length))) : groups[0];
  return { column: { name: axis, kind: "numbers", groups, overall }, axis, samples, descriptions };
}

/** Numbers that are counted come in their own order, and declared levels in theirs, with any that no row has. */
function levelsOf(column: Column): string[] {
  const { levels } = column.labels();
  if (column.declared?.isOrder) return [...new Set([...column.declared.levels, ...levels])];
  return levels.length > 1000 ? levels : inNumberOrder(levels).map((place) => levels[place]);
}

function ofLabels(column: Column, cells: Described["cells"] | undefined): Summed {
  const { codes, levels: own } = column.labels();
  const levels = levelsOf(column);
  const placeOf = new Map(levels.map((level, place) => [level, place]));
  const places = own.map((level) => placeOf.get(level)!);
  if (levels.length * (cells?.length ?? 1) > LIMITS.values)
    throw new UsageError(`"${column.name}" has too many labels to count in each group. Leave it out of the formula.`);
  const groups = (cells?.map(({ rows }) => rows) ?? [sequence(column.length)]).map((rows) => {
    const counts = levels.map(() => 0);
    for (const row of rows) if (codes[row] >= 0) counts[places[codes[row]]]++;
    return { n: sum(counts), missing: rows.length - sum(counts), counts };
  });
  const total = (of: (group: Labelled) => number): number => sum(groups.map(of));
  const overall = {
    n: total(({ n }) => n),
    missing: total(({ missing }) => missing),
    counts: levels.map((_, level) => total(({ counts }) => counts[level])),
  };
  const name = column.name || "values";
  return { column: { name, kind: "labels", levels, groups, overall }, axis: name, samples: [], descriptions: [] };
}

export function sumUp(source: Source, { columns, labels, factors, cells: all }: Described): Summed[] {
  const cells = factors.length > 0 ? all : undefined;
  return columns.map((column) => {
    const isLabels = labels.has(column);
    // Noughts and ones are a yes or a no, whose share says more than their quartiles.
    const isCounted = isLabels || (profileOf(column).isBinary && !source.options.transform && columns.length > 1);
    const measured = isLabels ? undefined : ofNumbers(source, column, cells);
    const summed = isCounted ? { ...ofLabels(column, cells), descriptions: measured?.descriptions ?? [] } : measured!;
    const own = summed.column;
    if (factors.length === 1)
      own.difference =
        own.kind === "numbers"
          ? differenceOfMeans(own.groups)
          : differenceOfShares(own.groups.map(({ counts }) => counts));
    return summed;
  });
}
