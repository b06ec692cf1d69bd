/** Statistics built from the means and variances of groups. */
import { splitByGroup } from "../../engine/layout";
import { defineMeasure, type Measure } from "../../engine/measures/measure";
import type { Sums, Totals } from "../../engine/measures/shapes";
import { ofSums } from "../../engine/measures/totals";
import { identityDraw } from "../../engine/schemes/scheme";
import { mean, standardise } from "../../math/moments";
import { type SizeName, SIZES } from "../effect-sizes";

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

/** A total that is only the rounding of terms of this size becomes 0, so that dividing by no spread does not make it infinite. */
function beyondRounding(total: number, size: number): number {
  return Math.abs(total) <= 4 * Number.EPSILON * size ? 0 : total;
}

/** The size, mean and sum of squares of each group, in one column of a draw. */
class Moments {
  readonly sizes: number[] = [];
  readonly means: number[] = [];
  readonly squares: number[] = [];
  within = 0;
  df = 0;

  take({ sums, first, stride, sizes }: Totals, column: number, columns: number): void {
    let within = 0;
    let df = 0;
    for (let group = 0, at = first + column; group < sizes.length; group++, at += stride) {
      df += (this.sizes[group] = sizes[group]) - 1;
      this.means[group] = sums[at];
      within += this.squares[group] = sums[at + columns];
    }
    this.within = within;
    this.df = df;
  }

  contrast({ groups, weights }: Contrast): number {
    let total = 0;
    let size = 0;
    for (let k = 0; k < groups.length; k++) {
      total += weights[k] * this.means[groups[k]];
      size += Math.abs(weights[k] * this.means[groups[k]]);
    }
    return beyondRounding(total, size);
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

function momentsOf(columns: readonly Float64Array[]): Omit<Sums, "fromSums"> {
  return { kind: "sums", columns, pairs: columns.map((_, c) => [c, c]), central: true };
}

/** `write` is given the moments of each column in turn, and the first of the `each` places that are that column's. */
export function byMoments(
  columns: readonly Float64Array[],
  each: number,
  write: (moments: Moments, out: Float64Array, at: number) => void,
  width = columns.length * each,
): Measure {
  const moments = new Moments();
  return ofSums(width, {
    ...momentsOf(columns),
    cost: 20 * width,
    fromSums(totals, out, at) {
      for (let c = 0; c < columns.length; c++) {
        moments.take(totals, c, columns.length);
        write(moments, out, at + c * each);
      }
    },
  });
}

/** Declares a measure that is a function of the groups' sizes, means and sums of squares, in each column. */
export function ofMoments(
  name: string,
  of: (moments: Moments) => number,
): (spec: { columns: Float64Array[] }) => Measure {
  return defineMeasure(name, ({ columns }) => byMoments(columns, 1, (moments, out, at) => (out[at] = of(moments))));
}

/** Writes Welch's t of a contrast of two groups in each of `count` columns. With thousands of responses this is much of the work. */
function writeWelch(
  { sums, first, stride, sizes }: Totals,
  { groups, weights }: Contrast,
  count: number,
  out: Float64Array,
  at: number,
): void {
  const one = (first + groups[0] * stride) | 0;
  const two = (first + groups[1] * stride) | 0;
  const ofOne = weights[0];
  const ofTwo = weights[1];
  const perOne = (ofOne * ofOne) / (sizes[groups[0]] * (sizes[groups[0]] - 1));
  const perTwo = (ofTwo * ofTwo) / (sizes[groups[1]] * (sizes[groups[1]] - 1));
  for (let c = 0; c < count; c++) {
    const a = ofOne * sums[one + c];
    const b = ofTwo * sums[two + c];
    const variance = perOne * sums[one + count + c] + perTwo * sums[two + count + c];
    out[at + c] = standardise(beyondRounding(a + b, Math.abs(a) + Math.abs(b)), Math.sqrt(variance));
  }
}

function byGroup({ groups, weights }: Contrast): number[] {
  return Array.from({ length: Math.max(...groups) + 1 }, (_, group) => weights[groups.indexOf(group)] ?? 0);
}

/** Every contrast of every column, column by column. */
export const contrasts = defineMeasure("contrasts", ({ columns, contrasts, scale }: ContrastsSpec): Measure => {
  const count = columns.length;
  const each = contrasts.length;
  const width = columns.length * contrasts.length;
  if (scale === "welch" && each === 1 && contrasts[0].groups.length === 2) {
    const fromSums: Sums["fromSums"] = (totals, out, at) => writeWelch(totals, contrasts[0], count, out, at);
    return ofSums(width, { cost: 15 * width, fromSums, ...momentsOf(columns) });
  }
  if (scale !== "none") {
    return byMoments(columns, each, (moments, out, at) => {
      for (let c = 0; c < each; c++)
        out[at + c] = standardise(moments.contrast(contrasts[c]), moments.spread(contrasts[c], scale));
    });
  }

  const fromSums: Sums["fromSums"] = ({ sums, first, stride, sizes }, out, at) => {
    for (let c = 0; c < each; c++) {
      const { groups, weights } = contrasts[c];
      for (let column = 0; column < count; column++) {
        let total = 0;
        for (let k = 0; k < groups.length; k++)
          total += (weights[k] / sizes[groups[k]]) * sums[first + groups[k] * stride + column];
        out[at + column * each + c] = total;
      }
    }
  };
  const withError = (moments: Moments, out: Float64Array, at: number): void => {
    for (let c = 0; c < each; c++) {
      out[at + c] = moments.contrast(contrasts[c]);
      out[at + width + c] = moments.spread(contrasts[c], "welch");
    }
  };
  return {
    ...ofSums(width, { kind: "sums", columns, fromSums, weights: each === 1 ? byGroup(contrasts[0]) : undefined }),
    withErrors: () => byMoments(columns, each, withError, 2 * width),
    leaveOneOut(output, layout) {
      const { groups, weights } = contrasts[output % contrasts.length];
      const changes = new Float64Array(layout.size);
      const samples = splitByGroup(columns[Math.floor(output / contrasts.length)], layout);
      splitByGroup(changes, layout).forEach((change, group) => {
        if (!groups.includes(group) || change.length < 2) return;
        const sample = samples[group];
        const weight = weights[groups.indexOf(group)] / (change.length - 1);
        const middle = mean(sample);
        for (let i = 0; i < sample.length; i++) change[i] = weight * (middle - sample[i]);
      });
      return changes;
    },
  };
});

/** The sum of squares between groups. Under shuffles it rises and falls with F, and needs only sums. */
export const betweenGroups = defineMeasure("betweenGroups", ({ values }: { values: Float64Array }): Measure => {
  const fromSums: Sums["fromSums"] = ({ sums, first, stride, sizes }, out, at) => {
    let total = 0;
    for (let group = 0; group < sizes.length; group++) total += sums[first + group * stride];
    const grand = total / values.length;
    let between = 0;
    for (let group = 0; group < sizes.length; group++) {
      const gap = sums[first + group * stride] / sizes[group] - grand;
      between += sizes[group] * gap * gap;
    }
    out[at] = between;
  };
  return ofSums(1, { kind: "sums", columns: [values], fromSums });
});

/** The grand mean is taken from the first group's, so that equal means give exactly 0. */
function squaresBetween({ sizes, means, df }: Moments): number {
  let shift = 0;
  for (let group = 0; group < sizes.length; group++) shift += sizes[group] * (means[group] - means[0]);
  shift /= df + sizes.length;
  let squares = 0;
  for (let group = 0; group < sizes.length; group++) {
    const gap = means[group] - means[0] - shift;
    squares += sizes[group] * gap * gap;
  }
  return squares;
}

/** The size of the differences between groups. */
export const explained = defineMeasure(
  "explained",
  ({ values, as }: { values: Float64Array; as: SizeName }): Measure => {
    const { of } = SIZES[as];
    return {
      ...byMoments([values], 1, (moments, out, at) => {
        out[at] = of(squaresBetween(moments), moments.sizes.length - 1, moments.within, moments.df);
      }),
      leaveOneOut(_, layout) {
        const results = new Float64Array(layout.size);
        const write = (moments: Moments): void => {
          const { sizes, means, within, df } = moments;
          const squares = squaresBetween(moments);
          const grand = mean(values);
          for (const { group, start, end } of layout.cells) {
            for (let i = start, n = sizes[group]; i < end; i++) {
              const fromWithin = n > 1 ? ((values[i] - means[group]) ** 2 * n) / (n - 1) : 0;
              const fromTotal = ((values[i] - grand) ** 2 * layout.size) / (layout.size - 1);
              const between = Math.max(0, squares - fromTotal + fromWithin);
              results[i] = of(between, sizes.length - 1, Math.max(0, within - fromWithin), df - 1);
            }
          }
        };
        byMoments([values], 0, write).evaluate(identityDraw(layout), results, 0);
        return results;
      },
    };
  },
);
