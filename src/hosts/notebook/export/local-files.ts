/** The files that a notebook names. It may come from a stranger, so it can reach only those in the exported folder. */
import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import { dirname, extname, isAbsolute, relative, resolve, sep } from "node:path";
import { unescape } from "node:querystring";

const PICTURES: Record<string, string> = {
  ".png": "image/png",
  ".jpg": "image/jpeg",
  ".jpeg": "image/jpeg",
  ".gif": "image/gif",
  ".webp": "image/webp",
  ".svg": "image/svg+xml",
};

export function isRelative(address: string): boolean {
  return !/^\s*([a-z][a-z\d+.-]*:|[/\\#?]|$)/i.test(address);
}

/** As `locateFile`, for the address in a link or a picture. */
export function locate(root: string, notebook: string, address: string): string | undefined {
  return isRelative(address) ? locateFile(root, notebook, unescape(address.replace(/[?#].*/, ""))) : undefined;
}

/** The path from `root`, with forward slashes, of a file that `notebook` names, if it is there and not hidden. */
export function locateFile(root: string, notebook: string, file: string): string | undefined {
  const path = resolve(root, dirname(notebook), file);
  if (!existsSync(path) || !statSync(path).isFile()) return undefined;
  const named = relative(root, path);
  const real = relative(realpathSync(root), realpathSync(path));
  const isInside = (from: string): boolean =>
    !isAbsolute(from) && !from.split(sep).some((part) => part.startsWith("."));
  return isInside(named) && isInside(real) ? named.split(sep).join("/") : undefined;
}

export function pictureUrl(path: string): string | undefined {
  const type = PICTURES[extname(path).toLowerCase()];
  return type && `data:${type};base64,${readFileSync(path, "base64")}`;
}
