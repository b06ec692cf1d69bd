/** Order statistics of all the differences between two sorted samples, without listing them. */
import { select } from "./order";

/** How many candidates a pivot is chosen from, and how many pivots may first be guessed. */
const PROBES = 63;
const GUESSES = 5;

/** The greatest double that is less. The step is just over half of the gap between doubles, and rounding does the rest. */
function justUnder(value: number): number {
  return value - (Math.abs(value) * (2 ** -53 + 2 ** -105) + Number.MIN_VALUE);
}

/** For each of `first`, writes how many of `second` less it are not above the pivot. Returns their total. */
function countUpTo(pivot: number, first: Float64Array, second: Float64Array, counts: Int32Array): number {
  let i = 0;
  let j = 0;
  let lastI = (first.length - 1) | 0;
  let lastJ = (second.length - 1) | 0;
  // Which sample moves on is a coin's toss, so it is left to arithmetic. Each step waits for the last, so it works from both ends at once.
  while (i < lastI && j <= lastJ) {
    const up = +(second[j] - first[i] <= pivot) | 0;
    const down = +(second[lastJ] - first[lastI] <= pivot) | 0;
    counts[i] = j;
    counts[lastI] = (lastJ + 1) | 0;
    j = (j + up) | 0;
    i = (i + (up ^ 1)) | 0;
    lastJ = (lastJ - (down ^ 1)) | 0;
    lastI = (lastI - down) | 0;
  }
  for (; i <= lastI; counts[i++] = j) while (j <= lastJ && second[j] - first[i] <= pivot) j++;
  let total = 0;
  for (i = 0; i < first.length; i++) total += counts[i];
  return total;
}

/**
 * Quickselect on a sorted matrix, after Monahan: each round costs one pass over both samples. Resamples are much alike, so its first
 * pivots are guessed from the last answer. They change only how long it takes.
 */
export class DifferenceSelector {
  // For each i, the candidates are those j from `from` up to `to`. There are `before` differences under them, and `after` with them.
  private from = new Int32Array(0);
  private to = new Int32Array(0);
  private counts = new Int32Array(0);
  private before = 0;
  private after = 0;
  private listed = new Float64Array(0);
  private last = NaN;
  private wasTied = false;
  /** How far apart neighbouring differences lay there. */
  private spacing = NaN;

  /** The difference `second[j] − first[i]` of a given rank from 0, or the mean of the two about a rank that ends in a half. */
  select(first: Float64Array, second: Float64Array, rank: number): number {
    const m = first.length;
    if (this.from.length < m) {
      [this.from, this.to, this.counts] = [0, 1, 2].map(() => new Int32Array(m));
      this.listed = new Float64Array(2 * m + 2 * PROBES);
    }
    this.from.fill(0);
    this.to.fill(second.length);
    this.before = 0;
    this.after = m * second.length;
    const wanted = Math.floor(rank);
    if (!this.wasTied) this.guess(first, second, wanted);
    const [found, next] = this.narrow(first, second, wanted);
    this.last = found;
    // Adding 0 makes −0 the same whichever way it was found.
    return (rank === wanted ? found : (found + (next ?? this.leastBeyond(first, second))) / 2) + 0;
  }

  private get isFew(): boolean {
    return this.after - this.before <= this.listed.length;
  }

  /** Keeps the candidates on the wanted side of the last count. */
  private keep(count: number, wanted: number): void {
    const { counts } = this;
    if (wanted < count && count < this.after) [this.to, this.counts, this.after] = [counts, this.to, count];
    else if (wanted >= count && count > this.before) [this.from, this.counts, this.before] = [counts, this.from, count];
  }

  /** Steps towards the wanted rank by the secant, and a little past it, to close in from both sides. */
  private guess(first: Float64Array, second: Float64Array, wanted: number): void {
    let pivot = this.last;
    for (let round = 0, earlier = NaN, counted = 0; round < GUESSES && !Number.isNaN(pivot) && !this.isFew; round++) {
      const count = countUpTo(pivot, first, second, this.counts);
      this.keep(count, wanted);
      if (round > 0 && count !== counted) this.spacing = (pivot - earlier) / (count - counted);
      else if (!(this.spacing > 0))
        this.spacing = (second[second.length - 1] - second[0]) / (2 * first.length * second.length);
      const short = wanted + 0.5 - count;
      const isNear = Math.abs(short) < this.listed.length / 2;
      earlier = pivot;
      counted = count;
      pivot += this.spacing * (isNear ? 1.2 * short + Math.sign(short) * (8 + 2 * Math.sqrt(Math.abs(short))) : short);
    }
  }

  /** The wanted difference, and the next if that is a candidate too. */
  private narrow(first: Float64Array, second: Float64Array, wanted: number): [number, number | undefined] {
    for (let round = 0; !this.isFew; round++) {
      const pivot = round === 0 && this.wasTied ? this.last : this.probe(first, second, wanted);
      const notAbove = countUpTo(pivot, first, second, this.counts);
      this.keep(notAbove, wanted);
      if (wanted >= notAbove) continue;
      const below = countUpTo(justUnder(pivot), first, second, this.counts);
      this.wasTied = notAbove - below > this.listed.length / 2;
      if (wanted >= below) return [pivot, wanted + 1 < notAbove ? pivot : undefined];
      this.keep(below, wanted);
    }
    const { from, to, listed } = this;
    const place = wanted - this.before;
    let length = 0;
    for (let i = 0; i < first.length; i++)
      for (let j = from[i]; j < to[i]; j++) listed[length++] = second[j] - first[i];
    const found = select(listed, place, length);
    let next = Infinity;
    for (let k = place + 1; k < length; k++) if (listed[k] < next) next = listed[k];
    this.wasTied = false;
    return [found, place + 1 < length ? next : undefined];
  }

  /** A candidate just past the wanted share of them, on the side that has more, so that most of that side is ruled out. */
  private probe(first: Float64Array, second: Float64Array, wanted: number): number {
    const { from, to, listed } = this;
    const candidates = this.after - this.before;
    const share = (wanted + 0.5 - this.before) / candidates;
    for (let k = 0, i = 0, passed = 0; k < PROBES; k++) {
      const place = Math.floor(((k + ((k * 0.618034) % 1)) * candidates) / PROBES);
      for (; place - passed >= to[i] - from[i]; i++) passed += to[i] - from[i];
      listed[k] = second[from[i] + place - passed] - first[i];
    }
    const margin = Math.sign(0.5 - share) * (0.5 + Math.sqrt(PROBES * share * (1 - share)) / 2);
    return select(listed, Math.max(0, Math.min(PROBES - 1, Math.floor(share * PROBES + margin))), PROBES);
  }

  private leastBeyond(first: Float64Array, second: Float64Array): number {
    const { to } = this;
    let least = Infinity;
    for (let i = 0; i < first.length; i++) if (to[i] < second.length) least = Math.min(least, second[to[i]] - first[i]);
    return least;
  }
}
