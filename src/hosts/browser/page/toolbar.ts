/** What the reader does to the notebook as a whole. */
import { counted } from "../../../common/format";
import { findFile, pathsOf } from "../page-files";
import { button, download, element, statusLine } from "./dom";
import type { LiveNotebook } from "./live-notebook";
import { fileChooser, onDroppedFiles, takeFile } from "./reader-files";
import { catchUp, cellsBehind, save } from "./work/save-and-open";
import type { Store } from "./work/store";

/** The toolbar stays in view, and on a phone a message takes much of the screen. */
const MESSAGE_MS = 20_000;

const HINT =
  "Edit any cell and press Shift-Enter. On a magic's line, Tab completes and Shift-Tab explains; press Escape first to move on. " +
  "You can paste data or drop a file in, and nothing leaves this page.";

/** The section that the reader is at: the last that starts above the middle of the screen. */
function placeInView({ entries }: LiveNotebook): Element | undefined {
  const sections = entries.flatMap(({ section }) => section ?? []);
  return sections.findLast((section) => section.getBoundingClientRect().top < window.innerHeight / 2) ?? sections[0];
}

export class Toolbar {
  readonly elements: HTMLElement[];
  private readonly status = statusLine();
  private readonly warning = element("span", { className: "unkept", role: "alert" });
  private readonly undo = button("Undo", () => this.notebook.history.undo());
  private readonly redo = button("Redo", () => this.notebook.history.redo());
  private readonly update = button("", () => catchUp(this.notebook));
  private readonly fileList = element("details", { className: "files" });
  private listed?: object;
  private timer?: number;
  /** Since the last save. */
  private hasChanged = false;

  constructor(
    private readonly notebook: LiveNotebook,
    private readonly store: Store,
  ) {
    const chooser = fileChooser((files) => this.take(files, placeInView(notebook)));
    onDroppedFiles((files, place) => void this.take(files, place.closest("section") ?? placeInView(notebook)));
    const buttons = [
      button("Add cell", () => notebook.addCell("", placeInView(notebook))),
      button("Add file", () => chooser.click()),
      button("Save notebook", () => this.save()),
    ];
    const rare = [
      button("Open notebook", () => chooser.click()),
      button("Start over", () => notebook.replaceWork("Started over.", notebook.untouched)),
    ];
    this.elements = [
      element(
        "div",
        { className: "toolbar" },
        ...buttons,
        this.undo,
        this.redo,
        this.update,
        chooser,
        this.status,
        this.warning,
      ),
      element("div", { className: "hint" }, HINT, element("p", {}, ...rare), this.fileList),
    ];

    notebook.history.onStep = (words) => this.say(words);
    notebook.onWork = () => {
      this.hasChanged = true;
      store.keep(() => notebook.work);
      this.refresh();
    };
    store.onFault = () => this.refresh();
    window.addEventListener("beforeunload", (event) => {
      if (this.hasChanged && store.isBehind) event.preventDefault();
    });
    this.refresh();
  }

  say(words: string): void {
    this.status.textContent = words;
    clearTimeout(this.timer);
    this.timer = window.setTimeout(() => this.status.replaceChildren(), MESSAGE_MS);
    this.refresh();
  }

  private refresh(): void {
    const { notebook, store } = this;
    const outdated = cellsBehind(notebook).filter((cell) => cell.ran.outputs.length > 0 && !cell.isEdited).length;
    this.update.textContent = `Update ${counted(outdated, "output")}`;
    this.update.hidden = outdated === 0;
    for (const [control, steps] of [
      [this.undo, notebook.history.done],
      [this.redo, notebook.history.undone],
    ] as const) {
      control.hidden = steps.length === 0;
      control.title = steps.at(-1)?.words ?? "";
    }
    const warning = store.fault ? `${store.fault}. Save the notebook before you leave.` : "";
    if (this.warning.textContent !== warning) this.warning.textContent = warning;

    const { files } = notebook;
    if (this.listed === files) return;
    this.listed = files;
    const items = pathsOf(files).map((path) => button(path, () => download(path, findFile(files, path)!)));
    this.fileList.replaceChildren(element("summary", {}, `${counted(items.length, "file")} to download`), ...items);
    this.fileList.hidden = items.length === 0;
  }

  private async take(files: File[], start?: Element): Promise<void> {
    let place = start;
    const said: string[] = [];
    for (const file of files) {
      const [next, words] = await takeFile(file, this.notebook, place).catch(
        ({ message }: Error) => [place, message] as const,
      );
      place = next;
      said.push(words);
    }
    this.say(said.join(" "));
  }

  private async save(): Promise<void> {
    this.say("It will be saved when its outputs are up to date.");
    await catchUp(this.notebook);
    this.say(save(this.notebook));
    this.hasChanged = false;
  }
}
