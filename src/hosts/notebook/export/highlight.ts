import hljs from "highlight.js/lib/common";
import { escapeHtml } from "./markup";

function mark(kind: string, html: string): string {
  return `<span class="hljs-${kind}">${html}</span>`;
}

/** A magic is not TypeScript: its first line is a command, and the rest is data. */
function highlightMagic(code: string): string {
  return escapeHtml(code)
    .replace(/^(\s*)(%%?resample)( +[a-z][a-z-]*(?!\S))?/, (_, space: string, magic: string, analysis?: string) => {
      return space + mark("keyword", magic) + (analysis ? mark("title", analysis) : "");
    })
    .replace(/(?<=\s)--[a-z][\w-]*/g, (option) => mark("attr", option));
}

export function highlight(code: string, language: string): string {
  if (/^\s*%%?resample\b/.test(code)) return highlightMagic(code);
  return hljs.getLanguage(language) ? hljs.highlight(code, { language, ignoreIllegals: true }).value : escapeHtml(code);
}
