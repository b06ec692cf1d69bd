import { PROGRESS_MARK } from "../../../report/mime";
import { KERNELSPEC } from "../../notebook/notebook";
import { magicColours } from "../magic-colours";
import type { EditorExtensions, FromLab, NotebookPanel, NotebookTracker, SessionDialogs } from "./lab-types";

const COLOURS = {
  magic: "var(--jp-mirror-editor-meta-color)",
  analysis: "var(--jp-mirror-editor-def-color)",
  option: "var(--jp-mirror-editor-keyword-color)",
  comment: "var(--jp-mirror-editor-comment-color)",
};

function plugin<Service>(name: string, token: object, start: (service: Service) => void): object {
  const activate = (_: unknown, service: Service | null): void => void (service && start(service));
  return { id: `resample-kernel:${name}`, autoStart: true, optional: [token], activate };
}

export async function colours(fromLab: FromLab): Promise<object> {
  const extension = magicColours(await fromLab("@codemirror/view"), COLOURS);
  const { IEditorExtensionRegistry, EditorExtensionRegistry } = await fromLab("@jupyterlab/codemirror");
  const factory = (): unknown => EditorExtensionRegistry.createImmutableExtension(extension);
  return plugin("colours", IEditorExtensionRegistry, (registry: EditorExtensions) =>
    registry.addExtension({ name: "resample-kernel:colours", factory }),
  );
}

function removeBars({ model }: NotebookPanel): void {
  for (const { outputs } of model?.cells ?? []) {
    const all = outputs?.toJSON() ?? [];
    const others = all.filter(({ metadata = {} }) => !(PROGRESS_MARK in metadata));
    if (others.length === all.length) continue;
    outputs!.clear();
    for (const output of others) outputs!.add(output);
  }
}

/** Lab stops listening to a kernel before it restarts it, so the kernel cannot take its own bar away. */
export async function deadBars(fromLab: FromLab): Promise<object> {
  const { INotebookTracker } = await fromLab("@jupyterlab/notebook");
  return plugin("dead-bars", INotebookTracker, (tracker: NotebookTracker) =>
    tracker.widgetAdded.connect((_, panel) => {
      panel.sessionContext.kernelChanged.connect(() => removeBars(panel));
      panel.sessionContext.statusChanged.connect((_, status) => /restarting|dead/.test(status) && removeBars(panel));
    }),
  );
}

/** Lab's dialog offers the first kernel in the alphabet, even where the server has been told to prefer ours. */
export async function preselection(fromLab: FromLab): Promise<object> {
  const { ISessionContextDialogs } = await fromLab("@jupyterlab/apputils");
  return plugin("preselection", ISessionContextDialogs, (dialogs: SessionDialogs) => {
    const select = dialogs.selectKernel.bind(dialogs);
    dialogs.selectKernel = (session) => {
      const { name } = KERNELSPEC;
      if (session.hasNoKernel && !session.kernelPreference.name && session.specsManager.specs?.default === name)
        session.kernelPreference = { ...session.kernelPreference, name };
      return select(session);
    };
  });
}
