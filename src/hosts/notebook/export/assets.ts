/** The styles, fonts and scripts that a page carries inside itself. */
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { PACKAGE_ROOT } from "../../node/root";

function read(...path: string[]): string {
  // A browser turns every line end into \n before it checks a script's hash.
  return readFileSync(join(...path), "utf8").replace(/\r\n?/g, "\n");
}

export function style(name: "page" | "live"): string {
  return read(PACKAGE_ROOT, "assets", `${name}.css`);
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

export function workerScript(): string {
  return read(PACKAGE_ROOT, "dist", "hosts", "browser", "worker.js");
}

/** A page's bundle with the Vega that it requires, safe to put inside a <script>. */
export function script(name: "plain" | "live"): string {
  const vega = read(PACKAGE_ROOT, "dist", "hosts", "node", "vega.js");
  const page = read(PACKAGE_ROOT, "dist", "hosts", "browser", `${name}.js`);
  const packages = `((module) => {\n${vega}\nreturn module.exports; })({})`;
  const whole = `((packages) => { const require = (name) => packages[name];\n${page}\n})(${packages});`;
  return whole.replace(/<(?=\/script|!--)/gi, "\\x3c");
}
