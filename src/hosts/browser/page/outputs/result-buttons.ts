/** The buttons that take a result's table or chart out of the page. */
import { BYTE_ORDER_MARK, toCsv } from "../../../../report/csv";
import type { Result } from "../../../../inference/result";
import { HTML_MIME, PLAIN_MIME, PNG_MIME, RESULT_MIME, VEGA_LITE_MIME } from "../../../../report/mime";
import { type Bundle, isObject, type Json, type Output } from "../../../notebook/notebook";
import { button, download, element, statusLine } from "../dom";
import { savedBytes } from "./output-nodes";
import { markup, safeHtml } from "./safe-markup";

type Content = Promise<Uint8Array> | string;
type Action = () => Promise<string>;

function copying(forms: () => Record<string, Content>): Action {
  const blob = async (type: string, content: Content): Promise<Blob> =>
    new Blob([(await content) as BlobPart], { type });
  // Safari wants the write to start within the click, so it is handed promises.
  return async () => {
    if (typeof ClipboardItem === "undefined") throw new Error("this browser lets no page do so. Download it instead");
    const blobs = Object.entries(forms()).map(([type, content]) => [type, blob(type, content)] as const);
    await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
    return "Copied.";
  };
}

function downloading(name: string, content: () => string | Json): Action {
  return async () => (download(name, await savedBytes(name, content())), "");
}

function actionsFor(data: Bundle): Record<string, Action> {
  const { [RESULT_MIME]: result, [VEGA_LITE_MIME]: spec } = data;
  if (isObject(spec)) {
    return {
      "Copy chart": copying(() => ({ [PNG_MIME]: savedBytes("chart.png", spec) })),
      "Download PNG": downloading("chart.png", () => spec),
      "Download SVG": downloading("chart.svg", () => spec),
    };
  }
  if (!isObject(result) || result.analysis === "picture") return {};
  return {
    "Copy table": copying(() => ({
      [HTML_MIME]: markup(safeHtml(String(data[HTML_MIME]))).innerHTML,
      [PLAIN_MIME]: String(data[PLAIN_MIME]),
    })),
    "Download CSV": downloading("table.csv", () => BYTE_ORDER_MARK + toCsv(result as unknown as Result)),
  };
}

/** None for an output that is neither a result nor a chart. */
export function resultButtons(output: Output): HTMLElement[] {
  const status = statusLine();
  const buttons = Object.entries("data" in output ? actionsFor(output.data) : {}).map(([label, action]) =>
    button(label, async () => {
      status.textContent = await action().catch(({ message }: Error) => `That failed: ${message.replace(/\.?$/, ".")}`);
    }),
  );
  return buttons.length > 0 ? [element("div", { className: "take" }, ...buttons, status)] : [];
}

/** Gives its buttons to each output that came with the page. The export sets one element for each. */
export function addResultButtons(area: Element, outputs: Output[]): void {
  [...area.children].forEach((node, index) => node.after(...resultButtons(outputs[index])));
}
