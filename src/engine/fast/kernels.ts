/** The WebAssembly built from assembly/kernels.ts, and the one memory that it has on each thread. */
import { platform } from "../../common/platform";
import type { Random } from "../random/generator";

interface Kernels {
  memory: { buffer: ArrayBuffer; grow(pages: number): number };
  stateAddress: () => number;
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
  sumRows: (matrix: number, rows: number, count: number, out: number) => void;
}

/** WebAssembly is in every platform, but only in the DOM's type declarations. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: Kernels };
};

let loaded: Kernels | undefined;

export function kernels(): Kernels {
  return (loaded ??= new WebAssembly.Instance(new WebAssembly.Module(platform().kernels())).exports);
}

let tenant: Workspace | undefined;

/** One sampler's plan of the memory. Samplers take turns, so each checks that its data are still there. */
export class Workspace {
  private end = kernels().freeAddress();

  /** The address of room for `count` doubles, on a cache line. */
  reserve(count: number): number {
    const address = Math.ceil(this.end / 64) * 64;
    this.end = address + 8 * count;
    return address;
  }

  /** Takes the memory for a block of work, and seeds the kernels if they are to draw. Returns true if the data must be loaded again. */
  enter(random?: Random): boolean {
    const lacking = this.end - kernels().memory.buffer.byteLength;
    if (lacking > 0) kernels().memory.grow(Math.ceil(lacking / 65536));
    const state = integersAt(kernels().stateAddress(), 32);
    for (let k = 0; random && k < state.length; k++) state[k] = random.word();
    return takeOver(this);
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
