/** A result as text, tables and a chart. */
import type { Result } from "../inference/result";
import { chartOf } from "./charts/chart";
import type { Spec } from "./charts/marks";
import { checkResult, toJson } from "./json";
import { HTML_MIME, LATEX_MIME, MARKDOWN_MIME, type MimeBundle, PLAIN_MIME, RESULT_MIME } from "./mime";
import { htmlOf } from "./tables/html";
import { latexOf } from "./tables/latex";
import { markdownOf } from "./tables/markdown-sheet";
import { plainOf } from "./tables/plain";
import { sheetOf } from "./tables/sheet";

export { toCsv } from "./csv";
export { isResult, toJson } from "./json";

export function tableBundle(result: Result): MimeBundle {
  const sheet = sheetOf(result);
  return {
    [HTML_MIME]: htmlOf(sheet),
    [LATEX_MIME]: latexOf(sheet),
    [MARKDOWN_MIME]: markdownOf(sheet),
    [PLAIN_MIME]: plainOf(sheet),
    [RESULT_MIME]: JSON.parse(toJson(result)) as object,
  };
}

/** The result's sentence, tables, warnings and notes as a fragment of HTML, as a cell shows them. */
export function toHtml(result: Result): string {
  checkResult(result, "toHtml(result)");
  return htmlOf(sheetOf(result));
}

/** The result's sentence, tables, warnings and notes as LaTeX. */
export function toLatex(result: Result): string {
  checkResult(result, "toLatex(result)");
  return latexOf(sheetOf(result));
}

/** The result's sentence, tables, warnings and notes as plain text. */
export function toText(result: Result): string {
  checkResult(result, "toText(result)");
  return plainOf(sheetOf(result));
}

/** The result's chart as a Vega-Lite 5 spec with its data inside, or undefined if it has no chart. */
export function toChart(result: Result): Spec | undefined {
  checkResult(result, "toChart(result)");
  return chartOf(result)?.spec;
}

/** The result's sentence, tables, warnings and any text for a paper, as Markdown. */
export function toMarkdown(result: Result): string {
  checkResult(result, "toMarkdown(result)");
  return markdownOf(sheetOf(result));
}
