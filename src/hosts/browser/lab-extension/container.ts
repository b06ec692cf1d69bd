/**
 * A prebuilt extension for JupyterLab 4. Lab loads it as a container of webpack's Module Federation, which needs only
 * `init` and `get`, and through which Lab shares its own packages.
 */
import type { FromLab } from "./lab-types";
import { colours, deadBars, preselection } from "./plugins";

/** By name, and then by version. */
type Shared = Record<string, Record<string, { get(): Promise<() => unknown> }>>;

let shared: Shared;

const fromLab = (async (name) => (await Object.values(shared[name])[0].get())()) as FromLab;

const containers = ((window as { _JUPYTERLAB?: Record<string, object> })._JUPYTERLAB ??= {});

containers["resample-kernel"] = {
  init: (scope: Shared) => void (shared = scope),
  async get() {
    const plugins = await Promise.all([colours, deadBars, preselection].map((make) => make(fromLab)));
    return () => ({ __esModule: true, default: plugins });
  },
};
