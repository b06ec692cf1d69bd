/** The library: one function for each analysis, taking the same data and options as the magic. */
import "./node/platform";
import type { Dataset } from "./data/dataset";
import { type InputsOf, parseOptions } from "./options/option";
import type { ANALYSES, AnalysisName } from "./analyses/registry";
import type { Result } from "./inference/result";
import { runAnalysis } from "./analyses/run";
import { UsageError } from "./common/errors";
import { READ_OPTIONS, readFile, readText, readValue } from "./data";

export type { Dataset } from "./data/dataset";
export type { Figure } from "./inference/figures";
export type { AnalysisName } from "./analyses/registry";
export type { Adjusted, Classical, Interval, Result, Row, Table, Test } from "./inference/result";
export type { TreeNode } from "./analyses/tree";
export { UsageError } from "./common/errors";
export type { Warning, WarningCode } from "./common/remarks";
export { VERSION } from "./common/version";
export { onProgress, type Progress } from "./engine/progress";
export { saveResult } from "./node/outputs";
export { toCsv } from "./report";

type Declared<Name extends AnalysisName> = (typeof ANALYSES)[Name];

/** What an analysis returns. With `by`, `details` holds each level's own in `levels`. */
export type ResultOf<Name extends AnalysisName> = Result<ReturnType<Declared<Name>["run"]>["details"]>;

/** An analysis's options in camel case, with the formula and the options for reading text. */
export type OptionsOf<Name extends AnalysisName> = InputsOf<Declared<Name>["options"]> &
  InputsOf<typeof READ_OPTIONS> & { formula?: string };

/** An array, a record of arrays, an array of records, text as it would go in a cell, or what `load` returns. */
export type Data = string | object;

function toDataset(data: Data | undefined, reading: Record<string, unknown>): Dataset | undefined {
  const options = parseOptions(READ_OPTIONS, reading, "The reader");
  if (typeof data === "string") return readText(data, options);
  const [unusable] = Object.keys(options);
  if (unusable)
    throw new UsageError(`The option ${unusable} is for reading text or a file. Pass it to load, or leave it out.`);
  return data === undefined ? undefined : readValue(data, "data");
}

/** Runs the analysis with this name. */
export function resample<Name extends AnalysisName>(
  analysis: Name,
  data: Data | undefined,
  options: OptionsOf<Name> = {},
): ResultOf<Name> {
  const { formula, ...given } = options;
  const entries = Object.entries(given);
  const forReading = ([name]: [string, unknown]): boolean => Object.hasOwn(READ_OPTIONS, name);
  const dataset = toDataset(data, Object.fromEntries(entries.filter(forReading)));
  return runAnalysis({
    analysis,
    data: dataset,
    formula,
    options: Object.fromEntries(entries.filter((entry) => !forReading(entry))),
  }) as ResultOf<Name>;
}

/** Reads a file of any form that `--file` takes, to pass as the data of any analysis. */
export function load(path: string, options: InputsOf<typeof READ_OPTIONS> = {}): Dataset {
  return readFile(path, parseOptions(READ_OPTIONS, options, "load"));
}

export type AnalysisFunction<Name extends AnalysisName> = (data: Data, options?: OptionsOf<Name>) => ResultOf<Name>;

/** For an analysis that can do without data: one argument is the options. */
export interface PlanningFunction<Name extends AnalysisName> {
  (options: OptionsOf<Name>): ResultOf<Name>;
  (data: Data, options: OptionsOf<Name>): ResultOf<Name>;
}

function of<Name extends AnalysisName>(name: Name): AnalysisFunction<Name> {
  return (data, options) => resample(name, data, options);
}

function planning<Name extends AnalysisName>(name: Name): PlanningFunction<Name> {
  return (first: Data | OptionsOf<Name>, options?: OptionsOf<Name>) =>
    options ? resample(name, first, options) : resample(name, undefined, first as OptionsOf<Name>);
}

export const proportion = of("proportion");
export const oneSample = of("one-sample");
export const paired = of("paired");
export const twoSample = of("two-sample");
export const goodnessOfFit = of("goodness-of-fit");
export const chiSquared = of("chi-squared");
export const fisher = of("fisher");
export const risk = of("risk");
export const screening = of("screening");
export const anova = of("anova");
export const pairwise = of("pairwise");
export const contrast = of("contrast");
export const regression = of("regression");
export const correlation = of("correlation");
export const tree = of("tree");
export const adjust = of("adjust");
export const ecdf = of("ecdf");
export const power = planning("power");
export const plan = planning("plan");
export const assign = planning("assign");
export const describe = of("describe");
export const custom = of("custom");
export const read = of("read");
