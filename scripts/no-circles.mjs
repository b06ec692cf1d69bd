// An ESLint rule against circles of imports. Unlike eslint-plugin-import's no-cycle, it counts imports of types too.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import ts from "typescript";

/** The files of the project that `text` imports, with where it names each.
 * @param {string} file
 * @param {string} text */
function importsOf(file, text) {
  return ts.preProcessFile(text, true, true).importedFiles.flatMap(({ fileName, pos }) => {
    const base = resolve(dirname(file), fileName);
    const target = fileName.startsWith(".") && [`${base}.ts`, join(base, "index.ts")].find(existsSync);
    return target ? [{ target, pos }] : [];
  });
}

/** @type {Map<string, string[]>} */
const graph = new Map();

/** A chain of imports from one file to another, if there is one.
 * @param {string} from
 * @param {string} to
 * @param {Set<string>} seen
 * @returns {string[] | undefined} */
function chain(from, to, seen) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  const targets = graph.get(from) ?? importsOf(from, readFileSync(from, "utf8")).map(({ target }) => target);
  graph.set(from, targets);
  for (const target of targets) {
    const rest = chain(target, to, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

/** @type {import("eslint").Rule.RuleModule} */
export const noCircles = {
  create: ({ filename, cwd, sourceCode, report }) => ({
    Program() {
      for (const { target, pos } of importsOf(filename, sourceCode.text)) {
        const circle = chain(target, filename, new Set())?.map((file) => relative(cwd, file));
        if (circle)
          report({
            loc: sourceCode.getLocFromIndex(pos),
            message: `This import closes a circle: ${circle.join(" → ")}.`,
          });
      }
    },
  }),
};
