/** What the reader does to the notebook as a whole: add cells and files, and save it. */
import { counted } from "../../../common/format";
import { quote } from "../../../options/option";
import { formatNotebook } from "../../notebook/write-notebook";
import { button, download, element, statusLine } from "./dom";
import type { LiveNotebook } from "./live-notebook";

/** The kernel's limit too. */
const LARGEST_FILE = 500e6;

function onDroppedFiles(take: (files: File[], place: Element) => void): void {
  // Text that is dragged is left to the text boxes.
  const hasFiles = ({ dataTransfer }: DragEvent): boolean => dataTransfer?.types.includes("Files") ?? false;
  window.addEventListener("dragover", (event) => void (hasFiles(event) && event.preventDefault()));
  window.addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    take([...event.dataTransfer!.files], event.target as Element);
  });
}

/** A saved notebook needs its files beside it, so each can be downloaded. */
function fileList(notebook: LiveNotebook): HTMLElement {
  const list = element("details", { className: "files" });
  notebook.onFiles = () => {
    const items = [...notebook.files].map(([path, bytes]) => button(path, () => download(path, bytes)));
    list.replaceChildren(element("summary", {}, `${counted(items.length, "file")} to download`), ...items);
    list.hidden = items.length === 0;
  };
  notebook.onFiles();
  return list;
}

export function toolbar(notebook: LiveNotebook, name: string): HTMLElement[] {
  const status = statusLine();

  /** Each file gets a cell that shows how it was read. */
  const addFiles = async (files: File[], place?: Element): Promise<void> => {
    status.textContent = "";
    for (const file of files) {
      const bytes = file.size > LARGEST_FILE ? undefined : await file.arrayBuffer().catch(() => undefined);
      if (!bytes) {
        status.append(`Cannot read ${file.name}. Give a file, not a folder, of up to ${LARGEST_FILE / 1e6} MB. `);
        continue;
      }
      const replaces = notebook.addFile(file.name, new Uint8Array(bytes));
      status.append(`${replaces ? "Replaced" : "Added"} ${file.name}. `);
      const cell = notebook.addCell(`%resample read --file ${quote(file.name)}`, place);
      place = cell.section;
      void cell.run();
    }
  };
  const chooser = element("input", { type: "file", multiple: true, hidden: true });
  chooser.addEventListener("change", () => void addFiles([...chooser.files!]).then(() => (chooser.value = "")));
  onDroppedFiles((files, place) => void addFiles(files, place));

  const save = async (): Promise<void> => {
    status.textContent = "It will be saved when its cells have ended.";
    const { notebook: saved, stale } = await notebook.snapshot();
    download(name, new TextEncoder().encode(formatNotebook(saved)));
    notebook.hasUnsavedWork = false;
    const lacking =
      stale > 0 ? ` It has no outputs for ${counted(stale, "cell")} that you edited and did not run.` : "";
    status.textContent = `Saved ${name}.${lacking}`;
  };
  window.addEventListener("beforeunload", (event) => void (notebook.hasUnsavedWork && event.preventDefault()));

  const buttons = [
    button("Add cell", () => notebook.addCell("")),
    button("Add file", () => chooser.click()),
    button("Save notebook", save),
  ];
  const hint =
    "Edit any cell and press Shift-Enter. You can paste data or drop a file in, and nothing leaves this page.";
  return [
    element("div", { className: "toolbar" }, ...buttons, chooser, status),
    element("div", { className: "hint" }, hint, fileList(notebook)),
  ];
}
