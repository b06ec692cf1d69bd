/** A notebook in memory: nbformat 4, with every multi-line text joined into one string. */
import { PROGRESS_MARK } from "../../report/mime";

export type Json = Record<string, unknown>;

/** A value in several forms, keyed by MIME type. */
export type Bundle = Record<string, unknown>;

export interface RichOutput {
  output_type: "display_data" | "execute_result";
  data: Bundle;
  metadata: Json;
  execution_count?: number | null;
}

export interface StreamOutput {
  output_type: "stream";
  name: string;
  text: string;
}

export interface ErrorOutput {
  output_type: "error";
  ename: string;
  evalue: string;
  traceback: string[];
}

export type Output = RichOutput | StreamOutput | ErrorOutput;

interface CellBase {
  id?: string;
  source: string;
  metadata: Json;
}

export interface CodeCell extends CellBase {
  cell_type: "code";
  execution_count: number | null;
  outputs: Output[];
}

export interface TextCell extends CellBase {
  cell_type: "markdown" | "raw";
  attachments?: Record<string, Bundle>;
}

export type NotebookCell = CodeCell | TextCell;

export interface Notebook {
  nbformat: 4;
  nbformat_minor: number;
  metadata: Json;
  cells: NotebookCell[];
}

export const KERNELSPEC = { name: "resample", display_name: "TypeScript (resample)", language: "typescript" } as const;

export function isObject(value: unknown): value is Json {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The value under a path of keys, or undefined where the path leads nowhere. */
export function lookUp(root: unknown, ...keys: string[]): unknown {
  return keys.reduce((value, key) => (isObject(value) && Object.hasOwn(value, key) ? value[key] : undefined), root);
}

export function hasTag(cell: NotebookCell, tag: string): boolean {
  return Array.isArray(cell.metadata.tags) && cell.metadata.tags.includes(tag);
}

export function languageOf({ metadata }: Notebook): string {
  const name = lookUp(metadata, "kernelspec", "language") ?? lookUp(metadata, "language_info", "name");
  return typeof name === "string" && name !== "" ? name.toLowerCase() : KERNELSPEC.language;
}

/** Whether this kernel runs the notebook's language. */
export function isOurs(notebook: Notebook): boolean {
  return ["typescript", "javascript"].includes(languageOf(notebook));
}

export function firstLineOf(source: string): string {
  const line = [
    ...source
      .trim()
      .split(/[\r\n]/, 1)[0]
      .replace(/\p{Cc}/gu, " "),
  ];
  return line.length > 50 ? `${line.slice(0, 49).join("")}…` : line.join("");
}

/** A cell as messages name it: its place among all the cells, and its first line. */
export function describeCell(cell: NotebookCell, index: number): string {
  return `cell ${index + 1} (${firstLineOf(cell.source)})`;
}

export function hasFailed({ outputs }: CodeCell): boolean {
  return outputs.some(({ output_type }) => output_type === "error");
}

/** Joins neighbouring pieces of one stream, and drops progress bars. Both depend on timing, which must not show. */
export function settled(outputs: readonly Output[]): Output[] {
  const joined: Output[] = [];
  for (const output of outputs) {
    if ("data" in output && (Object.keys(output.data).length === 0 || PROGRESS_MARK in output.metadata)) continue;
    const last = joined.at(-1);
    if (output.output_type === "stream" && last?.output_type === "stream" && last.name === output.name) {
      joined[joined.length - 1] = { ...last, text: last.text + output.text };
    } else joined.push(output);
  }
  return joined;
}
