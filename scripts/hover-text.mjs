// Gives the built library's functions and options their hover text, from the declarations that also give the magic's help.
import { readFileSync, writeFileSync } from "node:fs";
import { ANALYSES } from "../dist/analyses/registry.js";
import { READ_OPTIONS } from "../dist/read/index.js";

/** @typedef {Pick<import("../dist/options/option.js").Option, "summary" | "default" | "required">} Help */

/** @type {Help} */
const FORMULA = { summary: "Picks the columns and their roles, as in `y ~ group`." };

/** @param {string} text */
const comment = (text) => `/** ${text.replaceAll("*/", "* /")} */`;

/** The magic's `--block-length` is `blockLength` here.
 * @param {string} text */
const inLibrary = (text) =>
  text.replace(
    /--([a-z][a-z-]*)/g,
    (_, flag) => `\`${flag.replace(/-(.)/g, (/** @type {string} */ pair) => pair[1].toUpperCase())}\``,
  );

/** @param {string} type
 * @param {Record<string, Help>} options */
function fields(type, options) {
  const lines = Object.entries(options).map(([name, help]) => {
    const text = inLibrary(help.summary + (help.default ? ` Default: ${help.default}.` : ""));
    return `    ${comment(text)}\n    ${name}${help.required ? "" : "?"}: ${type}["${name}"];\n`;
  });
  return `{\n${lines.join("")}  }`;
}

/** @param {string} file
 * @param {RegExp} pattern
 * @param {(match: string, name: string) => string} replace */
function rewrite(file, pattern, replace) {
  const url = new URL(`../dist/${file}`, import.meta.url);
  const text = readFileSync(url, "utf8");
  if (text.search(pattern) < 0) throw new Error(`${file} has nothing that matches ${pattern}.`);
  writeFileSync(url, text.replace(pattern, replace));
}

const members = Object.entries(ANALYSES).map(
  ([name, { options }]) =>
    `  "${name}": ${fields(`Inputs<"${name}">`, { formula: FORMULA, ...options, ...READ_OPTIONS })};\n`,
);
rewrite(
  "hosts/library/types.d.ts",
  /^export type AllOptions = [^]*?^\};/m,
  () => `export interface AllOptions {\n${members.join("")}  load: ${fields("ReadInputs", READ_OPTIONS)};\n}`,
);

rewrite(
  "hosts/library/analysis-functions.d.ts",
  /^export declare const \w+: .*Function<"([\w-]+)">;/gm,
  (line, name) => {
    const { summary, data } = ANALYSES[/** @type {keyof typeof ANALYSES} */ (name)];
    return `${comment(inLibrary(`${summary} ${data.forms}`))}\n${line}`;
  },
);
