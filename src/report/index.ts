/** A result as text, tables and a chart. */
import type { Result } from "../inference/result";
import { toJson } from "./json";
import { HTML_MIME, LATEX_MIME, type MimeBundle, PLAIN_MIME, RESULT_MIME } from "./mime";
import { toHtml } from "./text/html";
import { toLatex } from "./text/latex";
import { toPlain } from "./text/plain";
import { sheetOf } from "./text/sheet";

export { toCsv } from "./csv";
export { isResult } from "./json";

export function tableBundle(result: Result): MimeBundle {
  const sheet = sheetOf(result);
  return {
    [HTML_MIME]: toHtml(sheet),
    [LATEX_MIME]: toLatex(sheet),
    [PLAIN_MIME]: toPlain(sheet),
    [RESULT_MIME]: JSON.parse(toJson(result)) as object,
  };
}
