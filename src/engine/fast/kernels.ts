/** The WebAssembly built from assembly/kernels.ts, and the one memory that it has on each thread. */
import { platform } from "../../common/platform";
import { sum } from "../../math/moments";
import type { Random } from "../random/generator";

/** Returns a family's log likelihood, and writes each case's residual and variance. */
export type CasesKernel = (
  linear: number,
  y: number,
  weights: number,
  count: number,
  residuals: number,
  variances: number,
) => number;

interface Kernels {
  binomialCases: CasesKernel;
  poissonCases: CasesKernel;
  packCases: (rows: number, count: number, weights: number, y: number, keys: number, cases: number) => void;
  packEntries: (matrix: number, size: number, rows: number, count: number, entries: number) => number;
  partialLikelihood: (
    cases: number,
    count: number,
    entries: number,
    filled: number,
    pairs: number,
    slopes: number,
    hazards: number,
    totals: number,
  ) => number;
  keepWeighted: (order: number, count: number, weights: number, kept: number) => number;
  gatherRows: (matrix: number, size: number, rows: number, count: number, out: number, pitch: number) => void;
  addDots: (values: number, count: number, columns: number, pitch: number, wanted: number, out: number) => void;
  addWeighted: (columns: number, pitch: number, size: number, weights: number, count: number, out: number) => void;
  memory: { buffer: ArrayBuffer; grow(pages: number): number };
  restart: () => number;
  freeAddress: () => number;
  sumWithReplacement: (table: number, slots: number, used: number, draws: number) => number;
  sumWithoutReplacement: (values: number, size: number, draws: number) => number;
  shuffledProducts: (fixed: number, moved: number, pool: number, size: number) => number;
  tabulate: (values: number, words: number, table: number) => void;
  sumOfTossed: (table: number, words: number) => number;
  sumsOfTossed: (table: number, words: number, count: number, out: number) => void;
  sumWithRandomSigns: (values: number, size: number) => number;
  sumOfSubset: (table: number, values: number, size: number, wanted: number) => number;
  pearsonOfTables: (
    margins: number,
    height: number,
    width: number,
    total: number,
    expected: number,
    logFactorials: number,
    kept: number,
    count: number,
    out: number,
  ) => void;
  keptBytesPerCell: () => number;
  preload: (values: number, size: number) => number;
  forgetKept: (kept: number, cells: number) => void;
  sampleWithReplacement: (runs: number, count: number, picks: number) => void;
  sampleFromPool: (runs: number, count: number, pool: number, ordered: boolean, picks: number) => void;
  sampleByCoin: (size: number, wanted: number, spare: number, picks: number) => void;
  sampleBlocks: (
    first: number,
    size: number,
    starts: number,
    length: number,
    stationary: boolean,
    picks: number,
  ) => void;
  sampleSigns: (units: number, count: number, picks: number) => void;
  lookUp: (table: number, picks: number, count: number) => void;
  listRows: (picks: number, count: number, unitStarts: number, signed: number, rows: number) => number;
  countRows: (rows: number, count: number, positions: number, counts: number, size: number) => void;
  countOthers: (counts: number, size: number) => void;
  sumOfRanks: (counts: number, sorted: number, rank: number, wanted: number) => number;
  listSorted: (counts: number, sorted: number, size: number, out: number) => void;
  countPlaces: (rows: number, count: number, places: number, counts: number) => void;
  comparePlaces: (
    first: number,
    second: number,
    places: number,
    isPooled: boolean,
    m: number,
    n: number,
    wanted: number,
    out: number,
  ) => void;
  concordance: (
    order: number,
    ends: number,
    ties: number,
    ys: number,
    weights: number,
    tree: number,
    places: number,
    out: number,
  ) => void;
  listConditions: (rows: number, subjects: number, conditions: number, cells: number) => void;
  shuffleLevels: (
    cells: number,
    subjects: number,
    conditions: number,
    levels: number,
    stride: number,
    spare: number,
  ) => void;
  addByLabel: (tile: number, vectors: number, labels: number, count: number, out: number, stride: number) => void;
  labelRows: (rows: number, ends: number, groups: number, labels: number) => void;
  sumWithinGroups: (
    triangle: number,
    size: number,
    labels: number,
    draws: number,
    groups: number,
    cursors: number,
    out: number,
  ) => void;
  addCrossed: (one: number, other: number, rows: number, count: number, out: number) => void;
  sumRows: (
    tile: number,
    vectors: number,
    rows: number,
    ends: number,
    parts: number,
    skipped: number,
    out: number,
    stride: number,
  ) => void;
  sumDraws: (
    tile: number,
    vectors: number,
    rows: number,
    pitch: number,
    draws: number,
    ends: number,
    parts: number,
    skipped: number,
    out: number,
    stride: number,
  ) => void;
  addRows: (tile: number, vectors: number, rows: number, count: number, out: number) => void;
  addScaled: (to: number, factor: number, from: number, count: number) => void;
  addProducts: (to: number, one: number, other: number, count: number) => void;
  classify: (values: number, count: number, width: number, lows: number, highs: number, counts: number) => void;
  stepDown: (values: number, width: number, steps: number, twoSided: boolean, largest: number, missed: number) => void;
  deriveRow: (totals: number, sums: number, parts: number, skipped: number, stride: number) => void;
  multiply: (
    fixed: number,
    columns: number,
    moved: number,
    vectors: number,
    pitch: number,
    rows: number,
    count: number,
    out: number,
    stride: number,
    adds: boolean,
  ) => void;
  copyRows: (tile: number, vectors: number, rows: number, count: number, out: number) => void;
}

/** WebAssembly is in every platform, but only in the DOM's type declarations. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernels };
};

/** A thread has one instance, since each takes gigabytes of address space, which some machines ration. */
let loaded: Kernels | undefined;

export function kernels(): Kernels {
  return (loaded ??= new WebAssembly.Instance(new WebAssembly.Module(platform().kernels())).exports);
}

/**
 * Growing spoils every view of the memory, so whoever was there must load again. It also has V8 check every typed array for that
 * from then on, so the memory starts large enough for most jobs.
 */
function growTo(bytes: number): void {
  const { memory } = kernels();
  if (bytes <= memory.buffer.byteLength) return;
  memory.grow(Math.ceil((bytes - memory.buffer.byteLength) / 65536));
  tenant = undefined;
}

const onCacheLine = (address: number): number => 64 * Math.ceil(address / 64);

/** Arrays of these lengths past the sampler's own, good until the kernels are next used. An array's address is its `byteOffset`. */
export function borrowed(...lengths: number[]): Float64Array[] {
  const addresses = [onCacheLine(tenant?.end ?? kernels().freeAddress())];
  lengths.forEach((length, k) => addresses.push(onCacheLine(addresses[k] + 8 * length + 8)));
  growTo(addresses[lengths.length]);
  return lengths.map((length, k) => doublesAt(addresses[k], length));
}

/** The most bytes that any measure has said it will borrow. Pages that are never touched cost nothing. */
let promised = 0;

/** For a measure that borrows as it is evaluated, when the memory must not grow under the sampler. It says so as it is made. */
export function willBorrow(...lengths: number[]): void {
  promised = Math.max(promised, 64 + sum(lengths.map((length) => 8 * length + 72)));
}

/** A memory never shrinks, so a large one is let go after its run. No sampler that was made before may be used again. */
export function releaseKernels(): void {
  if (loaded && loaded.memory.buffer.byteLength > 2 ** 26) loaded = tenant = undefined;
}

let tenant: Workspace | undefined;

/** The most bytes that a thread gives to copies of the data, past which it measures them where they are. */
const MOST_ROOM = 2 ** 29;

/** One sampler's plan of the memory. Samplers take turns, so each checks that its data are still there. */
export class Workspace {
  end = kernels().freeAddress();
  private readonly loaders: (() => void)[] = [];

  /** The address of room for `count` doubles, on a cache line. */
  reserve(count: number): number {
    const address = onCacheLine(this.end);
    this.end = address + 8 * Math.ceil(count);
    return address;
  }

  hasRoomFor(count: number): boolean {
    return this.end + 8 * count <= MOST_ROOM;
  }

  /** `load` runs each time that this takes the memory over. A view that it makes is good until the next time. */
  onLoad(load: () => void): void {
    this.loaders.push(load);
  }

  /** The address of a copy of some integers, which are asked for only once they are needed. */
  holding(count: number, integers: () => ArrayLike<number>): number {
    const address = this.reserve(count / 2 + 16);
    this.onLoad(() => integersAt(address, count).set(integers()));
    return address;
  }

  /** Takes the memory for a block of work, and seeds the kernels. Returns true if the data had to be loaded again. */
  enter(random: Random): boolean {
    growTo(this.end + promised);
    const state = integersAt(kernels().restart(), 32);
    for (let k = 0; k < state.length; k++) state[k] = random.word();
    const changed = takeOver(this);
    if (changed) for (const load of this.loaders) load();
    return changed;
  }
}

function takeOver(workspace: Workspace): boolean {
  const changed = tenant !== workspace;
  tenant = workspace;
  return changed;
}

/** A view, good until the memory next grows. */
export function doublesAt(address: number, count: number): Float64Array {
  return new Float64Array(kernels().memory.buffer, address, count);
}

export function integersAt(address: number, count: number): Int32Array {
  return new Int32Array(kernels().memory.buffer, address, count);
}
