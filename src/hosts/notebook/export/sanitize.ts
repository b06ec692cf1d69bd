/** Keeps the part of a notebook's HTML that can neither run nor fetch anything, nor reach outside its own cell. */
import sanitizeHtml from "sanitize-html";
import { imageIn } from "./markup";

/** How a page deals with the addresses in its notebook. */
export interface Addresses {
  link(href: string): string;
  /** A data URL, or undefined for a picture that cannot be put in the page. */
  image(src: string): string | undefined;
}

const TAGS =
  `a abbr b bdi blockquote br caption center cite code col colgroup dd del details dfn div dl dt em figcaption
  figure h1 h2 h3 h4 h5 h6 hr i img ins kbd li mark ol p pre q s samp small span strike strong sub summary sup table tbody
  td tfoot th thead tr tt u ul var wbr`.split(/\s+/);

const SIDES = ["", "-top", "-right", "-bottom", "-left"];
const STYLES = [
  ...`color background background-color opacity font-family font-size font-style font-weight font-variant-numeric
    line-height text-align text-decoration vertical-align white-space overflow-wrap overflow overflow-x display flex-wrap
    gap width min-width max-width height border-collapse border-radius caption-side table-layout list-style`.split(
    /\s+/,
  ),
  ...["margin", "padding", "border"].flatMap((property) => SIDES.map((side) => property + side)),
];
/** Words, lengths and colours. With no other function and no escape, a value cannot name a URL. */
const STYLE_VALUE = /^(?:[\w\s#%.,'"/+-]|(?<![\w-])(?:rgba?|hsla?|var)\(|\))*$/i;

/** Makes each drawing a picture, since the sanitiser would drop its shapes and spill its labels into the text. */
function svgToImages(html: string): string {
  let kept = "";
  let from = 0;
  let start = 0;
  let depth = 0;
  for (const { 0: tag, index } of html.matchAll(/<svg\b|<\/svg\s*>/gi)) {
    if (tag[1] !== "/" && depth++ === 0) start = index;
    if (tag[1] === "/" && depth > 0 && --depth === 0) {
      const { url } = imageIn({ "image/svg+xml": html.slice(start, index + tag.length) })!;
      kept += `${html.slice(from, start)}<img alt="A drawing" src="${url}">`;
      from = index + tag.length;
    }
  }
  return kept + html.slice(from);
}

export function sanitize(html: string, addresses: Addresses): string {
  return sanitizeHtml(svgToImages(html), {
    allowedTags: TAGS,
    nonTextTags: ["script", "style", "textarea", "option", "noscript", "title", "template", "xmp"],
    allowedAttributes: {
      "*": ["id", "title", "style", "align", "dir", "lang"],
      a: ["href", "name"],
      img: ["src", "alt", "width", "height"],
      td: ["colspan", "rowspan"],
      th: ["colspan", "rowspan", "scope"],
      ol: ["start"],
      details: ["open"],
    },
    allowedClasses: { span: ["hljs-*", "missing"], a: ["missing"], div: ["alert", "alert-*"] },
    allowedStyles: { "*": Object.fromEntries(STYLES.map((property) => [property, [STYLE_VALUE]])) },
    allowedSchemes: ["http", "https", "mailto"],
    allowedSchemesByTag: { img: ["data"] },
    allowProtocolRelative: false,
    transformTags: {
      a: (tagName, attribs) => ({
        tagName,
        attribs: attribs.href === undefined ? attribs : { ...attribs, href: addresses.link(attribs.href) },
      }),
      img: (tagName, attribs): sanitizeHtml.Tag => {
        const { src = "", alt } = attribs;
        const url = /^data:image\//i.test(src) ? src : addresses.image(src);
        if (url !== undefined) return { tagName, attribs: { ...attribs, src: url } };
        const text = `Picture: ${alt || src}`;
        if (/^https?:/i.test(src)) return { tagName: "a", attribs: { class: "missing", href: src }, text };
        return { tagName: "span", attribs: { class: "missing", title: src }, text };
      },
    },
  });
}
