/** Values that are worked out from the columns of a table: log(x), I(x^2), dose >= 1. */
import { UsageError } from "../common/errors";
import { counted, formatCount, formatNumber, listed, toNumber } from "../common/format";
import { once } from "../common/records";
import type { Remarks } from "../common/remarks";
import { sequence } from "../engine/random/generator";
import { findColumn, labelled, labelsAt, numberColumn, numbersIn, sortedBy } from "./columns";
import type { Column, Dataset, Labels } from "./dataset";
import { Evaluator } from "./expression/evaluate";
import { logarithmIn } from "./expression/logarithm";
import type { LabelAt, Scope, ValueAt } from "./expression/scope";
import { type Call, type Expression, parseExpressions, spelling } from "./expression/syntax";
import { PLAIN_CUTS } from "./expression/tokens";
import { loosely } from "./names";

/** Who asked for an expression, for its errors. */
export interface Asker {
  fail: Scope["fail"];
  /** What to do about a row in which it has no value. */
  fix: string;
}

/** A summary across columns, with the rows in which it met a missing value. */
export interface Gaps {
  skipped: Set<number>;
  lost: Set<number>;
}

/** A table's columns, for an expression to read. */
export class TableScope implements Scope {
  /** Those that are read row by row. */
  readonly used = new Set<Column>();
  lostRow?: number;

  constructor(
    private readonly data: Dataset,
    private readonly asker: Asker,
    /** Those whose rows are all seen at once. */
    readonly summed = new Set<Column>(),
    readonly gaps = new Map<Call, Gaps>(),
  ) {}

  fail(cause: string): never {
    return this.asker.fail(cause);
  }

  hasColumn(name: string): boolean {
    return this.data.columns.some((column) => loosely(column.name) === loosely(name));
  }

  column(name: string): Column {
    const { columns } = this.data;
    const isBareList = columns[0].name === "" && loosely(name) === "values";
    const column = isBareList ? columns[0] : findColumn(this.data, name);
    this.used.add(column);
    return column;
  }

  gap(call: Call, row: number, isSkipped: boolean): void {
    if (!this.gaps.has(call)) this.gaps.set(call, { skipped: new Set(), lost: new Set() });
    this.gaps.get(call)![isSkipped ? "skipped" : "lost"].add(row);
  }

  whole(expression: Expression, isByRow: boolean): Float64Array {
    const inner = new TableScope(this.data, this.asker, this.summed, this.gaps);
    const valueAt = new Evaluator(inner).value(expression);
    for (const column of inner.used) this.summed.add(column);
    for (const column of isByRow ? inner.used : []) this.used.add(column);
    return inner.values(expression.typed, valueAt, inner.height ?? 1);
  }

  /** Undefined if no column is read row by row. */
  get height(): number | undefined {
    const [first, ...rest] = this.used;
    const uneven = rest.find(({ length }) => length !== first.length);
    if (uneven)
      this.fail(
        `it goes row by row, but "${first.name}" has ${counted(first.length, "value")} and "${uneven.name}" has ${formatCount(uneven.length)}. Put the data in a table`,
      );
    return first?.length;
  }

  /** Refuses a row that has no value though it lacks no input. */
  private check(name: string, row: number): void {
    if (this.lostRow !== row) return;
    const columns = [...this.used];
    const given = columns.flatMap((column) => {
      const value = numbersIn(column)?.[row] ?? NaN;
      return Number.isNaN(value) ? [] : `${column.name || "the value"} is ${formatNumber(value, 15)}`;
    });
    const place = columns.length > 0 ? ` at ${columns[0].place(row)}` : "";
    throw new UsageError(
      `${name} has no value${place}${given.length > 0 ? `, where ${listed(given)}` : ""}. ${this.asker.fix}`,
    );
  }

  values(name: string, valueAt: ValueAt, length: number): Float64Array {
    const values = new Float64Array(length);
    for (let row = 0; row < length; row++) if (!Number.isFinite((values[row] = valueAt(row)))) this.check(name, row);
    return values;
  }

  labels(name: string, labelAt: LabelAt, length: number): Labels {
    return labelled(length, (row) => labelAt(row) ?? void this.check(name, row));
  }
}

/** A column of labels that need no reading. */
export function labelColumn(name: string, labels: Labels, place: Column["place"]): Column {
  const { codes, levels } = labels;
  const numbers = (): Float64Array => {
    const values = levels.map(toNumber);
    const word = values.findIndex(Number.isNaN);
    if (word >= 0)
      throw new UsageError(
        `"${name}" holds labels, such as "${levels[word]}" (${place(codes.indexOf(word))}), and no numbers. Put it after the ~, or score its labels with --order.`,
      );
    return Float64Array.from(codes, (code) => values[code] ?? NaN);
  };
  return { name, length: codes.length, place, kind: "labels", labels: () => labels, numbers };
}

/** `like` gives the length and the places, where the expression reads no column row by row. */
export function derivedColumn(
  name: string,
  expression: Expression,
  scope: TableScope,
  like?: Column,
): Column & { sources: Column[] } {
  const evaluator = new Evaluator(scope);
  const kind = evaluator.kind(expression);
  const isNumbers = kind === "number" || kind === "condition";
  const at = isNumbers ? evaluator.value(expression) : evaluator.label(expression);
  const [first = like ?? scope.fail("it needs a column. Check what is inside it")] = scope.used;
  const length = scope.height ?? first.length;
  const place = (row: number): string => first.place(row);
  const shared = {
    sources: [...new Set([...scope.used, ...scope.summed])],
    filled: scope.used.size === 1 ? first.filled : undefined,
  };
  const levels = evaluator.levels(expression);

  if (!isNumbers) {
    const labels = scope.labels(spelling(expression), at as LabelAt, length);
    const column = labelColumn(name, levels ? sortedBy(labels, (level) => levels.indexOf(level)) : labels, place);
    const scores = (): Float64Array =>
      Float64Array.from(labels.codes, (code) => levels!.indexOf(labels.levels[code]) + 1 || NaN);
    return { ...column, ...shared, ...(levels && { declared: { levels, isOrder: true }, numbers: scores }) };
  }
  const values = scope.values(spelling(expression), at as ValueAt, length);
  const column = { ...numberColumn(name, values, place), ...shared };
  if (levels) {
    const codes = new Int32Array(length).map((_, row) => (Number.isNaN(values[row]) ? -1 : values[row]));
    return {
      ...column,
      kind: "labels",
      labels: once(() => labelsAt({ codes, levels: [...levels] }, sequence(length))),
    };
  }
  const logarithm = logarithmIn(expression);
  return { ...column, log: logarithm && { base: logarithm.base, of: spelling(logarithm.of) } };
}

/** What each summary across columns did about missing values. */
export function mentionGaps(remarks: Remarks, { gaps }: TableScope): void {
  for (const [{ typed, inputs }, { skipped, lost }] of gaps) {
    const parts = inputs.map((input) => input.typed);
    const test =
      parts.length > 2 ? `missing(sum(${parts.join(", ")}))` : parts.map((part) => `missing(${part})`).join(" or ");
    if (skipped.size > 0)
      remarks.warn(
        "missing",
        `In ${counted(skipped.size, "row")}, ${typed} is of only the values that are there. To have them missing instead, write if(${test}, NA, ${typed}).`,
        "warning",
      );
    if (lost.size > 0) remarks.note(`In ${counted(lost.size, "row")}, ${typed} is missing for lack of values.`);
  }
}

/** One expression, in which the table's names and labels need no quotes. */
export function parseOver({ columns }: Dataset, text: string, fail: Scope["fail"]): Expression {
  const names = new Set(columns.map(({ name }) => loosely(name)));
  // Only a word with a sign in it could be taken for arithmetic, so only that is looked for, and only beside a comparison.
  const isLabel = (word: string): boolean =>
    /[-−+*/^]/.test(word) &&
    /[=<>≠≤≥]|\bin\b/.test(text) &&
    columns.some(
      (column) => column.kind === "labels" && column.labels().levels.some((label) => loosely(label) === loosely(word)),
    );
  const isName = (word: string): boolean =>
    Number.isNaN(toNumber(word)) &&
    (/^\d{4}-\d\d-\d\d(?:[T ]\d\S*)?$/.test(word) || names.has(loosely(word)) || isLabel(word));
  const [expression, ...more] = parseExpressions(text, ",", { cuts: PLAIN_CUTS, isName }, fail);
  return more.length > 0 ? fail('"," is out of place') : expression;
}
