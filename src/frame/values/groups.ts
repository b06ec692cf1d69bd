/** Values in groups, from lists, a wide table or a long one. */
import { TooFewCases, UsageError } from "../../common/errors";
import { counted, quoted } from "../../common/format";
import { arrange, gather, splitByGroup } from "../../engine/layout";
import { sequence } from "../../engine/random/generator";
import { settle } from "../../guess/guess";
import { checkSameUnit } from "../../table/columns";
import type { Column, Labels, Logarithm } from "../../table/dataset";
import { findName } from "../../table/names";
import { sayRead, withSizes } from "../account";
import { type Cases, readCases, transformed } from "../cases";
import type { Change } from "../meaning";
import { predictorsOf, rolesOf } from "../roles";
import { inGroups } from "../sampled";
import type { Source } from "../source";
import type { Factor, Scaled, Variable } from "../variables";
import { type Grouping, groupingOfTable, guessMeasured } from "./grouping";

/** The analyses to turn to where a formula has several columns of groups, or a measurement. */
export const OF_MEASUREMENTS = { forSeveral: "use anova", forMeasurement: (): string => "use regression" };

export function chooseGrouping(
  source: Source,
  advice: { forSeveral: string; forMeasurement: (column: Column) => string } = OF_MEASUREMENTS,
): Grouping {
  const roles = rolesOf(source);
  if (!roles) return groupingOfTable(source);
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
    settle(source, guessMeasured(factor, advice.forMeasurement(factor)));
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
    if (source.offers("alpha")) checkSameUnit(grouping.columns);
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
    {
      size: cases.size,
      unit: "value",
      term: "factor" in grouping ? factor.name : undefined,
      groups: inGroups(cases.variables, factor),
    },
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
