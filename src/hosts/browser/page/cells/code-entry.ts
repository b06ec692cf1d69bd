import type { Values } from "../../../notebook/export/live/page-data";
import { type CodeCell, settled } from "../../../notebook/notebook";
import { element } from "../dom";
import { addResultButtons } from "../outputs/result-buttons";

/** What the cells that the reader can run share with those that only the kernel can. */
export abstract class CodeEntry {
  /** The digest of all that the outputs that came with the page follow from. */
  originalBasis?: string;
  /** Whether the outputs no longer follow from the page. */
  isStale = false;
  /** What stands in for it, if the page cannot run it. */
  readonly values?: Values;
  protected readonly outputs: HTMLElement;
  /** It stands outside any fold, so that it shows beside outputs whose code is hidden. */
  protected readonly notice = element("p", { className: "outdated", hidden: true });

  /** Takes over the section in which the export has set `original`. */
  constructor(
    readonly key: string,
    readonly original: CodeCell,
    readonly section: HTMLElement,
  ) {
    this.outputs = section.querySelector(".outputs") ?? section.appendChild(element("div", { className: "outputs" }));
    (this.outputs.closest("details") ?? this.outputs).before(this.notice);
    addResultButtons(this.outputs, settled(original.outputs));
  }

  abstract get text(): string;
  /** The cell as it was last run. */
  abstract get ran(): CodeCell;
  /** The digest of all that the outputs now shown follow from. */
  abstract get basis(): string | undefined;
  abstract get seed(): number | undefined;

  /** `basis` is the digest of all that they would follow from if it were run now. */
  compareWith(basis: string): void {
    this.isStale = basis !== this.basis;
    this.outputs.classList.toggle("stale", this.isStale);
    this.notice.hidden = !this.isStale || this.ran.outputs.length === 0;
  }
}
