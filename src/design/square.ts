import { UsageError } from "../common/errors";
import type { Factor } from "../frame/variables";

/** A Latin square's plots are numbered row by row. */
export interface Square {
  /** Each plot's treatment, and its place in the layout. */
  square: Int32Array;
  plots: Int32Array;
  /** For each place in the layout: its row, and its column. */
  lines: Int32Array[];
  names: string[];
}

/** Checks that the factors form a Latin square. */
export function latinSquare(row: Factor, column: Factor, treatment: Factor, order: Int32Array): Square {
  const side = treatment.levels.length;
  const refuse = (cause: string): never => {
    throw new UsageError(
      `The data are not a Latin square: ${cause}. For other designs, name the blocks in the formula or with --strata.`,
    );
  };
  if (row.levels.length !== side || column.levels.length !== side || order.length !== side * side) {
    refuse(
      `${side} treatments need ${side} rows, ${side} columns and ${side * side} values, not ${row.levels.length}, ${column.levels.length} and ${order.length}`,
    );
  }
  for (const [a, b] of [
    [row, column],
    [row, treatment],
    [column, treatment],
  ]) {
    const seen = new Set<number>();
    a.codes.forEach((code, i) => {
      if (seen.has(code * side + b.codes[i]))
        refuse(`${b.name} "${b.levels[b.codes[i]]}" comes twice with ${a.name} "${a.levels[code]}"`);
      seen.add(code * side + b.codes[i]);
    });
  }
  const square = new Int32Array(side * side);
  const plots = new Int32Array(side * side);
  order.forEach((i, place) => {
    const plot = row.codes[i] * side + column.codes[i];
    square[plot] = treatment.codes[i];
    plots[plot] = place;
  });
  return {
    square,
    plots,
    lines: [row, column].map(({ codes }) => order.map((i) => codes[i])),
    names: [row.name, column.name],
  };
}
