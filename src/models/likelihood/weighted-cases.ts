/** A model's cases in the kernels' memory, column by column, without those that have no weight. Every family's likelihood is taken there. */
import { borrowed, type CasesKernel, integersAt, kernels, willBorrow } from "../../engine/fast/kernels";
import { sequence } from "../../engine/random/generator";
import type { Observations, Weights } from "./likelihoods";

/** The addresses that a family works with, and how many cases there are. Columns are `pitch` bytes apart. */
export interface Laid {
  count: number;
  pitch: number;
  columns: number;
  y: number;
  weights: number;
  linear: number;
  residuals: number;
  variances: number;
  /** The family's own `extra` column, and its own `room`. */
  extra: number;
  room: number;
}

export class WeightedCases {
  laid!: Laid;
  private readonly lengths: number[];
  private readonly height: number;
  private views: Record<"offset" | "linear" | "totals", Float64Array> | undefined;

  /** The cases are taken in this `order`. */
  constructor(
    private readonly observations: Observations,
    private readonly weights: Weights,
    private readonly own: { order?: Int32Array; extra?: Float64Array; room?: number } = {},
  ) {
    const { matrix, size, y } = observations;
    own.order ??= sequence(y.length);
    // An odd number of cache lines keeps the columns from crowding each other out of the cache.
    this.height = 16 * Math.ceil((y.length + 1) / 16) + 8;
    this.lengths = [
      Math.max(matrix.length, y.length),
      y.length + 1,
      (size + 7) * this.height,
      size * (size + 1),
      own.room ?? 0,
    ];
    willBorrow(...this.lengths);
  }

  /** Copies the data and the weights as they now are. They stay good until the kernels are put to another use. */
  load(): void {
    const { matrix, size, y, offset } = this.observations;
    const { keepWeighted, gatherColumn } = kernels();
    const [staged, lists, all, totals, room] = borrowed(...this.lengths);
    const pitch = 8 * this.height;
    const at = (column: number): number => all.byteOffset + column * pitch;
    const view = (column: number): Float64Array => all.subarray(column * this.height, (column + 1) * this.height);
    const kept = lists.byteOffset + 4 * y.length;
    integersAt(lists.byteOffset, y.length).set(this.own.order!);
    staged.set(this.weights.cases);
    const count = keepWeighted(lists.byteOffset, y.length, staged.byteOffset, kept);
    const gather = (values: Float64Array | undefined, column: number): void => {
      if (!values) return void view(column).fill(0);
      staged.set(values);
      gatherColumn(staged.byteOffset, 1, kept, count, at(column));
    };
    [this.weights.cases, y, offset, this.own.extra].forEach((values, k) => gather(values, size + k));
    staged.set(matrix);
    for (let j = 0; j < size; j++) gatherColumn(staged.byteOffset + 8 * j, size, kept, count, at(j));
    const [weights, outcomes, , extra, linear, residuals, variances] = [0, 1, 2, 3, 4, 5, 6].map((k) => at(size + k));
    this.laid = {
      count,
      pitch,
      columns: at(0),
      y: outcomes,
      weights,
      extra,
      linear,
      residuals,
      variances,
      room: room.byteOffset,
    };
    this.views = { offset: view(size + 2).subarray(0, count + 1), linear: view(size + 4), totals };
  }

  predict(coefficients: Float64Array): void {
    const { count, pitch, columns, linear } = this.laid;
    const { addScaled } = kernels();
    this.views!.linear.set(this.views!.offset);
    for (let j = 0; j < coefficients.length; j++) addScaled(linear, coefficients[j], columns + j * pitch, count);
  }

  /** The log likelihood, by a kernel that needs no more than each case's own outcome. */
  by(kernel: CasesKernel): number {
    const { linear, y, weights, count, residuals, variances } = this.laid;
    return kernel(linear, y, weights, count, residuals, variances);
  }

  /** Adds the columns' products with the residuals to the gradient, and with each other and the variances to the information. */
  addMoments(gradient: Float64Array, information: Float64Array): void {
    const { count, pitch, columns, residuals, variances } = this.laid;
    const { totals } = this.views!;
    const { size } = this.observations;
    kernels().addDots(residuals, count, columns, pitch, size, totals.fill(0).byteOffset + 8 * size * size);
    for (let j = 0; j < size; j++) gradient[j] += totals[size * size + j];
    this.addProducts(columns, pitch, variances, count, information);
  }

  /** Adds the weighted sums of products of any columns, as many as the model's, to the information. */
  addProducts(columns: number, pitch: number, weights: number, count: number, information: Float64Array): void {
    const { totals } = this.views!;
    kernels().addWeighted(columns, pitch, this.observations.size, weights, count, totals.fill(0).byteOffset);
    for (let k = 0; k < information.length; k++) information[k] += totals[k];
  }
}
