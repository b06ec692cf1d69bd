import { existsSync, realpathSync } from "node:fs";
import { basename, delimiter, isAbsolute, join } from "node:path";

/** Folders of links that last only as long as one shell, one script or one project's packages. */
const PASSING = /[\\/](fnm_multishells|node_modules|xfs-[^\\/]*|yarn--[^\\/]*)[\\/]/;

/**
 * A path to this Node that an upgrade will keep. `process.execPath` has its links resolved, and so may name a folder that
 * holds one version, such as Homebrew's Cellar/node/24.1.0.
 */
export function lastingNodePath(real = process.execPath, searchPath = process.env.PATH ?? ""): string {
  const homebrew = real.replace(/\/Cellar\/([^/]+)\/[^/]+\//, "/opt/$1/");
  const onPath = searchPath
    .split(delimiter)
    .filter(isAbsolute)
    .map((folder) => join(folder, basename(real)));
  const links = [...onPath, homebrew].filter((path) => path !== real && !PASSING.test(path) && existsSync(path));
  return links.find((path) => realpathSync(path) === real) ?? real;
}
