/** The one profile of a column: what its values show, whatever its name. Each fact is worked out once, and only if asked for. */
import { once } from "../common/records";
import { keep, present } from "../engine/layout";
import { numbersIn } from "../table/columns";
import type { Column } from "../table/dataset";
import { namesIds, says } from "./vocabulary";

export class Profile {
  /** The numbers that are there. A column of labels, or one with a fault, has none. */
  private readonly present: () => Float64Array | undefined;
  /** How often each value occurs. */
  private readonly tally: () => number[];

  constructor(private readonly column: Column) {
    this.present = once(() => {
      const values = numbersIn(column);
      return values?.includes(NaN) ? present(values) : values;
    });
    this.tally = once(() => {
      const sorted = this.present()?.toSorted() ?? keep(column.labels().codes, (code) => code >= 0).sort();
      const sizes: number[] = [];
      for (let i = 0; i < sorted.length; i++) {
        if (sorted[i] === sorted[i - 1]) sizes[sizes.length - 1]++;
        else sizes.push(1);
      }
      return sizes;
    });
  }

  private every(holds: (value: number, place: number, all: Float64Array) => boolean): boolean {
    return this.present()?.every(holds) === true;
  }

  get distinct(): number {
    return this.tally().length;
  }

  /** How many values occur only once. */
  get singles(): number {
    return this.tally().filter((size) => size === 1).length;
  }

  /** Whether every value occurs equally often. */
  get isBalanced(): boolean {
    return new Set(this.tally()).size === 1;
  }

  /** Whether each of three rows or more has a value of its own. */
  get allDiffer(): boolean {
    return this.column.length > 2 && this.distinct === this.column.length;
  }

  /** Whether a value occurs this many times or more, on average. */
  recurs(times: number): boolean {
    return times * this.distinct <= this.column.length;
  }

  get range(): [least: number, most: number] {
    const values = this.present() ?? new Float64Array();
    return [
      values.reduce((so, value) => Math.min(so, value), Infinity),
      values.reduce((so, value) => Math.max(so, value), -Infinity),
    ];
  }

  get isWhole(): boolean {
    return this.every(Number.isInteger);
  }

  /** Whole numbers of 0 or more, with no percent signs. */
  get isCounts(): boolean {
    return !this.column.inPercent?.() && this.every((value) => Number.isInteger(value) && value >= 0);
  }

  get isBinary(): boolean {
    return this.column.length > 2 && this.every((value) => value === 0 || value === 1);
  }

  /** Whether the values are 0 or 1, 2, 3 and so on, in any order and any number of times. */
  get isCodes(): boolean {
    const { distinct } = this;
    return this.every((value) => Number.isInteger(value) && value >= 0 && value <= distinct);
  }

  get rises(): boolean {
    return this.allDiffer && this.every((value, k, all) => k === 0 || value > all[k - 1]);
  }

  get isSorted(): boolean {
    return [1, -1].some((sign) => this.every((value, k, all) => k === 0 || sign * value >= sign * all[k - 1]));
  }

  /** The rise from each row to the next, where that is always the same. */
  get step(): number | undefined {
    const [first, second] = this.present() ?? [];
    return this.rises && this.every((value, k) => value === first + k * (second - first)) ? second - first : undefined;
  }

  /** Whether it runs 1, 2, 3 down the rows, or 0, 1, 2. */
  get numbersRows(): boolean {
    return this.step === 1 && this.isCodes;
  }
}

const known = new WeakMap<Column, Profile>();

export function profileOf(column: Column): Profile {
  return known.get(column) ?? known.set(column, new Profile(column)).get(column)!;
}

/** A column of labels that are all different names the rows, and groups nothing. */
export function namesRows(column: Column): boolean {
  return column.kind === "labels" && profileOf(column).allDiffer;
}

/** Whether a column's name says that its numbers are codes, and no measurements or counts. */
export function namesCodes({ name }: Column): boolean {
  return namesIds(name) || says(name, "rowNumber", "coded");
}
