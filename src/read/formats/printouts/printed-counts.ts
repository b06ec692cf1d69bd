/** Tables of counts as R and pandas print them. Their labels may be numbers, so only their shape marks them. */
import type { Guess } from "../../../guess/guess";
import type { Dataset } from "../../../table/dataset";
import { toColumns } from "../../cells/cell-columns";
import { isNumber, isWord } from "../../cells/numbers";
import { Grid } from "../../layout/grid";
import { tableOf } from "../../layout/grid-table";
import { excerpt, type Reading } from "../../reading";
import { dataLines, type Line } from "../lines";
import { bareList } from "../lists";
import { plainly, SAMPLED, type Text, type TextFormat } from "../text-format";

/** Where each run of ink ends. */
export function edgesOf(text: string): number[] {
  return Array.from(text.matchAll(/\S(?!\S)/g), ({ index }) => index + 1);
}

/** The pieces that end at these edges, which keeps the spaces in a label. */
export function cutAt(text: string, edges: readonly number[], from = 0): string[] {
  return edges.map((edge, k) => text.slice(edges[k - 1] ?? from, edge).trim());
}

/** Whether a line is only the name of a variable. */
const isVariable = ({ text }: Line): boolean => /^\S+$/.test(text.trim()) && isWord(text.trim());

export interface Tally {
  label: string;
  count: string;
  line: number;
}

/** A table of one row, with a column for each label. */
export function oneWayTable(tallies: readonly Tally[], reading: Reading): Dataset {
  const columns = tallies.map(({ label, count, line }) => ({
    name: label,
    length: 1,
    at: () => count,
    place: () => reading.place(line),
  }));
  return reading.dataset("table", toColumns(columns, reading));
}

/** Lines of labels, each above a line of numbers, set flush right in columns that all have one width. */
function talliesIn(lines: readonly Line[]): Tally[] | undefined {
  const edges = edgesOf(lines[1].text);
  const step = edges[1] - edges[0];
  if (step !== edges[0] + 1) return undefined;
  const tallies: Tally[] = [];
  for (let k = 0; k < lines.length; k += 2) {
    const labels = lines[k].text;
    const { text, number: line } = lines[k + 1];
    const own = edgesOf(text);
    const above = new Set(edgesOf(labels));
    const isFull = own.length === edges.length || (k + 2 === lines.length && own.length < edges.length);
    if (!isFull || labels.trimEnd().length !== own.at(-1)) return undefined;
    if (!own.every((edge, c) => edge === edges[0] + c * step && above.has(edge))) return undefined;
    const counts = cutAt(text, own);
    cutAt(labels, own).forEach((label, c) => tallies.push({ label, count: counts[c], line }));
  }
  const areDistinct = new Set(tallies.map(({ label }) => label)).size === tallies.length;
  return areDistinct && tallies.every(({ count }) => !isWord(count)) ? tallies : undefined;
}

/** Whether a line of numbers labels the counts below it, by how the lines look. One that may, but was not so taken, has no choice. */
function guessLabels(
  lines: readonly Line[],
  tallies: Tally[],
  { rises, named, spaced, endsAsR }: Record<"rises" | "named" | "spaced" | "endsAsR", boolean>,
): Guess<Tally[] | undefined> | undefined {
  const isPadded = lines.some(({ text }) => /^ | {2}\S/.test(text));
  const isHeaded = named || spaced;
  const isSeveral = tallies.length > 2;
  const labels = excerpt(lines[0].text.trim());
  const isPrinted = rises
    ? (endsAsR && (isPadded || isHeaded)) || (isPadded && isHeaded && (named || isSeveral))
    : endsAsR && isPadded && isHeaded;
  if (isPrinted)
    return {
      topic: "format",
      // Without R's spaces at the ends of its lines, this could be a list under its name.
      sureness: named && !endsAsR ? "doubtful" : "sure",
      choice: tallies,
      finding: `${labels} was taken as the labels of the counts below it`,
      evidence: "R prints a table so",
      override: `If these are all values, put them on one line; if they are rows of counts, ${named ? "take out the line above them and separate them with commas" : "add --header no"}.`,
    };
  if (!rises || !isSeveral || !(endsAsR || isPadded)) return undefined;
  return {
    topic: "format",
    sureness: "doubtful",
    choice: undefined,
    finding: `${labels} was taken as data`,
    evidence: "it is not quite as R prints a table's labels",
    override: "If it labels the counts below it, add --header yes.",
  };
}

/** R's table of one variable, or its named vector. `spaced` says that a blank line is above, as R prints when there is no name. */
function guessOneWay(all: readonly Line[], spaced: boolean): Guess<Tally[] | undefined> | undefined {
  const named = all.length % 2 === 1;
  const lines = all.slice(Number(named));
  if (lines.length === 0 || (named && !isVariable(all[0])) || all.some(({ text }) => text.includes("\t")))
    return undefined;
  // A paste often loses the spaces that it starts with.
  if (!named && lines.every(({ text }) => text.endsWith(" ")))
    lines[0] = { ...lines[0], text: lines[0].text.padStart(lines[1].text.length) };
  const tallies = talliesIn(lines);
  if (!tallies) return undefined;
  const numbers = tallies.filter(({ label }) => isNumber(label)).map(({ label }) => Number(label));
  const endsAsR = lines.every(({ text }) => text.endsWith(" "));
  if (tallies.some(({ label }) => isWord(label) && /\p{L}|[[(]/u.test(label)) && 2 * numbers.length < tallies.length) {
    // Numbers among the labels of several blocks are likelier to be the rows of an ordinary table.
    return lines.length > 2 && numbers.length > 0 && !endsAsR
      ? undefined
      : plainly(tallies, "R's table of one variable", "each number stands flush right below a label");
  }
  if (!tallies.every(({ count }) => /^\d+$/.test(count)) || tallies.some(({ label }) => label.includes(" ")))
    return undefined;
  if (numbers.length < tallies.length - 1) return undefined;
  const rises = numbers.every((number, k) => k === 0 || number > numbers[k - 1]);
  return guessLabels(lines, tallies, { rises, named, spaced, endsAsR });
}

/** The headings end where the counts below them do. The corner is blank or holds a variable's name, with the other's above or below. */
function crossTable(lines: readonly Line[]): Grid | undefined {
  const alone = lines.slice(0, 2).findIndex(isVariable);
  const [header, ...rows] = lines.filter((_, k) => k !== alone);
  if (rows.length < 2 || (alone === 0 && !/^\s/.test(lines[0].text))) return undefined;
  const hasCorner = alone >= 0 || rows.every(({ text }) => /^ {2}\S/.test(text));
  const headings = hasCorner ? header.text.replace(/^\S+/, (name) => " ".repeat(name.length)) : header.text;
  const ends = new Set(edgesOf(headings));
  const edges = edgesOf(rows[0].text)
    .slice(1)
    .filter((edge) => ends.has(edge));
  if (edges.length < 2 || edges.at(-1) !== headings.trimEnd().length) return undefined;
  const grid = new Grid();
  grid.add(["", ...cutAt(headings, edges)], header.number);
  for (const { text, number } of rows) {
    const stub = text.slice(0, text.lastIndexOf(" ", edges[0] - 1) + 1).trimEnd();
    const counts = cutAt(text, edges, stub.length);
    const isAligned =
      text.trimEnd().length === edges.at(-1) &&
      edges.every((edge) => text[edge - 1] !== " " && (text[edge] ?? " ") === " ");
    if (
      stub === "" ||
      !isAligned ||
      /\S/.test(headings.slice(0, stub.length)) ||
      !counts.every((count) => /^\d+$/.test(count))
    )
      return undefined;
    grid.add([stub.trim(), ...counts], number);
  }
  return grid.row(0).some((heading) => /\s\s/.test(String(heading))) ? undefined : grid;
}

/** Tables of counts are short, and no option is needed to read one. */
function mayBeCounts({ sample, delimiter, options }: Text): boolean {
  const opensList = sample.some(({ text }) => /^\s*[^\s(]+(?:[:=]|\s+(?:=|<-))\s|^>\D/.test(text));
  return sample.length < SAMPLED && delimiter === undefined && options.header === undefined && !opensList;
}

export const PRINTED_CROSS_TABLE: TextFormat<Grid> = {
  hasRows: true,
  detect(text) {
    const grid = mayBeCounts(text) ? crossTable(text.sample) : undefined;
    return grid && plainly(grid, "a printed table", "whole numbers stand flush right below their headings");
  },
  read: ({ sample }, grid, reading) => ({
    ...tableOf(grid, reading, { delimiter: " ", isPrinted: true }),
    // R indents the rows of a table, and pandas names both variables in its corner.
    holdsCounts:
      /^ {2}\S/.test(sample[sample.length - 1].text) ||
      (sample.slice(0, 2).some(isVariable) && /^\S/.test(sample[0].text)),
  }),
};

export const PRINTED_COUNTS: TextFormat<Tally[] | undefined> = {
  hasRows: true,
  detect: (text) => (mayBeCounts(text) ? guessOneWay(text.sample, /^ *\n/.test(text.passage.text)) : undefined),
  read: ({ passage }, tallies, reading) =>
    tallies ? oneWayTable(tallies, reading) : bareList([...dataLines(passage)], reading),
};
