/** Columns of one length in the kernels' memory, where a measure's own sums of products are several times as quick. */
import { borrowed, kernels, willBorrow } from "./kernels";

/** The room for a column and a zero after it. An odd number of cache lines keeps columns from crowding each other out of the cache. */
export function paddedHeight(length: number): number {
  return 16 * Math.ceil((length + 1) / 16) + 8;
}

export class Columns {
  /** The columns, as `take` last lent them. */
  private views: Float64Array[] = [];
  private totals: Float64Array = new Float64Array(0);
  private address = 0;
  private readonly height: number;

  constructor(
    private readonly count: number,
    private readonly length: number,
  ) {
    this.height = paddedHeight(length);
    willBorrow(count * this.height, count);
  }

  /** Lends the columns, with the first ones set to these values. They are good until the kernels are put to another use. */
  take(first: readonly Float64Array[]): Float64Array[] {
    const { count, height, length } = this;
    const [all, totals] = borrowed(count * height, count);
    if (all.buffer !== this.totals.buffer || all.byteOffset !== this.address)
      this.views = Array.from({ length: count }, (_, k) => all.subarray(k * height, k * height + length));
    this.address = all.byteOffset;
    this.totals = totals;
    // The kernels work in pairs, so an odd length must be followed by 0.
    for (let k = 0; k < count; k++) all[k * height + length] = 0;
    for (let k = 0; k < first.length; k++) this.views[k].set(first[k]);
    return this.views;
  }

  /** The sums of products of one column with `count` others, from `first` on. They lead an array that the next call rewrites. */
  dots(column: number, first: number, count: number): Float64Array {
    const { address, height, length, totals } = this;
    const pitch = 8 * height;
    for (let k = 0; k < count; k++) totals[k] = 0;
    kernels().addDots(address + pitch * column, length, address + pitch * first, pitch, count, totals.byteOffset);
    return totals;
  }

  /** Adds `factor` times one column to another. */
  addMultiple(to: number, factor: number, from: number): void {
    const { address, height, length } = this;
    if (factor !== 0) kernels().addScaled(address + 8 * height * to, factor, address + 8 * height * from, length);
  }

  scale(column: number, factor: number): void {
    const values = this.views[column];
    for (let i = 0; i < values.length; i++) values[i] *= factor;
  }

  /** Adds the products of two columns, row by row, to a third. */
  addProducts(to: number, one: number, other: number): void {
    const { address, height, length } = this;
    const pitch = 8 * height;
    kernels().addProducts(address + pitch * to, address + pitch * one, address + pitch * other, length);
  }
}
