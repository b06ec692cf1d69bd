import { UsageError } from "../../common/errors";
import { type Bundle, isObject, type Json, type Notebook, type NotebookCell, type Output } from "./notebook";

/** A fault in a notebook's structure, before the file's name is put in front of it. */
class Malformed extends Error {}

function text(value: unknown, place: string): string {
  if (typeof value === "string") return value;
  if (Array.isArray(value) && value.every((line) => typeof line === "string")) return value.join("");
  throw new Malformed(`${place} should be text`);
}

function object(value: unknown, place: string): Json {
  if (isObject(value)) return value;
  throw new Malformed(`${place} should be an object`);
}

function list(value: unknown, place: string): unknown[] {
  if (Array.isArray(value)) return value;
  throw new Malformed(`${place} should be a list`);
}

function mapValues<T>(record: Json, change: (value: unknown, key: string) => T): Record<string, T> {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));
}

function bundle(value: unknown, place: string): Bundle {
  return mapValues(object(value ?? {}, place), (form, type) =>
    Array.isArray(form) && !/^application\/(.*\+)?json$/.test(type) ? text(form, `${type} in ${place}`) : form,
  );
}

function count(value: unknown): number | null {
  return Number.isInteger(value) ? (value as number) : null;
}

/** An output in its stored form, from a file or from the content of the kernel's message of the same type. */
export function toOutput(output_type: unknown, fields: Json, place = "an output"): Output {
  const part = (key: string): string => text(fields[key] ?? "", `the ${key} of ${place}`);
  switch (output_type) {
    case "stream":
      return { output_type, name: part("name"), text: part("text") };
    case "error": {
      const traceback = list(fields.traceback ?? [], `the traceback of ${place}`).map(String);
      return { output_type, ename: part("ename"), evalue: part("evalue"), traceback };
    }
    case "display_data":
    case "execute_result":
      return {
        output_type,
        data: bundle(fields.data, `the data of ${place}`),
        metadata: object(fields.metadata ?? {}, `the metadata of ${place}`),
        ...(output_type === "execute_result" && { execution_count: count(fields.execution_count) }),
      };
    default:
      throw new Malformed(`${place} has the unknown type ${JSON.stringify(output_type)}`);
  }
}

function toCell(value: unknown, index: number): NotebookCell {
  const place = `cell ${index + 1}`;
  const cell = object(value, place);
  const { cell_type } = cell;
  const common = {
    ...cell,
    source: text(cell.source, `the source of ${place}`),
    metadata: object(cell.metadata ?? {}, `the metadata of ${place}`),
  };
  if (cell_type === "code") {
    const outputs = list(cell.outputs ?? [], `the outputs of ${place}`).map((output) => {
      const fields = object(output, `an output of ${place}`);
      return toOutput(fields.output_type, fields, `an output of ${place}`);
    });
    return { ...common, cell_type, outputs, execution_count: count(cell.execution_count) };
  }
  if (cell_type !== "markdown" && cell_type !== "raw") {
    throw new Malformed(`${place} has the unknown type ${JSON.stringify(cell_type)}`);
  }
  if (cell.attachments === undefined) return { ...common, cell_type };
  const attached = object(cell.attachments, `the attachments of ${place}`);
  return {
    ...common,
    cell_type,
    attachments: mapValues(attached, (file) => bundle(file, `an attachment of ${place}`)),
  };
}

/** Version 4.5 wants a unique id on every cell. One that is made here depends only on the notebook, so runs agree. */
function mendIds(notebook: Notebook): void {
  if (notebook.cells.some((cell) => cell.id !== undefined))
    notebook.nbformat_minor = Math.max(5, notebook.nbformat_minor);
  if (notebook.nbformat_minor < 5) return;
  const taken = new Set(notebook.cells.map((cell) => cell.id));
  const kept = new Set<string>();
  let next = 1;
  for (const cell of notebook.cells) {
    if (typeof cell.id !== "string" || !/^[\w-]{1,64}$/.test(cell.id) || kept.has(cell.id)) {
      while (taken.has(`cell-${next}`)) next += 1;
      cell.id = `cell-${next++}`;
    }
    kept.add(cell.id);
  }
}

function decode(bytes: Uint8Array): string {
  const mark = (bytes[0] << 8) | bytes[1];
  const encoding =
    mark === 0xfffe || bytes[1] === 0 ? "utf-16le" : mark === 0xfeff || bytes[0] === 0 ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Malformed("it is not in UTF-8. Save it again in that encoding");
  }
}

function parseJson(source: string): unknown {
  if (source.trim() === "") throw new Malformed("it is empty");
  const lineAt = (position: number): number => source.slice(0, position).split(/\r\n?|\n/).length;
  try {
    return JSON.parse(source);
  } catch (error) {
    const conflict = /^<{7} /m.exec(source);
    if (conflict) throw new Malformed(`line ${lineAt(conflict.index)} starts a merge conflict. Resolve it first`);
    if (/^\s*<(!doctype|html)/i.test(source)) throw new Malformed("it is a web page. Download the raw file instead");
    const [cause, position] = (error as Error).message.replace(/\s+/g, " ").split(/(?: in JSON)? at position (\d+)/);
    throw new Malformed(`its JSON is broken${position ? ` on line ${lineAt(Number(position))}` : ""} (${cause})`);
  }
}

export function parseNotebook(bytes: Uint8Array, name: string): Notebook {
  try {
    const root = object(parseJson(decode(bytes)), "its JSON");
    if (root.nbformat === undefined) throw new Malformed('it has no "nbformat" field');
    if (root.nbformat !== 4) {
      const version = JSON.stringify(root.nbformat);
      throw new Malformed(`its format is version ${version}, not 4. Open it in JupyterLab and save it`);
    }
    const notebook: Notebook = {
      nbformat: 4,
      nbformat_minor: count(root.nbformat_minor) ?? 0,
      metadata: object(root.metadata ?? {}, "its metadata"),
      cells: list(root.cells, "its cells").map(toCell),
    };
    mendIds(notebook);
    return notebook;
  } catch (error) {
    throw error instanceof Malformed ? new UsageError(`Cannot read ${name} as a notebook: ${error.message}.`) : error;
  }
}
