/** Values in groups, from lists, a wide table or a long one. */
import { TooFewCases, UsageError } from "../../common/errors";
import { counted, quoted } from "../../common/format";
import type { Remarks } from "../../common/remarks";
import { arrange, gather, splitByGroup } from "../../engine/layout";
import { sequence } from "../../engine/random/generator";
import { levelSizes } from "../../table/columns";
import type { Column, Labels, Logarithm } from "../../table/dataset";
import { inFormula } from "../../table/expression/syntax";
import { findName } from "../../table/names";
import { sayRead, withSizes } from "../account";
import { type Cases, readCases, transformed } from "../cases";
import type { Change } from "../meaning";
import { isCounts, namesCounts } from "../prepare/counted";
import { freeColumns, namesCodes, namesRows, predictorsOf, rolesOf } from "../roles";
import type { Source } from "../source";
import type { Factor, Scaled, Variable } from "../variables";

/** Either each column is a group, or the rows of the responses are grouped by a column of labels. */
export type Grouping = { columns: Column[] } | { responses: Column[]; factor: Column };

/** Whether a column of numbers, beside the others, looks more like codes for groups than like measurements. */
function looksLikeCodes(column: Column, others: readonly Column[]): boolean {
  const values = column.numbers();
  if (!values.every((value) => Number.isInteger(value))) return false;
  if (namesCodes(column)) return true;
  const distinct = (numbers: Float64Array): number => new Set(numbers.subarray(0, 2000)).size;
  const levels = new Set(values).size;
  const counting = values.every((value) => value >= 0 && value <= levels);
  return (
    counting &&
    levels > 1 &&
    3 * levels <= values.length &&
    others.every((other) => distinct(other.numbers()) > 2 * levels)
  );
}

/** Numbers are taken as labels, unless they have so many different values that they must be a measurement. */
export function checkIsFactor(remarks: Remarks, column: Column, otherwise: string): void {
  if (column.kind !== "numbers" || namesCodes(column)) return;
  const { codes, levels } = column.labels();
  const sizes = levelSizes({ codes: codes.filter((code) => code >= 0), levels });
  const singles = sizes.filter((size) => size === 1).length;
  const isNumbering =
    singles < levels.length / 2 && levels.every((level) => /^\d+$/.test(level) && Number(level) <= levels.length);
  if (isNumbering || (singles === 0 && new Set(sizes).size === 1)) return;
  const said = `"${column.name}" has ${counted(levels.length, "different number")}, as a measurement would. If it is one, ${otherwise}; if they are labels, write factor(${inFormula(column.name)}).`;
  if (levels.length >= 6 && 4 * singles >= levels.length) throw new UsageError(said);
  if (levels.length > 20) remarks.warn("layout", `${said} It was taken as labels.`);
}

function guessGrouping(source: Source): Grouping {
  const free = freeColumns(source);
  const { lineLength } = source.data;
  if (lineLength) {
    const said = `The lines of ${lineLength} values were read as one list. If they are columns, add --header no.`;
    if (lineLength <= 3) source.warn("no-header", said);
    else source.note(said);
  }
  const naming =
    source.data.shape === "table" &&
    free.length > 1 &&
    namesCodes(free[0]) &&
    free[0].length > 2 &&
    free[0].labels().levels.length === free[0].length
      ? free[0]
      : undefined;
  const numbers = free.filter((column) => column.kind === "numbers" && column !== naming);
  const labels = free.filter((column) => column.kind === "labels" || column === naming);
  const asTable =
    source.data.shape === "table" || (labels.length > 0 && free.every(({ length }) => length === free[0].length));
  // Reading a column of words as numbers gives the error that names the word and its line.
  if (!asTable || numbers.length === 0) return { columns: free };
  const factors = labels.filter((column) => column !== naming && !namesRows(column));
  const example = (response: Column, factor: Column): string =>
    `${inFormula(response.name)} ~ ${inFormula(factor.name)}`;
  if (factors.length === 1 && numbers.length === 1) return { responses: numbers, factor: factors[0] };
  if (factors.length > 0) {
    throw new UsageError(
      `The columns ${quoted(free.map(({ name }) => name))} can be read in more than one way. Choose with a formula, such as ${example(numbers[0], factors[0])}.`,
    );
  }
  const tally = numbers.length === 2 ? numbers.find((column) => namesCounts(column) && isCounts(column)) : undefined;
  const tallied =
    tally && numbers.find((column) => column !== tally && new Set(column.numbers()).size === column.length);
  if (tallied && labels.length === 0) {
    const values = inFormula(tallied.name);
    const times = inFormula(tally.name);
    throw new UsageError(
      `"${tally.name}" may be how often each value of "${tallied.name}" occurred. If so, add --count ${times}; if it is a measurement, choose with a formula: ${times}, or ${values} + ${times}.`,
    );
  }
  const coded =
    numbers.length > 1 &&
    numbers.length <= 12 &&
    numbers.find((column) =>
      looksLikeCodes(
        column,
        numbers.filter((other) => other !== column),
      ),
    );
  if (coded) {
    const other = numbers.filter((column) => column !== coded)[0];
    const all = numbers.map(({ name }) => inFormula(name)).join(" + ");
    throw new UsageError(
      `"${coded.name}" looks like labels, not measurements. Choose with a formula: ${example(other, coded)} to group by it, ` +
        `${inFormula(other.name)} to leave it out, or ${all} to take each column as a group.`,
    );
  }
  if (labels.length > 0)
    source.note(`${quoted(labels.map(({ name }) => name))} only names the rows, and was not used.`);
  return { columns: numbers };
}

/** The analyses to turn to where a formula has several columns of groups, or a measurement. */
export const OF_MEASUREMENTS = { forSeveral: "use anova", forMeasurement: (): string => "use regression" };

export function chooseGrouping(
  source: Source,
  advice: { forSeveral: string; forMeasurement: (column: Column) => string } = OF_MEASUREMENTS,
): Grouping {
  const roles = rolesOf(source);
  if (!roles) return guessGrouping(source);
  if (!roles.terms) return { columns: roles.responses };
  const [factor, ...more] = predictorsOf(roles);
  if (more.length > 0) {
    throw new UsageError(
      `The formula has ${more.length + 1} grouping columns, and this analysis takes one. To keep "${more[0].name}", move it to --strata or to --by, or ${advice.forSeveral}.`,
    );
  }
  if (roles.covariates.includes(factor))
    throw new UsageError(
      `"${factor.name}" is a measurement in the formula, and this analysis takes groups. Write factor(${factor.name}), or ${advice.forMeasurement(factor)}.`,
    );
  if (!roles.factors.includes(factor) && factor.kind === "numbers")
    checkIsFactor(source, factor, advice.forMeasurement(factor));
  return { responses: roles.responses, factor };
}

/** Set where every column is a logarithm, to one base. */
export function sharedLogarithm(columns: readonly Pick<Column, "log">[]): Logarithm | undefined {
  const [{ log }] = columns;
  if (!log || columns.some((column) => column.log?.base !== log.base)) return undefined;
  return columns.every((column) => column.log?.of === log.of) ? log : { base: log.base, of: "" };
}

/** The columns end to end, without the blanks that pad the shorter ones, and a column that says which is which. */
export function stack(columns: readonly Column[]): { values: Column; groups: Column; sourceRows: () => Int32Array } {
  const starts = [0];
  for (const column of columns) starts.push(starts[starts.length - 1] + (column.filled ?? column.length));
  const length = starts[columns.length];
  const values = new Float64Array(length);
  const codes = new Int32Array(length);
  columns.forEach((column, c) => {
    values.set(column.numbers().subarray(0, starts[c + 1] - starts[c]), starts[c]);
    codes.fill(c, starts[c], starts[c + 1]);
    if (values.subarray(starts[c], starts[c + 1]).every(Number.isNaN)) {
      throw new TooFewCases(
        `${column.name === "" ? "The data have" : `"${column.name}" has`} no values.`,
        "Add some, or take it out.",
      );
    }
  });
  const levels = columns.map(({ name }, c) => name || (columns.length === 1 ? "values" : `group ${c + 1}`));
  const shared = {
    length,
    numbers: () => values,
    labels: () => ({ codes, levels }),
    place: (row: number) => columns[codes[row]].place(row - starts[codes[row]]),
  };
  let rows: Int32Array | undefined;
  return {
    values: {
      ...shared,
      name: columns.length === 1 ? columns[0].name : "",
      kind: "numbers",
      log: sharedLogarithm(columns),
    },
    groups: { ...shared, name: "group", kind: "labels" },
    sourceRows: () => (rows ??= sequence(length).map((row) => row - starts[codes[row]])),
  };
}

export interface Groups extends Cases {
  factor: Factor;
  /** The comparison of the group at `level` with that at `reference`. */
  change: (level: number, reference: number) => Change;
}

/** Groups that are the levels of a named column. */
export function changesOf({ name, levels }: Pick<Factor, "name" | "levels">): Groups["change"] {
  return (level, reference) => ({ term: name, level: levels[level], reference: levels[reference] });
}

/** Groups that are each a column. If all are logarithms, each goes by the name of what it is of. */
export function changesAmong(columns: readonly Scaled[]): Groups["change"] {
  const isLogged = sharedLogarithm(columns)?.of === "";
  const names = columns.map(({ name, log }) => (isLogged && log?.of) || name);
  return (level, reference) => ({ level: names[level], reference: names[reference] });
}

/** Moves the group that `--reference` names to the front. */
export function withReferenceFirst(factor: Factor, reference: string | undefined): Factor {
  const first = reference === undefined ? 0 : findName(factor.levels, reference, "group");
  if (first === 0) return factor;
  const levels = [factor.levels[first], ...factor.levels.filter((_, code) => code !== first)];
  return {
    ...factor,
    levels,
    codes: factor.codes.map((code) => (code === first ? 0 : code < first ? code + 1 : code)),
  };
}

export function readGroups(source: Source, wanted: Wanted = {}, grouping: Grouping = chooseGrouping(source)): Groups {
  let cases: Cases;
  if ("factor" in grouping) {
    cases = readCases(source, grouping.responses, [grouping.factor]);
    const emptied = grouping.factor.labels().levels.filter((level) => !cases.factors[0].levels.includes(level));
    if (emptied.length > 0)
      source.warn("missing", `No values are left in ${quoted(emptied)}, so that is not a group here.`, "warning");
  } else {
    const { values, groups, sourceRows } = stack(grouping.columns);
    cases = readCases(source, [values], [groups], sourceRows);
  }
  const variables = cases.variables.map((variable) => transformed(source, variable));
  const factor = withReferenceFirst(cases.factors[0], source.options.reference);
  const logs = new Map("columns" in grouping ? grouping.columns.map(({ name, log }) => [name, log]) : []);
  const change =
    "factor" in grouping
      ? changesOf(factor)
      : changesAmong(factor.levels.map((name) => ({ name, log: logs.get(name) })));
  const groups = { ...cases, variables, factor, change };
  expectGroups(groups, source.analysis, wanted);
  const names = variables.map(({ name }) => name).filter(Boolean);
  const from =
    "factor" in grouping ? ` by "${grouping.factor.name}"` : source.data.shape === "table" ? ", a column each," : "";
  const values = `${counted(cases.size, "value")}${names.length > 0 ? ` of ${quoted(names)}` : ""}`;
  sayRead(
    source,
    cases,
    "factor" in grouping || groups.factor.levels.length > 1
      ? `${values}${from} in ${withSizes(groups.factor, "group")}`
      : values,
  );
  return groups;
}

export interface Wanted {
  least?: number;
  most?: number;
  manyResponses?: boolean;
}

/** Refuses the wrong number of groups, or several responses, and names the analysis that would fit. */
function expectGroups(
  { factor: { levels }, variables }: Groups,
  analysis: string,
  { least = 1, most = Infinity, manyResponses }: Wanted,
): void {
  if (!manyResponses && variables.length > 1) {
    throw new UsageError(
      `${analysis} takes one response, but the formula picks ${quoted(variables.map(({ name }) => name))}. Run it for one at a time.`,
    );
  }
  if (levels.length >= least && levels.length <= most) return;
  const wanted = least === most ? counted(least, "group") : `at least ${least} groups`;
  const fits = ["one-sample", "two-sample"][levels.length - 1] ?? "anova or pairwise";
  const cause = `${analysis} takes ${wanted}, but the data have ${levels.length}: ${quoted(levels)}.`;
  const fix = `Use ${fits}${most === 1 ? ", or pick one column with a formula" : ""}.`;
  throw levels.length < least ? new TooFewCases(cause, fix) : new UsageError(`${cause} ${fix}`);
}

export interface Sample {
  label: string;
  values: Float64Array;
}

/** A variable's values in each group. */
export function samplesOf({ values }: Pick<Variable, "values">, { codes, levels }: Labels): Sample[] {
  const { layout, order } = arrange({ size: values.length, groups: codes });
  return splitByGroup(gather(values, order), layout).map((part, group) => ({ label: levels[group], values: part }));
}

/** With no formula, a table with several columns of numbers has each of them described. */
export function everyColumnOrGroup(source: Source): Grouping {
  if (source.formula || source.data.shape === "lists") return chooseGrouping(source);
  const free = freeColumns(source);
  const numbers = free.filter(({ kind }) => kind === "numbers");
  const factors = free.filter((column) => column.kind === "labels" && !namesRows(column));
  if (numbers.length === 0 || (numbers.length === 1 && factors.length < 2)) return chooseGrouping(source);
  if (numbers.length < free.length)
    source.note(
      "Only the columns of numbers are described. A formula such as y ~ group describes one of them by group.",
    );
  return { columns: numbers };
}
