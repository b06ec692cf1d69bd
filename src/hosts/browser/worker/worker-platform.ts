/** Gives the core the page's files and the bundled packages. There are no threads, since a page has no shared memory. */
import * as csv from "csv-parse/sync";
import * as fflate from "fflate";
import iconv from "iconv-lite";
import json5 from "json5";
import sax from "sax";
import kernels from "../../../../dist/engine/fast/kernels.wasm";
import { didYouMean, UsageError } from "../../../common/errors";
import { type Libraries, usePlatform } from "../../../common/platform";
import { fileKey } from "../../notebook/flow/paths";
import { findFile, type PageFiles, pathsOf } from "../page-files";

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

/** `saved` holds what cells have written on the way to this one. */
export function useFiles(files: PageFiles, saved: ReadonlyMap<string, Uint8Array>): void {
  const find = (path: string): Uint8Array | undefined => saved.get(fileKey(path)) ?? findFile(files, path);
  const read = (path: string): Uint8Array => {
    const bytes = find(path);
    if (bytes) return bytes;
    const hint = didYouMean(fileKey(path), pathsOf(files)) || ' Drop it on the page, or choose it with "Add file".';
    throw new UsageError(`There is no file ${path} in this page.${hint}`);
  };
  const list = (folder: string): string[] => {
    const start = fileKey(`${folder}/`);
    const inside = pathsOf(files).filter((path) => path.startsWith(start));
    return [...new Set(inside.map((path) => /^[^/]*\/?/.exec(path.slice(start.length))![0]))];
  };
  usePlatform({
    kernels: () => kernels,
    library: (name) => LIBRARIES[name]!,
    files: { read, list, size: (path) => find(path)?.length, isSame: (one, other) => fileKey(one) === fileKey(other) },
  });
}
