/** Python's and JavaScript's brackets, and the functions of NumPy and pandas that only write data down. */
import { counted } from "../../../common/format";

import type { RawValue } from "../../cells/numbers";
import { type Arguments, factorOf, isCell, joined, type Maker, steps, type Vector, vectorOf } from "./literal-value";

const sequence: Maker = (given) => ({ ...given.rest(), isSequence: true });

/** An array is no sequence: + and * would do arithmetic on it. */
const array: Maker = (given) => {
  const { object } = given.bind(["object"], ["dtype"]);
  const place = given.call.names.indexOf("dtype");
  const type = JSON.stringify(given.call.args[place] ?? "");
  const made = vectorOf(object ?? given.fail("is empty. Give it its data."));
  const fractions = made.items
    .flatMap((item) => vectorOf(item).items)
    .some((cell) => typeof cell === "number" && cell % 1 > 0);
  if (/int|bool/.test(type) && fractions) given.fail("would round its values to fit its dtype. Take the dtype out.");
  return { items: made.items };
};

const dataFrame: Maker = (given) => {
  const { data, index, columns } = given.bind(["data", "index", "columns"], ["dtype"]);
  const { items, names } = vectorOf(data ?? given.fail("is empty. Give it its data."));
  const wanted = given.labels(columns);
  const parts = items.map(vectorOf);
  const keys = [...new Set(parts.flatMap((part) => part.names ?? []))].map(String);
  const picker = ({ items: cells, names: own = [] }: Vector): ((key: string) => Vector["items"][number]) => {
    const fields = new Map(own.map((name, k) => [name, cells[k]]));
    return (key) => fields.get(key) ?? NaN;
  };
  const fields = keys.length > 0 ? parts.map(picker) : [];
  given.scope.spend(
    Math.max(0, keys.length * parts.length - parts.reduce((so, part) => so + part.items.length, 0)),
    given.call.at,
  );
  if (names) {
    if (keys.length > 0 && (index !== undefined || parts.some((part) => !part.names)))
      given.fail("mixes ways of naming its rows. Paste it as a table.");
    const own = keys.length > 0 ? fields.map((field) => ({ items: keys.map(field) })) : items;
    const column = picker({ items: own, names });
    return given.frame(
      wanted ? { items: wanted.map(column), names: wanted } : { items: own, names },
      keys.length > 0 ? keys : given.labels(index),
    );
  }
  if (keys.length > 0) {
    const chosen = wanted ?? keys;
    return given.frame(
      { items: chosen.map((key) => ({ items: fields.map((field) => field(key)) })), names: chosen },
      given.labels(index),
    );
  }
  const width = wanted?.length ?? parts.at(0)?.items.length ?? 0;
  const odd = parts.find((row) => row.items.length !== width);
  if (odd)
    given.fail(
      `has a row of ${counted(odd.items.length, "value")} among ${counted(width, "column")}. Write None where one is missing.`,
    );
  return given.frame(
    { items: Array.from({ length: width }, (_, c) => ({ items: parts.map((row) => row.items[c]) })), names: wanted },
    given.labels(index),
  );
};

const series: Maker = (given) => {
  const { data, index, name } = given.bind(["data", "index", "name"], ["dtype"]);
  const items = given.cells(data);
  const names = given.labels(index) ?? vectorOf(data ?? "").names;
  if (names && (names.length !== items.length || (index !== undefined && vectorOf(data ?? "").names)))
    given.fail("has an index that does not fit its values. Give one label for each.");
  return name === undefined || names ? { items, names } : { items: [{ items }], names: given.labels(name) };
};

const categorical: Maker = (given) => {
  const { values, categories } = given.bind(["values", "categories"], ["ordered"]);
  const items = given.cells(values);
  const levels = given.labels(categories);
  return levels
    ? factorOf(
        items.map((cell) => (levels.includes(String(cell)) ? cell : NaN)),
        levels,
        true,
      )
    : { items, isFactor: true };
};

const range: Maker = (given) => {
  const numbers = given.numbers(given.rest());
  const [first, end, step = 1] = numbers.length === 1 ? [0, ...numbers] : numbers;
  return steps(given, first, step, Math.ceil((end - first) / step));
};

const NO_ARITHMETIC = "would be arithmetic, and nothing pasted is evaluated. Paste the values themselves.";

/** ["a"] * 3 */
const repeated: Maker = (given) => {
  const { items } = given.rest();
  const list = items.map(vectorOf).find(({ isSequence }) => isSequence);
  if (!list || items.length !== 2) return given.fail(NO_ARITHMETIC);
  const cells = given.cells(list);
  const [times] = given.counts(items.find((item) => item !== list));
  return { items: given.make(cells.length * times, (place) => cells[place % cells.length]), isSequence: true };
};

const scalar = (given: Arguments): RawValue => given.cells(given.bind(["x"]).x).at(0) ?? NaN;

export const PYTHON_MAKERS: Record<string, Maker> = {
  "[": sequence,
  "(": (given) => (given.call.args.length === 1 ? given.rest().items[0] : sequence(given)),
  "{": (given) => given.rest(),
  dict: (given) => given.rest(),
  "*": repeated,
  "+": (given) => {
    const parts = given.rest();
    return parts.items.every((part) => !isCell(part) && part.isSequence)
      ? { ...joined(given, parts), isSequence: true }
      : given.fail(NO_ARITHMETIC);
  },
  // A fraction stays as it was written, for the expected shares of a goodness of fit.
  "/": (given) =>
    given.rest().items.every((item) => typeof item === "number")
      ? given.cells(given.rest()).join("/")
      : given.fail(NO_ARITHMETIC),
  "-": (given) => given.fail(NO_ARITHMETIC),
  array,
  asarray: array,
  Float64Array: array,
  DataFrame: dataFrame,
  Series: series,
  Categorical: categorical,
  range: (given) => ({ ...vectorOf(range(given)), isSequence: true }),
  arange: range,
  float: (given) => (/^nan$/i.test(String(scalar(given))) ? NaN : scalar(given)),
  float64: scalar,
  int64: scalar,
};
