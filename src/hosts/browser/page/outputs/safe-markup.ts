/** HTML from a cell's own code or from an opened notebook may be anyone's, so none reaches the page unsanitised. */
import purify from "dompurify";
import MarkdownIt from "markdown-it";
import { element } from "../dom";

const markdown = new MarkdownIt({ html: true });

const TAGS =
  `a b blockquote br caption code dd del details div dl dt em h1 h2 h3 h4 h5 h6 hr i img li ol p pre progress s
  small span strong sub summary sup table tbody td tfoot th thead tr u ul`.split(/\s+/);
const ATTRIBUTES = "align alt colspan dir href max open rowspan scope src start style title value".split(" ");

purify.addHook("afterSanitizeAttributes", (node) => {
  if (!/^data:image\//.test(node.getAttribute("src") ?? "")) node.removeAttribute("src");
  // A style could fetch a picture, or lay the element over the rest of the page.
  if (/url\(|image-set|\\|position|transform/i.test(node.getAttribute("style") ?? "")) node.removeAttribute("style");
});

export function safeHtml(html: string): DocumentFragment {
  const rules = { ALLOWED_TAGS: TAGS, ALLOWED_ATTR: ATTRIBUTES, ALLOW_DATA_ATTR: false };
  return purify.sanitize(html, { ...rules, RETURN_DOM_FRAGMENT: true }) ?? new DocumentFragment();
}

export function safeMarkdown(text: string): DocumentFragment {
  return safeHtml(markdown.render(text));
}

export function markup(content: DocumentFragment): HTMLElement {
  return element("div", { className: "markup" }, content);
}
