/** Gives the core the page's files and the bundled packages. There are no threads, since a page has no shared memory. */
import * as csv from "csv-parse/sync";
import * as fflate from "fflate";
import iconv from "iconv-lite";
import json5 from "json5";
import sax from "sax";
import kernels from "../../../../dist/engine/fast/kernels.wasm";
import { didYouMean, UsageError } from "../../../common/errors";
import { type Libraries, usePlatform } from "../../../common/platform";
import { fileKey } from "../../notebook/export/live/page-data";
import type { Request } from "../messages";

/** Charts are drawn by the page. */
const LIBRARIES: Partial<Libraries> = {
  "csv-parse/sync": csv,
  fflate,
  "iconv-lite": iconv,
  json5,
  sax,
  get hyparquet() {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- the bundle then sets up its decompressors only at first use
    return require("./hyparquet") as Libraries["hyparquet"];
  },
};

export function useFiles({ files, added }: Request): void {
  const find = (path: string): Uint8Array | undefined => {
    // A file that the reader adds comes without its folder.
    const name = fileKey(path).replace(/.*\//, "");
    return files.get(fileKey(path)) ?? (added.has(name) ? files.get(name) : undefined);
  };
  const read = (path: string): Uint8Array => {
    const bytes = find(path);
    if (bytes) return bytes;
    const hint = didYouMean(fileKey(path), [...files.keys()]) || ' Drop it on the page, or choose it with "Add file".';
    throw new UsageError(`There is no file ${path} in this page.${hint}`);
  };
  usePlatform({
    kernels: () => kernels,
    library: (name) => LIBRARIES[name]!,
    files: {
      read,
      size: (path) => find(path)?.length,
      list: () => [],
      isSame: (one, other) => fileKey(one) === fileKey(other),
    },
  });
}
