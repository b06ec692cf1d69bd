import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./setup.mjs";

/** A comment with the licence of each package that these files belong to.
 * @param {string[]} files */
export function licencesOf(files) {
  /** @type {Map<string, string[]>} */
  const holders = new Map();
  for (const folder of new Set(
    files.flatMap((file) => /^(?!\().*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
  )) {
    const { name, license } = JSON.parse(readFileSync(join(ROOT, folder, "package.json"), "utf8"));
    const file = readdirSync(join(ROOT, folder)).find((entry) => /^licen[cs]e/i.test(entry));
    const text = file ? readFileSync(join(ROOT, folder, file), "utf8").trim() : `Licence: ${license}`;
    holders.set(text, [...(holders.get(text) ?? []), name]);
  }
  const notices = [...holders].map(([text, names]) => `${names.join(", ")}:\n\n${text}`);
  return `/*\n${notices.join("\n\n\n").replaceAll("*/", "* /")}\n*/\n`;
}
