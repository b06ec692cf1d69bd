import type { Values } from "../../../notebook/export/live/page-data";
import type { CodeCell } from "../../../notebook/notebook";
import { CodeEntry } from "./code-entry";

/** A cell that only the kernel can run. */
export class KeptCell extends CodeEntry {
  readonly seed = undefined;

  constructor(
    key: string,
    original: CodeCell,
    section: HTMLElement,
    override readonly values: Values,
  ) {
    super(key, original, section);
    this.notice.append(
      "Out of date: a file or a cell above has changed. To run it, open the saved notebook in JupyterLab.",
    );
  }

  get text(): string {
    return this.original.source;
  }

  get ran(): CodeCell {
    return this.original;
  }

  get basis(): string | undefined {
    return this.originalBasis;
  }
}
