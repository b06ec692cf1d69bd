/** What Stata's list and tabulate print. */
import type { Dataset } from "../../../table/dataset";
import { Grid } from "../../layout/grid";
import { tableOf } from "../../layout/grid-table";
import type { Reading } from "../../reading";
import { allLines, type Line, type Passage } from "../lines";
import { plainly, type Text, type TextFormat } from "../text-format";
import { spacedTable } from "./aligned";
import { cutAt, edgesOf, oneWayTable } from "./printed-counts";

const BOX = /^\s*\+-+\+\s*$/;
const NUMBERED = /^( *\d+)\.(?= [ |])/;

/** A listing as a plain aligned table: without its box, or the points after its rows' numbers. */
function withoutBox({ passage, sample }: Text): Passage | undefined {
  const [top, ...rest] = sample.map(({ text }) => text);
  const isBoxed = BOX.test(top) && /^\s*\|[^|]*\|\s*$/.test(rest[0] ?? "") && /^\s*\|-+\|\s*$/.test(rest[1] ?? "");
  if (!isBoxed && !(top.startsWith("    ") && rest.length > 0 && rest.every((text) => NUMBERED.test(text))))
    return undefined;
  const lines = passage.text.split("\n").map((line) => line.replace(NUMBERED, "$1 "));
  const text = lines.map((line) => (/^[\s|+-]*$/.test(line) ? line : line.replace(/\|/g, " "))).join("\n");
  return { ...passage, text };
}

export const STATA_LISTING: TextFormat<Passage> = {
  detect(text) {
    const listing = withoutBox(text);
    return listing && plainly(listing, "Stata's listing", "it has that box, or a point after each row's number");
  },
  read: (_, listing, reading) => spacedTable(listing, reading),
};

const withoutCommas = (count: string): string => count.replaceAll(",", "");

interface Tabulation {
  header: Line;
  /** Where the labels end. */
  bar: number;
  lines: Line[];
  isOneWay: boolean;
}

const stubOf = ({ text }: Line, bar: number): string => text.slice(0, bar).trim();

/** Bars part the labels from the counts, and the counts from their totals. The last row is the total. */
function tabulationIn({ passage, sample }: Text): Tabulation | undefined {
  const rule = sample.slice(0, 16).findIndex(({ text }) => /^-+\+-+(?:\+-+)?\s*$/.test(text));
  if (rule < 1) return undefined;
  const header = sample[rule - 1];
  const bar = sample[rule].text.indexOf("+");
  const lines = [...allLines(passage)].filter(({ text, number }) => number > header.number && text[bar] === "|");
  const stubs = lines.map((line) => stubOf(line, bar)).filter(Boolean);
  const isOneWay = /\|\s+Freq\.\s+Percent\s+Cum\.\s*$/.test(header.text);
  const isTotalled = stubs.length > 1 && stubs.at(-1) === "Total" && (isOneWay || /\|\s+Total\s*$/.test(header.text));
  return isTotalled ? { header, bar, lines, isOneWay } : undefined;
}

function readTabulation({ header, bar, lines, isOneWay }: Tabulation, reading: Reading): Dataset {
  const rows = lines.filter((line) => stubOf(line, bar) !== "");
  const again = rows.slice(0, -1).find((row) => stubOf(row, bar) === "Total");
  if (again)
    reading.fail(
      again.number,
      "the table ends and another starts. Paste one table, and use tabulate's option wrap if it is a wide one.",
    );
  const right = (text: string): string => text.slice(bar + 1).replace("|", " ");
  if (isOneWay) {
    reading.note("Of Stata's table, only the labels and their frequencies were read.");
    return oneWayTable(
      rows.map((row) => ({
        label: stubOf(row, bar),
        count: withoutCommas(right(row.text).trim().split(" ")[0]),
        line: row.number,
      })),
      reading,
    );
  }
  if (lines.some((line) => stubOf(line, bar) === "" && /\d/.test(line.text)))
    reading.note("Of each cell of Stata's table, only the first number was read.");
  const edges = edgesOf(right(rows[0].text));
  const grid = new Grid();
  grid.add(["", ...cutAt(right(header.text), edges)], header.number);
  for (const row of rows)
    grid.add([stubOf(row, bar), ...right(row.text).trim().split(/\s+/).map(withoutCommas)], row.number);
  return tableOf(grid, reading, { isPrinted: true });
}

export const STATA_COUNTS: TextFormat<Tabulation> = {
  detect(text) {
    const found = tabulationIn(text);
    return found && plainly(found, "Stata's table of counts", "it has those bars and totals");
  },
  read: (_, found, reading) => readTabulation(found, reading),
};
