import type { Content } from "../wire";

export interface Entry {
  line: number;
  code: string;
  output: string | null;
}

/** History lasts as long as the kernel, so there is one session. */
const SESSION = 1;

function matching(entries: readonly Entry[], glob: string, unique: boolean): Entry[] {
  const source = glob.replace(/\*+|[^\w\s]/g, (mark) => (mark[0] === "*" ? ".*" : mark === "?" ? "." : `\\${mark}`));
  const pattern = new RegExp(`^${source}$`, "s");
  const found = entries.filter(({ code }) => pattern.test(code));
  const latest = new Map(found.map((entry) => [entry.code, entry]));
  return unique ? found.filter((entry) => latest.get(entry.code) === entry) : found;
}

function select(entries: readonly Entry[], request: Content): readonly Entry[] {
  const { hist_access_type: access, session, start, stop, n, pattern, unique } = request;
  if (access === "range") {
    if (session && session !== SESSION) return [];
    const [from, to] = [start, stop].map((line) => (typeof line === "number" ? line : 0));
    return entries.filter(({ line }) => line >= from && (to === 0 || line < to));
  }
  const found = access === "search" && typeof pattern === "string" ? matching(entries, pattern, !!unique) : entries;
  return typeof n === "number" ? found.slice(Math.max(0, found.length - n)) : found;
}

export function historyReply(entries: readonly Entry[], request: Content): Content {
  const history = select(entries, request).map(({ line, code, output }) => [
    SESSION,
    line,
    request.output ? [code, output] : code,
  ]);
  return { status: "ok", history };
}
