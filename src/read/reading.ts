import { UsageError } from "../common/errors";
import { formatCount } from "../common/format";
import { LIMITS } from "../common/limits";
import type { Warning, WarningCode } from "../common/remarks";
import type { Decision, Hearing } from "../guess/guess";
import type { Column, Dataset } from "../table/dataset";
import type { ReadOptions } from "./read-options";

export const CUT_SHORT =
  "the printout is cut short, so some of the data are not here. Save them as CSV and use --file.";

export function checkSize(values: number): void {
  if (values > LIMITS.values) {
    throw new UsageError(
      `The data are past the limit of ${formatCount(LIMITS.values)} values. Keep only the columns that you need, or take a sample of the rows.`,
    );
  }
}

/** More warnings of one kind than this, as from each of many columns, would only bury the first. */
const MOST_ALIKE = 3;

/** What a detector may know of the reading. It can name a place, and can say nothing. */
export type Setting = Pick<Reading, "options" | "place">;

/** A dataset with the guesses that made it. */
export interface ReadDataset extends Dataset {
  readonly decisions?: readonly Decision[];
}

/** One act of reading: its options, how it names a line, and what it has to say. */
export class Reading implements Hearing {
  readonly decisions: Decision[] = [];
  readonly notes: string[] = [];
  readonly warnings: Warning[] = [];

  constructor(
    readonly options: ReadOptions,
    private readonly source?: string,
    private readonly unit = "line",
  ) {}

  place(line: number, unit = this.unit): string {
    return `${unit} ${line}${this.source ? ` of ${this.source}` : ""}`;
  }

  fail(line: number, cause: string): never {
    throw new UsageError(`At ${this.place(line)}, ${cause}`);
  }

  note(sentence: string): void {
    if (!this.notes.includes(sentence)) this.notes.push(sentence);
  }

  warn(code: WarningCode, message: string): void {
    const alike = this.warnings.filter((warning) => warning.code === code);
    if (alike.length < MOST_ALIKE && alike.every((warning) => warning.message !== message))
      this.warnings.push({ code, message });
  }

  /** Refuses options that mean nothing for this form of data. */
  without(names: readonly (keyof ReadOptions)[], form: string): void {
    const given = names.find((name) => this.options[name] !== undefined);
    if (given) throw new UsageError(`--${given} does not apply to ${form}. Take it out.`);
  }

  dataset(shape: Dataset["shape"], columns: readonly Column[], more: Partial<Dataset> = {}): ReadDataset {
    return { shape, columns, notes: this.notes, warnings: this.warnings, decisions: this.decisions, ...more };
  }
}

/** A piece of the user's text, cut to fit in a message. */
export function excerpt(text: string): string {
  return `"${text.length > 40 ? `${text.slice(0, 40)}…` : text}"`;
}

/** A format that no one would dispute. */
export function formatIs(name: string, evidence: string, override?: string): Decision {
  return { topic: "format", sureness: "plain", finding: `The data were read as ${name}`, evidence, override };
}
