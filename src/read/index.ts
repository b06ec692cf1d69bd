/** Text, files and variables to a Dataset. */
import { UsageError } from "../common/errors";
import { platform } from "../common/platform";
import { settle } from "../guess/guess";
import type { Dataset } from "../table/dataset";
import { formatOf, TEXT } from "./formats/file-formats";
import { contentsOf, unlessDamaged } from "./formats/file-kinds";
import { READ_OPTIONS, type ReadOptions } from "./read-options";
import { formatIs, Reading } from "./reading";

export { READ_OPTIONS, type ReadOptions } from "./read-options";
export { readText, readValue } from "./texts";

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
