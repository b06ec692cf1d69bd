import { createHash } from "node:crypto";
import { icon, mathsStyle, script, style } from "./assets";
import type { Heading } from "./markdown";
import { escapeHtml } from "./markup";
import type { Body } from "./render-cells";

export interface Link {
  href: string;
  title: string;
}

/** A page's neighbours in a site. */
export interface Navigation {
  home?: Link;
  previous?: Link;
  next?: Link;
}

function anchor({ href, title }: Link, label = "", rel = ""): string {
  const lead = label && `<small>${label}</small>`;
  return `<a href="${escapeHtml(href)}"${rel && ` rel="${rel}"`}>${lead}${escapeHtml(title)}</a>`;
}

/** The top two levels of headings, leaving out one that is the title of the whole page. */
function contents(headings: Heading[]): string {
  const hasTitle = headings.slice(1).every(({ level }) => level > headings[0].level);
  const sections = headings.slice(hasTitle ? 1 : 0);
  const top = Math.min(...sections.map(({ level }) => level));
  const items = sections
    .filter(({ level }) => level <= top + 1)
    .map(({ level, id, html }) => {
      return `<li${level > top ? ' class="inner"' : ""}><a href="#${encodeURIComponent(id)}">${html}</a></li>`;
    });
  if (items.length === 0) return "";
  // No style can open a <details>, so the margin has its own copy of the list that folds away on a narrow screen.
  const list = `<ul>${items.join("")}</ul>`;
  return `<nav class="contents" aria-label="Contents">
<details><summary>Contents</summary>${list}</details>
<div><p>Contents</p>${list}</div>
</nav>`;
}

/** The second line of defence: whatever got past the sanitiser, the browser runs only our script and fetches nothing. */
function policy(code: string, isLive: boolean): string {
  const own = code ? `'sha256-${createHash("sha256").update(code).digest("base64")}'` : "'none'";
  const scripts = isLive ? `${own} blob: 'wasm-unsafe-eval'; worker-src blob:` : own;
  const inline = "style-src 'unsafe-inline'; img-src data:; font-src data:";
  return `default-src 'none'; script-src ${scripts}; ${inline}; base-uri 'none'; form-action 'none'`;
}

/** Links to the neighbours, but not to one that the notebook's own last line leads to. */
function footer({ html }: Body, { previous, next }: Navigation): string {
  const lastLine = /<p>(?:(?!<p>)[^])*<\/p>\s*<\/section>$/.exec(html.slice(html.lastIndexOf("<section ")))?.[0] ?? "";
  const turn = (link: Link | undefined, label: string, rel: string): string =>
    link && !lastLine.includes(`href="${escapeHtml(link.href)}"`) ? anchor(link, label, rel) : "";
  const turns = turn(previous, "Previous", "prev") + turn(next, "Next", "next");
  return turns && `<footer>${turns}</footer>`;
}

export function renderPage(title: string, body: Body, navigation: Navigation = {}): string {
  const { home } = navigation;
  const isLive = body.pageData !== undefined;
  const code = isLive ? script("live") : body.html.includes('<figure class="chart">') ? script("plain") : "";
  const lines = [
    "<!doctype html>",
    "<html>",
    "<head>",
    '<meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${policy(code, isLive)}">`,
    '<meta http-equiv="x-dns-prefetch-control" content="off">',
    '<meta name="referrer" content="no-referrer">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${escapeHtml(title)}</title>`,
    `<link rel="icon" href="${icon()}">`,
    body.html.includes('<span class="katex') && `<style>${mathsStyle()}</style>`,
    `<style>${style("page")}${isLive ? style("live") : ""}</style>`,
    "</head>",
    "<body>",
    home && `<header>${anchor(home)}</header>`,
    contents(body.headings),
    `<main>\n${body.html}\n</main>`,
    footer(body, navigation),
    isLive && `<script type="application/gzip" data-page>${body.pageData}</script>`,
    code && `<script>${code}</script>`,
    "</body>",
    "</html>\n",
  ];
  return lines.filter(Boolean).join("\n");
}
