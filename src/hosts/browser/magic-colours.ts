/** Colours a magic cell in CodeMirror, for the live page and for JupyterLab. Each brings its own copy of CodeMirror. */
import type { EditorState, Extension } from "@codemirror/state";
import type * as View from "@codemirror/view";
import { type Span, spansOf } from "../../magic/colouring";

/** A magic's lines come first, and its data may run to millions of characters. */
const HEAD_CHARACTERS = 20_000;

export function spansIn({ doc }: EditorState): Span[] | undefined {
  return spansOf(doc.sliceString(0, HEAD_CHARACTERS));
}

/** `colours` are values for CSS. */
export function magicColours(
  { Decoration, EditorView }: typeof View,
  colours: Record<Span["kind"], string>,
): Extension {
  const rules = Object.entries(colours).map(([kind, color]) => [`.resample-${kind}`, { color }] as const);
  // The editor goes on reading the cell as TypeScript, and the colours of that reading are switched off.
  const plain = { color: "inherit", fontWeight: "inherit", fontStyle: "inherit", textDecoration: "inherit" };
  const marks = (state: EditorState): View.DecorationSet =>
    Decoration.set(
      (spansIn(state) ?? []).map(({ kind, from, to }) =>
        Decoration.mark({ class: `resample-${kind}` }).range(from, to),
      ),
    );
  return [
    EditorView.outerDecorations.compute(["doc"], marks),
    EditorView.contentAttributes.compute(["doc"], (state) => ({ class: spansIn(state) ? "resample-cell" : "" })),
    EditorView.theme({ ...Object.fromEntries(rules), '.resample-cell .cm-line span:not([class^="resample-"])': plain }),
  ];
}
