/**
 * TeX is lifted out of Markdown before that is parsed, as JupyterLab does, so that its underscores, bars and backslashes
 * survive. It is put back, typeset, after the sanitiser, which would not let KaTeX's markup through.
 */
import katex from "katex";
import { escapeHtml } from "./markup";

const IN_PARAGRAPH = String.raw`(?!\n[ \t\r]*\n)`;
const PIECES = new RegExp(
  [
    // Code and an escaped dollar are matched only to be passed over.
    String.raw`^[ \t>]*(?<fence>\x60{3,}|~{3,})[^\x60\n]*\n[^]*?(?:^[ \t>]*\k<fence>|(?![^]))`,
    String.raw`(?<!\x60)(?<ticks>\x60+)(?!\x60)(?:${IN_PARAGRAPH}[^])+?(?<!\x60)\k<ticks>(?!\x60)`,
    String.raw`(?<dollar>\\{1,2}\$)`,
    String.raw`\$\$(?<display>(?:${IN_PARAGRAPH}[^])+?)\$\$`,
    String.raw`\\\\\[(?<bracketed>(?:${IN_PARAGRAPH}[^])+?)\\\\\]`,
    String.raw`(?<environment>\\begin\{(?<name>[a-z]+\*?)\}[^]+?\\end\{\k<name>\})`,
    // A dollar is a price if it has a digit after it, and the next dollar has a space before it or a digit after it.
    String.raw`\$(?!\d[^$]*\s\$)(?<inline>(?:\\[^]|${IN_PARAGRAPH}[^$\\\x60])+?)\$(?!\d)`,
    String.raw`\\\\\((?<parenthesised>(?:${IN_PARAGRAPH}[^])+?)\\\\\)`,
  ].join("|"),
  "gm",
);

interface Formula {
  source: string;
  tex: string;
  displayMode: boolean;
}

export class Maths {
  /** The Markdown, with a plain word in place of each formula. */
  readonly markdown: string;
  private readonly formulas: Formula[] = [];
  private readonly word: RegExp;

  constructor(source: string) {
    let stem = "formula";
    while (source.includes(stem)) stem += "q";
    this.word = new RegExp(`${stem}(\\d+)z`, "g");
    this.markdown = source.replace(PIECES, (piece, ...rest) => {
      const groups = rest.at(-1) as Record<string, string | undefined>;
      if (groups.dollar) return "\\$";
      const block = groups.display ?? groups.bracketed ?? groups.environment;
      const tex = (block ?? groups.inline ?? groups.parenthesised)?.replace(/\n[ \t]*> ?/g, "\n");
      if (tex === undefined) return piece;
      return `${stem}${this.formulas.push({ source: piece, tex, displayMode: block !== undefined }) - 1}z`;
    });
  }

  private replace(text: string, form: (formula: Formula) => string): string {
    return text.replace(this.word, (word, index: number) => (this.formulas[index] ? form(this.formulas[index]) : word));
  }

  /** `text` with its formulas as they were written. */
  restore(text: string): string {
    return this.replace(text, ({ source }) => source);
  }

  /** Typesets the formulas in sanitised HTML. Those that turn out to be in code or in a tag were not formulas. */
  typeset(html: string): string {
    return html.replace(/<code\b[^]*?<\/code>|<[^>]*>|([^<]+)/g, (piece, text?: string) =>
      this.replace(piece, ({ source, tex, displayMode }) => {
        if (text === undefined) return escapeHtml(source);
        try {
          return katex.renderToString(tex, { displayMode, strict: false, trust: false, maxSize: 50 });
        } catch (error) {
          return `<code class="missing" title="${escapeHtml((error as Error).message)}">${escapeHtml(source)}</code>`;
        }
      }),
    );
  }
}
