/** Lays a result's figures out as one Vega-Lite chart. */
import { byteLength } from "../../common/bytes";
import { formatPercent } from "../../common/format";
import { type Figure, panelOf } from "../../figures/figures";
import type { Result } from "../../inference/result";
import { sum } from "../../math/moments";
import type { Look } from "../../options/look";
import { oneLine } from "../digits";
import { leadsOf } from "../wording/opening";
import { BUILDERS } from "./builders";
import { estimateKey, figuresShown } from "./choice";
import { wrapped } from "./labels";
import { AXIS_MARGIN, type Drawing, heading, HEIGHT, PANEL_WIDTH, type Spec } from "./marks";
import { COLUMN_WIDTH, NOTEBOOK, PAPER, PIXELS_PER_MM } from "./themes";

const MOST_PANELS = 12;
/** The rest of the 100 kB is for the picture. */
const MOST_BYTES = 55_000;
const MOST_BYTES_WITH_SLIDERS = 76_000;
const SPACING = 18;
const ALONE = 520;
/** A panel whose labels take more than this has a line to itself. */
const WIDEST_MARGIN = 130;
/** Vega aligns lines by their first plots. With this one first, a panel with long labels does not indent the others. */
const LEFT_EDGE = { width: 1, height: 1, data: { values: [] }, mark: "point" };

export interface Chart {
  spec: Spec;
  /** What it shows, for those who cannot see it. */
  description: string;
}

/** The parts of a chart, in order. Each starts a line. */
const PARTS = [["data", "estimates"], ["steps"], ["null", "bootstrap", "largest"]];

const partOf = (figure: Figure): number => PARTS.findIndex((names) => names.includes(panelOf(figure)));
const placeOf = (figure: Figure): number => 2 * partOf(figure) + Number(panelOf(figure) === "estimates");

interface Panel extends Drawing {
  figure: Figure;
  title: string;
}

/** The layers, with each axis that they define changed. */
function withAxes(layer: readonly Spec[], change: (axis: Spec, channel: string) => Spec): Spec[] {
  return layer.map((each) => {
    if (each.layer) return { ...each, layer: withAxes(each.layer as Spec[], change) };
    const channels = Object.entries((each.encoding ?? {}) as Record<string, Spec>);
    const changed = channels.map(([name, own]) => [
      name,
      own?.axis ? { ...own, axis: change(own.axis as Spec, name) } : own,
    ]);
    return { ...each, encoding: Object.fromEntries(changed) as Spec };
  });
}

function drawn(figure: Figure, peers: Figure[], id: number, result: Result): Panel {
  const { by = "level", level, look } = result;
  const isPaper = look?.theme === "paper";
  const draw = BUILDERS[figure.kind] as (figure: Figure, peers: Figure[], id: number, isPaper: boolean) => Drawing;
  const hasInterval = isPaper && panelOf(figure) === "estimates";
  const scale = leadsOf(result)[0]?.meaning?.scale === "log" && panelOf(figure) === "estimates" ? ", of logs" : "";
  const shown =
    "axis" in figure
      ? { ...figure, axis: `${figure.axis}${scale}${hasInterval ? ` (${formatPercent(level)} CI)` : ""}` }
      : figure;
  const drawing = draw(shown, peers, id, isPaper);
  const place = figure.by === undefined ? "" : `${by}: ${figure.by}`;
  if (!isPaper) return { ...drawing, figure, title: place ? `${figure.title} (${place})` : figure.title };
  // A paper has no titles, but must still say if it shows only some of the cases.
  const some = /\(([^()]* shown)\)$/.exec(figure.title)?.[1];
  const layer = withAxes(drawing.layer, (axis) => ({ ...axis, grid: false, domain: true, ticks: true }));
  return {
    ...drawing,
    layer,
    figure,
    title: place,
    caption: undefined,
    key: [drawing.key, some && `${some}.`].filter(Boolean).join(" "),
  };
}

/** The user's labels go to the first panel, and to its like at the other levels of `--by`. */
function labelled(panels: readonly Panel[], { xlabel: x, ylabel: y }: Look): Panel[] {
  const labels: Record<string, string | undefined> = { x, y };
  const relabel = (axis: Spec, channel: string): Spec =>
    labels[channel] === undefined ? axis : { ...axis, title: heading(labels[channel], 100) };
  const { kind, title } = panels[0].figure;
  const isLike = ({ figure }: Panel, k: number): boolean =>
    k === 0 || (figure.kind === kind && (figure.title === title || figure.by !== undefined));
  return panels.map((panel, k) =>
    (x ?? y) !== undefined && isLike(panel, k) ? { ...panel, layer: withAxes(panel.layer, relabel) } : panel,
  );
}

/**
 * Figures in the order of their claim to room, in batches that are shown whole or not at all. The data come last. Under
 * `--by`, each level's first two make a line, so that like stands above like, and the rest come after all of those.
 */
function batches(figures: readonly Figure[]): Figure[][] {
  const levels = new Map<string | undefined, Figure[]>();
  const rank = (figure: Figure): number =>
    ["steps", "null", "bootstrap", "largest", "estimates", "data"].indexOf(panelOf(figure));
  for (const figure of figures.toSorted((a, b) => rank(a) - rank(b)))
    levels.set(figure.by, [...(levels.get(figure.by) ?? []), figure]);
  const pairs = [...levels.values()].map((own) => own.slice(0, 2));
  const rest = [...levels.values()].flatMap((own) => own.slice(2));
  const [first = [], ...others] = pairs;
  const singly = (list: Figure[]): Figure[][] =>
    list.flatMap((figure, k) =>
      figure.kind === "resample" ? [list.slice(k, k + 2)] : list[k - 1]?.kind === "resample" ? [] : [[figure]],
    );
  return [...singly(first), ...others, ...singly(rest)];
}

/** As many as a notebook has room for. A paper's figure is not cut for its bytes. */
function fitting(figures: readonly Figure[], result: Result): Panel[] {
  const panels: Panel[] = [];
  const all = batches(figures);
  const candidates = all.flat().slice(0, MOST_PANELS);
  for (const batch of all) {
    const more = batch.map((figure, k) => {
      const peers = candidates.filter(
        ({ kind, title, by }) => kind === figure.kind && title === figure.title && by !== figure.by,
      );
      return drawn(figure, peers, panels.length + k, result);
    });
    const both = [...panels, ...more];
    const bytes =
      result.look?.theme === "paper"
        ? 0
        : byteLength(JSON.stringify(both.map(({ layer, params, caption }) => [layer, params, caption])));
    const most = both.some(({ params }) => params?.length) ? MOST_BYTES_WITH_SLIDERS : MOST_BYTES;
    if (panels.length > 0 && (both.length > MOST_PANELS || bytes > most)) break;
    panels.push(...more);
  }
  return panels.sort((a, b) => placeOf(a.figure) - placeOf(b.figure));
}

/** Of the sliders that share a name, the one that goes furthest. */
function paramsOf(panels: readonly Panel[]): Spec[] {
  const reach = ({ bind }: Spec): number => (bind as { max: number } | undefined)?.max ?? 0;
  const all = panels.flatMap(({ params = [] }) => params);
  return all.filter(
    (param) => param === all.filter(({ name }) => name === param.name).sort((a, b) => reach(b) - reach(a))[0],
  );
}

function linesOf(panels: readonly Panel[], width: number): Panel[][] {
  const isNarrow = ({ wide, margin = 0, figure }: Panel): boolean =>
    !wide &&
    (partOf(figure) > 0 || margin <= (WIDEST_MARGIN * width) / (2 * PANEL_WIDTH) - (width < 2 * PANEL_WIDTH ? 40 : 0));
  const lines: Panel[][] = [];
  for (const panel of panels) {
    const last = lines.at(-1);
    const fits =
      last?.length === 1 && partOf(last[0].figure) === partOf(panel.figure) && isNarrow(last[0]) && isNarrow(panel);
    if (last && (fits || panel.figure.kind === "difference")) last.push(panel);
    else lines.push([panel]);
  }
  return lines;
}

/** Plots side by side are aligned at the top, so their titles are level only if their captions have as many lines. */
function lineOf(line: readonly Panel[], width: number, isPaper: boolean): Spec[] {
  const fixed = sum(line.map((panel) => (panel.width ? panel.width + AXIS_MARGIN : 0)));
  const share = (width - fixed) / line.filter((panel) => !panel.width).length;
  const rooms = line.map(({ wide, alone = ALONE }) =>
    line.length > 1 || wide || isPaper ? share : Math.min(width, alone),
  );
  const captions = line
    .map(({ caption, key }) => (isPaper ? "" : [key, caption].filter(Boolean).join(" ")))
    .map((text, k) => (text ? wrapped(text, rooms[k] - 10, 11) : []));
  const length = Math.max(...captions.map((lines) => lines.length));
  return line.map(({ layer, title, margin = AXIS_MARGIN, height = HEIGHT, width: own }, k) => {
    const text = wrapped(title, rooms[k] - 30, 14).map((words) => heading(words, 100));
    const subtitle = Array.from({ length }, (_, row) => captions[k][row] ?? " ");
    return {
      ...(title && { title: { text, ...(length > 0 && { subtitle }) } }),
      width: own ?? Math.max(40, Math.round(rooms[k] - margin)),
      height: Math.round(
        isPaper && line.length > 1 ? Math.max(...line.map((panel) => panel.height ?? HEIGHT)) : height,
      ),
      layer,
    };
  });
}

export function chartOf(result: Result): Chart | undefined {
  const { look = {} } = result;
  const isPaper = look.theme === "paper";
  const figures = figuresShown(result);
  if (figures.length === 0) return undefined;
  const panels = labelled(fitting(figures, result), look);
  const millimetres = look.size?.[0] ?? (isPaper ? COLUMN_WIDTH : undefined);
  const width = millimetres ? millimetres * PIXELS_PER_MM - 3 * SPACING : 2 * PANEL_WIDTH;
  const remarks = [
    ...(isPaper ? [...new Set(panels.map(({ key }) => key)), estimateKey(result, figures)] : []),
    panels.length < figures.length &&
      `Showing the first ${panels.length} of ${figures.length} panels. Analyse fewer at once to see the rest.`,
  ].filter((remark): remark is string => typeof remark === "string" && remark !== "");
  const foot = {
    text: remarks.flatMap((remark) => wrapped(remark, width, 11)),
    orient: "bottom",
    fontSize: 11,
    fontWeight: "normal",
    offset: 10,
  };
  const params = paramsOf(panels);
  const resolve = { scale: { color: "independent" } };
  const lines = linesOf(panels, width);
  const description = `Chart: ${[look.title, ...panels.map(({ title, figure }) => (isPaper ? figure.title : title)), ...remarks].flatMap((text) => (text ? oneLine(text, 100) : [])).join(" | ")}`;
  const spec = {
    $schema: "https://vega.github.io/schema/vega-lite/v5.json",
    description,
    padding: { left: 0, top: 12, right: 14, bottom: 10 },
    config: isPaper ? PAPER : NOTEBOOK,
    ...(params.length > 0 && { params }),
    ...(look.title && {
      title: { text: wrapped(look.title, width - 30, 14).map((words) => heading(words, 100)), dx: SPACING, offset: 12 },
    }),
    vconcat: lines.map((line, k) => ({
      hconcat: [LEFT_EDGE, ...lineOf(line, width, isPaper)],
      ...(k === lines.length - 1 && remarks.length > 0 && { title: { ...foot, dx: SPACING } }),
      spacing: SPACING,
      resolve,
    })),
    spacing: SPACING,
    resolve,
  };
  return { spec, description };
}
