/** Packs what a page needs to run its notebook's cells. */
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { UsageError } from "../../../../common/errors";
import { formatNumber } from "../../../../common/format";
import { isOurs, languageOf, type Notebook } from "../../notebook";
import { workerScript } from "../assets";
import type { Body, CellStyle } from "../render-cells";
import type { Place } from "./embedded-files";
import { type Plan, planLive } from "./live-cells";
import { bundlesOf, type PageData, PICTURE_TYPES } from "./page-data";

function size(bytes: number): string {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 1e6 ? `${formatNumber(bytes / 1e3, 2)} kB` : `${formatNumber(bytes / 1e6, 2)} MB`;
}

function listEmbedded({ files, values }: Plan, { root, name, say }: Place): void {
  const lines = [
    ...[...files].map(([path, bytes]) => `the file ${path} (${size(bytes.length)})`),
    ...Object.entries(values).flatMap(([index, made]) =>
      Object.entries(made).map(
        ([path, value]) =>
          `the value of ${path} after cell ${Number(index) + 1} (${size(JSON.stringify(value).length)})`,
      ),
    ),
  ];
  const heading = lines.length > 0 ? "embedded" : "embedded no file and no value.";
  say([`${join(root, name)}: ${heading}`, ...lines].join("\n  "));
}

/** Numbers the page's pictures, and has the notebook point at them, so that the bytes of each travel once. */
function sharePictures(html: string, notebook: Notebook): string {
  const numbers = new Map<string, number>();
  const numbered = html.replace(/<img (?=[^>]*?\bsrc="data:image\/\w+;base64,([^"]*)")/g, (_, bytes: string) => {
    if (!numbers.has(bytes)) numbers.set(bytes, numbers.size);
    return `<img data-picture="${numbers.get(bytes)}" `;
  });
  for (const bundle of bundlesOf(notebook)) {
    for (const type of PICTURE_TYPES) {
      const form = bundle[type];
      if (typeof form === "string") bundle[type] = numbers.get(form.replace(/\s/g, "")) ?? form;
    }
  }
  return numbered;
}

/** The body of a live page. `render` sets the notebook's cells. */
export function liveBody(notebook: Notebook, place: Place, render: (style: CellStyle) => Body): Body {
  if (!isOurs(notebook)) {
    const path = join(place.root, place.name);
    throw new UsageError(
      `${path} is a notebook in ${languageOf(notebook)}, which a page cannot run. Export it without --live.`,
    );
  }
  const plan = planLive(notebook, place);
  listEmbedded(plan, place);
  const body = render({ stored: plan.stored });
  const pageData: PageData = {
    name: basename(place.name),
    notebook: structuredClone(notebook),
    values: plan.values,
    editable: notebook.cells.flatMap(({ cell_type }, index) =>
      cell_type === "code" && !plan.stored.has(index) ? [index] : [],
    ),
    files: Object.fromEntries([...plan.files].map(([path, bytes]) => [path, bytes.toString("base64")])),
    worker: workerScript(),
  };
  const html = sharePictures(body.html, pageData.notebook);
  return { ...body, html, pageData: gzipSync(JSON.stringify(pageData)).toString("base64") };
}
