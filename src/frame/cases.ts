/** Takes chosen columns as cases: one row each, with nothing missing. */
import { TooFewCases, UsageError } from "../common/errors";
import { counted, formatCount, formatNumber, listed, quoted } from "../common/format";
import { once } from "../common/records";
import type { Remarks } from "../common/remarks";
import { sequence } from "../engine/random/generator";
import { settle } from "../guess/guess";
import { rank } from "../math/ranks";
import { combineLabels, findColumn, labelsAt, rowsOf, similarLabels } from "../table/columns";
import type { Column } from "../table/dataset";
import { guessUnfilled } from "./prepare/fill";
import { guessPlaceNamedNA, warnOfMissingCodes } from "./prepare/missing";
import { guessRepeated } from "./replicated";
import type { Source } from "./source";
import type { Factor, Variable } from "./variables";

export interface Cases {
  size: number;
  /** How many more had a missing value. */
  leftOut?: number;
  variables: Variable[];
  factors: Factor[];
  strata?: Factor;
  cluster?: Factor;
  /** The rows and the columns of a Latin square. */
  square?: Factor[];
  /** Set where each case is a subject: the column that names them, and how many levels each factor within subjects has. */
  subjects?: { name: string; levels: number[] };
}

/** Squares and sums of squares of anything larger, or of anything smaller but not 0, leave a double's range. */
const LARGEST = 1e100;

function checkRange({ name, values, place }: Variable): void {
  let largest = 0;
  for (let i = 1; i < values.length; i++) if (Math.abs(values[i]) > Math.abs(values[largest])) largest = i;
  const size = Math.abs(values[largest]);
  if (size > LARGEST || (size > 0 && size < 1 / LARGEST)) {
    throw new UsageError(
      `${formatNumber(values[largest])} (${place(largest)}${name && ` of "${name}"`}) is past the limit: the largest value must be between 1e-100 and 1e100 in size. Change the units.`,
    );
  }
}

/** The rows in which none of the columns is missing, after a warning about the others. */
function completeRows(
  remarks: Remarks,
  columns: readonly Column[],
  cells: readonly (Float64Array | Int32Array)[],
): Int32Array | undefined {
  const size = columns[0].length;
  const lacking = new Int32Array(size);
  const gappy = columns.filter((_, c) => {
    const values = cells[c];
    let found = false;
    if (values instanceof Int32Array) {
      for (let i = 0; i < size; i++)
        if (values[i] < 0) {
          lacking[i] = c + 1;
          found = true;
        }
    } else
      for (let i = 0; i < size; i++)
        if (Number.isNaN(values[i])) {
          lacking[i] = c + 1;
          found = true;
        }
    return found;
  });
  if (gappy.length === 0) return undefined;
  const all = sequence(size);
  const dropped = all.filter((row) => lacking[row] > 0);
  const names = gappy.map(({ name }) => name).filter((name) => name !== "");
  const where = names.length > 0 ? ` in ${quoted(names)}` : "";
  if (dropped.length === size)
    throw new TooFewCases(
      `Every row has a missing value${where}, so no data are left.`,
      "Fill them in, or leave that column out.",
    );
  const places = [...new Set(Array.from(dropped.subarray(0, 3), (row) => columns[lacking[row] - 1].place(row)))];
  remarks.warn(
    "missing",
    `Left out ${counted(dropped.length, "observation")} of ${formatCount(size)} with a missing value${where} (${dropped.length > 3 ? "starting with " : ""}${listed(places)}). ` +
      "If values go missing for a reason, the result may be biased: look into why.",
    dropped.length > size / 5 ? "warning" : "note",
  );
  return all.filter((row) => lacking[row] === 0);
}

/**
 * The cases, with the columns of `--strata` and `--cluster`. If the columns are a wide table stacked into one,
 * `sourceRows` gives the row of the table that each value came from.
 */
export function readCases(
  source: Source,
  numbers: readonly Column[],
  labels: readonly Column[],
  sourceRows?: () => Int32Array,
): Cases {
  const { strata = [], cluster } = source.options;
  const structure = [...strata, ...(cluster === undefined ? [] : [cluster])].map((name) =>
    findColumn(source.data, name),
  );
  // In a model, strata or clusters may also be one predictor among others.
  const analysed = numbers.length + labels.length;
  const twice = structure.find((column) => numbers.includes(column) || (labels.includes(column) && analysed < 3));
  if (twice)
    throw new UsageError(
      `"${twice.name}" is both analysed and named by --strata or --cluster. Use it for one or the other.`,
    );
  if (sourceRows && structure.some(({ length }) => sourceRows().some((row) => row >= length))) {
    throw new UsageError("--strata and --cluster need a label for every row of values. Put the data in a table.");
  }
  const categories = [...labels, ...structure.map((column) => (sourceRows ? rowsOf(column, sourceRows()) : column))];
  const columns = [...numbers, ...categories];
  const uneven = columns.find(({ length }) => length !== columns[0].length);
  if (uneven) {
    throw new UsageError(
      `"${columns[0].name}" has ${counted(columns[0].length, "value")} but "${uneven.name}" has ${formatCount(uneven.length)}, so they cannot be matched up. Write NA where a value is missing.`,
    );
  }
  if (columns[0].length === 0) throw new UsageError("The data have no values. Add some below the header.");

  const values = numbers.map((column) => column.numbers());
  const coded = categories.map((column) => column.labels());
  for (const column of categories) {
    settle(source, guessUnfilled(column));
    if (!source.options.missing) settle(source, guessPlaceNamedNA(column));
  }
  const rows = completeRows(source, columns, [...values, ...coded.map(({ codes }) => codes)]);
  const variables = numbers.map((column, c) => {
    const kept = rows ? rowsOf(column, rows) : column;
    return {
      name: column.name,
      log: column.log,
      sources: column.sources?.map(({ name }) => name),
      values: rows ? kept.numbers() : values[c],
      place: (row: number) => kept.place(row),
    };
  });
  variables.forEach(checkRange);
  warnOfMissingCodes(source, variables);
  const factors = categories.map((column, c): Factor => {
    const similar = similarLabels(column);
    if (similar) source.warn(similar.code, similar.message);
    return { name: column.name, ...(rows ? labelsAt(coded[c], rows) : coded[c]) };
  });
  const clusterFactor = cluster === undefined ? undefined : factors.pop();
  const strataFactors = factors.splice(labels.length);
  const strataFactor =
    strata.length > 0
      ? { name: strataFactors.map(({ name }) => name).join(" and "), ...combineLabels(strataFactors) }
      : undefined;
  const size = rows?.length ?? columns[0].length;
  const tableRows = (): Int32Array => (rows ?? sequence(size)).map((row) => sourceRows?.()[row] ?? row);
  settle(source, guessRepeated(source, { variables, factors }, once(tableRows)));
  return { size, leftOut: columns[0].length - size, variables, factors, strata: strataFactor, cluster: clusterFactor };
}

/** Applies `--transform`. */
export function transformed(source: Source, variable: Variable): Variable {
  const { transform } = source.options;
  if (transform === undefined) return variable;
  source.note(
    `The values were replaced by their ${transform === "log" ? "natural logarithms" : "ranks, 1 for the least"}, and the table's estimates and the charts are on that scale.`,
  );
  if (transform === "rank") return { ...variable, transform, log: undefined, values: rank(variable.values).ranks };
  const row = variable.values.findIndex((value) => value <= 0);
  if (row >= 0) {
    throw new UsageError(
      `--transform log needs positive values, but ${variable.place(row)} has ${formatNumber(variable.values[row])}. Try --transform rank.`,
    );
  }
  return { ...variable, transform, log: { base: Math.E, of: variable.name }, values: variable.values.map(Math.log) };
}
