/** The little of JupyterLab's interfaces that the extension uses. */
import type { Extension } from "@codemirror/state";
import type * as View from "@codemirror/view";

interface Signal<Value> {
  connect(listener: (sender: unknown, value: Value) => void): void;
}

export interface EditorExtensions {
  addExtension(entry: { name: string; factory(): unknown }): void;
}

export interface SessionContext {
  hasNoKernel: boolean;
  kernelPreference: { name?: string };
  specsManager: { specs: { default: string } | null };
  statusChanged: Signal<string>;
  kernelChanged: Signal<unknown>;
}

export interface SessionDialogs {
  selectKernel: (session: SessionContext) => Promise<void>;
}

export interface Outputs {
  toJSON(): { metadata?: object }[];
  clear(): void;
  add(output: object): void;
}

export interface NotebookPanel {
  model: { cells: Iterable<{ outputs?: Outputs }> } | null;
  sessionContext: SessionContext;
}

export interface NotebookTracker {
  widgetAdded: Signal<NotebookPanel>;
}

/** A name that starts with I is the token by which a plugin asks for that service. */
interface Packages {
  "@codemirror/view": typeof View;
  "@jupyterlab/apputils": { ISessionContextDialogs: object };
  "@jupyterlab/codemirror": {
    IEditorExtensionRegistry: object;
    EditorExtensionRegistry: { createImmutableExtension(extension: Extension): unknown };
  };
  "@jupyterlab/notebook": { INotebookTracker: object };
}

export type FromLab = <Name extends keyof Packages>(name: Name) => Promise<Packages[Name]>;
