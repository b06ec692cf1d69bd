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

/** Any start will do that has no pattern in common with the data, or with the other starts. */
function startOf(rows: readonly Float64Array[], which: number): Float64Array {
  return Float64Array.from(rows, (_, i) => Math.sin((which + 1) * (i + 1) ** 2));
}

/** Of the matrix plus `shift` times the identity, the axis whose eigenvalue is largest in size, among those at right angles to `found`. */
function dominant(rows: readonly Float64Array[], found: readonly Float64Array[], shift: number): Axis {
  let vector = startOf(rows, found.length);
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

function byPowers(rows: readonly Float64Array[], count: number): Axis[] {
  const axes: Axis[] = [];
  while (axes.length < count) {
    const found = axes.map(({ vector }) => vector);
    const first = dominant(rows, found, 0);
    axes.push(first.value < 0 ? dominant(rows, found, -first.value) : first);
  }
  return axes;
}

/** A larger matrix is first reduced to the span of this many powers of it, where the leading axes all but lie. */
const SPAN = 60;

/** Lanczos's method, from as many starts as there are axes, so that a repeated eigenvalue is found as often as it comes. */
function inKrylovSpace(rows: readonly Float64Array[], count: number): Axis[] {
  const basis: Float64Array[] = [];
  const images: Float64Array[] = [];
  for (let k = 0; k < SPAN; k++) {
    const next = images[k - count]?.slice() ?? startOf(rows, k);
    const whole = dot(next, next);
    removeProjection(next, basis);
    // The matrix has no more to give in this direction, so another is begun.
    if (dot(next, next) <= 1e-16 * whole) removeProjection((next.set(startOf(rows, k)), next), basis);
    const length = Math.sqrt(dot(next, next));
    basis.push(next.map((entry) => entry / length));
    images.push(Float64Array.from(rows, (row) => dot(row, basis[k])));
  }
  const reduced = images.map((image) => Float64Array.from(basis, (direction) => dot(direction, image)));
  return byPowers(reduced, count).map(({ value, vector: parts }) => {
    const vector = new Float64Array(rows.length);
    parts.forEach((part, k) => addMultiple(vector, part, basis[k]));
    return { value, vector };
  });
}

export function leadingAxes(rows: readonly Float64Array[], count: number): Axis[] {
  return (rows.length > 2 * SPAN ? inKrylovSpace : byPowers)(rows, count).map(({ value, vector }) => {
    const largest = vector.reduce((so, entry) => (Math.abs(entry) > Math.abs(so) ? entry : so), 0);
    return { value, vector: vector.map((entry) => (largest < 0 ? -entry : entry)) };
  });
}
