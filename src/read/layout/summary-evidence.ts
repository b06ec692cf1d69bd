/** What a row's label and numbers say of whether it sums up other rows. */
import { says } from "../../guess/vocabulary";
import { type Cells, cellsIn } from "../cells/cells";
import { holdsNumbers, isNumber, isWord, type RawValue, readNumber } from "../cells/numbers";
import { readTime } from "../cells/times";
import { excerpt } from "../reading";
import { SUMMARIES, type Summary, summaryNamed } from "./summary-labels";

const SAMPLE = 50;

/** The cell's value under each decimal mark. Of "13.5 (1.9)" and "13.5 ± 1.9", the first number. */
function valuesOf(cell: RawValue): number[] {
  const read = readNumber(cell) ?? readNumber(String(cell).replace(/\s?[(±].*/s, ""));
  const [point, comma] = read ? [read.point, read.comma] : [readTime(cell)?.seconds ?? NaN, NaN];
  return [Number.isNaN(point) ? comma : point, Number.isNaN(comma) ? point : comma];
}

const hasValue = (cell: RawValue): boolean => !Number.isNaN(valuesOf(cell)[0]);

export function decimals(cell: RawValue): number {
  return /^[^(±]*?[.,](\d+)(?![\d.,])/.exec(String(cell).slice(0, 40))?.[1].length ?? 0;
}

/** Some rows taken as cases: for any column, their sorted values under each decimal mark and the decimals that they show. */
export type Cases = (column: Cells) => { marks: Float64Array[]; shown: number };

export function casesAt(rows: readonly number[]): Cases {
  const known = new Map<Cells, ReturnType<Cases>>();
  return (column) => {
    let found = known.get(column);
    if (!found) {
      const values = rows.map((row) => valuesOf(column.at(row))).filter(([value]) => !Number.isNaN(value));
      const marks = [0, 1].map((mark) => Float64Array.from(values, (both) => both[mark]).sort());
      const shown = Math.max(0, ...rows.slice(0, SAMPLE).map((row) => decimals(column.at(row))));
      known.set(column, (found = { marks, shown }));
    }
    return found;
  };
}

/** How a row's numbers compare with one statistic of the cases. */
export interface Match {
  summary: Summary;
  cells: number;
  /** The cells that show more decimals than the cases do, which a case would not. */
  finer: number;
  /** Whether they are all whole numbers, which a case could have by chance. */
  isWhole: boolean;
}

export interface Label {
  text: string;
  summary: Summary;
  isPlain: boolean;
}

/** A table as the search for summaries sees it. */
export class Evidence {
  private readonly numeric: Cells[];
  /** The other columns, and whether some label near the top of each recurs. */
  private readonly worded: Map<Cells, { groups: boolean; rates: boolean }>;
  private readonly names = new Map<RawValue, ReturnType<typeof summaryNamed>>();
  readonly length: number;

  constructor(private readonly columns: readonly Cells[]) {
    this.length = columns[0].length;
    this.numeric = columns.filter((column) => {
      const top = cellsIn(column, SAMPLE);
      return !column.isIndex && (holdsNumbers(top) || top.slice(0, 2).every(hasValue));
    });
    const numeric = new Set(this.numeric);
    const worded = columns
      .filter((column) => !numeric.has(column))
      .map((column) => ({ column, top: cellsIn(column, SAMPLE).filter(isWord) }));
    this.worded = new Map(
      worded
        .filter(({ top }) => top.length > 1)
        .map(({ column, top }) => [
          column,
          { groups: new Set(top).size < top.length, rates: top.some((cell) => says(String(cell), "quality")) },
        ]),
    );
  }

  words(row: number): string[] {
    return this.columns.map(({ at }) => at(row)).flatMap((cell) => (isWord(cell) ? [String(cell)] : []));
  }

  /** The summary that the row is named for. In a row with all its labels filled in, N or SD is one more answer. */
  label(row: number): Label | undefined {
    let found: Label | undefined;
    for (const column of this.columns.length > 6
      ? [...this.columns.slice(0, 5), ...this.columns.slice(-1)]
      : this.columns) {
      const text = column.at(row);
      if (typeof text === "number" || /^[-\d.,]*$/.test(text)) continue;
      if (!this.names.has(text)) this.names.set(text, summaryNamed(text));
      const named = this.names.get(text);
      const kind = this.worded.get(column);
      if (!named || (kind?.rates && /average/i.test(text)) || (found && (found.isPlain || !named.isPlain))) continue;
      const isFilledIn =
        kind?.groups && this.worded.size > 1 && [...this.worded.keys()].every(({ at }) => at(row) !== "");
      if (!isFilledIn || named.isPlain) found = { ...named, text };
    }
    return found;
  }

  /** Whether the row has the label of one of the groups at the top. */
  isInGroup(row: number): boolean {
    return [...this.worded].some(
      ([column, { groups }]) =>
        groups && column.at(row) !== "" && cellsIn(column, Math.min(row, SAMPLE)).includes(column.at(row)),
    );
  }

  /** The columns of numbers in which the row has one. */
  filled(row: number): Cells[] {
    return this.numeric.filter(({ at }) => hasValue(at(row)));
  }

  /** Whether the row is blank where every case near the top has its name. */
  lacksName(row: number): boolean {
    const [first] = this.columns;
    return first.at(row) === "" && row > 1 && cellsIn(first, Math.min(row, SAMPLE)).every((cell) => isWord(cell));
  }

  hasFiner(row: number): boolean {
    return this.numeric.some(
      (column) =>
        isNumber(column.at(row)) &&
        cellsIn(column, Math.min(row, SAMPLE)).every((cell) => decimals(cell) < decimals(column.at(row))),
    );
  }

  /** The groups of these rows that share a word with the label of `row`, as "Mean drug" does with "drug". */
  groupsOf(row: number, rows: readonly number[]): number[][] {
    const words = this.words(row).map((word) => ` ${word.replace(/[():]/g, " ")} `);
    return [...this.worded.keys()]
      .map(({ at }) =>
        rows.filter((other) => at(other) !== "" && words.some((word) => word.includes(` ${at(other)} `))),
      )
      .filter((group) => group.length > 1 && group.length < rows.length);
  }

  /** To the digits shown. A total must hold in every column and the others in most, since one may be stale. */
  match(row: number, summary: Summary, cases: Cases, inAll = summary === SUMMARIES.total): Match | undefined {
    const compared = this.filled(row).filter((column) => cases(column).marks[0].length > 1);
    const agreeing = compared.filter((column) => {
      const { marks, shown } = cases(column);
      const cell = column.at(row);
      // The total of rounded shares is often that of the shares before rounding.
      const rounding = summary === SUMMARIES.total && shown > 0 ? Math.sqrt(marks[0].length) * 10 ** -shown : 0;
      return valuesOf(cell).some((value, mark) => {
        const places = Number.isInteger(value) && /[.,]\d{3}$/.test(String(cell)) && value >= 1000 ? 0 : decimals(cell);
        const slack = (10 ** -places + rounding) / 2 + 1e-12 * Math.abs(value);
        return summary.of(marks[mark]).some((expected) => Math.abs(expected - value) <= slack);
      });
    });
    const finer = agreeing.filter((column) => decimals(column.at(row)) > cases(column).shown).length;
    const needed = inAll ? compared.length : (compared.length + (finer > 0 ? 0 : 1)) / 2;
    if (agreeing.length < Math.max(1, needed)) return undefined;
    return {
      summary,
      cells: agreeing.length,
      finer,
      isWhole: agreeing.every(({ at }) => decimals(at(row)) === 0),
    };
  }

  place(row: number): string {
    const text = this.label(row)?.text;
    return text === undefined ? this.columns[0].place(row) : `${excerpt(text)} (${this.columns[0].place(row)})`;
  }
}
