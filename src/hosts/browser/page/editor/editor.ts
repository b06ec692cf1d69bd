import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { typescriptLanguage } from "@codemirror/lang-javascript";
import { HighlightStyle, syntaxHighlighting } from "@codemirror/language";
import { Compartment, EditorState, Prec } from "@codemirror/state";
import * as View from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { magicColours, spansIn } from "../../magic-colours";
import { button, element } from "../dom";
import { Advice, type Adviser } from "./advice";

const { EditorView, keymap, placeholder, tooltips } = View;

const language = new Compartment();

const SHARED = [
  history(),
  keymap.of([...defaultKeymap, ...historyKeymap]),
  EditorView.lineWrapping,
  EditorState.tabSize.of(8),
  placeholder("%%resample\nYour data, pasted here"),
  // A cell clips what sticks out of it.
  tooltips({ parent: document.body }),
  EditorView.contentAttributes.of({ "aria-label": "Cell", "aria-keyshortcuts": "Shift+Enter" }),
  magicColours(View, {
    magic: "var(--magenta)",
    analysis: "var(--accent)",
    option: "var(--cyan)",
    comment: "var(--muted)",
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: [tags.keyword, tags.bool], color: "var(--magenta)" },
      { tag: [tags.string, tags.regexp], color: "var(--green)" },
      { tag: tags.number, color: "var(--yellow)" },
      { tag: tags.function(tags.variableName), color: "var(--accent)" },
      { tag: tags.typeName, color: "var(--cyan)" },
      { tag: tags.comment, color: "var(--muted)" },
    ]),
  ),
  // Pasted data are not parsed as TypeScript.
  EditorState.transactionExtender.of(({ docChanged, startState, state }) =>
    docChanged && languageOf(state) !== language.get(startState)
      ? { effects: language.reconfigure(languageOf(state)) }
      : null,
  ),
];

const NO_LANGUAGE: [] = [];

function languageOf(state: EditorState): typeof typescriptLanguage | [] {
  return spansIn(state) ? NO_LANGUAGE : typescriptLanguage;
}

export class Editor {
  readonly frame = element("div", { className: "editor" });
  /** They stand in for Tab and Shift-Tab, which a phone lacks. */
  readonly keys: HTMLElement[];
  readonly help: HTMLElement;
  private readonly view: View.EditorView;

  constructor(text: string, adviser: Adviser, onEdit: () => void, onRun: () => void) {
    const advice = new Advice(adviser);
    const run = (): boolean => (onRun(), true);
    const extensions = [
      SHARED,
      language.of(languageOf(EditorState.create({ doc: text }))),
      advice.extension,
      Prec.highest(keymap.of(["Shift-Enter", "Ctrl-Enter", "Mod-Enter"].map((key) => ({ key, run })))),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onEdit()),
    ];
    this.view = new EditorView({ doc: text, extensions, parent: this.frame });
    this.help = advice.panel;
    this.keys = [button("Complete", () => advice.complete(this.view)), button("Help", () => advice.explain(this.view))];
    for (const key of this.keys) {
      key.className = "key";
      // The keyboard stays up.
      key.onmousedown = (event) => event.preventDefault();
    }
  }

  get text(): string {
    return this.view.state.sliceDoc();
  }

  /** The editor's own history keeps what it replaces. */
  set text(insert: string) {
    if (insert !== this.text) this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert } });
  }

  focus(): void {
    this.view.focus();
    this.frame.scrollIntoView({ block: "nearest" });
  }
}
