/** A data frame as R or pandas prints it. It is cut by the positions of its columns, so its cells may hold anything. */
import type { Decision } from "../../../guess/guess";
import { isNumber, isWord } from "../../cells/numbers";
import { tableOf } from "../../layout/grid-table";
import { isIndex } from "../../layout/unnamed";
import { excerpt } from "../../reading";
import { type Line, unquoted } from "../lines";
import { plainly, SAMPLED, type Text, type TextFormat } from "../text-format";
import { gridOf, spacedTable } from "./aligned";
import { cutAt, edgesOf } from "./printed-counts";
import { checkIsWhole, isTypeRow, printedLines } from "./printed-lines";

/** Where each column ends. If the rows have names, their column is the first. */
interface Cuts {
  edges: number[];
  hasRowNames: boolean;
}

const hasInk = (text: string, at: number): boolean => (text[at] ?? " ") !== " ";

/** The positions in this stretch at which some line's ink ends, and that are blank in every line. */
function gutters(lines: readonly string[], from: number, to: number): number[] {
  const found: number[] = [];
  for (let at = from; at < to; at++)
    if (!lines.some((line) => hasInk(line, at)) && lines.some((line) => hasInk(line, at - 1))) found.push(at);
  return found;
}

/** Where the rows' names end. They stand below a blank corner, flush left unless they are numbers, and all differ. */
function endOfRowNames([header, ...rows]: readonly string[], firstEdge: number): number | undefined {
  const namesTo = (end: number): string[] => rows.map((row) => row.slice(0, end).trim());
  const ends = gutters(rows, 1, header.search(/\S/)).filter(
    (end) => new Set(namesTo(end)).size === rows.length && !namesTo(end).includes(""),
  );
  if (ends.length === 0) return undefined;
  const margin = Math.min(...rows.slice(0, SAMPLED).map((row) => row.search(/\S/)));
  const areNumbers = namesTo(ends[0]).every((name) => /^\d+$/.test(name));
  // Asked for no row names, R still starts each line with a space.
  if (
    areNumbers
      ? margin === 1 && rows.some((row) => hasInk(row, ends[0] + 1))
      : margin > 0 || !rows.every((row) => hasInk(row, 0))
  )
    return undefined;
  // The longest name may have spaces where no other reaches.
  const restFrom = (end: number): string[] => rows.map((row) => row.slice(end, firstEdge).trim());
  const last = ends[ends.length - 1];
  if (!areNumbers && !restFrom(last).some(isWord)) return last;
  return ends.find((end) => !restFrom(end).some((cell) => cell.includes("  ")));
}

/** Every cell ends where its heading does. A word of the header that ends over blanks only is part of the next. */
function cutsFlushRight(lines: readonly string[]): Cuts | undefined {
  const [header, ...rows] = lines;
  const own = edgesOf(header).filter(
    (edge) =>
      !rows.some((row) => hasInk(row, edge)) &&
      (rows.some((row) => hasInk(row, edge - 1)) || !hasInk(header, edge + 1)),
  );
  if (own.length === 0 || lines.some((line) => line.trimEnd().length > own[own.length - 1])) return undefined;
  const stub = endOfRowNames(lines, own[0]);
  const fits = own.every((edge, c) => {
    const from = own[c - 1] ?? stub ?? 0;
    const cells = rows.map((row) => row.slice(from, edge));
    const heading = header.slice(from, edge);
    // Two headings, each with ink below it, are two columns that someone set flush left.
    const hasTwo = gutters([heading, ...cells], heading.search(/\S/), edge - from).some((at) =>
      cells.some((cell) => /\S/.test(cell.slice(0, at))),
    );
    const isMerged = (cell: string): boolean =>
      /\S {2}.*\S/.test(cell) || (/\S \S/.test(cell) && cell.trim().split(" ").every(isNumber));
    return !hasTwo && cells.every((cell) => (cell.trim() === "" || hasInk(cell, edge - from - 1)) && !isMerged(cell));
  });
  return fits ? { edges: stub === undefined ? own : [stub, ...own], hasRowNames: stub !== undefined } : undefined;
}

/** A tibble sets numbers flush right and all else flush left, each above or below its type. */
function cutsOfTibble(lines: readonly string[], types: string): Cuts | undefined {
  const columns = Array.from(types.matchAll(/<(\S+)>/g), ({ index, 0: { length }, 1: type }) => ({
    from: index,
    to: index + length,
    isNumeric: /^(?:dbl|int)/.test(type),
  }));
  const starts = columns.map(({ from, isNumeric }, c) => {
    const before = c > 0 ? columns[c - 1] : undefined;
    if (!isNumeric || before?.isNumeric) return isNumeric ? before!.to : from;
    const blanks = gutters([...lines, types], before?.to ?? 1, from);
    // A heading in backticks has spaces in it.
    const outside = blanks.filter((at) => lines[0].slice(0, at).split("`").length % 2 === 1);
    return before ? outside.at(-1) : outside.at(0);
  });
  return starts.every((start) => start !== undefined) ? { edges: [...starts, Infinity], hasRowNames: true } : undefined;
}

function typesIn({ sample }: Text): string | undefined {
  return sample.length > 2 && isTypeRow(sample[1].text) && !/^ *1: /.test(sample[2].text) ? sample[1].text : undefined;
}

function cutsOf(lines: readonly Line[], types: string | undefined): Cuts | undefined {
  const texts = lines.map(({ text }) => text);
  return types ? cutsOfTibble(texts, types) : cutsFlushRight(texts);
}

/** Whether lines that happen to line up show that they were printed, and are no lists and no bare numbers. */
function isPrinted([header, ...rows]: readonly string[][], { hasRowNames }: Cuts, lines: readonly Line[]): boolean {
  const opensList = ([first, second = ""]: string[]): boolean => /[:=]$/.test(first) || /^(?:=|<-)/.test(second);
  // R sets a matrix of words flush left.
  const isOfWords = /^\[\d+,\]$/.test(rows[0][0]) && rows.some((row) => row.slice(1).some(isWord));
  if (isOfWords || [header, ...rows].some(opensList)) return false;
  const isCounted = isIndex({ length: rows.length, at: (row) => rows[row][0] }, false);
  if (hasRowNames)
    return header.some(isWord) || (rows.length > 1 && (isCounted || rows.every(([name]) => isWord(name))));
  return header.length > 1 && header.every(isWord) && lines.some(({ text }) => /^ | {2}\S/.test(text));
}

/** What a tibble's printout loses. */
function lossIn(rows: readonly string[][]): Pick<Decision, "finding" | "evidence"> | undefined {
  const cells = rows.flat();
  const clipped = cells.find((cell) => cell.endsWith("…"));
  if (clipped)
    return { finding: `Labels such as ${excerpt(clipped)} may have been merged`, evidence: "a tibble clips long ones" };
  const rounded = cells.find((cell) => /^-?\d+\.$/.test(cell));
  return rounded
    ? { finding: `Numbers such as ${excerpt(rounded)} have lost digits`, evidence: "a tibble rounds what it prints" }
    : undefined;
}

export const PRINTED_TABLE: TextFormat = {
  hasRows: true,
  detect(text) {
    const { passage, delimiter = " ", options } = text;
    if (delimiter !== " " || (options.header ?? true) !== true) return undefined;
    const lines = printedLines(passage, SAMPLED);
    if (lines.length < 2 || lines.some((line) => line.text.includes("\t"))) return undefined;
    const types = typesIn(text);
    const cuts = cutsOf(lines, types);
    const rows = cuts ? lines.map((line) => cutAt(line.text, cuts.edges)) : [];
    if (!cuts || !isPrinted(rows, cuts, lines)) return undefined;
    const guess = plainly(undefined, "a printed table", "each heading lines up with the cells below it");
    const loss = types && lossIn(rows.slice(1));
    return loss
      ? { ...guess, ...loss, sureness: "doubtful", override: "Paste what dput() prints, or save the data as CSV." }
      : guess;
  },
  read(text, _, reading) {
    checkIsWhole(text.passage, reading);
    const lines = printedLines(text.passage);
    const cuts = cutsOf(lines, typesIn(text));
    // Notes below the sample need not line up.
    if (!cuts) return spacedTable(text.passage, reading);
    const split = (line: string): string[] =>
      cutAt(line, cuts.edges).map((cell) => unquoted(cell).replace(/^(-?[\d.]+) *(e[+-]?) *(\d+)$/, "$1$2$3"));
    return tableOf(gridOf(lines, split), reading, { isPrinted: cuts.hasRowNames });
  },
};
