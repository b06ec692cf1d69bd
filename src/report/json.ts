import { UsageError } from "../common/errors";
import type { Result } from "../inference/result";

function encode(_key: string, value: unknown): unknown {
  if (typeof value === "number" && !Number.isFinite(value)) return Number.isNaN(value) ? undefined : String(value);
  return value instanceof Float64Array || value instanceof Int32Array ? Array.from(value) : value;
}

/** The result without its figures and replicates. Infinities become strings, and what is undefined is absent (or null, in a list, to keep its place). */
export function toJson(result: Result, indent?: number): string {
  checkResult(result, "toJson(result)");
  const rows = result.rows.map((row) => ({ ...row, replicates: undefined }));
  return JSON.stringify({ ...result, rows, figures: undefined }, encode, indent);
}

/** Whether a value can be shown as a result. It may be anything that a cell gives, such as a proxy that throws. */
export function isResult(value: unknown): value is Result {
  try {
    // Own data properties only, so that no getter of the user's runs.
    const has = (object: unknown, key: string): unknown => Object.getOwnPropertyDescriptor(object, key)?.value;
    const all = (key: string, holds: (item: unknown) => boolean): boolean => {
      const list = has(value, key);
      return Array.isArray(list) && list.every(holds);
    };
    const named = (key: string) => (item: unknown) => typeof has(item, key) === "string";
    return (
      ["analysis", "version"].every((key) => named(key)(value)) &&
      ["seed", "level", "alpha"].every((key) => typeof has(value, key) === "number") &&
      all("rows", named("term")) &&
      all("notes", (note) => typeof note === "string") &&
      all("warnings", named("message")) &&
      all("figures", named("kind"))
    );
  } catch {
    return false;
  }
}

/** For a function of the library, which JavaScript may hand anything. `call` shows the right way to call it. */
export function checkResult(value: unknown, call: string): void {
  const { rows, $schema } = Object(value) as Record<string, unknown>;
  if (Array.isArray(rows)) return;
  const given = $schema ? ", not its chart" : typeof value === "string" ? ", not text" : "";
  throw new UsageError(`${call.split("(")[0]} takes first the result of an analysis${given}. Write ${call}.`);
}
