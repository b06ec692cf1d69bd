/** What the kernel does with code: the magic, or TypeScript. */
import { setImmediate as nextTurn } from "node:timers/promises";
import { inspect } from "node:util";
import { setFlagsFromString } from "node:v8";
import "../node/node-platform";
import { onProgress } from "../../engine/progress";
import type { Result } from "../../inference/result";
import { callAt, isMagicCell, parseCell, refuseBareNumbers, refuseMixedCell } from "../../magic/cell";
import { completeMagic } from "../../magic/complete";
import { helpAt } from "../../magic/help-text";
import { Magic } from "../../magic/magic";
import { analysisNamed } from "../../magic/magic-options";
import { progressBar } from "../../magic/progress-bar";
import { isResult, tableBundle } from "../../report";
import { chartBundle, saveResult, warmUp } from "../node/rendered";
import type { Request } from "./bridge";
import { shielded } from "./halt";
import type { Emit } from "./streams";
import { describeFailure } from "./traceback";
import type { TypeScriptCells } from "./tslab/typescript";
import { Scope } from "./variable-scope";
import type { Content } from "./wire";

// Vega runs each of thousands of functions a few times. In Node 20 a chart is a third quicker if V8 compiles them plainly at once, and optimises later.
if (process.versions.v8.startsWith("11.3.")) setFlagsFromString("--always-sparkplug --interrupt-budget=200000");

/** The protocol counts code points, and JavaScript UTF-16 units. */
function toUnits(code: string, points: number): number {
  let units = 0;
  for (let point = 0; point < points && units < code.length; point += 1)
    units += code.codePointAt(units)! > 0xffff ? 2 : 1;
  return units;
}

function toPoints(code: string, units: number): number {
  return [...code.slice(0, units)].length;
}

async function rehearse(): Promise<void> {
  const outcome = new Magic({}).run(parseCell(analysisNamed("two-sample")!.example)[0]);
  if (!("result" in outcome)) return;
  tableBundle(outcome.result);
  await chartBundle(outcome.result);
}

export class Language {
  private readonly scope = new Scope();
  private readonly magic = new Magic(this.scope.values);
  private compiler?: TypeScriptCells;
  private running = new AbortController();
  /** Vega reaches its full speed only after a few charts. */
  private readonly warming = [warmUp, rehearse, rehearse, rehearse, rehearse];

  constructor(private readonly emit: Emit) {}

  /** Does the next step towards a quick first cell, and says whether there was one. */
  warmUp(): boolean {
    const step = this.warming.shift();
    // A fault here will come up again in the cell that it concerns.
    if (step) shielded(step).catch(() => {});
    return step !== undefined;
  }

  stop(): void {
    this.running.abort();
    this.compiler?.stop();
    onProgress(undefined);
  }

  async answer(request: Request): Promise<Content> {
    const { code } = request;
    if (request.type === "execute") return this.execute(code, request.count, request.expressions);
    if (request.type === "is_complete") {
      // As in IPython, a blank line ends a cell magic.
      const open = /^[ \t]*%%/m.test(code) && !/\n[ \t]*$/.test(code);
      const indent = isMagicCell(code) ? (open ? "" : undefined) : this.typescript().continuation(code);
      return indent === undefined ? { status: "complete" } : { status: "incomplete", indent };
    }
    const cursor = toUnits(code, request.cursor);
    if (request.type === "complete") {
      const { start, end, matches } = isMagicCell(code)
        ? completeMagic(code, cursor, this.scope.values)
        : this.typescript().complete(code, cursor);
      return { matches, cursor_start: toPoints(code, start), cursor_end: toPoints(code, end), metadata: {} };
    }
    const data = this.explain(code, cursor);
    return { found: data !== undefined, data: data ?? {}, metadata: {} };
  }

  /** The compiler takes longer to load than all the rest, and the magic never needs it. */
  private typescript(): TypeScriptCells {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- loaded on first use
    const load = (): typeof import("./tslab/typescript") => require("./tslab/typescript") as ReturnType<typeof load>;
    return (this.compiler ??= new (load().TypeScriptCells)(this.scope, this.emit));
  }

  private explain(code: string, cursor: number): Content | undefined {
    if (!isMagicCell(code)) {
      const text = this.typescript().inspect(code, cursor);
      return text === undefined ? undefined : { "text/plain": text };
    }
    const call = callAt(code, cursor);
    return call && helpAt(call, cursor - call.offset);
  }

  private async execute(code: string, count: number, expressions: Record<string, string>): Promise<Content> {
    const { signal } = (this.running = new AbortController());
    onProgress(
      progressBar(
        (content) => this.emit({ type: "progress", content }),
        () => performance.now(),
      ),
    );
    try {
      if (isMagicCell(code)) await this.runMagic(code, signal);
      else if (/\S/.test(code)) await this.runTypeScript(code, count, signal);
    } finally {
      if (!signal.aborted) onProgress(undefined);
    }
    const values: Content = {};
    for (const [name, expression] of Object.entries(expressions)) {
      values[name] = await this.typescript()
        .execute(`(${expression})`, count)
        .then(
          ({ value }) => ({ status: "ok", data: { "text/plain": inspect(value) }, metadata: {} }),
          (thrown) => ({ status: "error", ...describeFailure(thrown) }),
        );
    }
    return { payload: [], user_expressions: values };
  }

  private async runMagic(code: string, signal: AbortSignal): Promise<void> {
    for (const call of parseCell(code)) {
      const outcome = this.magic.run(call);
      if ("shown" in outcome) {
        this.emit({ type: "display_data", content: { data: outcome.shown, metadata: {} } });
        continue;
      }
      const { result, out, save } = outcome;
      if (out) this.scope.bind(out.name, out.value, out.type);
      await this.show(result, signal);
      for (const path of save) {
        await shielded(() => saveResult(result, path));
        signal.throwIfAborted();
        process.stdout.write(`Saved ${path}\n`);
      }
    }
  }

  private async runTypeScript(code: string, count: number, signal: AbortSignal): Promise<void> {
    refuseBareNumbers(code);
    const { value } = await this.typescript()
      .execute(code, count)
      .catch((thrown: unknown) => {
        if ((thrown as Error | undefined)?.name === "TypeScriptError") refuseMixedCell(code);
        throw thrown;
      });
    // Node reports a promise that was rejected unheard only now, and it belongs to this cell.
    await nextTurn(undefined, { signal });
    if (isResult(value)) return this.show(value, signal);
    if (value === undefined) return;
    const data = { "text/plain": inspect(value) };
    this.emit({ type: "execute_result", content: { execution_count: count, data, metadata: {} } });
  }

  /** The table goes first, to be read while the chart is drawn. */
  private async show(result: Result, signal: AbortSignal): Promise<void> {
    this.emit({ type: "display_data", content: { data: tableBundle(result), metadata: {} } });
    const chart = await shielded(() => chartBundle(result));
    signal.throwIfAborted();
    if (chart) this.emit({ type: "display_data", content: chart });
  }
}
