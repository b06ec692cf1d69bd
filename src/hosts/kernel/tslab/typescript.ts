/** TypeScript cells: the kernel's one door to tslab. Loading this file loads the compiler, which takes a while. */
import type { Converter, ConvertResult } from "tslab/dist/converter";
import type { Executor } from "tslab/dist/executor";
import type { Completion } from "../../../magic/complete";
import type { Emit } from "../streams";
import { CellError, registerScript } from "../traceback";
import type { Scope } from "../variable-scope";
import { Checker, endsInTemplate, withoutExports } from "./checker";
import { createExecutor, isCompleteCode, onDisplay, printQuickInfo } from "./load";
import { createLoader, provideLibrary } from "./modules";
import { rewrite, RUNTIME } from "./rewrite";

/** What rewritten code calls on. */
interface Runtime {
  scope: Record<string, unknown>;
  declare(bindings: Parameters<Scope["open"]>[0]): void;
  load(id: string): Promise<unknown>;
  unlessStopped(awaited: unknown): Promise<unknown>;
  untilStopped(items: AsyncIterable<unknown>): AsyncIterable<unknown>;
  /** That of the cell's last expression. */
  value?: unknown;
}

interface Run {
  count: number;
  runtime?: Runtime;
  close?: (completed: boolean) => void;
  thrown?: unknown;
}

export class TypeScriptCells {
  private readonly checker: Checker;
  private readonly executor: Executor;
  private readonly load: Runtime["load"];
  private run: Run = { count: 0 };
  private stops = 0;

  constructor(
    private readonly scope: Scope,
    emit: Emit,
  ) {
    provideLibrary();
    onDisplay((content, isUpdate) => emit({ type: isUpdate ? "update_display_data" : "display_data", content }));
    this.checker = new Checker(scope.declarations);
    const node = {
      convert: (_: string, code: string) => this.convert(withoutExports(code)),
      addModule: (...module) => (this.checker.addModule(...module), []),
    } as Partial<Converter> as Converter;
    const converters = {
      node,
      get browser(): never {
        throw new CellError("UsageError", "Cells run in Node, so @browser is not supported.");
      },
      close() {},
    };
    // The executor prints what a cell throws, and that is the only way to get it.
    this.executor = createExecutor(process.cwd(), converters, {
      log() {},
      error: (error: unknown) => (this.run.thrown = error),
    });
    const { __tslab__: shared } = globalThis as unknown as { __tslab__: { require: NodeJS.Require } };
    this.load = createLoader(process.cwd(), shared.require);
  }

  /** Runs a cell and gives the value of its last expression, boxed in case it is a promise. */
  async execute(code: string, count: number): Promise<{ value: unknown }> {
    const run: Run = (this.run = { count });
    const completed = await this.executor.execute(code);
    run.close?.(completed);
    run.close = undefined;
    if (!completed) throw run.thrown;
    return { value: run.runtime?.value };
  }

  /** Keeps what the running cell has declared, and lets no waiting code of any cell go on. */
  stop(): void {
    this.stops += 1;
    this.run.close?.(false);
    this.run.close = undefined;
  }

  complete(code: string, cursor: number): Completion {
    const { start, end, candidates } = this.checker.use((converter, earlier) =>
      converter.complete(earlier, code, cursor),
    );
    // tslab also offers the names that merely contain what was typed, which would keep Tab from finishing a word.
    const begun = candidates.filter((name) => name.startsWith(code.slice(start, cursor)));
    return { start, end, matches: [...new Set(begun.length > 0 ? begun : candidates)] };
  }

  /** The type and documentation of the name at the cursor or, among a call's arguments, of the function. */
  inspect(code: string, cursor: number): string | undefined {
    const callee = /[\w$](?=\((?:[^()]|\([^()]*\))*$)/.exec(code.slice(Math.max(0, cursor - 500), cursor));
    const places = [cursor, ...(callee ? [Math.max(0, cursor - 500) + callee.index] : [])];
    for (const place of places) {
      const info = this.checker.use((converter, earlier) => converter.inspect(earlier, code, place));
      if (info?.displayParts?.length) return printQuickInfo(info);
    }
    return undefined;
  }

  /** The indent of the next line, if the code is unfinished. */
  continuation(code: string): string | undefined {
    if (endsInTemplate(code)) return "";
    const { completed, indent } = isCompleteCode(code);
    return completed ? undefined : (indent ?? "");
  }

  private convert(code: string): ConvertResult {
    const { run, scope } = this;
    const checked = this.checker.check(code);
    const { body, names, lineAt } = rewrite(code, new Set(scope.names()));
    const declarations = checked.declarations ?? new Map<string, string>();
    // A `var` inside a block, for one, gets no declaration from the compiler.
    for (const name of names) if (!declarations.has(name)) declarations.set(name, `declare let ${name}: any;`);

    const unlessStopped = (awaited: unknown, stops = this.stops): Promise<unknown> =>
      Promise.resolve(awaited).finally(() => (stops === this.stops ? undefined : new Promise(() => {})));
    const stopsNow = (): number => this.stops;
    run.runtime = {
      scope: scope.view,
      declare: (bindings) => (run.close = scope.open(bindings, declarations)),
      load: (id) => unlessStopped(this.load(id)),
      unlessStopped,
      async *untilStopped(items) {
        const stops = stopsNow();
        for await (const item of items) yield unlessStopped(item, stops);
      },
    };
    Object.assign((globalThis as unknown as { __tslab__: object }).__tslab__, { runtime: run.runtime });
    const name = registerScript({ count: run.count, lines: code.split(/\r\n?|\n/), lineAt });
    // The inner function lets a cell declare `exports` or `require`, which are the executor's parameters.
    const output = `const ${RUNTIME} = __tslab__.runtime; return (async () => { ${body}\n})();\n//# sourceURL=${name}`;
    return { output, diagnostics: [], hasToplevelAwait: true, sideOutputs: checked.sideOutputs };
  }
}
