/** Writes a notebook as one self-contained page, or a folder of them as a site. */
import { mkdirSync, writeFileSync } from "node:fs";
import { basename, dirname, join, posix, resolve } from "node:path";
import { UsageError } from "../../../common/errors";
import { isSameFile } from "../../node/disk";
import { attempt, findNotebooks, writeAtomically } from "../notebook-files";
import { readBytes, readNotebook } from "../read-notebook";
import { liveBody } from "./live";
import { isRelative, locate, pictureUrl } from "./local-files";
import { escapeHtml } from "./markup";
import { type Link, renderPage } from "./page";
import { type Body, type CellStyle, renderCells } from "./render-cells";

export interface ExportOptions {
  hideCode?: boolean;
  live?: boolean;
  /** Told of whatever a page has to leave out, and of what a live one takes along. */
  warn: (message: string) => void;
}

interface Page {
  /** Its path within the site. */
  name: string;
  title: string;
  body: Body;
}

/** Files that a site takes along when a page links to them. No browser runs a script in these. */
const DOWNLOADS = /\.(csv|tsv|txt|vals|jsonl?|xlsx|ods|z?sav|dta|parquet|md|pdf|png|jpe?g|gif|webp)$/i;
const HOME = "index.html";

export function pageName(notebook: string): string {
  return `${notebook.replace(/\.ipynb$/i, "")}.html`;
}

function hrefBetween(from: string, to: string): string {
  return posix
    .relative(posix.dirname(`/${from}`), `/${to}`)
    .split("/")
    .map(encodeURIComponent)
    .join("/");
}

/** A site's front page that is all prose has nothing to run, and is never live. */
function draft(
  root: string,
  name: string,
  link: (href: string) => string,
  options: ExportOptions,
  isHome = false,
): Page {
  const path = join(root, name);
  const notebook = readNotebook(path);
  const image = (src: string): string | undefined => {
    const file = locate(root, name, src);
    const url = file && attempt("read", join(root, file), () => pictureUrl(join(root, file)));
    if (!url)
      options.warn(
        `${path}: the picture ${JSON.stringify(src)} is left out. Copy it into ${resolve(root)}, or attach it.`,
      );
    return url;
  };
  const cells = notebook.cells.filter((cell) => cell.cell_type === "code").filter(({ source }) => source.trim());
  if (cells.length > 0 && cells.every((cell) => cell.execution_count === null && cell.outputs.length === 0)) {
    options.warn(`${path} has not been run, so its page has no results. "resample run" executes it.`);
  }
  const render = (style: CellStyle): Body => renderCells(notebook, { link, image }, style);
  const isLive = options.live && (cells.length > 0 || !isHome);
  const body = isLive ? liveBody(notebook, { root, name, say: options.warn }, render) : render(options);
  const { title } = notebook.metadata;
  const heading = body.headings[0]?.text || basename(name).replace(/\.ipynb$/i, "");
  return { name: pageName(name), title: typeof title === "string" && title ? title : heading, body };
}

export function exportNotebook(path: string, output: string, options: ExportOptions): void {
  if (isSameFile(path, output) || /\.(ipynb|pdf|md|tex|docx)$/i.test(output)) {
    throw new UsageError(
      `The export is a web page, so it cannot be ${output}. Give --output a name that ends in .html.`,
    );
  }
  const { title, body } = draft(dirname(path), basename(path), (href) => href, options);
  writeAtomically(output, renderPage(title, body));
}

/** The first page of a site whose folder has no index.ipynb. */
function listing(title: string, pages: Page[]): Page {
  const items = pages.map((page) => `<li><a href="${hrefBetween(HOME, page.name)}">${escapeHtml(page.title)}</a></li>`);
  const html = `<section class="prose"><h1>${escapeHtml(title)}</h1><ul>${items.join("\n")}</ul></section>`;
  return { name: HOME, title, body: { html, headings: [] } };
}

/** Gives the number of pages. Nothing is written unless every notebook can be read. */
export function exportSite(root: string, output: string, options: ExportOptions): number {
  const names = findNotebooks(root);
  if (names.length === 0) throw new UsageError(`There is no notebook in ${root}.`);
  if (/\.html?$/i.test(output)) throw new UsageError(`${root} is a folder and becomes a site. Give --output a folder.`);
  const downloads = new Set<string>();
  const linkIn = (name: string) => (href: string) => {
    if (!isRelative(href)) return href;
    const file = locate(root, name, href) ?? "";
    if (names.includes(file)) return hrefBetween(name, pageName(file)) + href.replace(/^[^#]*/, "");
    if (DOWNLOADS.test(file)) downloads.add(file);
    else options.warn(`${join(root, name)}: the link ${JSON.stringify(href)} leads to nothing in the site.`);
    return href;
  };
  const drafts = names.map((name) => draft(root, name, linkIn(name), options, pageName(name) === HOME));
  const chapters = drafts.filter(({ name }) => name !== HOME);
  const home = drafts.find(({ name }) => name === HOME) ?? listing(basename(resolve(root)), chapters);
  const pages = [home, ...chapters];
  pages.forEach((page, i) => {
    const to = (other?: Page): Link | undefined =>
      other && { href: hrefBetween(page.name, other.name), title: other.title };
    const navigation = { home: i > 0 ? to(home) : undefined, previous: to(pages[i - 1]), next: to(pages[i + 1]) };
    writeAtomically(join(output, page.name), renderPage(page.title, page.body, navigation));
  });
  for (const file of downloads) {
    const from = join(root, file);
    const to = join(output, file);
    if (isSameFile(from, to)) continue;
    attempt("write", to, () => {
      mkdirSync(dirname(to), { recursive: true });
      writeFileSync(to, readBytes(from));
    });
  }
  return pages.length;
}
