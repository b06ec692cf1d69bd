/** What a literal stands for, and the arguments of the function that makes one. */
import { counted, formatCount, listed } from "../../../common/format";
import type { Column } from "../../../table/dataset";
import type { RawValue } from "../../cells/numbers";
import { type Call, Fault, type Node } from "./literal-syntax";

/** The most values that rep, ranges, recycling and variables may add to those that were typed. */
export const MOST_MADE = 1_000_000;

/** As in R, everything but a single cell is a vector with attributes. A matrix is held by column. */
export interface Vector {
  items: Value[];
  names?: (string | undefined)[];
  isFactor?: boolean;
  declared?: Column["declared"];
  /** A Python list or a JavaScript array, which + joins and * repeats. */
  isSequence?: boolean;
  isFrame?: boolean;
  rowNames?: string[];
  dim?: number[];
  dimnames?: (string[] | undefined)[];
  /** What each dimension is of. */
  dimTitles?: (string | undefined)[];
  /** Set on a matrix that was bound from its rows. */
  byRows?: boolean;
}

export type Value = RawValue | Vector;

export const vectorOf = (value: Value): Vector => (typeof value === "object" ? value : { items: [value] });
export const isCell = (value: Value): value is RawValue => typeof value !== "object";
export const labelOf = (cell: RawValue): string => (Number.isNaN(cell) ? "NA" : String(cell));

export interface Scope {
  valueOf(node: Node): Value;
  /** Counts values that are about to be made against the limit. */
  spend(count: number, at: number): void;
}

export function pastLimit(at: number): Fault {
  return new Fault(
    at,
    `the code expands past the limit of ${formatCount(MOST_MADE)} values. Save the data as CSV and use --file.`,
    true,
  );
}

export class Arguments {
  constructor(
    readonly call: Call,
    readonly scope: Scope,
  ) {}

  fail(cause: string): never {
    throw new Fault(
      this.call.at,
      `${/^\w/.test(this.call.callee) ? `${this.call.callee}()` : `"${this.call.callee}"`} ${cause}`,
    );
  }

  /** The arguments by name and then by place. `ignored` change no value; any other is refused. */
  bind<Name extends string>(known: readonly Name[], ignored: readonly string[] = []): Partial<Record<Name, Value>> {
    const { args, names } = this.call;
    const free = known.filter((name) => !names.includes(name));
    const bound: Partial<Record<Name, Value>> = {};
    args.forEach((node, k) => {
      const given = names[k];
      if (given !== undefined && ignored.includes(given)) return;
      const name =
        given === undefined
          ? free.shift()
          : (known.find((own) => own === given) ?? known.find((own) => own.startsWith(given)));
      if (name === undefined)
        this.fail(`is read here only with ${listed(known)}, not ${given ?? "more"}. Take that out.`);
      const value = this.scope.valueOf(node);
      if (isCell(value) || value.items.length > 0 || name === known[0]) bound[name] = value;
    });
    return bound;
  }

  /** All the arguments but those named in `except`. With `named`, a variable lends its own name. */
  rest(except: readonly string[] = [], named = false): Vector {
    const { args, names } = this.call;
    if (names.length === 0 && !named) return { items: args.map((node) => this.scope.valueOf(node)) };
    const kept = args
      .map((node, k) => ({ node, name: names[k] }))
      .filter(({ name }) => name === undefined || !except.includes(name));
    const own = kept.map(
      ({ node, name }) => name ?? (named && typeof node === "object" && "variable" in node ? node.variable : undefined),
    );
    return {
      items: kept.map(({ node }) => this.scope.valueOf(node)),
      names: own.some((name) => name !== undefined) ? own : undefined,
    };
  }

  option(name: string): Value | undefined {
    const place = this.call.names.indexOf(name);
    return place < 0 ? undefined : this.scope.valueOf(this.call.args[place]);
  }

  cells(value: Value | undefined): RawValue[] {
    const { items } = vectorOf(value ?? this.fail("lacks an argument. Give it its data."));
    return items.every(isCell)
      ? items
      : this.fail("needs plain values here, not lists of them. Paste the data as a table.");
  }

  labels(value: Value | undefined): string[] | undefined {
    const labels = value === undefined ? [] : this.cells(value).map(labelOf);
    return labels.length > 0 ? labels : undefined;
  }

  numbers(value: Value | undefined): number[] {
    const cells = this.cells(value);
    const fit = cells.length > 0 && cells.every((cell) => typeof cell === "number" && Number.isFinite(cell));
    return fit ? cells.map(Number) : this.fail("needs a number here. Write it out.");
  }

  counts(value: Value | undefined): number[] {
    const numbers = this.numbers(value);
    return numbers.every((number) => Number.isInteger(number) && number >= 0)
      ? numbers
      : this.fail("needs whole numbers of 0 or more. Correct them.");
  }

  /** `length` values, each made from its place. */
  make<Item>(length: number, item: (place: number) => Item): Item[] {
    this.scope.spend(length, this.call.at);
    return Array.from({ length }, (_, place) => item(place));
  }

  /** A vector repeated to a length that it divides, as R does. */
  recycled(vector: Vector, length: number): Vector {
    const { items } = vector;
    if (items.length === length) return vector;
    if (items.length === 0 || length % items.length !== 0 || (vector.isSequence ?? false))
      this.fail(
        `has ${counted(items.length, "value")} where ${formatCount(length)} are needed. Write NA where one is missing.`,
      );
    return {
      isFactor: vector.isFactor,
      declared: vector.declared,
      items: this.make(length, (place) => items[place % items.length]),
    };
  }

  /** A data frame of these columns. */
  frame({ items, names }: Vector, rowNames?: string[]): Vector {
    const columns = items.map(vectorOf);
    if (columns.some(({ dim }) => dim !== undefined)) this.fail("has a matrix for a column. Paste the matrix alone.");
    const named = columns.flatMap(({ names: own }) => (own ? [own] : []));
    if (named.some((own) => own.join() !== named[0].join() && own.toSorted().join() === named[0].toSorted().join()))
      this.fail("has the same names in different orders, and R would match them by position. Write them in one order.");
    const height = columns.reduce((most, column) => Math.max(most, this.cells(column).length), 0);
    if (rowNames && rowNames.length !== height)
      this.fail(`has ${counted(height, "row")} but ${rowNames.length} names for them. Give one for each.`);
    return { items: columns.map((column) => this.recycled(column, height)), names, rowNames, isFrame: true };
  }
}

export type Maker = (given: Arguments) => Value;

/** Vectors end to end. */
export function joined(given: Arguments, { items, names }: Vector): Vector {
  if (items.every(isCell)) return { items, names };
  const parts = items.map(vectorOf);
  const own = parts.flatMap((part, k) =>
    part.items.map(
      (_, place) => part.names?.[place] ?? (names?.[k] && names[k] + (part.items.length > 1 ? place + 1 : "")),
    ),
  );
  if (parts.some(({ isFrame }) => isFrame)) given.fail("cannot join data frames. Paste one.");
  return { items: parts.flatMap((part) => part.items), names: own.some(Boolean) ? own : undefined };
}

/** From `first` in steps of `step`, without the dust that adding decimals leaves. */
export function steps(given: Arguments, first: number, step: number, length: number): Vector {
  if (!(length >= 0) || step === 0) given.fail("never reaches its end. Check its step.");
  return { items: given.make(length, (place) => Number((first + place * step).toPrecision(15))) };
}

/** Levels that R sorted by itself say nothing of an order, unless `isOrdered`. */
export function factorOf(items: Value[], levels: string[], isOrdered: boolean): Vector {
  const isSorted = levels.every((level, k) => k === 0 || levels[k - 1].localeCompare(level, "en") <= 0);
  return {
    items,
    isFactor: true,
    declared: { levels: levels.map((level) => level.trim()), isOrder: isOrdered || !isSorted },
  };
}
