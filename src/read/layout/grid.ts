import type { RawValue } from "../cells/numbers";
import { checkSize } from "../reading";

/** How many rows from the top are looked at to find a table's layout. */
export const TOP = 200;

/** Rows of cells, held flat because an array for each of ten million rows would double the memory. */
export class Grid {
  private readonly cells: RawValue[] = [];
  private readonly starts: number[] = [0];
  private readonly spans: number[] = [];
  private readonly gaps = new Set<number>();
  private lastLine = Infinity;
  /** The line that each row came from. */
  readonly lines: number[] = [];

  /** A blank row is left out, and shows only as a gap. `from` is the first line of a row that takes several. */
  add(row: readonly RawValue[], line: number, from = line): void {
    let length = row.length;
    while (length > 0 && row[length - 1] === "") length--;
    if (length === 0) return;
    for (let k = 0; k < length; k++) this.cells.push(row[k]);
    checkSize(this.cells.length);
    if (this.height < TOP) this.spans.push(row.length);
    if (from > this.lastLine + 1) this.gaps.add(this.height);
    this.starts.push(this.cells.length);
    this.lines.push((this.lastLine = line));
  }

  /** A line that is no row but no gap either, such as a rule or a comment. */
  pass(line: number): void {
    if (line === this.lastLine + 1) this.lastLine = line;
  }

  get height(): number {
    return this.lines.length;
  }

  /** Up to the row's last cell that is not blank. */
  width(row: number): number {
    return this.starts[row + 1] - this.starts[row];
  }

  /** The width with any blanks that were written at the end. Known only for the top rows. */
  span(row: number): number {
    return this.spans.at(row) ?? this.width(row);
  }

  at(row: number, column: number): RawValue {
    return column < this.width(row) ? this.cells[this.starts[row] + column] : "";
  }

  row(row: number): RawValue[] {
    return this.cells.slice(this.starts[row], this.starts[row + 1]);
  }

  /** As many of the `count` rows from `start` as there are. */
  rows(start: number, count: number): RawValue[][] {
    return Array.from({ length: Math.max(0, Math.min(count, this.height - start)) }, (_, k) => this.row(start + k));
  }

  followsGap(row: number): boolean {
    return this.gaps.has(row);
  }
}
