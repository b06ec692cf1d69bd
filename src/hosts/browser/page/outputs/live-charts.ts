/** Draws each chart live in place of its picture. */
import { logger, Warn } from "vega";
import embed, { type Result as Embedded, type VisualizationSpec } from "vega-embed";
import { isObject, type Json, lookUp } from "../../../notebook/notebook";
import { element } from "../dom";
import { chartInputs } from "./chart-inputs";

const PHONE_WIDTH = 300;
/** Pixels to a point, as in the kernel's pictures. */
const SHARPNESS = 1.5;

/** vega-embed warns at every chart that Vega-Lite 5 writes for Vega 5, which Vega 6 reads as well. */
const LOGGER = logger(Warn, undefined, (_method, level, words) => {
  if (!String(words[0]).startsWith("The compiled spec uses Vega")) console.warn(level, ...words);
});

const phone = window.matchMedia("screen and (max-width: 640px)");
const drawn = new WeakMap<Element, Embedded>();

/** Panels that stand side by side are stacked, since they would be too small to read on a phone. */
function stacked(spec: Json): Json {
  const { hconcat, vconcat, concat, ...rest } = spec;
  const panels = (hconcat ?? vconcat ?? concat) as Json[] | undefined;
  if (panels) return { ...rest, columns: undefined, vconcat: panels.map(stacked) };
  // A plot with axes can be drawn narrower. A diagram, such as a tree, needs its width and is scaled down instead.
  if (Number(spec.width) > PHONE_WIDTH && /"axis":\{/.test(JSON.stringify(spec)))
    return { ...spec, width: PHONE_WIDTH };
  return lookUp(spec, "facet", "field") ? { ...spec, columns: 1 } : spec;
}

/** vega-tooltip's own format would fetch a field named "image". */
function formatTooltip(value: unknown): string {
  const escape = (text: unknown): string => String(text).replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
  if (!isObject(value)) return escape(value);
  const rows = Object.entries(value).map(
    ([key, text]) => `<tr><td class="key">${escape(key)}</td><td class="value">${escape(text)}</td></tr>`,
  );
  return `<table>${rows.join("")}</table>`;
}

/** A slider's `element` is a selector, with which a chart could empty or take over any part of the page. */
function confined(key: string, value: unknown): unknown {
  return key === "bind" && isObject(value) && "element" in value ? { ...value, element: undefined } : value;
}

async function render(holder: HTMLElement, spec: Json): Promise<Embedded> {
  let lacksData = false;
  const refuse = (): Promise<never> => Promise.reject(new Error("An exported page loads nothing."));
  const load = (): Promise<never> => ((lacksData = true), refuse());
  // A spec's `usermeta` could override these options, and its `$schema` could have it read as Vega.
  const own = JSON.parse(
    JSON.stringify({ ...spec, usermeta: undefined, $schema: undefined }, confined),
  ) as VisualizationSpec;
  const embedded = await embed(holder, own, {
    mode: "vega-lite",
    // Expressions are interpreted, never compiled to JavaScript.
    ast: true,
    // One action would send the chart to the online editor, and the page has its own buttons for the others.
    actions: false,
    defaultStyle: false,
    renderer: "svg",
    hover: true,
    logger: LOGGER,
    loader: { load, sanitize: refuse, http: refuse, file: refuse },
    tooltip: { formatTooltip },
  });
  if (!lacksData) return embedded;
  embedded.finalize();
  // It would be empty axes: the picture says more.
  return refuse();
}

/** Lets go of the charts in a part of the page that is about to be emptied. */
export function releaseCharts(within: Element): void {
  for (const holder of within.querySelectorAll(".drawing")) {
    drawn.get(holder)?.finalize();
    holder.remove();
  }
}

async function draw(figure: Element): Promise<void> {
  const spec = JSON.parse(figure.querySelector("script")!.text) as Json;
  const holder = element("div", { className: "drawing" });
  const embedded = await render(holder, phone.matches ? stacked(spec) : spec);
  await chartInputs.follow(spec, embedded.view);
  drawn.set(holder, embedded);
  releaseCharts(figure);
  figure.append(holder);
  figure.classList.add("live");
  // A chart that takes its width from the page can measure that only now.
  if (spec.width === "container") {
    holder.style.width = "100%";
    window.dispatchEvent(new Event("resize"));
  }
}

export async function drawCharts(within: Element): Promise<void> {
  for (const figure of within.matches("figure.chart") ? [within] : within.querySelectorAll("figure.chart")) {
    await draw(figure).catch((error: unknown) => console.warn("A chart stays a picture:", error));
    // The page answers to scrolling between charts.
    await new Promise((resolve) => setTimeout(resolve));
  }
}

/** Draws the page's charts now, and again whenever it turns narrow or wide. */
export function drawStoredCharts(): void {
  let drawing = Promise.resolve();
  const drawAll = (): void => {
    drawing = drawing
      .then(() => drawCharts(document.body))
      .then(() => void (document.documentElement.dataset.charts = "drawn"));
  };
  phone.addEventListener("change", drawAll);
  drawAll();
}

export interface Still {
  svg: string;
  /** In base 64. */
  png: string;
  width: number;
  height: number;
}

/** A chart at its full width, whatever the screen's. */
export async function stillOf(spec: Json): Promise<Still> {
  const { view, finalize } = await render(element("div"), spec);
  try {
    const canvas = await view.toCanvas(SHARPNESS);
    const [width, height] = [canvas.width, canvas.height].map((pixels) => Math.round(pixels / SHARPNESS));
    return { svg: await view.toSVG(), png: canvas.toDataURL("image/png").split(",")[1], width, height };
  } finally {
    finalize();
  }
}
