/** Statistics built from the means and variances of groups. */
import { splitByGroup } from "../../engine/layout";
import {
  bySums,
  defineMeasure,
  drawLength,
  type Evaluate,
  gatherer,
  groupStart,
  type Measure,
  type Sums,
} from "../../engine/measure";
import { type Draw, identityDraw } from "../../engine/schemes/scheme";
import { mean, squaresAbout, standardise } from "../../math/moments";
import { type SizeName, SIZES } from "../models/sizes";

/** A weighted sum of some groups' means. */
export interface Contrast {
  groups: number[];
  weights: number[];
}

export interface ContrastsSpec {
  columns: Float64Array[];
  contrasts: Contrast[];
  /** What each contrast is divided by: its standard error from the pooled or the separate variances. */
  scale: "none" | "pooled" | "welch";
}

/** The size, mean and sum of squares of each group in a draw. */
class Moments {
  readonly sizes: number[] = [];
  readonly means: number[] = [];
  readonly squares: number[] = [];
  within = 0;
  df = 0;
  private readonly gather = gatherer();

  take(values: Float64Array, draw: Draw): void {
    const { ends } = draw;
    const drawn = this.gather(values, draw);
    this.within = 0;
    this.df = drawLength(draw) - ends.length;
    for (let group = 0; group < ends.length; group++) {
      const start = groupStart(ends, group);
      this.sizes[group] = ends[group] - start;
      this.means[group] = mean(drawn, start, ends[group]);
      this.within += this.squares[group] = squaresAbout(this.means[group], drawn, start, ends[group]);
    }
  }

  /** What is only rounding becomes 0, so that dividing by no spread does not make it infinite. */
  contrast({ groups, weights }: Contrast): number {
    let [total, size] = [0, 0];
    for (let k = 0; k < groups.length; k++) {
      total += weights[k] * this.means[groups[k]];
      size += Math.abs(weights[k] * this.means[groups[k]]);
    }
    return Math.abs(total) <= 4 * Number.EPSILON * size ? 0 : total;
  }

  spread({ groups, weights }: Contrast, scale: ContrastsSpec["scale"]): number {
    let total = 0;
    for (let k = 0; k < groups.length; k++) {
      const size = this.sizes[groups[k]];
      const variance = scale === "pooled" ? this.within / this.df : this.squares[groups[k]] / (size - 1);
      total += (weights[k] * weights[k] * variance) / size;
    }
    return Math.sqrt(total);
  }
}

export const SOLE_GROUP: Contrast = { groups: [0], weights: [1] };
export const SECOND_LESS_FIRST: Contrast = { groups: [0, 1], weights: [-1, 1] };

/** Declares a measure that is a function of the groups' sizes, means and sums of squares, in each column. */
export function ofMoments(
  name: string,
  of: (moments: Moments) => number,
): (spec: { columns: Float64Array[] }) => Measure {
  return defineMeasure(name, ({ columns }) => {
    const moments = new Moments();
    const evaluate: Evaluate = (draw, out, at) => {
      for (const column of columns) {
        moments.take(column, draw);
        out[at++] = of(moments);
      }
    };
    return { width: columns.length, cost: 4 * columns.length, evaluate };
  });
}

/** Every contrast of every column, column by column. */
export const contrasts = defineMeasure("contrasts", ({ columns, contrasts, scale }: ContrastsSpec): Measure => {
  const width = columns.length * contrasts.length;
  const moments = new Moments();
  const each =
    (value: (contrast: Contrast) => number): Evaluate =>
    (draw, out, at) => {
      for (const column of columns) {
        moments.take(column, draw);
        for (const contrast of contrasts) out[at++] = value(contrast);
      }
    };
  if (scale !== "none") {
    const evaluate = each((contrast) => standardise(moments.contrast(contrast), moments.spread(contrast, scale)));
    return { width, cost: 4 * columns.length, evaluate };
  }

  const fromSums = (sums: Float64Array, from: number, ends: Int32Array, out: Float64Array, at: number): void => {
    const [count, stride] = [columns.length, contrasts.length];
    for (let c = 0; c < stride; c++) {
      const { groups, weights } = contrasts[c];
      for (let k = 0; k < groups.length; k++) {
        const weight = weights[k] / (ends[groups[k]] - groupStart(ends, groups[k]));
        const first = from + groups[k] * count;
        for (let column = 0, to = at + c; column < count; column++, to += stride) {
          out[to] = (k === 0 ? 0 : out[to]) + weight * sums[first + column];
        }
      }
    }
  };
  const isMean = width === 1 && contrasts[0].groups.length === 1 && contrasts[0].weights[0] === 1;
  const shape: Sums = { kind: "sums", columns, fromSums, isMean };
  return {
    width,
    cost: columns.length,
    shape,
    evaluate: bySums(shape),
    standardError: each((contrast) => moments.spread(contrast, "welch")),
    leaveOneOut(output, layout) {
      const { groups, weights } = contrasts[output % contrasts.length];
      const changes = new Float64Array(layout.size);
      const samples = splitByGroup(columns[Math.floor(output / contrasts.length)], layout);
      splitByGroup(changes, layout).forEach((change, group) => {
        if (!groups.includes(group) || change.length < 2) return;
        const [sample, weight] = [samples[group], weights[groups.indexOf(group)] / (change.length - 1)];
        const middle = mean(sample);
        for (let i = 0; i < sample.length; i++) change[i] = weight * (middle - sample[i]);
      });
      return changes;
    },
  };
});

/** The sum of squares between groups. Under shuffles it rises and falls with F, and needs only sums. */
export const betweenGroups = defineMeasure("betweenGroups", ({ values }: { values: Float64Array }): Measure => {
  const fromSums = (sums: Float64Array, from: number, ends: Int32Array, out: Float64Array, at: number): void => {
    let [total, between] = [0, 0];
    for (let group = 0; group < ends.length; group++) total += sums[from + group];
    const grand = total / ends[ends.length - 1];
    for (let group = 0; group < ends.length; group++) {
      const size = ends[group] - groupStart(ends, group);
      const gap = sums[from + group] / size - grand;
      between += size * gap * gap;
    }
    out[at] = between;
  };
  const shape: Sums = { kind: "sums", columns: [values], fromSums };
  return { width: 1, cost: 1, shape, evaluate: bySums(shape) };
});

/** The size of the differences between groups. */
export const explained = defineMeasure(
  "explained",
  ({ values, as }: { values: Float64Array; as: SizeName }): Measure => {
    const moments = new Moments();
    /** The grand mean is taken from the first group's, so that equal means give exactly 0. */
    const between = (total: number): { squares: number; grand: number } => {
      const { sizes, means } = moments;
      let [shift, squares] = [0, 0];
      for (let group = 0; group < sizes.length; group++) shift += (sizes[group] * (means[group] - means[0])) / total;
      for (let group = 0; group < sizes.length; group++)
        squares += sizes[group] * (means[group] - means[0] - shift) ** 2;
      return { squares, grand: means[0] + shift };
    };
    const { of } = SIZES[as];
    const size = (squares: number, within: number, df: number): number =>
      of(squares, moments.sizes.length - 1, within, df);
    return {
      width: 1,
      cost: 4,
      evaluate(draw, out, at) {
        moments.take(values, draw);
        out[at] = size(between(drawLength(draw)).squares, moments.within, moments.df);
      },
      leaveOneOut(_, layout) {
        moments.take(values, identityDraw(layout));
        const { squares, grand } = between(layout.size);
        const results = new Float64Array(layout.size);
        for (const { group, start, end } of layout.cells) {
          for (let i = start, n = moments.sizes[group]; i < end; i++) {
            const fromWithin = n > 1 ? ((values[i] - moments.means[group]) ** 2 * n) / (n - 1) : 0;
            const fromTotal = ((values[i] - grand) ** 2 * layout.size) / (layout.size - 1);
            results[i] = size(
              Math.max(0, squares - fromTotal + fromWithin),
              Math.max(0, moments.within - fromWithin),
              moments.df - 1,
            );
          }
        }
        return results;
      },
    };
  },
);
