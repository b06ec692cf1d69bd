import { UsageError } from "../common/errors";
import type { Result } from "../inference/result";
import { chartOf } from "../report/charts/chart";
import type { Spec } from "../report/charts/marks";
import { toCsv } from "../report/csv";
import { toJson } from "../report/json";

/** Lets a spreadsheet know that a file is UTF-8. */
const BYTE_ORDER_MARK = "\ufeff";

/** What goes in a file of this name: its text, or the chart to make a picture of. */
export function savedForm(result: Result, path: string): string | Spec {
  const extension = /(?<=[^/\\])\.\w+$/.exec(path.toLowerCase())?.[0];
  if (extension === ".csv") return BYTE_ORDER_MARK + toCsv(result);
  if (extension === ".json") return `${toJson(result, 2)}\n`;
  if (extension !== ".svg" && extension !== ".png") {
    throw new UsageError(`Cannot tell what to save as "${path}". End the name in .csv, .json, .svg or .png.`);
  }
  const chart = chartOf(result);
  if (!chart) throw new UsageError(`This result has no chart to save as "${path}". Save it as .csv or .json.`);
  return chart.spec;
}
