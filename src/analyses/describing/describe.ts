import { formatNumber, quoted } from "../../common/format";
import type { Remarks } from "../../common/remarks";
import { type Meaning, responseOf } from "../../frame/meaning";
import { chooseDescribed, type Described } from "../../frame/values/described";
import type { Grouping } from "../../frame/values/grouping";
import { readGroups, type Sample, samplesOf } from "../../frame/values/groups";
import { labelOf } from "../../frame/variables";
import { defineAnalysis } from "../../inference/analysis";
import type { Context } from "../../inference/context";
import type { Findings, Table } from "../../inference/result";
import { by, seed, transform } from "../../options/shared";
import { baselineHeadline, baselineTable, type Characteristic } from "../../report/tables/baseline";
import { descriptionHeadline } from "../../report/wording/headlines";
import { groupSizes, spelledOut } from "../../table/columns";
import { warnOfOutliers } from "../samples/sample-checks";
import { differenceOfMeans } from "./balance";
import { type Summed, sumUp } from "./characteristics";
import { describeSample, type Description } from "./description";
import { drawCharacteristic, drawFactorial, drawShapes } from "./shape-pictures";

export interface DescribedDetails {
  /** Each sample of numbers. */
  groups: Description[];
  /** For a mix of columns, or two factors: each column in each group. */
  columns?: Characteristic[];
}

const FIGURES = ["n", "mean", "sd", "min", "q1", "median", "q3", "max"] as const;

/** A row for each sample, which starts with its `labels`. */
function summaryTable(
  headings: string[],
  groups: readonly Description[],
  labels: (group: number) => string[],
  missing: readonly number[],
): Table {
  const hasGaps = missing.some((count) => count > 0);
  const [n, ...rest] = FIGURES;
  return {
    title: "Summary",
    columns: [...headings, n, ...(hasGaps ? ["missing"] : []), ...rest, "outliers"],
    rows: groups.map((group, g) => [
      ...labels(g),
      group.n,
      ...(hasGaps ? [missing[g]] : []),
      ...rest.map((figure) => (Number.isNaN(group[figure]) ? null : (group[figure] ?? null))),
      group.outliers.length,
    ]),
  };
}

/** How many values each sample lacks. */
function missingIn(grouping: Grouping, groups: readonly Description[]): number[] {
  if ("columns" in grouping) return grouping.columns.map(({ filled, length }, g) => (filled ?? length) - groups[g].n);
  const { codes, levels } = grouping.factor.labels();
  const sizes = new Map(
    groupSizes({ codes: codes.filter((code) => code >= 0), levels }).map(({ label, n }) => [label, n]),
  );
  return groups.map(({ label, n }) => sizes.get(label)! - n);
}

/** A description has no answer that they could put in doubt. */
function noteOutliers(remarks: Remarks, samples: readonly Sample[]): void {
  const doubt: Context["doubt"] = (code, seen, advice) => remarks.warn(code, `${seen} ${advice}`, "note");
  warnOfOutliers({ doubt }, samples, "and prefer medians or ranks if they are real");
}

function describeSamples(context: Context, grouping: Grouping): Findings<DescribedDetails> {
  const cases = readGroups(context, {}, grouping);
  const samples = samplesOf(cases.variables[0], cases.factor);
  for (const { values } of samples) values.sort();
  const groups = samples.map(describeSample);
  noteOutliers(context, samples);
  drawShapes(context, labelOf(cases.variables[0]), samples, groups);
  const meaning: Meaning = { kind: "value", measure: "mean", ...responseOf(cases.variables[0]) };
  const missing = cases.leftOut ? missingIn(grouping, groups) : [];
  const difference = "factor" in grouping && groups.length === 2 ? differenceOfMeans(groups) : undefined;
  if (difference !== undefined)
    context.note(`The standardized difference between the groups is ${formatNumber(difference, 3)}.`);
  return {
    rows: groups.map(({ label, mean }) => ({ term: label, estimate: mean, meaning })),
    estimand: "mean",
    headline: descriptionHeadline(groups, meaning),
    tables: [summaryTable(["group"], groups, (g) => [groups[g].label], missing)],
    details: { groups },
  };
}

/** One measurement in the cells of a factorial design. */
function tableOfCells(context: Context, described: Described, summed: Summed): Table {
  const { factors, cells } = described;
  const { column, descriptions } = summed;
  drawFactorial(context, described, summed);
  return summaryTable(
    factors.map(({ name }) => name),
    descriptions,
    (k) => cells[k].levels,
    column.groups.map(({ missing }) => missing),
  );
}

function describeColumns(context: Context, described: Described): Findings<DescribedDetails> {
  const { factors, cells } = described;
  const summed = sumUp(context, described);
  const columns = summed.map(({ column }) => column);
  const groups =
    factors.length === 0
      ? []
      : cells.map(({ levels, rows }) => ({
          label: levels.map((level, f) => spelledOut(level, factors[f].name)).join(", "),
          size: rows.length,
        }));
  const isFactorial = columns.length === 1 && columns[0].kind === "numbers" && factors.length > 1;
  const table = isFactorial ? tableOfCells(context, described, summed[0]) : baselineTable(columns, groups);
  for (const each of summed)
    drawCharacteristic(
      context,
      each,
      groups.map(({ label }) => label),
    );

  const [size, ...otherSizes] = new Set(columns.map(({ overall }) => overall.n + overall.missing));
  noteOutliers(
    context,
    summed.flatMap(({ axis, samples, descriptions }) =>
      samples.flatMap((sample, g) =>
        descriptions[g].outliers.length > 0
          ? { ...sample, label: factors.length > 0 ? `${axis}, ${sample.label}` : axis }
          : [],
      ),
    ),
  );
  const names = factors.map(({ name }) => name);
  context.account(`Read ${quoted(columns.map(({ name }) => name))}${names.length > 0 ? ` by ${quoted(names)}` : ""}.`);
  if (columns.some(({ kind }) => kind === "labels"))
    context.note("Percentages are of the rows that have a label in that column.");
  if (table.columns.at(-1) === "SMD")
    context.note(
      `SMD is the standardized difference between the groups, with no sign${groups.length > 2 ? ", averaged over all pairs" : ""}. It is no test.`,
    );

  // With one measurement a sample goes by its group's name, and with several by its column's too.
  const measured = summed.filter(({ descriptions }) => descriptions.length > 0);
  const samples = measured.flatMap(({ axis, descriptions }) =>
    descriptions
      .filter(({ n }) => n > 0)
      .map((sample) => ({
        response: axis,
        sample: {
          ...sample,
          label: measured.length > 1 && factors.length > 0 ? `${axis}, ${sample.label}` : sample.label,
        },
      })),
  );
  return {
    rows: samples.map(({ sample: { label, mean }, response }) => ({
      term: label,
      estimate: mean,
      meaning: { kind: "value", measure: "mean", scale: "difference", response },
    })),
    estimand: "mean",
    headline: baselineHeadline(columns, otherSizes.length === 0 ? size : undefined, names, groups.length),
    tables: [table],
    details: { groups: samples.map(({ sample }) => sample), columns },
  };
}

export const describe = defineAnalysis({
  name: "describe",
  summary: "What do the data look like?",
  data: {
    need: "required",
    takes: "any groups",
    forms:
      "It takes lists or columns of any kind. age + sex ~ arm gives a paper's first table, and y ~ a * b the means of cells.",
  },
  example: "%%resample describe\nminutes: 60.2 63.1 58.4 58.9 61.2 67 61 59.7 58.2 59.8",
  options: { transform, by, seed },
  run(context) {
    const chosen = chooseDescribed(context);
    return "cells" in chosen ? describeColumns(context, chosen) : describeSamples(context, chosen);
  },
});
