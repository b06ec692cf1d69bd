/** Text as numbered lines. */

export interface Line {
  text: string;
  number: number;
}

/** Text whose line ends are all "\n", and the number of its first line. */
export interface Passage {
  text: string;
  firstLine: number;
  /** The lines that start as comments do, but are data. */
  notComments?: ReadonlySet<number>;
}

export function passageOf(text: string, firstLine: number): Passage {
  const lines = text.replace(/^\uFEFF/, "").replace(/\r\r?\n|[\r\u0085\u2028\u2029]/g, "\n");
  // A Markdown fence comes along when data are copied from a page or a chat. Its lines stay, blank.
  return { text: lines.includes("```") ? lines.replace(/^ {0,3}```\w* *$/gm, "") : lines, firstLine };
}

/** "#N/A" and "#3,12" are data. */
export function isComment(text: string): boolean {
  return /^\s*(?:\/\/|#(?:[ #]|$)|#(?![A-Z/0]+[!?]?\s*$|[A-Z/0]+[!?]|N\/A|\d)[^,;\t|]*$)/.test(text);
}

export function isSkipped({ notComments }: Passage, { text, number }: Line): boolean {
  return isComment(text) && !notComments?.has(number);
}

/** The lines that are not blank. */
export function* allLines({ text, firstLine }: Passage): Generator<Line> {
  for (let start = 0, number = firstLine; start < text.length; number++) {
    const found = text.indexOf("\n", start);
    const line = text.slice(start, found < 0 ? text.length : found);
    if (/\S/.test(line)) yield { text: line, number };
    start += line.length + 1;
  }
}

/** The lines that are neither blank nor comments, up to `most` of them. */
export function* dataLines(passage: Passage, most = Infinity): Generator<Line> {
  for (const line of allLines(passage)) {
    if (isSkipped(passage, line)) continue;
    if (most-- <= 0) return;
    yield line;
  }
}

/** Drops quotes that enclose the whole of a word. */
export function unquoted(word: string): string {
  return /^(?:".*"|'.*'|`.*`|“.*”)$/s.test(word) ? word.slice(1, -1).trim() : word;
}
