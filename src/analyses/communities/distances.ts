/** How unlike two sites are, from their values of every response. */
import { reportProgress } from "../../engine/progress";
import { records } from "../../statistics/statistic";

export interface Distance {
  name: string;
  label: string;
  /** Set where the values are abundances: none may be negative, and a site must have some. */
  ofAbundances: boolean;
  between(one: Float64Array, other: Float64Array): number;
}

export const DISTANCES = records<Distance>()({
  "bray-curtis": {
    label: "Bray–Curtis",
    ofAbundances: true,
    between(one, other) {
      let apart = 0;
      let all = 0;
      for (let k = 0; k < one.length; k++) {
        apart += Math.abs(one[k] - other[k]);
        all += one[k] + other[k];
      }
      return apart / all;
    },
  },
  jaccard: {
    label: "Jaccard",
    ofAbundances: true,
    between(one, other) {
      let apart = 0;
      let either = 0;
      for (let k = 0; k < one.length; k++) {
        apart += Number(one[k] > 0 !== other[k] > 0);
        either += Number(one[k] + other[k] > 0);
      }
      return apart / either;
    },
  },
  euclidean: {
    label: "Euclidean",
    ofAbundances: false,
    between(one, other) {
      let squares = 0;
      for (let k = 0; k < one.length; k++) squares += (one[k] - other[k]) ** 2;
      return Math.sqrt(squares);
    },
  },
});

/** A square matrix, row by row in one array. */
export type Square = Float64Array;

export function rowsIn(square: Square): Float64Array[] {
  const size = Math.round(Math.sqrt(square.length));
  return Array.from({ length: size }, (_, row) => square.subarray(row * size, (row + 1) * size));
}

/** Each site has a value for every response. */
export function squaredDistances(sites: readonly Float64Array[], distance: Distance): Square {
  const { length: size } = sites;
  const squares = new Float64Array(size * size);
  for (let i = 1; i < size; i++) {
    for (let j = 0; j < i; j++)
      squares[i * size + j] = squares[j * size + i] = distance.between(sites[i], sites[j]) ** 2;
    reportProgress("Finding the distances", i * (i + 1), size * (size - 1));
  }
  return squares;
}
