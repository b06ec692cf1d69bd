/** Completion and help in an editor, on the keys that JupyterLab has for them. */
import { acceptCompletion, autocompletion, type CompletionSource, startCompletion } from "@codemirror/autocomplete";
import { type Extension, Prec } from "@codemirror/state";
import { type EditorView, keymap } from "@codemirror/view";
import { isMagicCell } from "../../../../magic/cell";
import type { Completion } from "../../../../magic/complete";
import { button, element } from "../dom";
import { markup, safeMarkdown } from "../outputs/safe-markup";

export interface Adviser {
  complete(cursor: number): Promise<Completion | undefined>;
  /** In Markdown. */
  explain(cursor: number): Promise<string | undefined>;
}

function lineBeforeCursor({ state }: EditorView): string {
  const { head } = state.selection.main;
  return state.sliceDoc(state.doc.lineAt(head).from, head);
}

function isOnMagicLine({ state }: EditorView): boolean {
  return /^\s*%/.test(state.doc.lineAt(state.selection.main.head).text);
}

export class Advice {
  readonly panel = element("div", { className: "help", hidden: true, tabIndex: 0 });

  constructor(private readonly adviser: Adviser) {
    this.panel.setAttribute("role", "note");
    this.panel.setAttribute("aria-label", "Help");
  }

  get extension(): Extension {
    const source: CompletionSource = async ({ pos }) => {
      const { start = pos, end = pos, matches = [] } = (await this.adviser.complete(pos)) ?? {};
      return { from: start, to: end, options: matches.map((label) => ({ label })), filter: false };
    };
    // Where there is nothing to complete or explain, these keys move the focus as they do elsewhere.
    const mayComplete = (view: EditorView): boolean =>
      isOnMagicLine(view) || (/[\p{L}_$]$/u.test(lineBeforeCursor(view)) && !isMagicCell(view.state.sliceDoc()));
    const tab = (view: EditorView): boolean =>
      acceptCompletion(view) || (mayComplete(view) && (void this.complete(view), true));
    const shiftTab = (view: EditorView): boolean => isOnMagicLine(view) && (void this.explain(view), true);
    const escape = (): boolean => !(this.panel.hidden = true);
    return [
      autocompletion({ override: [source], activateOnTyping: false, icons: false, interactionDelay: 0 }),
      Prec.high(
        keymap.of([
          { key: "Tab", run: tab, shift: shiftTab },
          { key: "Escape", run: escape },
        ]),
      ),
    ];
  }

  /** A lone match is put in at once. */
  async complete(view: EditorView): Promise<void> {
    const { doc, selection } = view.state;
    view.focus();
    const found = await this.adviser.complete(selection.main.head);
    if (!found || view.state.doc !== doc) return;
    if (found.matches.length !== 1) return void startCompletion(view);
    const [insert] = found.matches;
    view.dispatch({
      changes: { from: found.start, to: found.end, insert },
      selection: { anchor: found.start + insert.length },
    });
  }

  async explain(view: EditorView): Promise<void> {
    const help = await this.adviser.explain(view.state.selection.main.head);
    const close = button("Close help", () => ((this.panel.hidden = true), view.focus()));
    const words = help ?? "Help is for the line of a magic. Start the cell with `%%resample`, and paste data below it.";
    this.panel.replaceChildren(close, markup(safeMarkdown(words)));
    this.panel.hidden = false;
    this.panel.scrollTop = 0;
  }
}
