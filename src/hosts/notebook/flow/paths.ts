/** The paths that cells name, as keys to the files of a page. */

/** One spelling for each path, so that `./data\a.csv` finds `data/a.csv`. */
export function fileKey(path: string): string {
  const parts: string[] = [];
  for (const part of path.normalize().split(/[\\/]+/)) {
    if (part === ".." && ![undefined, "", ".."].includes(parts.at(-1))) parts.pop();
    else if (part !== ".") parts.push(part);
  }
  return parts.join("/");
}

export function baseName(path: string): string {
  return path.replace(/.*[\\/]/, "");
}

/** With its slash, or empty. */
export function folderOf(path: string): string {
  return path.slice(0, path.length - baseName(path).length);
}

export type FindFile = (path: string) => Uint8Array | undefined;

/** The file that `import "./course"` means in the file `from`, with its text. None for a package. */
export function findModule(id: string, from: string, find: FindFile): { path: string; text: string } | undefined {
  if (!/^\.\.?\//.test(id)) return undefined;
  const stem = fileKey(folderOf(from) + id);
  const endings = [".ts", ".js", "/index.ts", "/index.js"];
  const named = /\.([cm]?js|ts|json)$/.test(stem) ? [stem, stem.replace(/\.js$/, ".ts")] : [];
  const path = [...named, ...endings.map((ending) => stem + ending)].find(find);
  return path === undefined ? undefined : { path, text: new TextDecoder().decode(find(path)) };
}
