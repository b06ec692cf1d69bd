/** The eigenvectors of a symmetric matrix that have the largest eigenvalues, by power iteration. */
import { addMultiple, dot } from "../moments";
import { removeProjection } from "./qr";

export interface Axis {
  value: number;
  /** Of length 1, with its largest entry positive. */
  vector: Float64Array;
}

/** Eigenvalues so close that this many steps cannot part them have axes that serve equally well. */
const MOST_STEPS = 500;

/** Of the matrix plus `shift` times the identity, the axis whose eigenvalue is largest in size, among those at right angles to `found`. */
function dominant(rows: readonly Float64Array[], found: readonly Float64Array[], shift: number): Axis {
  // Any start will do that has no pattern in common with the data.
  let vector = Float64Array.from(rows, (_, i) => Math.sin((i + 1) ** 2 + found.length));
  for (let step = 1; ; step++) {
    removeProjection(vector, found);
    const length = Math.sqrt(dot(vector, vector));
    if (length === 0) return { value: 0, vector };
    const unit = vector.map((entry) => entry / length);
    vector = Float64Array.from(rows, (row) => dot(row, unit));
    const value = dot(unit, vector);
    const rest = vector.slice();
    addMultiple(rest, -value, unit);
    removeProjection(rest, found);
    if (dot(rest, rest) <= 1e-14 * value * value || step === MOST_STEPS) return { value, vector: unit };
    addMultiple(vector, shift, unit);
  }
}

export function leadingAxes(rows: readonly Float64Array[], count: number): Axis[] {
  const axes: Axis[] = [];
  while (axes.length < count) {
    const found = axes.map(({ vector }) => vector);
    const first = dominant(rows, found, 0);
    const { value, vector } = first.value < 0 ? dominant(rows, found, -first.value) : first;
    const largest = vector.reduce((so, entry) => (Math.abs(entry) > Math.abs(so) ? entry : so), 0);
    axes.push({ value, vector: vector.map((entry) => (largest < 0 ? -entry : entry)) });
  }
  return axes;
}
