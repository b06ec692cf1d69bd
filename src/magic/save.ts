/** What `--save` puts in a file, by how its name ends. */
import { UsageError } from "../common/errors";
import { listed } from "../common/format";
import type { Result } from "../inference/result";
import { chartOf } from "../report/charts/chart";
import type { Spec } from "../report/charts/marks";
import { BYTE_ORDER_MARK, toCsv } from "../report/csv";
import { toJson } from "../report/json";
import { latexDocument } from "../report/tables/latex";
import { markdownOf } from "../report/tables/markdown-sheet";
import { sheetOf } from "../report/tables/sheet";

const TEXTS: Record<string, (result: Result) => string> = {
  ".csv": (result) => BYTE_ORDER_MARK + toCsv(result),
  ".json": (result) => `${toJson(result, 2)}\n`,
  ".md": (result) => markdownOf(sheetOf(result)),
  ".tex": (result) => latexDocument(sheetOf(result)),
};

export const SAVED_AS = [...Object.keys(TEXTS), ".docx", ".svg", ".png", ".pdf"];

export function extensionOf(path: string): string {
  return /(?<=[^/\\])\.\w+$/.exec(path.toLowerCase())?.[0] ?? "";
}

/** The file's text, or the chart to make a picture of. A Word file is the host's to make. */
export function savedForm(result: Result, path: string): string | Spec {
  const extension = extensionOf(path);
  if (!SAVED_AS.includes(extension))
    throw new UsageError(`Cannot tell what to save as "${path}". End the name in ${listed(SAVED_AS, "or")}.`);
  if (extension in TEXTS) return TEXTS[extension](result);
  const chart = chartOf(result);
  if (!chart) throw new UsageError(`This result has no chart to save as "${path}". Save it as .csv or .json.`);
  return chart.spec;
}
