import { randomUUID } from "node:crypto";
import { resolve, sep } from "node:path";
import * as services from "@jupyterlab/services";
import { UsageError } from "../../../common/errors";
import { type Json, KERNELSPEC } from "../notebook";
import { executeRequest, type Session, START_MS, within } from "./session";

type Settings = services.ServerConnection.ISettings;

const RESTART_MS = 15_000;

/** Takes the address as Jupyter prints it or as a browser shows it: with a page's path, and perhaps the token. */
export function parseServer(address: string, token?: string): { baseUrl: string; wsUrl: string; token: string } {
  const full = address.includes("://") ? address : `http://${address}`;
  const url = URL.canParse(full) ? new URL(full) : undefined;
  if (!url || !/^https?:$/.test(url.protocol)) {
    throw new UsageError("--server takes a Jupyter server's address, such as http://localhost:8888/?token=TOKEN.");
  }
  const [, hub, rest] = /^(.*?\/user\/[^/]+|)(.*)$/.exec(url.pathname)!;
  const baseUrl = `${url.origin}${hub}${rest.replace(/\/(lab|tree|notebooks|doc(?=\/(tree|workspaces)\b|\/?$))(\/.*)?$|\/$/, "")}/`;
  return { baseUrl, wsUrl: baseUrl.replace(/^http/, "ws"), token: url.searchParams.get("token") ?? token ?? "" };
}

/** The server keeps its root to itself, so the notebook's place there is the longest tail of its path that it knows. */
async function findFolder(notebook: string, serverSettings: Settings): Promise<string | undefined> {
  const drive = new services.Drive({ serverSettings });
  const parts = resolve(notebook).split(sep).slice(1);
  for (; parts.length > 0; parts.shift()) {
    const found = await drive.get(parts.join("/"), { content: false }).catch(() => undefined);
    if (found) return [...parts.slice(0, -1), ""].join("/");
  }
  return undefined;
}

function explain(error: unknown, { baseUrl }: Settings): unknown {
  if (error instanceof services.ServerConnection.NetworkError) {
    return new UsageError(`Nothing answers at ${baseUrl}. Check the address, and that the server is running.`);
  }
  if (error instanceof services.ServerConnection.ResponseError && [401, 403].includes(error.response.status)) {
    return new UsageError(`${baseUrl} wants its token. Add ?token=TOKEN to the address, or set JUPYTER_TOKEN.`);
  }
  if (error instanceof UsageError || !(error instanceof Error)) return error;
  return new UsageError(`${baseUrl} did not answer as a Jupyter server does: ${error.message}`);
}

async function connect(notebook: string, serverSettings: Settings, say: (text: string) => void): Promise<Session> {
  const { baseUrl } = serverSettings;
  const { kernelspecs } = await services.KernelSpecAPI.getSpecs(serverSettings);
  if (!kernelspecs[KERNELSPEC.name]) {
    throw new UsageError(`${baseUrl} has no "${KERNELSPEC.name}" kernel. Run "resample install" where it runs.`);
  }
  const folder = await findFolder(notebook, serverSettings);
  if (folder === undefined) say(`The server does not hold ${notebook}, so its cells run in the server's root folder.`);
  // Under the notebook's own path, the server would hand over the kernel of anyone who has it open.
  const name = `resample-run-${randomUUID()}.ipynb`;
  const options = { path: (folder ?? "") + name, name, type: "notebook", kernel: { name: KERNELSPEC.name } };
  const model = await services.SessionAPI.startSession(options, serverSettings);
  const open = (): services.KernelConnection =>
    new services.KernelConnection({ model: model.kernel!, serverSettings, handleComms: false });
  const kernel = open();
  // The client would reconnect to a restarted kernel, and raise an uncatchable error on being disposed of meanwhile.
  kernel.reconnect = () => Promise.resolve();
  const death = new Promise<string>((resolve) => {
    kernel.statusChanged.connect((_, status) => /restarting|dead/.test(status) && resolve("the server lost it"));
    kernel.connectionStatusChanged.connect((_, status) => status !== "connected" && resolve("the connection broke"));
  });
  const close = async (): Promise<void> => {
    const restarting = /restarting/.test(kernel.status);
    kernel.dispose();
    if (restarting) {
      // The server restarts a dead kernel by itself, and cannot shut it down until that is done.
      const restarted = open();
      await within(RESTART_MS, restarted.info);
      restarted.dispose();
    }
    await services.SessionAPI.shutdownSession(model.id, serverSettings).catch(() => {
      say(`${baseUrl} did not confirm that it shut the kernel down.`);
    });
  };
  const info = await within(START_MS, Promise.race([kernel.info, death]));
  if (typeof info !== "object") {
    await close();
    throw new UsageError(`The kernel did not start on ${baseUrl}. The server's log says why.`);
  }
  return {
    info: { ...info },
    death,
    close,
    async execute(code, listener) {
      const future = kernel.requestExecute(executeRequest(code), false);
      future.onIOPub = ({ header, content }) => listener(header.msg_type, content as Json);
      // A request is cancelled when the kernel is lost, which `death` reports.
      return future.done.then(
        ({ content }) => ({ ...content }),
        () => new Promise<never>(() => {}),
      );
    },
  };
}

export async function startOnServer(address: string, notebook: string, say: (text: string) => void): Promise<Session> {
  const settings = services.ServerConnection.makeSettings({
    ...parseServer(address, process.env.JUPYTER_TOKEN),
    appendToken: true,
  });
  // The client library narrates its connection on console.debug.
  console.debug = () => {};
  return connect(notebook, settings, say).catch((error: unknown) => {
    throw explain(error, settings);
  });
}
