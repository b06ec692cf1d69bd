/** Runs a cell as the kernel would, after the cells that it follows from. */
import { inspect } from "node-inspect-extracted";
import { UsageError } from "../../../common/errors";
import type { Result } from "../../../inference/result";
import { isMagicCell, parseCell, refuseBareNumbers, refuseMixedCell } from "../../../magic/cell";
import { Magic } from "../../../magic/magic";
import { savedForm } from "../../../magic/save";
import { leavesState, usesOf } from "../../../magic/uses";
import { isResult, tableBundle } from "../../../report";
import { chartOf } from "../../../report/charts/chart";
import { checkResult } from "../../../report/json";
import { Scope } from "../../kernel/variable-scope";
import { load } from "../../library/load-file";
import * as portable from "../../library/portable";
import { fileKey } from "../../notebook/flow/paths";
import { type Bundle, firstLineOf } from "../../notebook/notebook";
import type { Reply, Step } from "../messages";
import { givenFile, type PageFiles } from "../page-files";
import { Scripts } from "./scripts";
import { standIn } from "./stand-in";
import { captureConsole } from "./worker-console";
import { useFiles } from "./worker-platform";

/** An endless loop that printed would leave the page no time to hear Stop. */
const MOST_PRINTS = 20_000;

export class PageSession {
  readonly scope = new Scope();
  readonly library = { ...portable, load, saveResult: this.saveResult.bind(this) };
  private readonly magic = new Magic(this.scope.values);
  private readonly scripts = new Scripts(this.scope, this.library);
  private readonly saved = new Map<string, Uint8Array>();
  private prints = 0;
  /** Absent while the cells above are run again, which show nothing. */
  private post?: (reply: Reply) => void;

  constructor(private readonly files: PageFiles) {
    useFiles(files, this.saved);
    captureConsole((name, text) => this.print(name, text));
  }

  async replay(steps: readonly Step[]): Promise<void> {
    for (const step of steps) {
      try {
        if (step.values) standIn(step, this.scope);
        else await this.execute(step);
      } catch (thrown) {
        if (step.mayFail) continue;
        const cause = thrown instanceof Error ? thrown.message : inspect(thrown);
        throw new UsageError(
          `This cell follows from one above it (${firstLineOf(step.source)}), which fails: ${cause}`,
        );
      }
    }
  }

  run(step: Step, post: (reply: Reply) => void): Promise<void> {
    this.post = post;
    return this.execute(step);
  }

  private async execute(step: Step): Promise<void> {
    let draw: (() => number) | undefined;
    Math.random = () => {
      if (!draw) this.post?.({ kind: "random" });
      return (draw ??= portable.random(step.seed))();
    };
    if (isMagicCell(step.source)) this.runMagic(step.source);
    else await this.runTypeScript(step);
  }

  private runMagic(source: string): void {
    for (const call of parseCell(source)) {
      if (!this.post && !leavesState(call) && usesOf(call).saves.length === 0) continue;
      const outcome = this.magic.run(call);
      if ("shown" in outcome) {
        this.display(outcome.shown);
        continue;
      }
      const { result, out, save } = outcome;
      if (out) this.scope.bind(out.name, out.value, out.type);
      this.show(result);
      for (const path of save) {
        this.save(result, path);
        this.print("stdout", `Saved ${path}\n`);
      }
    }
  }

  private async runTypeScript(step: Step): Promise<void> {
    refuseBareNumbers(step.source);
    const { value } = await this.scripts.execute(step).catch((thrown: unknown) => {
      // The kernel's compiler would have stopped at either.
      if (thrown instanceof SyntaxError || thrown instanceof ReferenceError) refuseMixedCell(step.source);
      throw thrown;
    });
    if (isResult(value)) return this.show(value);
    if (value === undefined) return;
    const data = { "text/plain": inspect(value) };
    this.post?.({ kind: "output", output: { output_type: "execute_result", data, metadata: {} } });
  }

  private print(name: string, text: string): void {
    if (this.post && ++this.prints > MOST_PRINTS)
      throw new UsageError(`A cell in this page may print ${MOST_PRINTS} times. Print a summary instead.`);
    this.post?.({ kind: "output", output: { output_type: "stream", name, text } });
  }

  private display(data: Bundle): void {
    this.post?.({ kind: "output", output: { output_type: "display_data", data, metadata: {} } });
  }

  private show(result: Result): void {
    if (!this.post) return;
    this.display(tableBundle(result));
    const chart = chartOf(result);
    if (chart) this.post({ kind: "chart", ...chart });
  }

  private saveResult(result: Result, path: string): Promise<void> {
    checkResult(result, 'saveResult(result, "figure.png")');
    this.save(result, String(path));
    return Promise.resolve();
  }

  private save(result: Result, path: string): void {
    if (givenFile(this.files, path)) {
      throw new UsageError(`Saving would overwrite ${path}, which is one of this page's files. Give it another name.`);
    }
    // The page carries nothing that makes a PDF or a Word file, or prints at a size.
    const content = /\.(pdf|docx)$/i.test(path) ? undefined : savedForm(result, path);
    if (typeof content === "string") this.saved.set(fileKey(path), new TextEncoder().encode(content));
    if (content !== undefined && (typeof content === "string" || !result.look?.size))
      return this.post?.({ kind: "save", path, content });
    if (!this.post) return;
    throw new UsageError(
      `This page cannot save "${path}"${content ? " at a size" : ""}. Run the cell in JupyterLab, or save an .svg or .md file with no --size.`,
    );
  }
}
