import { baseName, fileKey } from "../notebook/flow/paths";

/** Both by `fileKey`. A file of the reader's own hides any that came with the page. */
export interface PageFiles {
  embedded: ReadonlyMap<string, Uint8Array>;
  own: ReadonlyMap<string, Uint8Array>;
}

export function pathsOf({ embedded, own }: PageFiles): string[] {
  return [...new Set([...embedded.keys(), ...own.keys()])];
}

/** The one among `paths` that has this file's name, in whatever folder. */
export function namesake(paths: Iterable<string>, path: string): string | undefined {
  const found = [...paths].filter((other) => baseName(other) === baseName(fileKey(path)));
  return found.length === 1 ? found[0] : undefined;
}

export function givenFile({ embedded, own }: PageFiles, path: string): Uint8Array | undefined {
  return own.get(fileKey(path)) ?? embedded.get(fileKey(path));
}

/** A browser does not tell the folder of a dropped file, so that one is also found by its name alone. */
export function findFile(files: PageFiles, path: string): Uint8Array | undefined {
  return givenFile(files, path) ?? files.own.get(namesake(files.own.keys(), path) ?? "");
}
