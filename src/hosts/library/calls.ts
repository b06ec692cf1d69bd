/** The library's calls, which take the same data and options as the magic. */
import type { AnalysisName } from "../../analyses/registry";
import { runAnalysis } from "../../analyses/request";
import { UsageError } from "../../common/errors";
import type { Result } from "../../inference/result";
import { parseOptions } from "../../options/option";
import { readFile, readText, readValue } from "../../read";
import { READ_OPTIONS } from "../../read/read-options";
import type { Dataset } from "../../table/dataset";
import type { AllOptions, AnalysisFunction, Data, OptionsArgument, PlanningFunction, ResultOf } from "./types";

function toDataset(data: Data | undefined, reading: Record<string, unknown>): Dataset | undefined {
  const options = parseOptions(READ_OPTIONS, reading, "The reader");
  if (typeof data === "string") return readText(data, options);
  const [unusable] = Object.keys(options);
  if (unusable)
    throw new UsageError(`The option ${unusable} is for reading text or a file. Pass it to load, or leave it out.`);
  return data === undefined ? undefined : readValue(data, "data");
}

function run(analysis: AnalysisName, data: Data | undefined, options: object = {}): Result {
  const { formula, ...given }: { formula?: string } = options;
  const entries = Object.entries(given);
  const forReading = ([name]: [string, unknown]): boolean => Object.hasOwn(READ_OPTIONS, name);
  const dataset = toDataset(data, Object.fromEntries(entries.filter(forReading)));
  return runAnalysis({
    analysis,
    data: dataset,
    formula,
    options: Object.fromEntries(entries.filter((entry) => !forReading(entry))),
  });
}

/** Runs the analysis with this name. */
export function resample<Name extends AnalysisName, By extends string | undefined = undefined>(
  analysis: Name,
  data: Data | undefined,
  ...[options]: OptionsArgument<Name, By>
): ResultOf<Name, By> {
  return run(analysis, data, options);
}

/** Reads a file of any form that `--file` takes, to pass as the data of any analysis. */
export function load(path: string, options: AllOptions["load"] = {}): Dataset {
  return readFile(path, parseOptions(READ_OPTIONS, options, "load"));
}

export function functionOf<Name extends AnalysisName>(name: Name): AnalysisFunction<Name> {
  return (data, ...options) => resample(name, data, ...options);
}

export function planningFunctionOf<Name extends AnalysisName>(name: Name): PlanningFunction<Name> {
  return (first: Data, options?: object) =>
    options ? run(name, first, options) : run(name, undefined, first as object);
}
