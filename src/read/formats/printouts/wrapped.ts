/** A table too wide for the console, which R and pandas print in blocks that each repeat the rows' names. */
import type { Guess } from "../../../guess/guess";
import { allLines, dataLines, isComment, type Passage } from "../lines";
import { isTypeRow } from "./printed-lines";

function sharedLength(one: string, other: string, most: number): number {
  let length = 0;
  while (length < most && (one[length] ?? " ") === (other[length] ?? " ")) length++;
  return length;
}

/** The width of the rows' names, if every block of `height` lines starts with the same ones under other headings. */
function stubWidth(lines: readonly string[], height: number): number | undefined {
  // The name of a two-way table's columns is on a line of its own, above every block.
  const heading = lines[0] === lines[height] && !/\S\s+\S/.test(lines[0]) && height > 2 ? 1 : 0;
  let width = Math.min(200, lines[lines.length - 1].length);
  for (let k = lines.length - 1; k >= height && width > 0; k--)
    width = sharedLength(lines[k], lines[k % height], width);
  if (lines[height - 1].slice(0, width).trim() === "") return undefined;
  const first = lines.slice(heading, height);
  while (width > 0 && first.some((line) => (line[width - 1] ?? " ") !== " ")) width--;
  const stubs = first.filter((line) => !isTypeRow(line)).map((line) => line.slice(0, width).trim());
  const isNamed = stubs.slice(1).every((stub) => stub !== "") && new Set(stubs).size === stubs.length;
  const hasCorner = stubs[0] === "" || first.slice(1).every((line) => line.startsWith("  "));
  return isNamed && hasCorner && lines[heading] !== lines[heading + height] ? width : undefined;
}

/** The passage with any such blocks set side by side, on the lines of the first. */
export function guessWrapping(passage: Passage): Guess<Passage> | undefined {
  const [top, second] = dataLines(passage, 2);
  if (!top || !second || !(top.text.startsWith(" ") || second.text.startsWith("  ")) || top.text.includes("\t"))
    return undefined;
  const all = [...dataLines(passage)].filter(({ text }) => !/^\[\d+ rows x \d+ columns\]/.test(text));
  const lines = all.map(({ text }) => (text.endsWith(" \\") ? text.slice(0, -1) : text).trimEnd());
  for (let height = 2; 2 * height <= lines.length; height++) {
    const stub = lines.length % height === 0 ? stubWidth(lines, height) : undefined;
    if (stub === undefined) continue;
    const rows = Array<string>(height).fill("");
    for (let from = 0; from < lines.length; from += height) {
      const block = lines.slice(from, from + height);
      const width = block.reduce((most, { length }) => Math.max(most, length), 0) + 2;
      block.forEach((line, k) => {
        if (from === 0 || k > 0 || line !== lines[0]) rows[k] += line.padEnd(width).slice(from === 0 ? 0 : stub);
      });
    }
    // A footer stays, since it may say that rows are missing.
    const footer = [...allLines(passage)].filter(({ text, number }) => number > top.number && isComment(text));
    const text = [...rows.map((row) => row.trimEnd()), ...footer.map((line) => line.text)].join("\n");
    return {
      topic: "extent",
      sureness: "sure",
      choice: { text, firstLine: top.number },
      finding: `The printout was wrapped into ${lines.length / height} blocks, which were put side by side`,
      evidence: "each has the same rows",
    };
  }
  return undefined;
}
