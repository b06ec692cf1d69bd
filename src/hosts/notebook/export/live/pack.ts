/** A variable as JSON, with all that `--data` can tell apart. Every array in the packed form starts with its kind. */

/** The arguments of the library's `load`, which stand for the data set that it gave. */
export type Loading = [path: string, options: Record<string, unknown>];

type Packed = [kind: string, content?: unknown];

/** The data reader looks no deeper, and a value may hold itself. */
const DEEPEST = 8;

export function pack(value: unknown, loadingOf: (value: object) => Loading | undefined, depth = 0): unknown {
  const inner = (item: unknown): unknown => pack(item, loadingOf, depth + 1);
  if (Object.is(value, -0)) return ["number", "-0"];
  if (typeof value === "number") return Number.isFinite(value) ? value : ["number", String(value)];
  if (typeof value === "bigint") return ["bigint", String(value)];
  if (value === null || typeof value === "string" || typeof value === "boolean") return value;
  if (typeof value !== "object") return [typeof value];
  const loading = loadingOf(value);
  if (loading) return ["loaded", loading];
  if (depth > DEEPEST) return ["record", []];
  if (Array.isArray(value)) return ["array", Array.from(value, inner)];
  if (ArrayBuffer.isView(value) && "length" in value) return ["typed", Array.from(value as Float64Array, inner)];
  if (value instanceof Date) return ["date", inner(value.getTime())];
  if (value instanceof Set) return ["set", [...value].map(inner)];
  if (value instanceof Promise) return ["promise"];
  const entries: [unknown, unknown][] =
    value instanceof Map ? [...(value as Map<unknown, unknown>)] : Object.entries(value);
  return [value instanceof Map ? "map" : "record", entries.map(([key, item]) => [String(key), inner(item)])];
}

export function unpack(packed: unknown, load: (...loading: Loading) => unknown): unknown {
  if (!Array.isArray(packed)) return packed;
  const [kind, content] = packed as Packed;
  const items = (): unknown[] => (content as unknown[]).map((item) => unpack(item, load));
  const entries = (): [string, unknown][] =>
    (content as [string, unknown][]).map(([key, item]) => [key, unpack(item, load)]);
  const makers: Record<string, () => unknown> = {
    number: () => Number(content),
    bigint: () => BigInt(content as string),
    loaded: () => load(...(content as Loading)),
    array: items,
    typed: () => (items().some((item) => typeof item === "bigint") ? items() : Float64Array.from(items() as number[])),
    date: () => new Date(unpack(content, load) as number),
    set: () => new Set(items()),
    map: () => new Map(entries()),
    record: () => Object.fromEntries(entries()),
    promise: () => Promise.resolve(),
    function: () => () => {},
    symbol: () => Symbol(),
    undefined: () => undefined,
  };
  return makers[kind]();
}
