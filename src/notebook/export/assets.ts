/** The styles, fonts and scripts that a page carries inside itself. */
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { PACKAGE_ROOT } from "../../node/root";

function read(...path: string[]): string {
  // A browser turns every line end into \n before it checks a script's hash.
  return readFileSync(join(...path), "utf8").replace(/\r\n?/g, "\n");
}

export function pageStyle(): string {
  return read(PACKAGE_ROOT, "assets", "page.css");
}

export function icon(): string {
  return `data:image/svg+xml;base64,${btoa(read(PACKAGE_ROOT, "kernel-spec", "logo-svg.svg"))}`;
}

/** KaTeX's stylesheet, with each font in the one format that every browser reads. */
export function mathsStyle(): string {
  const folder = dirname(require.resolve("katex"));
  return read(folder, "katex.min.css").replace(/src:url\(([^)]+\.woff2)\)[^;}]*/g, (_, font: string) => {
    return `src:url(data:font/woff2;base64,${readFileSync(join(folder, font), "base64")})`;
  });
}

/**
 * Vega, Vega-Lite, vega-embed and the code that calls them. The libraries are loaded as modules of one function and not
 * as globals, which leaves nothing on `window` for a chart's expressions to call or a notebook's ids to stand in for.
 */
export function chartScript(): string {
  const libraries = ["vega", "vega-lite", "vega-embed"].map((name) => {
    const code = read(dirname(require.resolve(name)), `${name}.min.js`).replace(/^\/\/# sourceMappingURL.*/m, "");
    return `load("${name}", function (module, exports, require) {\n${code}\n});`;
  });
  const licence = read(require.resolve("vega-lite/LICENSE"));
  const script = `/* Vega, Vega-Lite and vega-embed are under this licence:\n\n${licence}*/
(() => {
const modules = {};
const require = (name) => modules[name].exports;
const load = (name, body) => body((modules[name] = { exports: {} }), modules[name].exports, require);
${libraries.join("\n")}
${read(PACKAGE_ROOT, "assets", "charts.js")}})();`;
  return script.replace(/<(?=\/script|!--)/gi, "\\x3c");
}
