/** The script of a page whose cells can be edited and run. */
import { fromBase64 } from "../../common/bytes";
import { bundlesOf, type PageData, PICTURE_TYPES } from "../notebook/export/live/page-data";
import { element } from "./page/dom";
import { LiveNotebook } from "./page/live-notebook";
import { drawStoredCharts } from "./page/outputs/live-charts";
import { Toolbar } from "./page/toolbar";
import { Store } from "./page/work/store";
import { carriedOver } from "./page/work/work";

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

async function enliven(main: HTMLElement): Promise<void> {
  const store = new Store();
  const [pageData, kept] = await Promise.all([readPageData(), store.open()]);
  const notebook = new LiveNotebook(pageData, main);
  if (kept) notebook.work = carriedOver(kept, notebook.untouched);
  const toolbar = new Toolbar(notebook, store);
  main.before(...toolbar.elements);
  if (kept && kept.cells.size + kept.files.size > 0) toolbar.say("Your work from last time is back.");
}

const main = document.querySelector("main")!;

enliven(main)
  .catch((error: Error) => {
    const words = `The cells cannot be run here (${error.message}). The page needs Safari 16.4, Firefox 115, Chrome 110 or later.`;
    main.before(element("p", { className: "missing" }, words));
  })
  .finally(drawStoredCharts);
