/** Draws each chart live in place of its picture. */
import { parse, View } from "vega";
import { expressionInterpreter } from "vega-interpreter";
import { compile, type TopLevelSpec } from "vega-lite";
import { Handler } from "vega-tooltip";
import { isObject, type Json, lookUp } from "../../notebook/notebook";
import { element } from "./dom";

const PHONE_WIDTH = 300;
/** Pixels to a point, as in the kernel's pictures. */
const SHARPNESS = 1.5;

const phone = window.matchMedia("screen and (max-width: 640px)");
const drawn = new WeakMap<Element, View>();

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

async function render(holder: HTMLElement, spec: Json): Promise<View> {
  let lacksData = false;
  const refuse = (): Promise<never> => Promise.reject(new Error("An exported page loads nothing."));
  const load = (): Promise<never> => ((lacksData = true), refuse());
  const compiled = compile(JSON.parse(JSON.stringify(spec, confined)) as TopLevelSpec).spec;
  // Expressions are interpreted, never compiled to JavaScript.
  const view = new View(parse(compiled, undefined, { ast: true }), {
    expr: expressionInterpreter,
    renderer: "svg",
    container: holder,
    hover: true,
    loader: { load, sanitize: refuse, http: refuse, file: refuse },
    tooltip: new Handler({ formatTooltip }).call,
  });
  await view.runAsync();
  if (!lacksData) return view;
  view.finalize();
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
  drawn.set(holder, await render(holder, phone.matches ? stacked(spec) : spec));
  releaseCharts(figure);
  figure.append(holder);
  figure.classList.add("live");
  // A chart that takes its width from the page can measure that only now.
  if (spec.width === "container") {
    holder.style.width = "100%";
    window.dispatchEvent(new Event("resize"));
  }
}

export async function drawCharts(within: ParentNode): Promise<void> {
  for (const figure of within.querySelectorAll("figure.chart")) {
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
      .then(() => drawCharts(document))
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
  const view = await render(element("div"), spec);
  try {
    const canvas = await view.toCanvas(SHARPNESS);
    const [width, height] = [canvas.width, canvas.height].map((pixels) => Math.round(pixels / SHARPNESS));
    return { svg: await view.toSVG(), png: canvas.toDataURL("image/png").split(",")[1], width, height };
  } finally {
    view.finalize();
  }
}
