/** The parts of an Excel workbook that its sheets share, and what a cell's stored text means by them. */

import type { RawValue } from "../../cells/numbers";
import { writeDate, writeTime } from "../../cells/times";
import type { Attributes, Walk } from "./zipped-xml";

/** How a style shows a number. A clock starts again each day, and a duration does not. */
type Shown = "number" | "date" | "clock" | "duration";

export interface Workbook {
  walk: Walk;
  sheets: { name: string; path: string; hidden: boolean }[];
  strings: string[];
  styles: Shown[];
  from1904: boolean;
}

function shownBy(id: number, code: string | undefined): Shown {
  if (code === undefined) {
    const within = (from: number, to: number): boolean => id >= from && id <= to;
    if (within(45, 47)) return "duration";
    if (within(18, 21) || within(32, 35)) return "clock";
    return within(14, 36) && !within(23, 26) ? "date" : within(50, 58) ? "date" : "number";
  }
  const bare = code.slice(0, 255).replace(/"[^"]*"|\\.|[_*].|general|am\/pm|\[(?![hms]+\])[^\]]*\]/gi, "");
  if (/\[[hms]/i.test(bare)) return "duration";
  if (/[dy]/i.test(bare)) return "date";
  return /h/i.test(bare) ? "clock" : /s/i.test(bare) ? "duration" : /m/i.test(bare) ? "date" : "number";
}

/** The parts that the one at `path` refers to. */
function relations(walk: Walk, path: string): { id?: string; type: string; path: string }[] {
  const folder = path.slice(0, path.lastIndexOf("/") + 1);
  const found: ReturnType<typeof relations> = [];
  walk(`${folder}_rels/${path.slice(folder.length)}.rels`, (_, { Id, Type = "", Target = "" }) =>
    found.push({ id: Id, type: Type, path: Target.startsWith("/") ? Target.slice(1) : folder + Target }),
  );
  return found;
}

export function readWorkbook(walk: Walk): Workbook {
  const book: Workbook = { walk, sheets: [], strings: [], styles: [], from1904: false };
  const main = relations(walk, "").find(({ type }) => type.endsWith("/officeDocument"))?.path ?? "xl/workbook.xml";
  if (!main.endsWith(".xml")) return book;
  const parts = relations(walk, main);
  const pathOf = (part: string): string => parts.find(({ type }) => type.endsWith(part))?.path ?? `xl${part}.xml`;
  walk(main, (element, attributes) => {
    if (element === "workbookPr") book.from1904 ||= /^(1|true)$/.test(attributes.date1904 ?? "");
    const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
    if (element === "sheet")
      book.sheets.push({
        name: attributes.name ?? "",
        path: parts.find((part) => part.id === id)?.path ?? "",
        hidden: /hidden/i.test(attributes.state ?? ""),
      });
  });
  let runs = "";
  walk(pathOf("/sharedStrings"), (element, _, text, inside) => {
    if (element === "t" && !inside.includes("rPh")) runs += text;
    if (element === "si") runs = (book.strings.push(runs), "");
  });
  const codes = new Map<string | undefined, string | undefined>();
  walk(pathOf("/styles"), (element, { numFmtId, formatCode }, _, inside) => {
    if (element === "numFmt" && inside.at(-1) === "numFmts") codes.set(numFmtId, formatCode);
    if (element === "xf" && inside.at(-1) === "cellXfs")
      book.styles.push(shownBy(Number(numFmtId), codes.get(numFmtId)));
  });
  return book;
}

/** XML cannot hold some characters, so a workbook writes them as _x000D_. */
function unescaped(text: string): string {
  if (!text.includes("_x")) return text;
  return text
    .replace(/_x([\dA-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    .replace(/\r\n?/g, "\n");
}

const DAY = 86_400_000;

export function cellOf({ t: type = "n", s: style = "0" }: Attributes, text: string, book: Workbook): RawValue {
  if (text === "") return "";
  if (type === "b") return text === "1" ? "TRUE" : "FALSE";
  if (type !== "n") return unescaped(type === "s" ? (book.strings[Number(text)] ?? "") : text).trim();
  const days = Number(text);
  const shown = book.styles[Number(style)] ?? "number";
  if (shown === "number" || !(Math.abs(days) < 3e6)) return days;
  // No clock is set in January 1900, so so few days are a duration that has run past midnight.
  if (shown === "duration" || days < (shown === "clock" ? 32 : 1)) return writeTime(Math.round(days * DAY));
  // Excel counts a 29 February 1900, which there never was.
  const epoch = book.from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days < 60 ? 31 : 30);
  const moment = epoch + Math.round(days * 86_400) * 1000;
  return (Number.isInteger(days) ? writeDate(moment) : new Date(moment).toISOString().slice(0, 19)) ?? days;
}
