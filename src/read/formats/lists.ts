/** Labelled lists, `.vals` files and bare lists. */
import { settle } from "../../guess/guess";
import { countBelow } from "../../math/order";
import type { Dataset } from "../../table/dataset";
import { toColumns } from "../cells/cell-columns";
import type { Cells } from "../cells/cells";
import { tokenizer, undressed, wordsOf } from "../cells/list-values";
import { isWord } from "../cells/numbers";
import { isTime } from "../cells/times";
import { excerpt, type Reading } from "../reading";
import { dataLines, type Line, unquoted } from "./lines";
import { plainly, type TextFormat } from "./text-format";

const MARKED = /^\s*>(.*)$/;
const ASSIGNED =
  /^\s*(?:(?:const|let|var) )?([^=[\]():<,;\t]{1,200}?)(?:: ?[\w[\]<>]{1,40})? ?(?:=|<-)(?!.{0,40}:\s)(.*)$/;
const LABELLED = /^\s*("[^"]{0,200}"|[^\t]{1,200}?)(?::(?=[\s[]|$)|(?<!\d):|：)(.*)$/;

/** The label that starts a list on this line, and the rest of the line. A time such as 10:30 starts none. */
export function opening(text: string): { label: string; rest: string } | undefined {
  const head = text.slice(0, 300);
  if (!/[>=<:：]/.test(head)) return undefined;
  const marked = MARKED.exec(head);
  const found = marked ?? ASSIGNED.exec(head) ?? LABELLED.exec(head) ?? /^\s*([^\d\s][^\t,;:]{0,200}):(.*)$/.exec(head);
  return found
    ? { label: unquoted(found[1].trim()), rest: marked ? "" : text.slice(head.length - found[2].length) }
    : undefined;
}

/** Whether most of what is on the line is numbers, which allows for a slip among them. */
export function isMostlyNumbers(text: string): boolean {
  const words = wordsOf(undressed(text.slice(0, 2000))).flatMap((word) =>
    isWord(unquoted(word)) ? word.split(",") : [unquoted(word)],
  );
  return 2 * words.filter(isWord).length < words.length || words.length === 0;
}

/** How many lines come before the first list, or undefined if these are not the lines of labelled lists. */
function linesBeforeLists(sample: readonly Line[]): number | undefined {
  const openings = sample.map(({ text }) => opening(text));
  const first = openings.findIndex(Boolean);
  if (first < 0 || first > 3 || sample.slice(0, first).some(({ text }) => isMostlyNumbers(text))) return undefined;
  if (MARKED.test(sample[first].text)) return first;
  // Below a header of as many words, "a 1:02.3" is a row with a time in it.
  const isTimed = ({ text }: Line): boolean =>
    wordsOf(text).length === wordsOf(sample[first - 1].text).length && wordsOf(text).some(isTime);
  if (first > 0 && isTimed(sample[first])) return undefined;
  const lists = openings.filter((found) => found !== undefined);
  const numeric = lists.filter(({ rest }) => isMostlyNumbers(rest)).length;
  const continues = ({ text }: Line, k: number): boolean =>
    k <= first || openings[k] !== undefined || isMostlyNumbers(text) || /^\s/.test(text) || numeric < lists.length;
  // Below a header, "gene 1: A vs B,0.2" is a row of a table.
  return sample.every(continues) && (first === 0 || numeric === lists.length) ? first : undefined;
}

/** A list's values, with the index at which each of its lines starts. */
class List {
  readonly values: string[] = [];
  private readonly starts: number[] = [];
  private readonly lines: number[] = [];

  add(values: readonly string[], line: number): void {
    if (values.length === 0) return;
    this.starts.push(this.values.length);
    this.lines.push(line);
    for (const value of values) this.values.push(value);
  }

  cells(name: string, reading: Reading): Cells {
    const place = (row: number): string => reading.place(this.lines[countBelow(this.starts, row + 1) - 1]);
    return { name, length: this.values.length, at: (row) => this.values[row], place };
  }
}

function labelledLists(all: readonly Line[], before: number, reading: Reading): Dataset {
  reading.without(["header"], "labelled lists");
  const marked = MARKED.test(all[before].text);
  const lines = all.slice(before).map(({ text, number }) => {
    const found = marked && !MARKED.test(text) ? undefined : opening(text);
    return { label: found?.label, text: undressed(found?.rest ?? text), number };
  });
  const split = tokenizer(lines, reading);
  const lists = new Map<string, List>();
  let list = new List();
  for (const { label, text, number } of lines) {
    if (label !== undefined) {
      if (lists.has(label)) reading.note(`"${label}" starts more than one line, and they were joined into one list.`);
      lists.set(label, (list = lists.get(label) ?? new List()));
    }
    list.add(split(text), number);
  }
  const columns = toColumns(
    Array.from(lists, ([name, own]) => own.cells(name, reading)),
    reading,
  );

  // A line of as many words as each list has values heads the columns of a table of counts.
  const above = before > 0 ? wordsOf(all[before - 1].text).map(unquoted) : [];
  const headings = above.length > 1 && columns.every(({ length }) => length === above.length) ? above : undefined;
  if (before > Number(headings !== undefined))
    settle(reading, {
      topic: "extent",
      sureness: "sure",
      finding: `The lists start at ${reading.place(all[before].number)}. What is above them, from ${excerpt(all[0].text.trim())}, was taken as a title`,
      evidence: "it has no label and no values",
    });
  return reading.dataset("lists", columns, { headings });
}

/** All the values as one list. Lines of one length may also serve as the rows of a table of counts. */
export function bareList(all: readonly Line[], reading: Reading, name = ""): Dataset {
  const lines = all.map(({ text, number }) => ({ text: undressed(text), number }));
  const split = tokenizer(lines, reading);
  const list = new List();
  const lengths = new Set<number>();
  for (const { text, number } of lines) {
    const values = split(text);
    list.add(values, number);
    lengths.add(values.length);
  }
  const [length] = lengths;
  const lineLength = lengths.size === 1 && length > 1 && lines.length > 1 ? length : undefined;
  return reading.dataset("lists", toColumns([list.cells(name, reading)], reading), { lineLength });
}

export const LABELLED_LISTS: TextFormat<number> = {
  detect({ sample }) {
    const before = linesBeforeLists(sample);
    return before === undefined
      ? undefined
      : plainly(before, "labelled lists", "lines start with a label and :, = or >");
  },
  read: ({ passage }, before, reading) => labelledLists([...dataLines(passage)], before, reading),
};
