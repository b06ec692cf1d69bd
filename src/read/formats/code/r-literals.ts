/** R's functions that only write data down. */
import { counted } from "../../../common/format";
import type { RawValue } from "../../cells/numbers";
import { writeDate } from "../../cells/times";
import { isCall } from "./literal-syntax";
import {
  type Arguments,
  factorOf,
  isCell,
  joined,
  labelOf,
  type Maker,
  steps,
  type Value,
  type Vector,
  vectorOf,
} from "./literal-value";

function shaped(given: Arguments, items: RawValue[], dim: number[], names: Value | undefined): Vector {
  const size = dim.reduce((product, length) => product * length, 1);
  if (size !== items.length || size === 0)
    given.fail(`has ${counted(items.length, "value")}, which do not fill ${dim.join(" by ")}. Check its size.`);
  const { items: lists, names: dimTitles } = vectorOf(names ?? { items: [] });
  const dimnames = lists.map((list) => given.labels(list));
  if (dimnames.some((labels, k) => labels && labels.length !== dim[k]))
    given.fail(`has dimnames that do not fit ${dim.join(" by ")}. Check them.`);
  return dim.length === 1 ? { items, names: dimnames[0] } : { items, dim, dimnames, dimTitles };
}

/** What dput writes. Attributes that change no value, such as a formula or a label, are never looked at. */
const structure: Maker = (given) => {
  const attribute = (name: string, old = name): Value | undefined => given.option(name) ?? given.option(old);
  const vector = vectorOf(
    given.scope.valueOf(given.call.args.at(0) ?? given.fail("is empty. Paste all that dput printed.")),
  );
  const classes = given.labels(attribute("class")) ?? [];
  const names = given.labels(attribute("names", ".Names")) ?? vector.names;
  const levels = given.labels(attribute("levels", ".Label"));
  const dim = attribute("dim", ".Dim");
  if (classes.includes("data.frame")) {
    const rows = given.cells(attribute("row.names") ?? { items: [] });
    return given.frame(
      { ...vector, names },
      rows.some((name) => typeof name === "string") ? rows.map(String) : undefined,
    );
  }
  if (dim !== undefined)
    return shaped(given, given.cells(vector), given.counts(dim), attribute("dimnames", ".Dimnames"));
  const each = (label: (code: number) => string | undefined): RawValue[] =>
    given
      .cells(vector)
      .map((cell) =>
        Number.isNaN(cell)
          ? NaN
          : (label(Number(cell)) ?? given.fail(`has no label for ${cell}. Paste all that dput printed.`)),
      );
  if (levels)
    return factorOf(
      each((code) => levels[code - 1]),
      levels,
      classes.includes("ordered"),
    );
  if (classes.includes("integer64"))
    given.fail("holds integer64 values, which dput garbles. Convert them with as.numeric first.");
  const unit = classes.includes("Date") ? 86_400_000 : classes.includes("POSIXct") ? 1000 : undefined;
  return unit ? { items: each((time) => writeDate(time * unit)) } : { ...vector, names };
};

const dataFrame: Maker = (given) =>
  given.frame(
    given.rest(["stringsAsFactors", "check.names", "row.names", ".name_repair"], true),
    given.labels(given.option("row.names")),
  );

const tribble: Maker = (given) => {
  const { args } = given.call;
  const names = args.flatMap((node) => (isCall(node) && node.callee === "~" ? [node.args[0]] : [])).map(String);
  const cells = given.cells({ items: args.slice(names.length).map((node) => given.scope.valueOf(node)) });
  if (names.length === 0 || cells.length % names.length !== 0)
    given.fail(
      `has ${counted(cells.length, "value")} under ${counted(names.length, "name")}, which do not make whole rows. Write NA where one is missing.`,
    );
  const column = (c: number): Vector => ({
    items: Array.from({ length: cells.length / names.length }, (_, row) => cells[row * names.length + c]),
  });
  return given.frame({ items: names.map((_, c) => column(c)), names });
};

/** Cells that run along the rows, put by column. */
function byColumn(cells: readonly RawValue[], rows: number): RawValue[] {
  return cells.map((_, place) => cells[(place % rows) * (cells.length / rows) + Math.floor(place / rows)]);
}

const matrix: Maker = (given) => {
  const { data, nrow, ncol, byrow = "FALSE", dimnames } = given.bind(["data", "nrow", "ncol", "byrow", "dimnames"]);
  const cells = given.cells(data);
  if (byrow !== "TRUE" && byrow !== "FALSE") given.fail("needs byrow to be TRUE or FALSE. Correct it.");
  const [rows, columns] = [nrow, ncol].map((size) => (size === undefined ? undefined : given.counts(size)[0]));
  const height = rows ?? Math.ceil(cells.length / (columns ?? 1));
  const made = shaped(given, cells, [height, columns ?? Math.ceil(cells.length / height)], dimnames);
  return byrow === "TRUE" ? { ...made, items: byColumn(cells, height) } : made;
};

const bound =
  (byRows: boolean): Maker =>
  (given) => {
    const parts = given.rest([], true);
    const frame = given.frame(parts);
    const vectors = frame.items.map(vectorOf);
    const across = vectors.find(({ names }) => names)?.names?.map((name) => name ?? "");
    if (!byRows) return { ...frame, rowNames: across };
    const cells = vectors.flatMap((row) => given.cells(row));
    const made = shaped(
      given,
      byColumn(cells, vectors.length),
      [vectors.length, cells.length / vectors.length],
      undefined,
    );
    return {
      ...made,
      byRows,
      dimnames: [parts.names && vectors.map((_, k) => parts.names?.[k] ?? `list ${k + 1}`), across],
    };
  };

const rep: Maker = (given) => {
  const { x, times = 1, "length.out": length, each = 1 } = given.bind(["x", "times", "length.out", "each"]);
  const cells = given.cells(x);
  const [copies] = given.counts(each);
  const counts = given.counts(times);
  const once = copies === 1 ? cells : given.make(cells.length * copies, (place) => cells[Math.floor(place / copies)]);
  const { isFactor, declared } = vectorOf(x ?? "");
  if (counts.length === 1 || length !== undefined) {
    const size = length === undefined ? once.length * counts[0] : given.counts(length)[0];
    return { isFactor, declared, items: given.make(size, (place) => once[place % once.length] ?? NaN) };
  }
  if (counts.length !== once.length)
    given.fail(`has ${counted(once.length, "value")} but ${counts.length} times. Give one for each.`);
  return { isFactor, declared, items: once.flatMap((cell, k) => given.make(counts[k], () => cell)) };
};

const factor: Maker = (given) => {
  const { x, levels, labels } = given.bind(["x", "levels", "labels"], ["ordered"]);
  const cells = given.cells(x);
  const sorted = (): string[] =>
    [...new Set(cells)]
      .filter((cell) => !Number.isNaN(cell))
      .sort((a, b) =>
        typeof a === "number" && typeof b === "number" ? a - b : String(a).localeCompare(String(b), "en"),
      )
      .map(labelOf);
  const known = given.labels(levels) ?? sorted();
  const shown = given.labels(labels) ?? known;
  if (shown.length !== known.length)
    given.fail(`has ${counted(known.length, "level")} but ${counted(shown.length, "label")}. Give one for each.`);
  const labelFor = new Map(known.map((level, k) => [level, shown[k]]));
  const isOrdered =
    levels !== undefined ||
    labels !== undefined ||
    given.call.callee === "ordered" ||
    given.option("ordered") === "TRUE";
  return factorOf(
    cells.map((cell) => labelFor.get(labelOf(cell)) ?? NaN),
    [...new Set(shown)],
    isOrdered,
  );
};

const seq: Maker = (given) => {
  const { from, to, by } = given.bind(["from", "to", "by"]);
  const [first] = given.numbers(from);
  const [last] = given.numbers(to);
  const step = by === undefined ? Math.sign(last - first) || 1 : given.numbers(by)[0];
  return steps(given, first, step, Math.floor((last - first) / step + 1e-10) + 1);
};

const same: Maker = (given) => given.bind(["x"]).x ?? given.fail("is empty. Give it its data.");

export const R_MAKERS: Record<string, Maker> = {
  c: (given) => joined(given, given.rest()),
  list: (given) => {
    const list = given.rest();
    // Python's list(range(3)) has one argument with no name.
    return list.items.length === 1 && !list.names && !isCell(list.items[0]) && list.items[0].isSequence
      ? list.items[0]
      : list;
  },
  structure,
  "data.frame": dataFrame,
  "data.table": dataFrame,
  tibble: dataFrame,
  tribble,
  matrix,
  rbind: bound(true),
  cbind: bound(false),
  rep,
  seq,
  ":": seq,
  factor,
  "as.factor": factor,
  ordered: factor,
  "as.table": same,
  "as.Date": same,
};
