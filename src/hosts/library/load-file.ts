import { parseOptions } from "../../options/option";
import { READ_OPTIONS, readFile } from "../../read";
import type { Dataset } from "../../table/dataset";
import type { AllOptions } from "./types";

/** Reads a file of any form that `--file` takes, to pass as the data of any analysis. */
export function load(path: string, options: AllOptions["load"] = {}): Dataset {
  return readFile(path, parseOptions(READ_OPTIONS, options, "load"));
}
