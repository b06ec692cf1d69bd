/** Writes a notebook byte for byte as Jupyter's nbformat does, so that saving it in JupyterLab makes no diff. */
import type { Bundle, Notebook, NotebookCell, Output } from "./notebook";

/** The places where Python's `str.splitlines` cuts. */
// eslint-disable-next-line no-control-regex
const LINE = /[^\n\r\v\f\x1c-\x1e\x85\u2028\u2029]*(?:\r\n|[^]|$)/g;

function lines(text: string): string[] {
  return text.match(LINE)!.filter((line) => line !== "");
}

function splitBundle(bundle: Bundle): Bundle {
  const isText = (type: string): boolean => /^(text\/|application\/javascript$|image\/svg\+xml$)/.test(type);
  return Object.fromEntries(
    Object.entries(bundle).map(([type, form]) => [type, typeof form === "string" && isText(type) ? lines(form) : form]),
  );
}

function splitOutput(output: Output): object {
  if (output.output_type === "error") return output;
  if (output.output_type === "stream") return { ...output, text: lines(output.text) };
  return { ...output, data: splitBundle(output.data) };
}

function splitCell(cell: NotebookCell): object {
  // Trust is a reader's own decision, which Jupyter never stores in the file.
  const split = { ...cell, source: lines(cell.source), metadata: { ...cell.metadata, trusted: undefined } };
  if (cell.cell_type === "code") return { ...split, outputs: cell.outputs.map(splitOutput) };
  if (!cell.attachments) return split;
  const attachments = Object.entries(cell.attachments).map(([name, file]) => [name, splitBundle(file)] as const);
  return { ...split, attachments: Object.fromEntries(attachments) };
}

/** Python turns to an exponent below 1e-4, and gives it two digits. */
function pythonNumber(value: number): string {
  const small = value !== 0 && Math.abs(value) < 1e-4;
  return small ? value.toExponential().replace(/e-(\d)$/, "e-0$1") : JSON.stringify(value);
}

function byCodePoint([a]: [string, unknown], [b]: [string, unknown]): number {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at += 1;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

/** JSON.stringify will not do: it puts keys that look like integers first, and spells small numbers its own way. */
function pythonJson(value: unknown, margin: string): string {
  if (typeof value === "number") return pythonNumber(value);
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const inner = `${margin} `;
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  const items = Array.isArray(value)
    ? value.map((item) => pythonJson(item, inner))
    : Object.entries(value)
        .filter(([, item]) => item !== undefined)
        .sort(byCodePoint)
        .map(([key, item]) => `${JSON.stringify(key)}: ${pythonJson(item, inner)}`);
  return items.length === 0 ? open + close : `${open}${inner}${items.join(`,${inner}`)}${margin}${close}`;
}

export function formatNotebook(notebook: Notebook): string {
  return `${pythonJson({ ...notebook, cells: notebook.cells.map(splitCell) }, "\n")}\n`;
}
