/** The script of a page whose cells can be edited and run. */
import { bundlesOf, type Cargo, PICTURE_TYPES } from "../notebook/export/live/cargo";
import { drawStoredCharts } from "./page/charts";
import { element, fromBase64 } from "./page/dom";
import { LiveNotebook } from "./page/notebook";
import { toolbar } from "./page/toolbar";

// The sanitiser lets no data attribute through, so a notebook cannot forge what is looked up by one.
async function readCargo(): Promise<Cargo> {
  const packed = fromBase64(document.querySelector<HTMLScriptElement>("script[data-cargo]")!.text);
  const cargo = (await new Response(
    new Response(packed).body!.pipeThrough(new DecompressionStream("gzip")),
  ).json()) as Cargo;
  const images = [...document.querySelectorAll<HTMLImageElement>("img[data-picture]")];
  const pictures = new Map<unknown, string>(
    images.map(({ dataset, src }) => [Number(dataset.picture), src.split(",")[1]]),
  );
  for (const bundle of bundlesOf(cargo.notebook)) {
    for (const type of PICTURE_TYPES) if (pictures.has(bundle[type])) bundle[type] = pictures.get(bundle[type]);
  }
  return cargo;
}

const main = document.querySelector("main")!;

readCargo()
  .then((cargo) => main.before(...toolbar(new LiveNotebook(cargo, main), cargo.name)))
  .catch((error: Error) => {
    const words = `The cells cannot be run here (${error.message}). Try a newer browser, or a fresh copy of the page.`;
    main.before(element("p", { className: "missing" }, words));
  })
  .finally(drawStoredCharts);
