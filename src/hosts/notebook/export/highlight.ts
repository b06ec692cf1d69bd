import hljs from "highlight.js/lib/common";
import { type Span, spansOf } from "../../../magic/colouring";
import { escapeHtml } from "./markup";

const CLASSES: Record<Span["kind"], string> = {
  magic: "keyword",
  analysis: "title",
  option: "attr",
  comment: "comment",
};

function highlightMagic(code: string, spans: Span[]): string {
  const pieces = spans.map(({ kind, from, to }, i) => {
    const before = escapeHtml(code.slice(spans[i - 1]?.to, from));
    return `${before}<span class="hljs-${CLASSES[kind]}">${escapeHtml(code.slice(from, to))}</span>`;
  });
  return pieces.join("") + escapeHtml(code.slice(spans.at(-1)!.to));
}

export function highlight(code: string, language: string): string {
  const spans = spansOf(code);
  if (spans) return highlightMagic(code, spans);
  return hljs.getLanguage(language) ? hljs.highlight(code, { language, ignoreIllegals: true }).value : escapeHtml(code);
}
