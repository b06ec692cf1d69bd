/** A column before it is read as numbers or labels. */
import type { Column } from "../../table/dataset";
import { excerpt } from "../reading";
import type { RawValue } from "./numbers";

export interface Cells {
  name: string;
  length: number;
  at: (row: number) => RawValue;
  place: (row: number) => string;
  isIndex?: boolean;
  /** Set where the source says that these are labels, whatever they look like. */
  isFactor?: boolean;
  declared?: Column["declared"];
}

/** These rows of a column. */
export function rowsOf(cells: Cells, rows: readonly number[]): Cells {
  return { ...cells, length: rows.length, at: (row) => cells.at(rows[row]), place: (row) => cells.place(rows[row]) };
}

/** The cells of a column, or the first `most` of them. */
export function cellsIn({ length, at }: Pick<Cells, "length" | "at">, most = length): RawValue[] {
  const cells: RawValue[] = [];
  for (let row = 0; row < Math.min(length, most); row++) cells.push(at(row));
  return cells;
}

export function cite({ name, at, place }: Cells, row: number): string {
  return `${excerpt(String(at(row)))} (${place(row)}${name && `, in "${name}"`})`;
}
