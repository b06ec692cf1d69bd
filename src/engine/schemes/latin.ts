import { type Random, sequence } from "../random/generator";
import type { Draw, Scheme } from "./scheme";

/** The number of Latin squares of each side, as far as they can be listed. */
const SQUARES = [1, 1, 2, 12, 576, 161_280];

/**
 * Jacobson and Matthews's walk over Latin squares, which favours none of them. A square is a cube of 0s and 1s, by
 * row, column and symbol, with one 1 on each line. A move may leave a single -1, which later moves mend.
 */
export class LatinWalk {
  /** The symbol in each cell, row by row. */
  readonly square: Int32Array;
  private readonly cube: Int8Array;
  private readonly relabel: Int32Array[];

  constructor(private readonly side: number) {
    this.square = new Int32Array(side * side);
    this.cube = new Int8Array(side ** 3);
    this.relabel = [0, 1, 2].map(() => sequence(side));
    this.reset();
  }

  reset(): void {
    const { side } = this;
    this.cube.fill(0);
    for (let cell = 0; cell < side * side; cell++)
      this.cube[cell * side + ((Math.floor(cell / side) + cell) % side)] = 1;
    for (const order of this.relabel) order.set(sequence(side));
  }

  /** Walks through side² proper squares, then shuffles rows, columns and symbols. */
  next(random: Random): Int32Array {
    const { side, cube, square } = this;
    for (let step = 0; step < side * side && side > 2; step++) this.stepToProperSquare(random);
    for (const order of this.relabel) random.shuffle(order);
    const [rows, columns, symbols] = this.relabel;
    for (let cell = 0; cell < square.length; cell++) {
      const symbol = cube.indexOf(1, cell * side) - cell * side;
      square[rows[Math.floor(cell / side)] * side + columns[cell % side]] = symbols[symbol];
    }
    return square;
  }

  private stepToProperSquare(random: Random): void {
    const { side, cube } = this;
    let at: number;
    do at = random.below(cube.length);
    while (cube[at] !== 0);
    do {
      // A line through the -1 has two 1s to choose from.
      const choices = cube[at] < 0 ? random.word() : 0;
      const row = this.offsetToOne(at, side * side, choices & 1);
      const column = this.offsetToOne(at, side, choices & 2);
      const symbol = this.offsetToOne(at, 1, choices & 4);
      cube[at]++;
      cube[at + row + column]++;
      cube[at + row + symbol]++;
      cube[at + column + symbol]++;
      cube[at + row]--;
      cube[at + column]--;
      cube[at + symbol]--;
      at += row + column + symbol;
    } while (--cube[at] < 0);
  }

  private offsetToOne(at: number, stride: number, second: number): number {
    let found = at - (Math.floor(at / stride) % this.side) * stride;
    while (this.cube[found] !== 1) found += stride;
    if (second)
      do found += stride;
      while (this.cube[found] !== 1);
    return found - at;
  }
}

/** Gives the plots the treatments of another Latin square, which are the groups. `plots` has each one's row of the data. */
export function latinSquares(observed: Int32Array, plots: Int32Array): Scheme {
  const side = Math.round(Math.sqrt(observed.length));
  const filled = new Int32Array(side);
  const newDraw = (): Draw => ({ rows: new Int32Array(side * side), ends: filled.map((_, k) => (k + 1) * side) });
  const group = (square: Int32Array, into: Draw): Draw => {
    filled.fill(0);
    for (let plot = 0; plot < square.length; plot++)
      into.rows[square[plot] * side + filled[square[plot]]++] = plots[plot];
    return into;
  };
  const walk = new LatinWalk(side);
  const draw = newDraw();
  const count = (): number => SQUARES[side] ?? Infinity;
  return {
    observed: group(observed, newDraw()),
    reset: () => walk.reset(),
    draw: (random) => group(walk.next(random), draw),
    enumeration: {
      count,
      arrangements: count,
      each(visit) {
        const square = new Int32Array(side * side);
        const inColumn = new Int32Array(side);
        const fill = (plot: number, inRow: number): void => {
          if (plot === square.length) return visit(group(square, draw), 1);
          const column = plot % side;
          if (column === 0) inRow = 0;
          for (let symbol = 0, bit = 1; symbol < side; symbol++, bit <<= 1) {
            if ((inRow | inColumn[column]) & bit) continue;
            square[plot] = symbol;
            inColumn[column] ^= bit;
            fill(plot + 1, inRow | bit);
            inColumn[column] ^= bit;
          }
        };
        fill(0, 0);
      },
    },
  };
}
