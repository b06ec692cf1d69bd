/** What Stata's list and tabulate print. */
import type { Dataset } from "../../../table/dataset";
import { Grid } from "../../layout/grid";
import { tableOf } from "../../layout/grid-table";
import type { Reading } from "../../reading";
import { allLines, type Line, type Passage } from "../lines";
import { cutAt, edgesOf, oneWayTable } from "./printed-counts";

const BOX = /^\s*\+-+\+\s*$/;
const NUMBERED = /^( *\d+)\.(?= [ |])/;

/** A listing as a plain aligned table: without its box, or the points after its rows' numbers. */
export function withoutBox(passage: Passage, sample: readonly Line[]): Passage | undefined {
  const [top, ...rest] = sample.map(({ text }) => text);
  const isBoxed = BOX.test(top) && /^\s*\|[^|]*\|\s*$/.test(rest[0] ?? "") && /^\s*\|-+\|\s*$/.test(rest[1] ?? "");
  if (!isBoxed && !(top.startsWith("    ") && rest.length > 0 && rest.every((text) => NUMBERED.test(text))))
    return undefined;
  const lines = passage.text.split("\n").map((line) => line.replace(NUMBERED, "$1 "));
  const text = lines.map((line) => (/^[\s|+-]*$/.test(line) ? line : line.replace(/\|/g, " "))).join("\n");
  return { ...passage, text };
}

const withoutCommas = (count: string): string => count.replaceAll(",", "");

/** Bars part the labels from the counts, and the counts from their totals. The last row is the total. */
export function tabulated(passage: Passage, sample: readonly Line[], reading: Reading): Dataset | undefined {
  const rule = sample.slice(0, 16).findIndex(({ text }) => /^-+\+-+(?:\+-+)?\s*$/.test(text));
  if (rule < 1) return undefined;
  const { text: header, number: top } = sample[rule - 1];
  const bar = sample[rule].text.indexOf("+");
  const lines = [...allLines(passage)].filter(({ text, number }) => number > top && text[bar] === "|");
  const stubOf = ({ text }: Line): string => text.slice(0, bar).trim();
  const rows = lines.filter((line) => stubOf(line) !== "");
  const isOneWay = /\|\s+Freq\.\s+Percent\s+Cum\.\s*$/.test(header);
  if (rows.length < 2 || stubOf(rows[rows.length - 1]) !== "Total" || !(isOneWay || /\|\s+Total\s*$/.test(header)))
    return undefined;
  const again = rows.slice(0, -1).find((row) => stubOf(row) === "Total");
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
        label: stubOf(row),
        count: withoutCommas(right(row.text).trim().split(" ")[0]),
        line: row.number,
      })),
      reading,
    );
  }
  if (lines.some((line) => stubOf(line) === "" && /\d/.test(line.text)))
    reading.note("Of each cell of Stata's table, only the first number was read.");
  const edges = edgesOf(right(rows[0].text));
  const grid = new Grid();
  grid.add(["", ...cutAt(right(header), edges)], top);
  for (const row of rows)
    grid.add([stubOf(row), ...right(row.text).trim().split(/\s+/).map(withoutCommas)], row.number);
  return tableOf(grid, reading, { isCrossed: true });
}
