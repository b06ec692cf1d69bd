import MarkdownIt from "markdown-it";
import { highlight } from "./highlight";
import { escapeHtml, textOf } from "./markup";
import { Maths } from "./maths";
import { type Addresses, sanitize } from "./sanitize";

export interface Heading {
  level: number;
  id: string;
  text: string;
  /** The heading's words and formulas, without links. */
  html: string;
}

const parser = new MarkdownIt({ html: true, linkify: true, highlight });
// As in JupyterLab, a file name such as notes.md is not taken for a web address.
parser.linkify.set({ fuzzyLink: false });
// The sanitiser judges every address, and knows that SVG is safe in a picture.
parser.validateLink = () => true;

/** The id that JupyterLab gives a heading, so that links to it work in both places. */
function idFor(text: string, headings: readonly Heading[]): string {
  const base = text.replace(/\s/g, "-") || "section";
  let id = base;
  for (let n = 2; headings.some((heading) => heading.id === id); n++) id = `${base}-${n}`;
  return id;
}

/** Safe HTML for Markdown. If given a list of `headings`, it anchors its own and adds them to it. */
export function renderMarkdown(source: string, addresses: Addresses, headings?: Heading[]): string {
  const maths = new Maths(source);
  const html = sanitize(parser.render(maths.markdown), {
    link: (href) => addresses.link(maths.restore(href)),
    image: (src) => addresses.image(maths.restore(src)),
  });
  if (!headings) return maths.typeset(html);
  const anchored = html.replace(
    /<h([1-6])([^>]*)>([^]*?)<\/h\1>/g,
    (_, level: string, attributes: string, inner: string) => {
      const text = maths.restore(textOf(inner)).trim();
      const own = / id="([^"]*)"/.exec(attributes)?.[1];
      const id = own === undefined ? idFor(text, headings) : textOf(own);
      headings.push({
        level: Number(level),
        id,
        text,
        html: maths.typeset(inner.replace(/<(?!\/?(code|em|su[bp])>)[^>]*>/g, "")),
      });
      return `<h${level}${own === undefined ? ` id="${escapeHtml(id)}"` : ""}${attributes}>${inner}</h${level}>`;
    },
  );
  return maths.typeset(anchored);
}
