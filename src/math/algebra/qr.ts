import { addMultiple, dot } from "../moments";

/** What is left of a column, as a share of its length, below which it counts as a blend of the earlier ones. */
const COLLINEAR = 1e-9;

/** Takes from `values`, in place, their part along each of the orthonormal `basis`, and returns those parts. */
export function removeProjection(values: Float64Array, basis: readonly Float64Array[]): number[] {
  const parts = basis.map(() => 0);
  // Twice is enough to leave the remainder orthogonal to working precision.
  for (let pass = 0; pass < 2; pass++) {
    basis.forEach((direction, k) => {
      const part = dot(direction, values);
      addMultiple(values, -part, direction);
      parts[k] += part;
    });
  }
  return parts;
}

export interface QR {
  /** Orthonormal columns, one for each kept column. */
  q: Float64Array[];
  /** The upper triangle, by column: `r[j][i]` for i ≤ j. */
  r: number[][];
  /** Which of the given columns were kept; the others add nothing to those before them. */
  kept: number[];
}

/** QR by Gram–Schmidt with reorthogonalisation. The columns stay in order, so nested models share their first ones. */
export function decompose(columns: readonly Float64Array[], onColumn?: (index: number) => void): QR {
  const qr: QR = { q: [], r: [], kept: [] };
  columns.forEach((column, index) => {
    onColumn?.(index);
    const rest = column.slice();
    const parts = removeProjection(rest, qr.q);
    const length = Math.sqrt(dot(rest, rest));
    if (!(length > COLLINEAR * Math.sqrt(dot(column, column)))) return;
    for (let i = 0; i < rest.length; i++) rest[i] /= length;
    qr.q.push(rest);
    qr.r.push([...parts, length]);
    qr.kept.push(index);
  });
  return qr;
}

/** Orthonormal directions that span what these leave of a space of `size` dimensions. */
export function complement(directions: readonly Float64Array[], size: number): Float64Array[] {
  const all = [...directions];
  for (let k = 0; k < size && all.length < size; k++) {
    const rest = new Float64Array(size).fill(1, k, k + 1);
    removeProjection(rest, all);
    const length = Math.sqrt(dot(rest, rest));
    if (length > 1e-4) all.push(rest.map((value) => value / length));
  }
  return all.slice(directions.length);
}

/** Solves R x = b in place. */
export function backSubstitute(r: readonly number[][], b: Float64Array | number[]): void {
  for (let j = r.length - 1; j >= 0; j--) {
    b[j] /= r[j][j];
    for (let i = 0; i < j; i++) b[i] -= r[j][i] * b[j];
  }
}

/** Solves Rᵀ z = x. */
export function forwardSubstitute(r: readonly number[][], x: readonly number[]): number[] {
  const solved: number[] = [];
  r.forEach((column, j) => solved.push((x[j] - solved.reduce((sum, z, i) => sum + column[i] * z, 0)) / column[j]));
  return solved;
}

/** xᵀ (XᵀX)⁻¹ x: the variance of the fit at `x`, in units of the residual variance. */
export function leverage(r: readonly number[][], x: readonly number[]): number {
  return forwardSubstitute(r, x).reduce((sum, z) => sum + z * z, 0);
}
