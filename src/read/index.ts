/** Text, files and variables to a Dataset. */
import { UsageError } from "../common/errors";
import { platform } from "../common/platform";
import { settle } from "../guess/guess";
import type { Dataset } from "../table/dataset";
import { datasetOf, isDataset } from "./formats/arrays";
import { formatOf, TEXT } from "./formats/file-formats";
import { contentsOf, unlessDamaged } from "./formats/file-kinds";
import { datasetOfText } from "./formats/text-forms";
import { READ_OPTIONS, type ReadOptions } from "./read-options";
import { formatIs, Reading } from "./reading";

export { READ_OPTIONS, type ReadOptions } from "./read-options";

export function readText(
  text: string,
  options: ReadOptions = {},
  origin: { name?: string; firstLine?: number } = {},
): Dataset {
  const reading = new Reading(options, origin.name);
  reading.without(["encoding", "sheet"], "pasted text");
  return datasetOfText(text, origin.firstLine ?? 1, reading);
}

export function readFile(path: string, options: ReadOptions = {}): Dataset {
  const bytes = contentsOf(platform().files.read(path), path);
  const format = formatOf(bytes);
  const reading = new Reading(options, path, format.unit);
  const names = Object.keys(READ_OPTIONS) as (keyof ReadOptions)[];
  reading.without(
    names.filter((name) => !format.options.includes(name)),
    format.name,
  );
  if (format !== TEXT) settle(reading, formatIs(format.name, "its first bytes mark it as one"));
  const read = (): Dataset => format.read(bytes, path, reading);
  const dataset = format === TEXT ? read() : unlessDamaged(path, read);
  if (dataset.columns.length === 0) throw new UsageError(`${path} has no data in it. Check that it was saved.`);
  return dataset;
}

/** An array, a record of arrays, an array of records, or text. `name` is the variable's, for messages. */
export function readValue(value: unknown, name?: string): Dataset {
  if (isDataset(value)) return value;
  return typeof value === "string" ? readText(value, {}, { name }) : datasetOf(value, new Reading({}, name, "item"));
}
