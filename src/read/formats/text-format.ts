/** What a format of text is: a pure test of whether a text has it, and a reader. */
import type { Guess } from "../../guess/guess";
import type { Dataset } from "../../table/dataset";
import { formatIs, Reading, type Setting } from "../reading";
import { dataLines, type Line, type Passage } from "./lines";

/** A text as the formats see it. */
export interface Text extends Setting {
  passage: Passage;
  /** Its first lines, without blanks and comments. There is at least one. */
  sample: Line[];
  /** Set where the user or the text named it. */
  delimiter?: string;
}

export interface TextFormat<Found = unknown> {
  /** Set where it has rows, among which a line that starts with # may be one, and which a console may have wrapped. */
  hasRows?: boolean;
  /** Undefined if the text is of another format. The guess's choice is whatever `read` needs to know. */
  detect(text: Text): Guess<Found> | undefined;
  read(text: Text, found: Found, reading: Reading): Dataset;
}

/** How many lines make a sample. */
export const SAMPLED = 60;

export function sampleOf(passage: Passage, most = SAMPLED): Line[] {
  return Array.from(dataLines(passage, most), (line) => ({ ...line, text: line.text.slice(0, 1e6) }));
}

/** The guess at a format that no one would dispute. */
export function plainly<Found>(choice: Found, name: string, evidence: string, override?: string): Guess<Found> {
  return { ...formatIs(name, evidence, override), choice };
}
