/** Schemes that draw whole tables of counts, without listing individuals. */
import { sum } from "../../math/moments";
import { binomialMasses, hypergeometricMasses, type Masses } from "../../math/probability/discrete";
import { logFactorial, multinomialCoefficient } from "../../math/probability/gamma";
import { marginsOf } from "../../math/tables";
import type { Random } from "../random/generator";
import { binomial, sampleWithoutReplacement } from "../random/variates";
import type { Draw, Scheme } from "./scheme";

export function tableDraw(counts: ArrayLike<number>): Draw {
  return { rows: Int32Array.from(counts), ends: Int32Array.of(counts.length) };
}

/** log of the number of ways to split `total` into `parts` counts. */
function logSplits(total: number, parts: number): number {
  return logFactorial(total + parts - 1) - logFactorial(total) - logFactorial(parts - 1);
}

/** With one free cell, only about 80 standard deviations of its values have a probability that a double can hold. */
function oneFreeCell(values: number, total: number): number {
  return Math.min(values, Math.ceil(40 * Math.sqrt(total)) + 400);
}

export function eachMass({ first, masses }: Masses, visit: (count: number, mass: number) => void): void {
  for (let k = 0; k < masses.length; k++) visit(first + k, masses[k]);
}

/**
 * Draws each row of `width` cells afresh with its own total. The chances are in proportion to `weights`, which are
 * the counts themselves for a bootstrap.
 */
export function multinomial(counts: readonly number[], width: number, weights: readonly number[] = counts): Scheme {
  const draw = tableDraw(counts);
  const inner = tableDraw(counts);
  const totals = marginsOf(counts, width).rows;
  const chances = new Float64Array(counts.length);
  const innerChances = new Float64Array(counts.length);
  /** Each cell's chance, given that the cells before it in its row were missed. */
  const condition = (from: ArrayLike<number>, into: Float64Array): void => {
    for (let cell = counts.length - 1, rest = 0; cell >= 0; cell--) {
      rest = from[cell] + ((cell + 1) % width === 0 ? 0 : rest);
      into[cell] = rest > 0 ? from[cell] / rest : 0;
    }
  };
  const drawIndices = (random: Random, given: Float64Array, into: Draw): Draw => {
    for (let cell = 0, left = 0; cell < counts.length; cell++) {
      if (cell % width === 0) left = totals[cell / width];
      left -= into.rows[cell] = binomial(random, left, given[cell]);
    }
    return into;
  };
  condition(weights, chances);

  return {
    observed: tableDraw(counts),
    draw: (random) => drawIndices(random, chances, draw),
    redraw(random) {
      condition(draw.rows, innerChances);
      return drawIndices(random, innerChances, inner);
    },
    jackknife(visit) {
      counts.forEach((count, cell) => {
        if (count === 0 || totals[Math.floor(cell / width)] < 2) return;
        inner.rows.set(counts);
        inner.rows[cell]--;
        visit(inner, Math.floor(cell / width), count);
      });
    },
    enumeration: {
      count: () =>
        totals.reduce(
          (ways, total) =>
            ways * (width === 2 ? oneFreeCell(total + 1, total) : Math.round(Math.exp(logSplits(total, width)))),
          1,
        ),
      arrangements: () => (weights.every((weight) => weight === weights[0]) ? width ** sum(totals) : Infinity),
      each(visit) {
        const fill = (cell: number, left: number, weight: number): void => {
          if (cell === counts.length) return visit(draw, weight);
          if (cell % width === 0) left = totals[cell / width];
          eachMass(binomialMasses(left, chances[cell]), (count, mass) => {
            draw.rows[cell] = count;
            fill(cell + 1, left - count, weight * mass);
          });
        };
        fill(0, 0, 1);
      },
    },
  };
}

/** Draws tables with the margins of `counts`, each as often as shuffling one variable's labels would give it. */
export function sameMargins(counts: readonly number[], width: number): Scheme {
  const { rows, columns, total } = marginsOf(counts, width);
  const draw = tableDraw(counts);
  const left = new Int32Array(width);
  const lastRow = counts.length - width;

  /** Visits every table, cell by cell, until `visit` returns false. */
  const walk = (visit: (weight: number) => unknown): void => {
    let going = true;
    const fill = (cell: number, wanted: number, weight: number): void => {
      if (cell === lastRow) {
        draw.rows.set(left, lastRow);
        going = visit(weight) !== false;
        return;
      }
      const column = cell % width;
      if (column === 0) wanted = rows[cell / width];
      eachMass(hypergeometricMasses(left[column], sum(left, column + 1), wanted), (count, mass) => {
        if (!going) return;
        left[column] -= draw.rows[cell] = count;
        fill(cell + 1, wanted - count, weight * mass);
        left[column] += count;
      });
    };
    left.set(columns);
    fill(0, 0, 1);
  };

  return {
    observed: tableDraw(counts),
    draw(random) {
      for (let column = 0; column < width; column++) left[column] = columns[column];
      for (let row = 0, remaining = total; row < rows.length - 1; remaining -= rows[row++]) {
        sampleWithoutReplacement(random, left, remaining, rows[row], draw.rows, row * width);
      }
      for (let column = 0; column < width; column++) draw.rows[lastRow + column] = left[column];
      return draw;
    },
    enumeration: {
      count(limit) {
        if (counts.length === 4) return oneFreeCell(Math.min(...rows, ...columns) + 1, total);
        // Good's approximation spares counting to the limit when there are plainly more tables than that.
        const splits =
          sum(rows.map((row) => logSplits(row, width))) + sum(columns.map((c) => logSplits(c, rows.length)));
        const roughly = Math.exp(splits - logSplits(total, counts.length));
        if (roughly > 3 * limit || (roughly < limit / 100 && counts.length <= 100)) return Math.ceil(roughly);
        let tables = 0;
        walk(() => ++tables <= limit);
        return tables;
      },
      arrangements: () => multinomialCoefficient(columns),
      each: (visit) => walk((weight) => visit(draw, weight)),
    },
  };
}
