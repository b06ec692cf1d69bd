import { type CodeCell, type Json, lookUp, type Output, settled } from "../notebook";
import { toOutput } from "../parse-notebook";

const OUTPUT_TYPES = ["stream", "display_data", "execute_result", "error"];

/** Applies the kernel's messages to cells as JupyterLab does, so that what is saved is what would last be on screen. */
export class Recorder {
  private readonly displays = new Map<unknown, Output[]>();
  /** Cells to be cleared when their next output comes. */
  private readonly clearing = new Set<CodeCell>();

  record(cell: CodeCell, type: string, content: Json): void {
    if (type === "execute_input" && typeof content.execution_count === "number") {
      cell.execution_count = content.execution_count;
    } else if (type === "clear_output") {
      if (content.wait) this.clearing.add(cell);
      else cell.outputs = [];
    } else if (type === "update_display_data") {
      this.update(content);
    } else if (OUTPUT_TYPES.includes(type)) {
      if (this.clearing.delete(cell)) cell.outputs = [];
      this.add(cell, toOutput(type, content), content);
    }
  }

  private update(content: Json): void {
    for (const output of this.displays.get(lookUp(content, "transient", "display_id")) ?? []) {
      Object.assign(output, toOutput("display_data", content), { output_type: output.output_type });
    }
  }

  private add(cell: CodeCell, output: Output, content: Json): void {
    cell.outputs.push(...settled([...cell.outputs.splice(-1), output]));
    const id = lookUp(content, "transient", "display_id");
    if (id === undefined) return;
    this.update(content);
    this.displays.set(id, [...(this.displays.get(id) ?? []), output]);
  }
}
