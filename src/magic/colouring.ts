/** The parts of a magic cell that have a colour. Its data have none. */
import { splitArguments } from "./arguments";
import { callOn, isMagicCell, linesOf } from "./cell";
import { standsAlone } from "./line-words";

export interface Span {
  kind: "magic" | "analysis" | "option" | "comment";
  from: number;
  to: number;
}

/** In order. Undefined for a cell of TypeScript, or of another kernel's magic. */
export function spansOf(code: string): Span[] | undefined {
  if (!isMagicCell(code) || !/^[ \t]*%%?resample(?!\S)/m.test(code)) return undefined;
  const spans: Span[] = [];
  for (const line of linesOf(code)) {
    const call = callOn(line, code);
    if (/^\s*(\/\/|#)/.test(line.text))
      spans.push({ kind: "comment", from: line.offset, to: line.offset + line.text.length });
    if (!call) continue;
    spans.push({ kind: "magic", from: line.offset + line.text.indexOf("%"), to: call.offset });
    const { phrases, options } = splitArguments(call.text);
    const [first] = phrases;
    const add = (kind: Span["kind"], { start, end }: { start: number; end: number }): unknown =>
      spans.push({ kind, from: call.offset + start, to: call.offset + end });
    if (first && !first.after && standsAlone(first.words)) add("analysis", first.words[0]);
    for (const { flag } of options) add("option", flag);
    if (call.body !== undefined) break;
  }
  return spans;
}
