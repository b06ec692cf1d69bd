import { element } from "./dom";

/** Enough text to fill the box to its greatest height. */
const SIZING_CHARACTERS = 6000;

/** A text box that grows with its text: the stylesheet lays a hidden copy under it. */
export class Editor {
  readonly box = element("textarea", { rows: 1, spellcheck: false, placeholder: "%%resample\nYour data, pasted here" });
  readonly frame = element("div", { className: "editor" }, this.box);

  constructor(text: string, onEdit: () => void, onRun: () => void) {
    // A phone would capitalise a column's name, and make a dash of two hyphens.
    const attributes = {
      "aria-label": "Cell",
      "aria-keyshortcuts": "Shift+Enter",
      autocapitalize: "off",
      autocorrect: "off",
      autocomplete: "off",
    };
    for (const [name, value] of Object.entries(attributes)) this.box.setAttribute(name, value);
    this.box.addEventListener("input", () => {
      this.resize();
      onEdit();
    });
    this.box.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.isComposing || !(event.shiftKey || event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      onRun();
    });
    this.text = text;
  }

  get text(): string {
    return this.box.value;
  }

  set text(text: string) {
    this.box.value = text;
    this.resize();
  }

  private resize(): void {
    this.frame.dataset.text = this.text.slice(0, SIZING_CHARACTERS) || this.box.placeholder;
  }
}
