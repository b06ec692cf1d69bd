/** Declarations of what the running Node offers beyond TypeScript 5.0 and the types of Node 20, and of `prompt`. */
import { readFileSync } from "node:fs";
import { createRequire, isBuiltin } from "node:module";

const load = createRequire(__filename);

const arrays = (members: string): string =>
  ["Array<T>", "ReadonlyArray<T>"].map((type) => `interface ${type} { ${members} }`).join("\n");

const TYPED_ARRAYS = "Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float32 Float64".split(" ");

const copying = (item: string, self: string): string => `
  toSorted(compare?: (a: ${item}, b: ${item}) => number): ${self};
  toReversed(): ${self};
  with(index: number, value: ${item}): ${self};`;

const SET_METHODS = `
  union<U>(other: SetLike<U>): Set<T | U>;
  intersection<U>(other: SetLike<U>): Set<T & U>;
  difference(other: SetLike<unknown>): Set<T>;
  symmetricDifference<U>(other: SetLike<U>): Set<T | U>;
  isSubsetOf(other: SetLike<unknown>): boolean;
  isSupersetOf(other: SetLike<unknown>): boolean;
  isDisjointFrom(other: SetLike<unknown>): boolean;`;

/** Optional, so that an iterator written by hand still has the type. Cells are not strict, and may call them freely. */
const ITERATOR_METHODS = `
  map?<U>(change: (value: T, index: number) => U): IterableIterator<U>;
  flatMap?<U>(change: (value: T, index: number) => Iterable<U> | Iterator<U>): IterableIterator<U>;
  filter?(test: (value: T, index: number) => unknown): IterableIterator<T>;
  take?(count: number): IterableIterator<T>;
  drop?(count: number): IterableIterator<T>;
  reduce?<U = T>(step: (total: U, value: T, index: number) => U, start?: U): U;
  find?(test: (value: T, index: number) => unknown): T | undefined;
  some?(test: (value: T, index: number) => unknown): boolean;
  every?(test: (value: T, index: number) => unknown): boolean;
  forEach?(visit: (value: T, index: number) => void): void;
  toArray?(): T[];`;

/** By the path of something that a Node with the feature has. */
const FEATURES: Record<string, string> = {
  prompt: `/** Asks in the notebook, and waits for the answer. Gives null if the input has ended. */
    declare function prompt(message?: string, fallback?: string): string | null;`,
  "Array.prototype.toSorted": [
    arrays(`${copying("T", "T[]")} toSpliced(start: number, count?: number, ...items: T[]): T[];`),
    ...TYPED_ARRAYS.map((name) => `interface ${name}Array { ${copying("number", `${name}Array`)} }`),
  ].join("\n"),
  "Array.fromAsync": `interface ArrayConstructor {
    fromAsync<T, U = Awaited<T>>(
      items: AsyncIterable<T> | Iterable<T> | ArrayLike<T>, change?: (value: Awaited<T>, index: number) => U
    ): Promise<Awaited<U>[]>; }`,
  "Object.groupBy": `interface ObjectConstructor {
    groupBy<T, K extends PropertyKey>(items: Iterable<T>, key: (item: T, index: number) => K): Partial<Record<K, T[]>>; }`,
  "Map.groupBy": `interface MapConstructor {
    groupBy<T, K>(items: Iterable<T>, key: (item: T, index: number) => K): Map<K, T[]>; }`,
  "Map.prototype.getOrInsert": `interface Map<K, V> {
    getOrInsert(key: K, value: V): V; getOrInsertComputed(key: K, make: (key: K) => V): V; }`,
  "Set.prototype.union": `type SetLike<T> = { size: number; has(value: T): boolean; keys(): Iterator<T> };
    interface Set<T> { ${SET_METHODS} } interface ReadonlySet<T> { ${SET_METHODS} }`,
  "Iterator.from": `declare var Iterator: { from<T>(items: Iterable<T> | Iterator<T>): IterableIterator<T> };
    interface IterableIterator<T> { ${ITERATOR_METHODS} }
    interface Generator<T = unknown, TReturn = any, TNext = unknown> { ${ITERATOR_METHODS} }`,
  "Promise.withResolvers": `interface PromiseConstructor {
    withResolvers<T>(): { promise: Promise<T>; resolve(value: T | PromiseLike<T>): void; reject(reason?: any): void }; }`,
  "Promise.try": `interface PromiseConstructor {
    try<T, A extends unknown[]>(work: (...values: A) => T, ...values: A): Promise<Awaited<T>>; }`,
  "String.prototype.isWellFormed": "interface String { isWellFormed(): boolean; toWellFormed(): string; }",
  "ArrayBuffer.prototype.transfer": `interface ArrayBuffer { readonly detached: boolean;
    transfer(length?: number): ArrayBuffer; transferToFixedLength(length?: number): ArrayBuffer; }`,
  "RegExp.escape": "interface RegExpConstructor { escape(text: string): string; }",
  "Error.isError": "interface ErrorConstructor { isError(value: unknown): value is Error; }",
  "Math.f16round": "interface Math { f16round(value: number): number; }",
  "Math.sumPrecise": "interface Math { sumPrecise(values: Iterable<number>): number; }",
};

/** These can be used, but are not checked. */
const UNTYPED_GLOBALS = ["Float16Array", "Temporal", "URLPattern", "WebAssembly", "WebSocket", "navigator"];
const UNTYPED_MODULES = ["node:sqlite"];
const GROWING_MODULES = ["crypto", "fs", "fs/promises", "os", "url", "util", "v8", "zlib"];

function isOffered(path: string): boolean {
  let holder: unknown = globalThis;
  return path.split(".").every((key) => key in Object(holder) && ((holder = Reflect.get(Object(holder), key)), true));
}

/** The exports that a module has gained since its types were written. */
function newExports(name: string): string {
  const typed = new Set(readFileSync(load.resolve(`@types/node/${name}.d.ts`), "utf8").split(/\W+/));
  const names = Object.keys(load(name) as object).filter((key) => /^[a-z]\w*$/i.test(key) && !typed.has(key));
  return `declare module "${name}" { ${names.map((key) => `export const ${key}: any;`).join(" ")} }`;
}

export function runtimeDeclarations(): string {
  return [
    ...Object.entries(FEATURES).flatMap(([path, text]) => (isOffered(path) ? [text] : [])),
    ...UNTYPED_GLOBALS.filter(isOffered).map((name) => `declare var ${name}: any;`),
    ...UNTYPED_MODULES.filter(isBuiltin).map((name) => `declare module "${name}";`),
    ...GROWING_MODULES.map(newExports),
  ].join("\n");
}
