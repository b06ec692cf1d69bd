/**
 * Sums of squares from distances alone. Gower's matrix holds the products of the sites' places about their centre, so its trace
 * is the total sum of squares, and a model's is what projecting on the model's columns takes from that.
 */
import { TooFewCases, UsageError } from "../../common/errors";
import { counted } from "../../common/format";
import type { Predictor } from "../../frame/variables";
import type { Interval } from "../../inference/result";
import { decompose } from "../../math/algebra/qr";
import { twoSidedT } from "../../math/formulas/classical";
import { addMultiple, deviations, dot, mean, sum, sumOfSquares } from "../../math/moments";
import { contains, type ModelColumn, termName } from "../../models/model-matrix";
import { rowsIn, type Square } from "./distances";

/** What is left of a symmetric matrix once the orthonormal `basis` is taken out of its rows and its columns. */
export function residualOf(square: Square, basis: readonly Float64Array[]): Square {
  const left = square.slice();
  const rows = rowsIn(left);
  for (const direction of basis) {
    const image = Float64Array.from(rows, (row) => dot(row, direction));
    addMultiple(image, -dot(image, direction) / 2, direction);
    rows.forEach((row, i) => {
      addMultiple(row, -direction[i], image);
      addMultiple(row, -image[i], direction);
    });
  }
  return left;
}

export function diagonalOf(square: Square): Float64Array {
  return Float64Array.from(rowsIn(square), (row, i) => row[i]);
}

const levelOf = (size: number): Float64Array => new Float64Array(size).fill(1 / Math.sqrt(size));

export function gowerOf(squaredDistances: Square, size: number): Square {
  const means = Float64Array.from(rowsIn(squaredDistances), (row) => mean(row));
  const grand = mean(means);
  const gower = new Float64Array(size * size);
  for (let i = 0, at = 0; i < size; i++)
    for (let j = 0; j < size; j++, at++) gower[at] = (means[i] + means[j] - grand - squaredDistances[at]) / 2;
  return gower;
}

/** A model's residual sum of squares, and the same with each site left out in turn. */
export interface Residual {
  squares: number;
  without: Float64Array;
}

/** The diagonal of `residualOf`, which needs only the matrix's product with each direction. */
export function ownResidualsOf(square: Square, basis: readonly Float64Array[]): Float64Array {
  const own = diagonalOf(square);
  const rows = rowsIn(square);
  for (const direction of basis) {
    const image = Float64Array.from(rows, (row) => dot(row, direction));
    for (const [k, part] of basis.map((other) => dot(image, other)).entries()) addMultiple(image, -part / 2, basis[k]);
    for (let i = 0; i < own.length; i++) own[i] -= 2 * direction[i] * image[i];
  }
  return own;
}

function residualsOf(gower: Square, basis: readonly Float64Array[]): Residual {
  const own = ownResidualsOf(gower, basis);
  const squares = sum(own);
  const without = own.map((square, i) => {
    const free = 1 - sum(basis.map((direction) => direction[i] ** 2));
    return squares - (free > 1e-9 ? square / free : 0);
  });
  return { squares, without };
}

export interface Term extends Residual {
  df: number;
  /** The terms that it comes after: all that do not contain it. */
  after: number[];
  /** Orthonormal, for the whole model: the first `before` are the level and those terms, and the next `df` its own. */
  basis: Float64Array[];
  before: number;
}

export interface Partition {
  terms: Term[];
  total: Residual;
  residual: { squares: number; df: number };
}

export function partition(gower: Square, terms: readonly Predictor[][], columns: readonly ModelColumn[]): Partition {
  const { length: size } = columns[0].values;
  const total = residualsOf(gower, [levelOf(size)]);
  if (!(total.squares > 0))
    throw new TooFewCases(
      "Every site is the same, by this distance, so there is no variation to explain.",
      "Check the data, and --distance.",
    );
  const found = terms.map((term, index): Term => {
    const after = [...terms.keys()].filter((other) => !contains(terms[other], term));
    const stageOf = (column: ModelColumn): number => (after.includes(column.term) ? 0 : column.term === index ? 1 : 2);
    const ordered = columns.toSorted((a, b) => stageOf(a) - stageOf(b));
    const { q: basis, kept } = decompose([levelOf(size), ...ordered.map(({ values }) => deviations(values))]);
    const [earlier, df] = [0, 1].map((stage) => kept.filter((k) => k > 0 && stageOf(ordered[k - 1]) === stage).length);
    if (df === 0)
      throw new UsageError(
        `"${termName(term)}" is constant, or follows exactly from the other terms, so it has no effect of its own. Take it, or one of those, out of the formula.`,
      );
    const [lacking, having] = [0, df].map((own) => residualsOf(gower, basis.slice(0, 1 + earlier + own)));
    const without = lacking.without.map((squares, i) => squares - having.without[i]);
    const squares = lacking.squares - having.squares;
    return {
      df,
      after,
      basis,
      before: 1 + earlier,
      squares: Math.abs(squares) < 1e-13 * total.squares ? 0 : squares,
      without,
    };
  });
  const [{ basis }] = found;
  if (basis.length >= size)
    throw new TooFewCases(
      `With ${counted(size, "site")} and ${counted(basis.length, "coefficient")}, nothing is left to measure chance by.`,
      "Give more sites, or fewer terms.",
    );
  const { squares } = residualsOf(gower, basis);
  return {
    terms: found,
    total,
    residual: { squares: Math.abs(squares) < 1e-13 * total.squares ? 0 : squares, df: size - basis.length },
  };
}

/**
 * A sample's R² runs high, and a bootstrap's repeated sites raise it again. So this is Student's interval about the jackknife's
 * corrected estimate, and it reaches up to the sample's own at least.
 */
export function intervalOfShare(term: Residual, total: Residual, level: number): Interval | undefined {
  const estimate = term.squares / total.squares;
  const shares = term.without.map((squares, i) => squares / total.without[i]);
  const { length: size } = shares;
  const bias = (size - 1) * (mean(shares) - estimate);
  const standardError = Math.sqrt(((size - 1) / size) * sumOfSquares(shares));
  if (!(standardError > 1e-12 && standardError < Infinity)) return undefined;
  const margin = twoSidedT(level, size - 1) * standardError;
  const low = Math.min(estimate, Math.max(0, estimate - bias - margin));
  const high = Math.max(estimate, Math.min(1, Math.max(0, estimate - bias) + margin));
  return { low, high, level, method: "jackknife", standardError, bias };
}
