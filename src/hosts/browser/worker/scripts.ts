/** Runs TypeScript, with its types stripped and unchecked. It is loaded as a script, since the page allows no `eval`. */
import { transform } from "sucrase";
import { UsageError } from "../../../common/errors";
import { platform } from "../../../common/platform";
import type { Scope } from "../../kernel/variable-scope";
import { LIBRARY_IDS } from "../../notebook/export/live/page-data";
import { findModule } from "../../notebook/flow/paths";
import type { Step } from "../messages";

declare function importScripts(url: string): void;

/** What a cell's script calls on, as `__cell__`. */
interface Runtime {
  scope: Scope["view"];
  declare(bindings: Parameters<Scope["open"]>[0]): void;
  value?: unknown;
}

type Require = (id: string) => unknown;
type Body = (require: Require, module: { exports: unknown }, exports: unknown, runtime?: Runtime) => unknown;

function stripped(code: string): string {
  return transform(code, { transforms: ["typescript", "imports"], disableESTransforms: true, keepUnusedImports: true })
    .code;
}

function compiled(code: string): Body {
  const script = `self.__body__ = function (require, module, exports, __cell__) { ${code}\n};`;
  const url = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  try {
    importScripts(url);
  } finally {
    URL.revokeObjectURL(url);
  }
  return (self as unknown as { __body__: Body }).__body__;
}

export class Scripts {
  private readonly modules = new Map<string, { exports: unknown }>();

  constructor(
    private readonly scope: Scope,
    private readonly library: object,
  ) {}

  /** Runs a cell and gives the value of its last expression, boxed in case it is a promise. */
  async execute({ source, outline: { declares, value } }: Step): Promise<{ value: unknown }> {
    // A fault is looked for in the cell as typed, so that its place is right.
    stripped(source);
    const valued = value
      ? `${source.slice(0, value.from)};__cell__.value = (${source.slice(value.from, value.to)});`
      : source;
    const bindings = declares.map(({ name }) => `["${name}", () => ${name}, (__value__) => { ${name} = __value__; }]`);
    const code = stripped(`__cell__.declare([${bindings.join(", ")}]); ${valued}`);
    // `with` shares the notebook's variables. It slows each look-up that passes it, so Math is kept on this side.
    const body = compiled(
      `with (__cell__.scope) { const { Math } = globalThis; return (async () => { ${code}\n})(); }`,
    );

    let close: ((completed: boolean) => void) | undefined;
    let completed = false;
    const runtime: Runtime = { scope: this.scope.view, declare: (own) => (close = this.scope.open(own, new Map())) };
    try {
      await body(this.requireFrom(""), { exports: {} }, {}, runtime);
      completed = true;
    } finally {
      close?.(completed);
    }
    return { value: runtime.value };
  }

  private requireFrom(from: string): Require {
    const { files } = platform();
    return (id) => {
      if (LIBRARY_IDS.includes(id)) return this.library;
      const found = findModule(id, from, (path) => (files.size(path) === undefined ? undefined : files.read(path)));
      if (!found) {
        throw new UsageError(
          `This page cannot import "${id}": it has only resample-kernel and its own files. ` +
            (id.startsWith(".") ? "Drop that file on the page." : "Save the notebook, and open it in JupyterLab."),
        );
      }
      if (found.path.endsWith(".json")) return JSON.parse(found.text) as unknown;
      if (!this.modules.has(found.path)) {
        const module = { exports: {} };
        this.modules.set(found.path, module);
        compiled(stripped(found.text))(this.requireFrom(found.path), module, module.exports);
      }
      return this.modules.get(found.path)!.exports;
    };
  }
}
