/** Text, files and variables to a Dataset. */
import { beginsWith } from "../common/bytes";
import { UsageError } from "../common/errors";
import { platform } from "../common/platform";
import type { Dataset } from "../table/dataset";
import { datasetOf, isDataset } from "./formats/arrays";
import { decode } from "./formats/decode";
import { workbookGrid } from "./formats/excel/sheets";
import { contentsOf, unlessDamaged } from "./formats/file-kinds";
import { datasetOfText } from "./formats/text-forms";
import { tableOf } from "./layout/grid-table";
import type { ReadOptions } from "./read-options";
import { Reading } from "./reading";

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

/** The form of a file is judged by what is in it, not by its name. */
export function readFile(path: string, options: ReadOptions = {}): Dataset {
  const bytes = contentsOf(platform().files.read(path), path);
  const isWorkbook = beginsWith(bytes, "504b0304");
  const reading = new Reading(options, path, isWorkbook ? "row" : "line");
  reading.without(isWorkbook ? ["delimiter", "encoding"] : ["sheet"], isWorkbook ? "an xlsx file" : "a text file");
  const dataset = isWorkbook
    ? tableOf(
        unlessDamaged(path, () => workbookGrid(bytes, path, reading)),
        reading,
      )
    : datasetOfText(decode(bytes, path, reading), 1, reading);
  if (dataset.columns.length === 0) throw new UsageError(`${path} has no data in it. Check that it was saved.`);
  return dataset;
}

/** An array, a record of arrays, an array of records, or text. `name` is the variable's, for messages. */
export function readValue(value: unknown, name?: string): Dataset {
  if (isDataset(value)) return value;
  return typeof value === "string" ? readText(value, {}, { name }) : datasetOf(value, new Reading({}, name, "item"));
}
