/** The kinds of file that are read. Each is known by what is in it, and not by its name. */
import type { Dataset } from "../../table/dataset";
import type { ReadOptions } from "../read-options";
import type { Reading } from "../reading";
import { decode } from "./decode";
import { headOf } from "./file-kinds";
import { odsSheets } from "./spreadsheets/ods";
import { tableInSheets } from "./spreadsheets/sheet-choice";
import { xlsxSheets } from "./spreadsheets/xlsx";
import { datasetOfText } from "./text-forms";
import { readDta } from "./typed/dta";
import { readParquet } from "./typed/parquet";
import { readSav } from "./typed/sav";

export interface FileFormat {
  /** With its article. */
  name: string;
  /** What a place in it is called. */
  unit: "line" | "row";
  /** The options that mean something for it. */
  options: readonly (keyof ReadOptions)[];
  read(bytes: Uint8Array, path: string, reading: Reading): Dataset;
}

/** Each has a `mark` that its first bytes match, and that no line of text would. The first that matches is taken. */
/* eslint-disable no-control-regex -- the marks are binary */
const BINARY: (FileFormat & { mark: RegExp })[] = [
  {
    name: "an ODS file",
    mark: /^PK\x03\x04.{26}mimetype/s,
    unit: "row",
    options: ["sheet", "header", "decimal"],
    read: (bytes, path, reading) => tableInSheets(odsSheets(bytes, path), path, reading),
  },
  {
    name: "an xlsx file",
    mark: /^PK\x03\x04/,
    unit: "row",
    options: ["sheet", "header", "decimal"],
    read: (bytes, path, reading) => tableInSheets(xlsxSheets(bytes, path), path, reading),
  },
  { name: "an SPSS file", mark: /^\$FL[23]@\(#\)/, unit: "row", options: ["encoding", "decimal"], read: readSav },
  {
    name: "a Stata file",
    mark: /^<stata_dta>|^[f-s][\0-\x02]\x01/,
    unit: "row",
    options: ["encoding", "decimal"],
    read: readDta,
  },
  { name: "a Parquet file", mark: /^PAR1[\0\x15]/, unit: "row", options: ["decimal"], read: readParquet },
];
/* eslint-enable no-control-regex */

export const TEXT: FileFormat = {
  name: "a text file",
  unit: "line",
  options: ["delimiter", "encoding", "header", "decimal"],
  read: (bytes, path, reading) => datasetOfText(decode(bytes, path, reading), 1, reading),
};

export function formatOf(bytes: Uint8Array): FileFormat {
  const head = headOf(bytes);
  return BINARY.find(({ mark }) => mark.test(head)) ?? TEXT;
}
