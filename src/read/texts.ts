/** Text and variables to a Dataset. The readers of files are apart, so that a bundle can leave them out. */
import type { Dataset } from "../table/dataset";
import { datasetOf, isDataset } from "./formats/arrays";
import { datasetOfText } from "./formats/text-forms";
import type { ReadOptions } from "./read-options";
import { Reading } from "./reading";

export function readText(
  text: string,
  options: ReadOptions = {},
  origin: { name?: string; firstLine?: number } = {},
): Dataset {
  const reading = new Reading(options, origin.name);
  reading.without(["encoding", "sheet"], "pasted text");
  return datasetOfText(text, origin.firstLine ?? 1, reading);
}

/** An array, a record of arrays, an array of records, or text. `name` is the variable's, for messages. */
export function readValue(value: unknown, name?: string): Dataset {
  if (isDataset(value)) return value;
  return typeof value === "string" ? readText(value, {}, { name }) : datasetOf(value, new Reading({}, name, "item"));
}
