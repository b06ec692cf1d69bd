/** All that the core needs from where it runs. A host provides it, before anything else is called. */
import type * as Csv from "csv-parse/sync";
import type * as Fflate from "fflate";
import type * as Parquet from "hyparquet" with { "resolution-mode": "import" };
import type * as ParquetPages from "hyparquet/src/column.js" with { "resolution-mode": "import" };
import type * as ParquetValues from "hyparquet/src/convert.js" with { "resolution-mode": "import" };
import type * as Iconv from "iconv-lite";
import type * as Json5 from "json5";
import type * as Sax from "sax";
import type * as Vega from "vega" with { "resolution-mode": "import" };
import type * as VegaLite from "vega-lite";

/** Those that are loaded only when a job first needs them, which keeps the kernel's start quick. */
export interface Libraries {
  "csv-parse/sync": typeof Csv;
  fflate: typeof Fflate;
  hyparquet: Pick<typeof Parquet, "parquetMetadata" | "parquetSchema"> &
    Pick<typeof ParquetPages, "parquetHeader" | "readPage"> &
    Pick<typeof ParquetValues, "convert" | "DEFAULT_PARSERS"> & { compressors: Parquet.Compressors };
  "iconv-lite": typeof Iconv;
  json5: typeof Json5;
  sax: typeof Sax;
  vega: typeof Vega;
  "vega-lite": typeof VegaLite;
}

export interface Files {
  /** Throws a UsageError if the file cannot be read. */
  read(path: string): Uint8Array;
  /** In bytes. Undefined if there is no such file. */
  size(path: string): number | undefined;
  /** The names in a folder, with a slash after those that are folders. None if it cannot be listed. */
  list(folder: string): string[];
  /** Whether two paths lead to one file, through links or a file system that ignores case. */
  isSame(one: string, other: string): boolean;
}

/** Another thread, which hands each message to the engine's `help`. */
export interface Thread {
  postMessage(message: unknown): void;
}

export interface Platform {
  /** The WebAssembly built from assembly/kernels.ts. */
  kernels(): Uint8Array;
  library<Name extends keyof Libraries>(name: Name): Libraries[Name];
  files: Files;
  /** Absent where threads cannot share memory. */
  threads?: { cores: number; start(onExit: () => void): Thread };
}

let current: Platform | undefined;

export function usePlatform(next: Platform): void {
  current = next;
}

/** For a host that has less to give than the others, and must not take their place. */
export function useUnlessProvided(fallback: Platform): void {
  current ??= fallback;
}

export function platform(): Platform {
  if (!current)
    throw new Error("The core has no platform. Import hosts/node/node-platform first, or call usePlatform.");
  return current;
}

export function loadLibrary<Name extends keyof Libraries>(name: Name): Libraries[Name] {
  return platform().library(name);
}
