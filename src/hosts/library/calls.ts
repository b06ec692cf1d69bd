/** The library's calls, which take the same data and options as the magic. */
import { carryOut } from "../../analyses/carry-out";
import type { AnalysisName } from "../../analyses/registry";
import { UsageError } from "../../common/errors";
import type { Analysis } from "../../inference/analysis";
import type { Result } from "../../inference/result";
import { parseOptions } from "../../options/option";
import { READ_OPTIONS } from "../../read/read-options";
import { readText, readValue } from "../../read/texts";
import type { Dataset } from "../../table/dataset";
import type { AnalysisFunction, Data, PlanningFunction } from "./types";

function toDataset(data: Data | undefined, reading: Record<string, unknown>): Dataset | undefined {
  const options = parseOptions(READ_OPTIONS, reading, "The reader");
  if (typeof data === "string") return readText(data, options);
  const [unusable] = Object.keys(options);
  if (unusable)
    throw new UsageError(`The option ${unusable} is for reading text or a file. Pass it to load, or leave it out.`);
  return data === undefined ? undefined : readValue(data, "data");
}

/** The call that someone meant who passed `second` where the options go, as SciPy and R would have it. */
function rightCall({ options }: Analysis, data: unknown, second: unknown): string {
  if (typeof second === "object") return "({ a, b }, options)";
  if (typeof second === "string") return `(data, { formula: ${JSON.stringify(second)} })`;
  if (typeof second === "function" && "stat" in options) return "(data, { stat: yourFunction })";
  if (typeof data === "number") return "({ yes: [12], no: [5] })";
  return typeof second === "number" && "null" in options ? `(data, { null: ${second} })` : "(data, { level: 0.9 })";
}

function isRecord(value: unknown): value is object {
  return typeof value === "object" && value !== null && !(Symbol.iterator in value);
}

export function call(analysis: Analysis, data: Data | undefined, options: unknown = {}): Result {
  if (!isRecord(options)) {
    const name = analysis.name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    throw new UsageError(
      `${name} takes all its data as one argument, and then an object of options. ` +
        `Write ${name}${rightCall(analysis, data, options)}.`,
    );
  }
  const { formula, ...given }: { formula?: string } = options;
  const entries = Object.entries(given);
  const forReading = ([name]: [string, unknown]): boolean => Object.hasOwn(READ_OPTIONS, name);
  return carryOut(analysis, {
    data: toDataset(data, Object.fromEntries(entries.filter(forReading))),
    formula,
    options: Object.fromEntries(entries.filter((entry) => !forReading(entry))),
  });
}

export function functionOf<Name extends AnalysisName>(analysis: Analysis & { name: Name }): AnalysisFunction<Name> {
  // `samples.map(oneSample)` passes each sample's index and the list, which are no options.
  const isMapped = ([index, list]: readonly unknown[]): boolean => typeof index === "number" && Array.isArray(list);
  return (data, ...rest) => call(analysis, data, isMapped(rest) ? {} : rest[0]);
}

export function planningFunctionOf<Name extends AnalysisName>(
  analysis: Analysis & { name: Name },
): PlanningFunction<Name> {
  return (first: Data, options?: object) =>
    options ? call(analysis, first, options) : call(analysis, undefined, first);
}
