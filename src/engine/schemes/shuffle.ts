import { logFactorial, multinomialCoefficient } from "../../math/probability/gamma";
import { type Cell, cellsByStratum, type Layout, unitCount } from "../layout";
import { sequence } from "../random/generator";
import { expander, identityDraw, type Scheme } from "./scheme";

/** Sorts the cells by size, in place. */
export function largestLast(cells: Cell[]): Cell[] {
  return cells.sort((a, b) => a.end - a.start - (b.end - b.start));
}

/** The units of each stratum, with its largest cell last. */
export function stratumPools(layout: Layout): { cells: Cell[]; units: Int32Array }[] {
  return cellsByStratum(layout).map((cells) => {
    largestLast(cells);
    const units = new Int32Array(cells.reduce((total, cell) => total + cell.end - cell.start, 0));
    let length = 0;
    for (const { start, end } of cells) for (let unit = start; unit < end; unit++) units[length++] = unit;
    return { cells, units };
  });
}

/** Steps to the next arrangement in dictionary order. After the last it returns false and starts again. */
function nextArrangement(labels: Int32Array): boolean {
  let pivot = labels.length - 2;
  while (pivot >= 0 && labels[pivot] >= labels[pivot + 1]) pivot--;
  if (pivot >= 0) {
    let next = labels.length - 1;
    while (labels[next] <= labels[pivot]) next--;
    swap(labels, pivot, next);
  }
  for (let i = pivot + 1, j = labels.length - 1; i < j; i++, j--) swap(labels, i, j);
  return pivot >= 0;
}

function swap(items: Int32Array, i: number, j: number): void {
  const held = items[i];
  items[i] = items[j];
  items[j] = held;
}

/**
 * Shuffles each stratum's units among that stratum's places. Unless `ordered`, only the group that a unit
 * lands in matters: the largest group takes what is left, and arrangements are counted as relabellings.
 */
export function shuffleWithinStrata(layout: Layout, ordered: boolean): Scheme {
  const strata = stratumPools(layout).map(({ cells, units }) => {
    const sizes = cells.map((cell) => cell.end - cell.start);
    return {
      sizes,
      places: units,
      pool: units.slice(),
      assigned: units.length - (ordered ? 1 : sizes[sizes.length - 1]),
    };
  });
  const picks = sequence(unitCount(layout));
  const expand = expander(layout);

  const arrangements = (): number =>
    strata.reduce((ways, { sizes, places: { length } }) => {
      if (!ordered) return ways * multinomialCoefficient(sizes);
      return (
        ways * (length > 18 ? Math.exp(logFactorial(length)) : multinomialCoefficient(Array<number>(length).fill(1)))
      );
    }, 1);

  return {
    observed: identityDraw(layout),
    reset() {
      for (const { pool, places } of strata) pool.set(places);
    },
    draw(random) {
      for (const { pool, places, assigned } of strata) {
        random.shuffle(pool, assigned);
        for (let i = 0; i < pool.length; i++) picks[places[i]] = pool[i];
      }
      return expand(picks);
    },
    enumeration: {
      count: arrangements,
      arrangements,
      each(visit) {
        // A unit's label is the index, within its stratum's places, at which its group starts.
        const wheels = strata.map(({ sizes, places }) => {
          const labels = sequence(places.length);
          if (!ordered) sizes.reduce((start, size) => (labels.fill(start, start, start + size), start + size), 0);
          return { labels, places, used: new Int32Array(places.length) };
        });
        for (let turned = 0; turned < wheels.length;) {
          for (let wheel = 0; wheel < wheels.length; wheel++) {
            const { labels, places, used } = wheels[wheel];
            for (let i = 0; i < labels.length; i++) used[i] = i;
            for (let i = 0; i < labels.length; i++) picks[places[used[labels[i]]++]] = places[i];
          }
          visit(expand(picks), 1);
          for (turned = 0; turned < wheels.length && !nextArrangement(wheels[turned].labels);) turned++;
        }
      },
    },
  };
}
