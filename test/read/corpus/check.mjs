// Reads every spelling of R's data frames, and lists those that do not come back as R holds them.
// After a build, run frames.R, frames.py and then this, all in one empty folder.
import { readdirSync, readFileSync } from "node:fs";
import { extname } from "node:path";
import resample from "../../../dist/index.js";

const ROWS = { ".head": 6, ".tibble": 20, ".pandas-wrapped": 30 };
const PRINTED = [".wrapped", ".unnamed", ".head", ".tibble", ".pandas", ".pandas-wrapped"];

/** Without the differences that no spelling keeps: how a gap, a space or a time of day is written. */
function plain(label) {
  const text = String(label ?? "")
    .trim()
    .replace(/\s+/g, " ")
    .replace(/(?<=\d)T(?=\d)/, " ")
    .replace(" 00:00:00", "");
  return /^(NA|N\/A|NaN|None|<NA>|null)$/i.test(text) ? "" : text;
}

function faultIn(column, { name, numeric, values: all }, spelling) {
  const values = all.slice(0, ROWS[spelling]);
  if (column.name !== name.trim()) return `"${column.name}" for "${name}"`;
  if (column.length > values.length) return `${column.length} rows for ${values.length}`;
  const { codes, levels } = column.labels();
  const numbers = numeric ? column.numbers() : [];
  const rounding = PRINTED.includes(spelling) ? 1e-6 + 1e-5 * Math.max(...values.map(Math.abs)) : 0;
  const row = values.findIndex((value, k) =>
    numeric && value !== null
      ? !(Math.abs(numbers[k] - value) <= rounding + 1e-9 * Math.abs(value))
      : plain(numeric ? (Number.isFinite(numbers[k]) ? numbers[k] : "") : levels[codes[k]]) !== plain(value),
  );
  return row < 0 ? undefined : `"${levels[codes[row]]}" for "${values[row]}" in "${name}"`;
}

function faultOf(file) {
  const spelling = extname(file);
  const truth = JSON.parse(readFileSync(`${file.slice(0, -spelling.length)}.json`, "utf8"));
  const { columns, warnings } = resample.load(file);
  const own = columns.filter(({ isIndex }) => !isIndex);
  const fault =
    own.length === truth.length
      ? truth.map((column, c) => faultIn(own[c], column, spelling)).find(Boolean)
      : `${own.length} columns for ${truth.length}`;
  return fault && `${warnings.length > 0 ? "warned" : "silent"}: ${fault}`;
}

const files = readdirSync(".").filter((file) => extname(file) !== ".json");
let faults = 0;
for (const file of files) {
  let fault;
  try {
    fault = faultOf(file);
  } catch (error) {
    fault = `refused: ${error.message}`;
  }
  if (fault) console.log(`${++faults}. ${file}, ${fault}`);
}
console.log(`${files.length - faults} of ${files.length} read as R holds them`);
