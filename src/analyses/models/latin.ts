import { UsageError } from "../../common/errors";
import type { SchemeSpec } from "../../engine/schemes";
import type { Factor } from "../../frame/cases";
import { largestSize, type Measured } from "../../math/decimals";
import { deviations } from "../../math/moments";

/** Checks that the factors form a Latin square. Returns the plots' values less their row and column means, with the scheme. */
export function latinSquare(
  data: Measured,
  row: Factor,
  column: Factor,
  treatment: Factor,
): { plots: Measured; scheme: SchemeSpec } {
  const side = treatment.levels.length;
  const refuse = (cause: string): never => {
    throw new UsageError(
      `The data are not a Latin square: ${cause}. For other designs, name the blocks in the formula or with --strata.`,
    );
  };
  if (row.levels.length !== side || column.levels.length !== side || data.values.length !== side * side) {
    refuse(
      `${side} treatments need ${side} rows, ${side} columns and ${side * side} values, not ${row.levels.length}, ${column.levels.length} and ${data.values.length}`,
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
  const [square, values] = [new Int32Array(side * side), new Float64Array(side * side)];
  deviations(deviations(data.values, row.codes), column.codes).forEach((value, i) => {
    const plot = row.codes[i] * side + column.codes[i];
    [square[plot], values[plot]] = [treatment.codes[i], value];
  });
  return {
    plots: { values, noise: 4 * (data.noise + Number.EPSILON * largestSize(data.values)) },
    scheme: { kind: "latin", square },
  };
}
