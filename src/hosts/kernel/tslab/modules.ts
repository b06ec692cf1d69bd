import Module from "node:module";
import { join } from "node:path";
import { types } from "node:util";
import { PACKAGE_ROOT } from "../../node/root";

interface Internals {
  _resolveFilename: (request: string, ...rest: unknown[]) => string;
  _compile(code: string, filename: string): void;
}

/** The codes with which `require` turns down a package that `import` can load. */
const NEEDS_IMPORT = ["ERR_REQUIRE_ESM", "ERR_REQUIRE_ASYNC_MODULE", "ERR_PACKAGE_PATH_NOT_EXPORTED"];

/** Makes "resample-kernel" mean the kernel's own copy, in cells and in the files that they import. */
export function provideLibrary(): void {
  const loader = Module as unknown as Internals;
  const resolve = loader._resolveFilename;
  const entries = new Map([
    ["resample-kernel", join(PACKAGE_ROOT, "dist", "index.js")],
    ["resample-kernel/core", join(PACKAGE_ROOT, "dist", "core.js")],
  ]);
  loader._resolveFilename = (request, ...rest) => resolve.call(Module, entries.get(request) ?? request, ...rest);
}

/** Node's `import()`, as a file in `folder` would have it. */
function importFrom(folder: string): (id: string) => Promise<unknown> {
  const path = join(folder, "cell.cjs");
  const module = new Module(path);
  (module as unknown as Internals)._compile("module.exports = (id) => import(id);", path);
  return module.exports as (id: string) => Promise<unknown>;
}

/** CommonJS exports as an `import` sees them. */
function asNamespace(exports: unknown): unknown {
  const object = Object(exports) as Record<string, unknown>;
  if (types.isModuleNamespaceObject(exports) || (object.__esModule && "default" in object)) return exports;
  const namespace = { default: exports };
  for (const key in object) {
    if (key !== "default") Object.defineProperty(namespace, key, { enumerable: true, get: () => object[key] });
  }
  return namespace;
}

/** What `import` does in a cell. `require` comes first, since tslab's knows the local TypeScript files. */
export function createLoader(folder: string, require: (id: string) => unknown): (id: string) => Promise<unknown> {
  const native = importFrom(folder);
  return async (id) => {
    if (/^(file|data):/.test(id)) return native(id);
    try {
      return asNamespace(require(id));
    } catch (error) {
      if (NEEDS_IMPORT.includes((error as NodeJS.ErrnoException).code ?? "")) return native(id);
      throw error;
    }
  };
}
