/** Symmetric positive matrices, held row by row. Only the lower triangle is read. */

/** A pivot this small a share of its diagonal entry shows a row that follows from the earlier ones. */
const DEPENDENT = 1e-11;

/** Factors the matrix as L Lᵀ in place, and returns its rank. A row that adds nothing gets a column of 0. */
export function cholesky(matrix: Float64Array, size: number): number {
  let rank = 0;
  for (let j = 0; j < size; j++) {
    for (let k = 0; k <= j; k++) {
      const entry = matrix[j * size + k];
      let rest = entry;
      for (let i = 0; i < k; i++) rest -= matrix[j * size + i] * matrix[k * size + i];
      if (k < j) matrix[j * size + k] = matrix[k * size + k] > 0 ? rest / matrix[k * size + k] : 0;
      else matrix[j * size + j] = entry > 0 && rest > DEPENDENT * entry ? (rank++, Math.sqrt(rest)) : 0;
    }
  }
  return rank;
}

/** Solves L z = b in place, and returns z · z, which is bᵀ (L Lᵀ)⁻¹ b. */
export function whiten(factor: Float64Array, b: Float64Array): number {
  let squares = 0;
  for (let j = 0, size = b.length; j < size; j++) {
    let rest = b[j];
    for (let i = 0; i < j; i++) rest -= factor[j * size + i] * b[i];
    b[j] = factor[j * size + j] > 0 ? rest / factor[j * size + j] : 0;
    squares += b[j] * b[j];
  }
  return squares;
}

/** Solves Lᵀ x = z in place. */
export function unwhiten(factor: Float64Array, z: Float64Array): void {
  for (let size = z.length, j = size - 1; j >= 0; j--) {
    for (let i = j + 1; i < size; i++) z[j] -= factor[i * size + j] * z[i];
    z[j] = factor[j * size + j] > 0 ? z[j] / factor[j * size + j] : 0;
  }
}

/** Solves L Lᵀ x = b in place, and returns b · x. */
export function solve(factor: Float64Array, b: Float64Array): number {
  const squares = whiten(factor, b);
  unwhiten(factor, b);
  return squares;
}
