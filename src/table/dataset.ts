import type { Warning } from "../common/remarks";

/** A column read as categories. Levels are in order of first appearance; a missing cell has code -1. */
export interface Labels {
  codes: Int32Array;
  levels: string[];
}

/** Says that some values are logarithms: to which base, and of what. */
export interface Logarithm {
  base: number;
  of: string;
}

export interface Column {
  /** "" for a bare list. */
  readonly name: string;
  readonly length: number;
  /** The length without the blanks that pad the foot of a ragged column. */
  readonly filled?: number;
  /** What the cells mostly are. A column of numbers with a stray word is still "numbers". */
  readonly kind: "numbers" | "labels";
  /** The cells as finite numbers, NaN where missing. Throws a UsageError at a word or an ambiguous number. */
  numbers(): Float64Array;
  /** The cells as they were written, even if they look like numbers. */
  labels(): Labels;
  /** Where cell `row` came from, to go in a message: "line 3", "row 7 of trial". */
  place(row: number): string;
  /** Where a file gives its codes labels: the code of each. The labels serve as labels, and the codes as numbers. */
  readonly valueLabels?: ReadonlyMap<string, number>;
  /** The levels that the source declares, which some rows may lack. `isOrder` unless they are merely alphabetical. */
  readonly declared?: { levels: readonly string[]; isOrder: boolean };
  /** Set where labels such as "5 mg" or "7 / 20" give numbers where those are needed: what follows each number. */
  readonly unit?: () => string | undefined;
  /** The cells as labels, of which only a blank is missing. */
  readonly verbatim?: () => Labels;
  /** Where each cell is an array: all their items as a column, and how many each row has. */
  readonly unnested?: () => { items: Column; sizes: number[] };
  /** Whether the numbers were written with percent signs. */
  readonly inPercent?: () => boolean;
  /** Whether the cells are times or durations. They then serve as numbers, in seconds, even if `kind` is "labels". */
  readonly inSeconds?: () => boolean;
  /** Reads some of its labels afresh, by the same rules, so that a word that is no longer among them does no harm. */
  readonly reread?: (labels: Labels, place: Column["place"]) => Column;
  /** For one level of `--by`: the column that these rows are part of. */
  readonly whole?: Column;
  /** True for row numbers or names that a printout added, which no analysis picks unless asked. */
  readonly isIndex?: boolean;
  /** Set for a condition that `--derive` worked out. Its labels are no and yes, and its numbers 0 and 1. */
  readonly isCondition?: boolean;
  /** For a column that was worked out from others: those. */
  readonly sources?: readonly Column[];
  readonly log?: Logarithm;
}

/** Data as the analyses see them, wherever they came from. */
export interface Dataset {
  /** In a table all columns have one length and rows are cases. Lists may differ in length. */
  readonly shape: "lists" | "table";
  readonly columns: readonly Column[];
  /** Set where a table's columns were given as arrays by name. As counts, each is then a row, as a list is. */
  readonly fromArrays?: boolean;
  /** Names for the places in each list, from a line above them. */
  readonly headings?: readonly string[];
  /** Set where one bare list came as several lines of this length, which may be the rows of a table of counts. */
  readonly lineLength?: number;
  /** Set where it was printed as only a table of counts is. */
  readonly holdsCounts?: boolean;
  /** The column that the file says its cases are weighted by. */
  readonly weightedBy?: string;
  /** What the reader decided or skipped, as sentences. */
  readonly notes: readonly string[];
  readonly warnings: readonly Warning[];
}
