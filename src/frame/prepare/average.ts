/** Replicates to one row of means for each unit. */
import { UsageError } from "../../common/errors";
import { counted, quoted } from "../../common/format";
import { once } from "../../common/records";
import type { Remarks } from "../../common/remarks";
import { sequence } from "../../engine/random/generator";
import { settle } from "../../guess/guess";
import { namesRows, profileOf } from "../../guess/profile";
import { namesIds, says } from "../../guess/vocabulary";
import {
  combineLabels,
  findColumn,
  heightOf,
  levelSizes,
  numberColumn,
  numbersIn,
  rowsOf,
  servesAsNumbers,
  similarLabels,
  withRows,
} from "../../table/columns";
import type { Column, Labels } from "../../table/dataset";
import { predictorsOf, rolesQuietly } from "../roles";
import type { Prepared, Source, Takes } from "../source";
import { guessUnfilled } from "./fill";
import { numbersAmong, warnOfMissingCodes } from "./missing";

/** The columns whose labels keep rows apart, besides those that `--average-by` names. */
function groupingColumns(source: Source, takes: Takes | undefined, units: Labels): Column[] {
  const { data, options } = source;
  const design = [...(options.strata ?? []), ...(options.latin ?? []), options.cluster, options.id, options.by];
  const ofDesign = design.flatMap((name) => (name === undefined ? [] : findColumn(data, name)));
  const roles = rolesQuietly(source);
  if (!roles) {
    const isCondition = (column: Column): boolean =>
      !servesAsNumbers(column) &&
      !column.isIndex &&
      !namesRows(column) &&
      !namesIds(column.name) &&
      !says(column.name, "replicate");
    return [...ofDesign, ...data.columns.filter((column) => isCondition(column) && !isConstantIn(units, column))];
  }
  // An analysis of groups takes whatever follows the ~ as labels.
  const isLabels = (column: Column): boolean =>
    roles.factors.includes(column) ||
    (!roles.covariates.includes(column) && (column.kind === "labels" || takes !== undefined));
  return [...ofDesign, ...predictorsOf(roles).filter(isLabels)];
}

/** An outcome that differs within a unit has no mean. A measurement that predicts has one, which may not be meant. */
function checkFormula(source: Source, takes: Takes | undefined, units: Labels): void {
  const roles = rolesQuietly(source);
  if (!roles) return;
  const { status } = source.options;
  const areOutcomes =
    takes === "counts" || (source.offers("event") && !source.offers("transform") && !source.offers("status"));
  const outcomes = [
    ...roles.responses.filter((column) => areOutcomes || !(servesAsNumbers(column) || column.isCondition)),
    ...(roles.status ? [roles.status] : []),
    ...(status ? [findColumn(source.data, status)] : []),
  ];
  const mixed = outcomes.find((column) => !isConstantIn(units, column));
  if (mixed)
    throw new UsageError(
      `"${mixed.name}" is an outcome that differs within a unit, so it cannot be averaged here. Leave --average-by out.`,
    );
  const varying = predictorsOf(roles).find((column) => !isConstantIn(units, column) && profileOf(column).recurs(3));
  if (varying)
    settle(source, {
      topic: "replicates",
      sureness: "doubtful",
      finding: `"${varying.name}" was averaged too, but may be a condition`,
      evidence: "it has few values, which differ within a unit",
      override: "To keep them apart, list it in --average-by.",
    });
}

function isConstantIn({ codes, levels }: Labels, column: Column): boolean {
  const cells = numbersIn(column) ?? column.labels().codes;
  const firsts = new Int32Array(levels.length).fill(-1);
  return codes.every(
    (unit, row) => unit < 0 || Object.is(cells[row], cells[firsts[unit] < 0 ? (firsts[unit] = row) : firsts[unit]]),
  );
}

/** Missing values are skipped, and counted in `gaps`. */
function meansOf({ codes, levels }: Labels, values: Float64Array): { means: Float64Array; gaps: number } {
  const origins = new Float64Array(levels.length).fill(NaN);
  const totals = new Float64Array(levels.length);
  const counts = new Int32Array(levels.length);
  let gaps = 0;
  codes.forEach((unit, row) => {
    if (Number.isNaN(values[row])) return void gaps++;
    // Summed as gaps from the first, so that equal values give that very value.
    if (counts[unit]++ === 0) origins[unit] = values[row];
    totals[unit] += values[row] - origins[unit];
  });
  return { means: origins.map((origin, unit) => origin + totals[unit] / counts[unit]), gaps };
}

function averaged(remarks: Remarks, column: Column, units: Labels, firsts: Column): Column {
  const numbers = once(() => meansOf(units, column.numbers()));
  const place = (row: number): string => `the mean from ${firsts.place(row)} on`;
  const means = (): Float64Array => {
    const { means: values, gaps } = numbers();
    warnOfMissingCodes(remarks, numbersAmong([column]));
    if (gaps > 0)
      remarks.warn(
        "missing",
        `The means of "${column.name}" skip ${counted(gaps, "missing value")}, so some rest on fewer rows than those of other columns.`,
        "warning",
      );
    return values;
  };
  const { name, log } = column;
  return {
    name,
    log,
    place,
    length: firsts.length,
    kind: "numbers",
    numbers: means,
    labels: once(() => numberColumn(name, means(), place).labels()),
  };
}

function withoutUnnamed(source: Source, keys: readonly Column[]): Int32Array | undefined {
  const all = keys.map((key) => key.labels().codes);
  const gappy = keys.filter((_, k) => all[k].includes(-1));
  if (gappy.length === 0) return undefined;
  for (const key of gappy) settle(source, guessUnfilled(key));
  const rows = sequence(keys[0].length).filter((row) => all.every((codes) => codes[row] >= 0));
  const where = quoted(
    gappy.map(({ name }) => name),
    "or",
  );
  if (rows.length === 0)
    throw new UsageError(`Every row lacks a label in ${where}, so there is nothing to average. Check --average-by.`);
  source.warn(
    "missing",
    `Left out ${counted(keys[0].length - rows.length, "row")} with no label in ${where}. Fill them in to have them averaged.`,
    "warning",
  );
  return rows;
}

export function applyAverage(source: Source, names: readonly string[], takes: Takes | undefined): Prepared {
  source.forbid(["count"], "--average-by makes one case of each unit. Leave it out");
  const { data } = source;
  const height = heightOf(data, "--average-by");
  const named = names.map((name) => findColumn(data, name));
  const complete = withoutUnnamed(source, named);
  if (complete) return applyAverage({ ...source, data: withRows(data, complete) }, names, takes);
  const keys = [
    ...new Set([...named, ...groupingColumns(source, takes, combineLabels(named.map((column) => column.labels())))]),
  ];
  const labelled = withoutUnnamed(source, keys);
  if (labelled) return applyAverage({ ...source, data: withRows(data, labelled) }, names, takes);
  for (const similar of keys.map(similarLabels)) if (similar) source.warn(similar.code, similar.message);

  const units = combineLabels(keys.map((key) => key.labels()));
  checkFormula(source, takes, units);
  const firsts = new Int32Array(units.levels.length);
  for (let row = height - 1; row >= 0; row--) firsts[units.codes[row]] = row;
  const spent = named.map(({ name }) => name);
  const columns = data.columns.flatMap((column) => {
    const first = rowsOf(column, firsts);
    if (keys.includes(column) || isConstantIn(units, column)) return first;
    if (says(column.name, "replicate", "rowNumber") || namesIds(column.name)) spent.push(column.name);
    return !column.isIndex && (servesAsNumbers(column) || column.isCondition)
      ? averaged(source, column, units, first)
      : [];
  });

  const sizes = levelSizes(units);
  const [least, most] = [Math.min, Math.max].map((extreme) => sizes.reduce((so, size) => extreme(so, size)));
  const shared = quoted(keys.map(({ name }) => name));
  if (most === 1) source.warn("layout", `No two rows share ${shared}, so nothing was averaged. Check --average-by.`);
  else
    source.account(
      `Averaged ${counted(height, "row")} into ${counted(sizes.length, "unit")} by ${shared}, with ${least < most ? `${least} to ` : ""}${counted(most, "row")} in each.`,
    );
  const aside = [...(data.aside ?? []), ...spent];
  return { ...data, columns, aside, headings: undefined, averagedBy: named.map(({ name }) => name) };
}
