/** The cells of one sheet of an Excel workbook. */
import type * as Fflate from "fflate";
import { UsageError } from "../common/errors";
import { quoted } from "../common/format";
import { loadLibrary } from "../common/platform";
import { Grid } from "./grid";
import { findName } from "./names";
import { type Cell, isNumber } from "./numbers";
import type { Reading } from "./reading";

const LARGEST_PART = 500e6;

type Attributes = Record<string, string | undefined>;

/** Calls `close` at the end of each element, with its own text and the names of those that it is inside. */
type Walk = (
  path: string,
  close: (name: string, attributes: Attributes, text: string, inside: readonly string[]) => void,
) => void;

function walker(bytes: Uint8Array): Walk {
  const local = (name: string): string => name.slice(name.indexOf(":") + 1);
  return (path, close) => {
    const filter = ({ name, originalSize }: Fflate.UnzipFileInfo): boolean => {
      if (name === path && originalSize > LARGEST_PART)
        throw new UsageError("The sheet is past the limit of 500 MB unpacked. Save it as CSV.");
      return name === path;
    };
    const part = loadLibrary("fflate").unzipSync(bytes, { filter })[path] as Uint8Array | undefined;
    if (!part) return;
    const parser = loadLibrary("sax").parser(true);
    const [names, stack]: [string[], Attributes[]] = [[], []];
    let text = "";
    parser.onerror = (error) => {
      throw error;
    };
    parser.ontext = parser.oncdata = (piece) => void (text += piece);
    parser.onopentag = ({ name, attributes }) => {
      text = "";
      names.push(local(name));
      stack.push(attributes as Attributes);
    };
    parser.onclosetag = () => close(names.pop() ?? "", stack.pop() ?? {}, text, names);
    parser.write(new TextDecoder().decode(part)).close();
  };
}

interface Workbook {
  sheets: { name: string; path: string; hidden: boolean }[];
  strings: string[];
  /** For each style, whether it shows a number as a date or a time. */
  dates: boolean[];
  /** The day numbered 0, in milliseconds. */
  epoch: number;
}

function readWorkbook(walk: Walk): Workbook {
  const book: Workbook = { sheets: [], strings: [], dates: [], epoch: Date.UTC(1899, 11, 30) };
  const targets = new Map<string | undefined, string>();
  walk("xl/_rels/workbook.xml.rels", (_, { Id, Target = "" }) =>
    targets.set(Id, Target.startsWith("/") ? Target.slice(1) : `xl/${Target}`),
  );
  walk("xl/workbook.xml", (element, attributes) => {
    if (element === "workbookPr" && /^(1|true)$/.test(attributes.date1904 ?? "")) book.epoch = Date.UTC(1904, 0, 1);
    const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
    if (element === "sheet")
      book.sheets.push({
        name: attributes.name ?? "",
        path: targets.get(id) ?? "",
        hidden: /hidden/i.test(attributes.state ?? ""),
      });
  });
  let runs = "";
  walk("xl/sharedStrings.xml", (element, _, text, inside) => {
    if (element === "t" && !inside.includes("rPh")) runs += text;
    if (element === "si") runs = (book.strings.push(runs), "");
  });
  const formats = new Map<string | undefined, string>();
  walk("xl/styles.xml", (element, { numFmtId, formatCode = "" }, _, inside) => {
    if (element === "numFmt") formats.set(numFmtId, formatCode.replace(/"[^"]*"|\[[^\]]*\]|\\.|[_*].|general/gi, ""));
    if (element === "xf" && inside.at(-1) === "cellXfs")
      book.dates.push(/[dmyhs]/i.test(formats.get(numFmtId) ?? "") || /^(1[4-9]|2[0-2]|4[5-7])$/.test(numFmtId ?? ""));
  });
  return book;
}

function cellOf(
  { t: type = "n", s: style = "0" }: Attributes,
  text: string,
  { strings, dates, epoch }: Workbook,
): Cell {
  if (text === "") return "";
  if (type === "b") return text === "1" ? "TRUE" : "FALSE";
  if (type !== "n") return (type === "s" ? (strings[Number(text)] ?? "") : text).trim();
  const moment = new Date(epoch + Math.round(Number(text) * 86_400) * 1000);
  if (!dates[Number(style)] || Number.isNaN(moment.getTime())) return Number(text);
  return moment.toISOString().slice(Number(text) < 1 ? 11 : 0, Number.isInteger(Number(text)) ? 10 : 19);
}

/** The row, from 1, and the column, from 0, of a reference such as C7. */
function position(reference: string): [line: number, column: number] {
  const [, letters = "", digits = ""] = /^([A-Z]{1,3})(\d+)$/.exec(reference) ?? [];
  return [Number(digits), [...letters].reduce((index, letter) => 26 * index + letter.charCodeAt(0) - 64, 0) - 1];
}

function readSheet(walk: Walk, path: string, book: Workbook): Grid {
  const rows = new Map<number, Cell[]>();
  let [cells, line, value, computed]: [Cell[], number, string, boolean] = [[], 0, "", false];
  const put = (row: Cell[], column: number, cell: Cell): void => {
    while (row.length < column) row.push("");
    row[column] = cell;
  };
  walk(path, (element, attributes, text, inside) => {
    if (element === "v" || (element === "t" && !inside.includes("rPh"))) value += text;
    if (element === "f") computed = true;
    if (element === "c") {
      const unsaved = computed && value === "" && attributes.t !== "str";
      put(
        cells,
        attributes.r ? position(attributes.r)[1] : cells.length,
        unsaved ? "a formula with no saved value" : cellOf(attributes, value, book),
      );
      [value, computed] = ["", false];
    }
    if (element === "row") {
      rows.set((line = Number(attributes.r ?? line + 1)), cells);
      cells = [];
    }
    if (element === "mergeCell") {
      // A label merged down over several rows belongs to each of them.
      const [[top, column], [bottom]] = (attributes.ref ?? ":").split(":").map(position);
      const label = rows.get(top)?.[column] ?? "";
      for (let below = top + 1; below <= Math.min(bottom, line); below++) put(rows.get(below) ?? [], column, label);
    }
  });
  const grid = new Grid();
  for (const [number, row] of rows) grid.add(row, number);
  return grid;
}

function chooseSheet(bytes: Uint8Array, file: string, reading: Reading): Grid {
  const { sheet } = reading.options;
  const walk = walker(bytes);
  const book = readWorkbook(walk);
  const names = book.sheets.map(({ name }) => name);
  if (names.length === 0)
    throw new UsageError(`${file} is a zip file, but not an xlsx workbook. Save it as xlsx or CSV.`);
  if (sheet !== undefined) {
    const numbered = /^\d+$/.test(sheet) && !names.includes(sheet) ? book.sheets[Number(sheet) - 1] : undefined;
    return readSheet(walk, (numbered ?? book.sheets[findName(names, sheet, "sheet")]).path, book);
  }
  const used = book.sheets
    .filter(({ hidden }) => !hidden)
    .map(({ name, path }) => ({ name, grid: readSheet(walk, path, book) }))
    .filter(({ grid }) => grid.height > 0);
  // A sheet with no number near its top is a cover or a page of notes.
  const numeric = used.filter(({ grid }) => grid.lines.slice(0, 100).some((_, row) => grid.row(row).some(isNumber)));
  if (used.length > 1 && numeric.length === 1) {
    reading.note(`The data are from the sheet "${numeric[0].name}", the only one with numbers; --sheet picks another.`);
    return numeric[0].grid;
  }
  if (used.length > 1)
    throw new UsageError(
      `${file} has data in the sheets ${quoted(used.map(({ name }) => name))}. Choose one with --sheet.`,
    );
  return used.at(0)?.grid ?? new Grid();
}

export function workbookGrid(bytes: Uint8Array, file: string, reading: Reading): Grid {
  try {
    return chooseSheet(bytes, file, reading);
  } catch (error) {
    if (error instanceof UsageError) throw error;
    throw new UsageError(`${file} is damaged or cut short. Save it again from the spreadsheet.`, { cause: error });
  }
}
