/** The files that the reader drops on the page or chooses. */
import { quote } from "../../../options/option";
import { fileKey } from "../../notebook/flow/paths";
import { givenFile, namesake, pathsOf } from "../page-files";
import { element } from "./dom";
import type { LiveNotebook } from "./live-notebook";
import { fromArchive, isAbsolute, LARGEST_FILE } from "./work/archive";
import { workOf } from "./work/save-and-open";

export function onDroppedFiles(take: (files: File[], place: Element) => void): void {
  // Text that is dragged is left to the editors. A file is taken before they could paste it.
  const hasFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes("Files") ?? false;
  window.addEventListener("dragover", (event) => void (hasFiles(event) && event.preventDefault()));
  const drop = (event: DragEvent): void => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    event.stopPropagation();
    take([...event.dataTransfer!.files], event.target as Element);
  };
  window.addEventListener("drop", drop, { capture: true });
}

export function fileChooser(take: (files: File[]) => Promise<void>): HTMLInputElement {
  const chooser = element("input", { type: "file", multiple: true, hidden: true });
  chooser.addEventListener("change", () => void take([...chooser.files!]).then(() => (chooser.value = "")));
  return chooser;
}

/**
 * A notebook or an archive is opened. Data take the place of the file that the page knows by their name, or else get a
 * cell below `place` that shows how they were read. It gives the place for the next file, and what it did.
 */
export async function takeFile(
  file: File,
  notebook: LiveNotebook,
  place?: Element,
): Promise<[Element | undefined, string]> {
  const buffer = file.size > LARGEST_FILE ? undefined : await file.arrayBuffer().catch(() => undefined);
  if (!buffer)
    throw new Error(`Cannot read ${file.name}. Give a file, not a folder, of up to ${LARGEST_FILE / 1e6} MB.`);
  const bytes = new Uint8Array(buffer);
  if (/\.(ipynb|zip)$/i.test(file.name)) {
    const words = `Opened ${file.name}.`;
    notebook.replaceWork(words, workOf(fromArchive(file.name, bytes), notebook));
    return [undefined, words];
  }

  const named = notebook.lineage.paths("files").filter((path) => !isAbsolute(path));
  const known = new Set([...pathsOf(notebook.files), ...named.map(fileKey)]);
  const key = namesake(known, file.name) ?? fileKey(file.name);
  const alike = [...known].filter((path) => path !== key && namesake([path], key));
  const doubt = alike.length > 0 ? ` It does not replace ${alike.join(" or ")}, which have the same name.` : "";
  const words = `${givenFile(notebook.files, key) ? "Replaced" : "Added"} ${key}.${doubt}`;
  notebook.setFile(words, key, bytes);
  if (known.has(key) || /\.[jt]s$/.test(key)) return [place, words];
  const cell = notebook.addCell(`%resample read --file ${quote(key)}`, place);
  void cell.run();
  return [cell.section, words];
}
