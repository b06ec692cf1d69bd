/** The cells of one sheet. Only the rows and columns that hold something take any room. */
import type { RawValue } from "../../cells/numbers";
import { Grid } from "../../layout/grid";
import { checkSize } from "../../reading";

export class SheetCells {
  /** By their lines, from 1. A row's cells are in the order in which their columns were first met. */
  private readonly rows = new Map<number, RawValue[]>();
  /** For each column that holds something, from 0: its place in the rows. */
  private readonly places = new Map<number, number>();
  private size = 0;

  at(line: number, column: number): RawValue {
    return this.rows.get(line)?.[this.places.get(column) ?? -1] ?? "";
  }

  put(line: number, column: number, cell: RawValue): void {
    if (cell === "" && this.at(line, column) === "") return;
    if (!this.places.has(column)) this.places.set(column, this.places.size);
    if (!this.rows.has(line)) this.rows.set(line, []);
    const row = this.rows.get(line)!;
    const place = this.places.get(column)!;
    this.size += Math.max(0, place + 1 - row.length);
    checkSize(this.size);
    while (row.length < place) row.push("");
    row[place] = cell;
  }

  /** A label that is merged down over several rows belongs to each of them that holds anything. */
  mergeDown(top: number, bottom: number, column: number): void {
    const lines =
      bottom - top < this.rows.size
        ? Array.from({ length: bottom - top }, (_, k) => top + 1 + k)
        : [...this.rows.keys()];
    for (const line of lines)
      if (line > top && line <= bottom && this.rows.has(line)) this.put(line, column, this.at(top, column));
  }

  dropRow(line: number): void {
    this.rows.delete(line);
  }

  get isEmpty(): boolean {
    return this.rows.size === 0;
  }

  /** The first `count` rows that hold something, with their cells in no order. */
  top(count: number): RawValue[][] {
    return [...this.rows.values()].slice(0, count);
  }

  forEach(visit: (cell: RawValue, line: number, column: number) => void): void {
    const columns = [...this.places.keys()];
    for (const [line, row] of this.rows) row.forEach((cell, place) => visit(cell, line, columns[place]));
  }

  /** In the grid, one blank column stands for a whole run of them. `columns` has the sheet's number for each of the grid's. */
  toGrid(): { grid: Grid; columns: number[] } {
    const used = [...this.places.keys()].sort((a, b) => a - b);
    const columns = used.flatMap((column, k) => (column > (used[k - 1] ?? -1) + 1 ? [column - 1, column] : [column]));
    const places = columns.map((column) => this.places.get(column) ?? Infinity);
    const grid = new Grid();
    checkSize(this.rows.size * used.length);
    for (const line of [...this.rows.keys()].sort((a, b) => a - b)) {
      const row = this.rows.get(line)!;
      grid.add(
        places.map((place) => (place < row.length ? row[place] : "")),
        line,
      );
    }
    return { grid, columns };
  }
}
