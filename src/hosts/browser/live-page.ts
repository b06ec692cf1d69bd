/** The script of a page whose cells can be edited and run. */
import { bundlesOf, type PageData, PICTURE_TYPES } from "../notebook/export/live/page-data";
import { element, fromBase64 } from "./page/dom";
import { drawStoredCharts } from "./page/live-charts";
import { LiveNotebook } from "./page/live-notebook";
import { toolbar } from "./page/toolbar";

// The sanitiser lets no data attribute through, so a notebook cannot forge what is looked up by one.
async function readPageData(): Promise<PageData> {
  const packed = fromBase64(document.querySelector<HTMLScriptElement>("script[data-page]")!.text);
  const pageData = (await new Response(
    new Response(packed).body!.pipeThrough(new DecompressionStream("gzip")),
  ).json()) as PageData;
  const images = [...document.querySelectorAll<HTMLImageElement>("img[data-picture]")];
  const pictures = new Map<unknown, string>(
    images.map(({ dataset, src }) => [Number(dataset.picture), src.split(",")[1]]),
  );
  for (const bundle of bundlesOf(pageData.notebook)) {
    for (const type of PICTURE_TYPES) if (pictures.has(bundle[type])) bundle[type] = pictures.get(bundle[type]);
  }
  return pageData;
}

const main = document.querySelector("main")!;

readPageData()
  .then((pageData) => main.before(...toolbar(new LiveNotebook(pageData, main), pageData.name)))
  .catch((error: Error) => {
    const words = `The cells cannot be run here (${error.message}). Try a newer browser, or a fresh copy of the page.`;
    main.before(element("p", { className: "missing" }, words));
  })
  .finally(drawStoredCharts);
