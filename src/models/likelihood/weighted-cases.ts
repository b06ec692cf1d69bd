/** A model's cases in the kernels' memory, column by column, without those that have no weight. A generalised linear model's likelihood is taken there. */
import { paddedHeight } from "../../engine/fast/borrowed-columns";
import { borrowed, type CasesKernel, integersAt, kernels, willBorrow } from "../../engine/fast/kernels";
import { sequence } from "../../engine/random/generator";
import type { Observations, Weights } from "./likelihoods";

/** The addresses of the columns, and how many cases there are. Columns are `pitch` bytes apart. */
interface Laid {
  count: number;
  pitch: number;
  columns: number;
  y: number;
  weights: number;
  linear: number;
  residuals: number;
  variances: number;
}

export class WeightedCases {
  private laid!: Laid;
  private readonly order: Int32Array;
  private readonly lengths: number[];
  private readonly height: number;
  private views: Record<"offset" | "linear" | "totals", Float64Array> | undefined;

  constructor(
    private readonly observations: Observations,
    private readonly weights: Weights,
  ) {
    const { matrix, size, y } = observations;
    this.order = sequence(y.length);
    this.height = paddedHeight(y.length);
    this.lengths = [Math.max(matrix.length, y.length), y.length + 1, (size + 6) * this.height, size * (size + 1)];
    willBorrow(...this.lengths);
  }

  /** Copies the data and the weights as they now are. They stay good until the kernels are put to another use. */
  load(): void {
    const { matrix, size, y, offset } = this.observations;
    const { keepWeighted, gatherRows } = kernels();
    const [staged, lists, all, totals] = borrowed(...this.lengths);
    const pitch = 8 * this.height;
    const at = (column: number): number => all.byteOffset + column * pitch;
    const view = (column: number): Float64Array => all.subarray(column * this.height, (column + 1) * this.height);
    const kept = lists.byteOffset + 4 * y.length;
    integersAt(lists.byteOffset, y.length).set(this.order);
    staged.set(this.weights.cases);
    const count = keepWeighted(lists.byteOffset, y.length, staged.byteOffset, kept);
    // Each may spill into the next column, so they are taken in the columns' order.
    [matrix, this.weights.cases, y, offset].forEach((values, k) => {
      const column = k === 0 ? 0 : size + k - 1;
      if (!values) return void view(column).fill(0);
      staged.set(values);
      gatherRows(staged.byteOffset, k === 0 ? size : 1, kept, count, at(column), pitch);
    });
    const [weights, outcomes, , linear, residuals, variances] = [0, 1, 2, 3, 4, 5].map((k) => at(size + k));
    this.laid = { count, pitch, columns: at(0), y: outcomes, weights, linear, residuals, variances };
    this.views = { offset: view(size + 2).subarray(0, count + 1), linear: view(size + 3), totals };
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
    kernels().addWeighted(columns, pitch, size, variances, count, totals.byteOffset);
    for (let j = 0; j < size; j++) gradient[j] += totals[size * size + j];
    for (let k = 0; k < information.length; k++) information[k] += totals[k];
  }
}
