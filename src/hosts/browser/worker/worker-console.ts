/** A console that prints as Node's does, so that a cell's output is the kernel's. */
import { format, inspect } from "node-inspect-extracted";
import { isObject } from "../../notebook/notebook";

function tableOf(data: object, only?: string[]): string {
  const records = Object.entries(data).map(([index, row]): [string, Record<string, unknown>] => [
    index,
    isObject(row) || Array.isArray(row) ? { ...row } : { Values: row },
  ]);
  const columns = only ?? [...new Set(records.flatMap(([, record]) => Object.keys(record)))];
  const brief = { depth: 0, maxArrayLength: 3, breakLength: Infinity };
  const rows = [
    ["(index)", ...columns],
    ...records.map(([index, record]) => [
      index,
      ...columns.map((key) => (key in record ? inspect(record[key], brief) : "")),
    ]),
  ];
  const widths = rows[0].map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  const rule = ([left, middle, right]: string): string =>
    left + widths.map((width) => "─".repeat(width + 2)).join(middle) + right;
  const [head, ...body] = rows.map(
    (row) => `│ ${row.map((text, column) => text.padEnd(widths[column])).join(" │ ")} │`,
  );
  return [rule("┌┬┐"), head, rule("├┼┤"), ...body, rule("└┴┘")].join("\n");
}

export function captureConsole(write: (name: "stdout" | "stderr", text: string) => void): void {
  const printer =
    (name: "stdout" | "stderr") =>
    (...values: unknown[]): void =>
      write(name, `${format(...values)}\n`);
  const log = printer("stdout");
  const error = printer("stderr");
  Object.assign(console, {
    log,
    info: log,
    debug: log,
    error,
    warn: error,
    dir: (value: unknown, options?: object) => log(inspect(value, options)),
    table: (data: unknown, only?: string[]) => log(Object(data) === data ? tableOf(data as object, only) : data),
    assert: (holds: unknown, ...values: unknown[]) =>
      holds || error(`Assertion failed${values.length > 0 ? `: ${format(...values)}` : ""}`),
  });
}
