/** A word of the magic's line. */
export interface Token {
  /** As typed. */
  raw: string;
  /** Without its quotes. Backticks stay, since formulas and lists of names read them. */
  value: string;
  start: number;
  end: number;
  /** The quote or backtick that was opened and never closed. */
  unclosed?: string;
}

/** Word processors and slides curl the quotes of a pasted line. */
const CLOSING = new Map([...`"'\`“‘`].map((opening, index) => [opening, `"'\`”’`[index]]));

/**
 * Splits at spaces outside quotes and backticks. A backslash is an ordinary character, for the sake of Windows paths.
 * A quote opens only a word, or the value of `--option=`, so an apostrophe inside a word needs no care.
 */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < text.length; at += 1) {
    if (/\s/.test(text[at])) continue;
    const token: Token = { raw: "", value: "", start: at, end: at };
    while (at < text.length && !/\s/.test(text[at])) {
      const mark = text[at];
      const opens = CLOSING.has(mark) && (mark === "`" || at === token.start || /^--[\w-]+=$/.test(token.value));
      const close = opens ? text.indexOf(CLOSING.get(mark)!, at + 1) : at;
      if (close < 0) token.unclosed = mark;
      const end = close < 0 ? text.length : close + 1;
      token.value += opens && mark !== "`" ? text.slice(at + 1, close < 0 ? end : close) : text.slice(at, end);
      at = end;
    }
    tokens.push({ ...token, raw: text.slice(token.start, at), end: at });
  }
  return tokens;
}

/** Whether the first word stands apart from a formula: `power ~ group` is about a column named power. */
export function standsAlone([first, second]: readonly Token[]): boolean {
  return /^[\p{L}\d_-]+$/u.test(first?.raw ?? "") && !/^([~+*:/]|-$)/.test(second?.raw ?? "");
}
