/** Bins a stream of outcomes in fixed memory. */
import { sum } from "../math/moments";

export interface Bins {
  /** `share` is the part of all outcomes in the bin, and `counted` the part of all outcomes there that were marked. */
  bins: { low: number; high: number; share: number; counted: number }[];
  discrete: boolean;
  /** The share beyond the bins, and the part of all outcomes that is both there and marked. */
  outside: number;
  countedOutside: number;
}

/** The grid is laid out from this many outcomes. */
export const PILOT = 1000;

const BINS_ACROSS = 32;
const MOST_BINS = 60;
const GRID = 160;
/** An outcome's class says on which side of a test's two thresholds it fell. */
const CLASSES = 4;

/** The step of the lattice that the sorted values lie on, if they do. */
function latticeStep(sorted: Float64Array): number | undefined {
  const range = sorted[sorted.length - 1] - sorted[0];
  const slack = Math.max(range * 1e-9, Math.abs(sorted[0]) * 8 * Number.EPSILON);
  let least = range;
  for (let i = 1; i < sorted.length; i++) {
    const gap = sorted[i] - sorted[i - 1];
    if (gap > slack && gap < least) least = gap;
  }
  for (let divisor = 1; divisor <= 6 && (range * divisor) / least < 4000; divisor++) {
    const step = range / Math.round((range * divisor) / least);
    const onLattice = (value: number): boolean =>
      Math.abs(value - sorted[0] - step * Math.round((value - sorted[0]) / step)) <= step / 1000 + slack;
    if (sorted.every(onLattice)) return step;
  }
  return undefined;
}

export class Histogram {
  private readonly weights = new Float64Array((GRID + 1) * CLASSES);
  private readonly start: number;
  private readonly width: number;
  private readonly discrete: boolean;
  private least = Infinity;
  private most = -Infinity;

  /**
   * `marks` are values that the bins should reach if they are near. Bin edges fall on them where that can be done,
   * so that the outcomes at or beyond a mark fill whole bins.
   */
  constructor(
    pilot: Float64Array,
    private readonly marks: readonly number[] = [],
    across = BINS_ACROSS,
  ) {
    const all = pilot.slice().sort();
    const sorted = all.subarray(Math.max(0, all.findIndex(Number.isFinite)), all.findLastIndex(Number.isFinite) + 1);
    if (sorted.length === 0) {
      this.start = 0;
      this.width = 1;
      this.discrete = false;
    } else {
      const at = (share: number): number => sorted[Math.round(share * (sorted.length - 1))];
      const median = at(0.5);
      const iqr = at(0.75) - at(0.25);
      const step = latticeStep(sorted);
      let [low, high] = at(0.995) > at(0.005) ? [at(0.005), at(0.995)] : [at(0), at(1)];
      // A long thin tail must not squeeze the bulk into one bin.
      if (iqr > 0)
        [low, high] = [
          Math.max(low, Math.min(at(0.03), median - 5 * iqr)),
          Math.min(high, Math.max(at(0.97), median + 5 * iqr)),
        ];
      const constant = high - low <= Math.abs(median) * 8 * Number.EPSILON;
      let width = constant
        ? Math.max(Math.abs(median), ...marks.filter(Number.isFinite).map(Math.abs)) / 20 || 1
        : (high - low) / across;
      const near = marks.filter((mark) => Math.abs(mark - median) < (GRID / 2) * width);
      let edge: number;
      if (constant || step !== undefined) {
        const unit = constant ? width : (step ?? width);
        const multiple = Math.max(1, Math.round(width / unit));
        const mark = median + unit * Math.round(((near.at(-1) ?? median) - median) / unit);
        // With no mark to meet, the first bar starts at the least value, so that it is a whole one.
        edge = near.length === 0 && !constant ? sorted[0] - unit / 2 : mark + (mark < median ? unit : -unit) / 2;
        width = multiple * unit;
        this.discrete = multiple === 1;
      } else {
        // Values that come up to 0 and never cross it get an edge there, so that the first bar is a whole one.
        const edges = sorted[0] >= 0 && sorted[0] < width ? [0, ...near.slice(-1)] : near;
        const apart = edges.length === 2 ? Math.abs(edges[1] - edges[0]) : 0;
        if (apart > width) width = apart / Math.round(apart / width);
        // Rounding must not give values at 0, or the greatest one, a bin to themselves.
        edge = (edges[0] ?? low) - (edges === near ? 0 : width * 1e-9);
        if (near.length === 0) width *= 1 + 1e-6;
        this.discrete = false;
      }
      this.width = width;
      this.start = edge + width * (Math.round(((low + high) / 2 - edge) / width) - GRID / 2);
    }
  }

  add(value: number, kind: number, weight: number): void {
    const place = (value - this.start) / this.width;
    if (value < this.least) this.least = value;
    if (value > this.most) this.most = value;
    this.weights[(place >= 0 && place < GRID ? Math.floor(place) : GRID) * CLASSES + kind] += weight;
  }

  /** The bins that hold all but the thinnest tails. `counts` says which classes of outcome are marked. */
  finish(counts: (kind: number) => boolean): Bins {
    const total = sum(this.weights) || 1;
    const bins = Array.from({ length: GRID + 1 }, (_, k) => {
      const bin = { low: this.start + k * this.width, high: this.start + (k + 1) * this.width, share: 0, counted: 0 };
      for (let kind = 0; kind < CLASSES; kind++) {
        bin.share += this.weights[k * CLASSES + kind] / total;
        if (counts(kind)) bin.counted += this.weights[k * CLASSES + kind] / total;
      }
      return bin;
    });
    let first = 0;
    let last = GRID - 1;
    const reach = this.marks.map((mark) => (mark - this.start) / this.width);
    while (first < last) {
      // An end goes if it is empty, or negligible and well clear of the marks, or if there are too many bins.
      const spare = (k: number, clear: boolean): boolean => bins[k].share === 0 || (clear && bins[k].share < 1e-6);
      const dropFirst = spare(
        first,
        reach.every((mark) => Math.abs(mark - first) > 4),
      );
      const dropLast = spare(
        last,
        reach.every((mark) => Math.abs(mark - last) > 4),
      );
      if (!dropFirst && !dropLast && last - first < MOST_BINS) break;
      if (dropFirst || (!dropLast && bins[first].share < bins[last].share)) first++;
      else last--;
    }
    const kept = bins.splice(first, last + 1 - first);
    return {
      bins: this.discrete ? kept : kept.map((bin) => this.withinReach(bin)),
      discrete: this.discrete,
      outside: sum(bins.map(({ share }) => share)),
      countedOutside: sum(bins.map(({ counted }) => counted)),
    };
  }

  /** Trims a bin to the outcomes that there were, since the statistic may be unable to go further: an F below 0, say. */
  private withinReach(bin: Bins["bins"][number]): Bins["bins"][number] {
    const [low, high] = [bin.low, bin.high].map((edge) => Math.min(this.most, Math.max(this.least, edge)));
    return { ...bin, low, high };
  }
}

function addAll(histogram: Histogram, values: Float64Array, low: number, high: number): void {
  for (let i = 0; i < values.length; i++) histogram.add(values[i], values[i] >= low && values[i] <= high ? 1 : 0, 1);
}

/** The histogram of values that are all at hand. Those from `marks[0]` to `marks[1]` are marked. */
export function binValues(values: Float64Array, marks: readonly number[] = [], across?: number): Bins {
  const stride = Math.max(1, values.length / PILOT);
  const pilot = new Float64Array(Math.min(PILOT, values.length));
  for (let k = 0; k < pilot.length; k++) pilot[k] = values[Math.floor(k * stride)];
  const histogram = new Histogram(pilot, marks, across);
  addAll(histogram, values, marks[0] ?? Infinity, marks[1] ?? -Infinity);
  return histogram.finish((kind) => kind === 1);
}
