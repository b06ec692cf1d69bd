/** Lays a result's figures out as one Vega-Lite chart. */
import { byteLength } from "../../common/bytes";
import type { Figure } from "../../figures/figures";
import type { Result } from "../../inference/result";
import { oneLine } from "../digits";
import { BUILDERS } from "./builders";
import { AXIS_MARGIN, type Drawing, heading, HEIGHT, INK, MUTED, PANEL_WIDTH, type Spec, textWidth } from "./marks";

const MOST_PANELS = 12;
/** The rest of the 100 kB is for the picture. */
const MOST_BYTES = 55_000;
const MOST_BYTES_WITH_SLIDERS = 76_000;
const SPACING = 18;
const ALONE = 520;
/** Vega aligns lines by their first plots. With this one first, a panel with long labels does not indent the others. */
const LEFT_EDGE = { width: 1, height: 1, data: { values: [] }, mark: "point" };

/** The chart is a white card with every colour given, so it reads the same in a dark theme, which would override defaults. */
const CONFIG = {
  font: "Helvetica Neue, Arial, sans-serif",
  // The description speaks for the chart. A label on each mark would only slow it.
  aria: false,
  view: { stroke: null },
  title: {
    anchor: "start",
    frame: "bounds",
    color: INK,
    fontSize: 14,
    subtitleColor: MUTED,
    subtitleFontSize: 11,
    offset: 8,
  },
  axis: {
    grid: false,
    gridColor: "#eceef0",
    domainColor: MUTED,
    tickColor: MUTED,
    labelColor: MUTED,
    labelFontSize: 11,
    labelSeparation: 6,
    labelLimit: 0,
    titleColor: INK,
    titleFontSize: 11,
    titleFontWeight: "normal",
  },
  legend: {
    orient: "bottom",
    offset: 8,
    labelColor: INK,
    labelFontSize: 11,
    labelLimit: 0,
    titleColor: INK,
    titleOrient: "left",
    titleFontWeight: "normal",
  },
  text: { color: INK, fontSize: 11 },
};

export interface Chart {
  spec: Spec;
  /** What it shows, for those who cannot see it. */
  description: string;
}

function wrapped(text: string, width: number, size: number): string[] {
  const lines: string[] = [];
  for (const word of oneLine(text, 320).split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, size) <= width) lines[lines.length - 1] = longer;
    else lines.push(oneLine(word, 40));
  }
  return lines;
}

/** The parts of a chart, in order. Each starts a line. */
const PARTS = ["data", "steps", "distributions", "family"] as const;
type Part = (typeof PARTS)[number];

function partOf(figure: Figure): Part {
  if (figure.kind === "resample" || figure.kind === "growth") return "steps";
  if (figure.kind === "forest" || (figure.kind === "null" && figure.among)) return "family";
  return figure.kind === "null" || figure.kind === "bootstrap" ? "distributions" : "data";
}

interface Panel {
  spec: Spec;
  widthAlone: number;
  words: { text: string[]; subtitle: string[] };
  title: string;
  wide: boolean;
  params: Spec[];
  part: Part;
}

function panelOf(figure: Figure, peers: Figure[], id: number, by = "level"): Panel {
  const draw = BUILDERS[figure.kind] as (figure: Figure, peers: Figure[], id: number) => Drawing;
  const { layer, caption, params = [], ...size } = draw(figure, peers, id);
  const { height = HEIGHT, margin = AXIS_MARGIN, wide = false, alone = ALONE } = size;
  const title = figure.by === undefined ? figure.title : `${figure.title} (${by}: ${figure.by})`;
  const room = wide ? 2 * PANEL_WIDTH : PANEL_WIDTH;
  const words = {
    text: wrapped(title, room - 30, 14).map((line) => heading(line, 100)),
    subtitle: caption ? wrapped(caption, room - 10, 11) : [],
  };
  const spec = { width: Math.round(room - margin), height: Math.round(height), layer };
  return {
    spec,
    widthAlone: Math.round(alone - margin),
    words,
    title: oneLine(title, 100),
    wide,
    params,
    part: partOf(figure),
  };
}

/** Plots side by side are aligned at the top, so their titles are level only if their captions have as many lines. */
function levelled(line: readonly Panel[]): Spec[] {
  const length = Math.max(...line.map(({ words }) => words.subtitle.length));
  return line.map(({ spec, widthAlone, words: { text, subtitle } }) => ({
    title: { text, ...(length > 0 && { subtitle: Array.from({ length }, (_, k) => subtitle[k] ?? " ") }) },
    ...spec,
    ...(line.length === 1 && { width: widthAlone }),
  }));
}

/**
 * Figures in the order of their claim to room, in batches that are shown whole or not at all. The data come last. Under
 * `--by`, each level's first two make a line, so that like stands above like, and the rest come after all of those.
 */
function batches({ figures }: Result): Figure[][] {
  const levels = new Map<string | undefined, Figure[]>();
  const rank = (figure: Figure): number => (PARTS.indexOf(partOf(figure)) + PARTS.length - 1) % PARTS.length;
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

function fitting(result: Result): Panel[] {
  const panels: Panel[] = [];
  const all = batches(result);
  const candidates = all.flat().slice(0, MOST_PANELS);
  for (const batch of all) {
    const more = batch.map((figure, k) => {
      const peers = candidates.filter(
        ({ kind, title, by }) => kind === figure.kind && title === figure.title && by !== figure.by,
      );
      return panelOf(figure, peers, panels.length + k, result.by);
    });
    const bytes = byteLength(JSON.stringify([panels, more]));
    const most = [...panels, ...more].some(({ params }) => params.length > 0) ? MOST_BYTES_WITH_SLIDERS : MOST_BYTES;
    if (panels.length > 0 && (panels.length + more.length > MOST_PANELS || bytes > most)) break;
    panels.push(...more);
  }
  return panels.sort((a, b) => PARTS.indexOf(a.part) - PARTS.indexOf(b.part));
}

/** Of the sliders that share a name, the one that goes furthest. */
function paramsOf(panels: readonly Panel[]): Spec[] {
  const reach = ({ bind }: Spec): number => (bind as { max: number } | undefined)?.max ?? 0;
  const all = panels.flatMap(({ params }) => params);
  return all.filter(
    (param) => param === all.filter(({ name }) => name === param.name).sort((a, b) => reach(b) - reach(a))[0],
  );
}

export function chartOf(result: Result): Chart | undefined {
  const panels = fitting(result);
  if (panels.length === 0) return undefined;
  const lines: Panel[][] = [];
  for (const panel of panels) {
    const last = lines.at(-1);
    if (last?.length === 1 && !last[0].wide && !panel.wide && last[0].part === panel.part) last.push(panel);
    else lines.push([panel]);
  }
  const params = paramsOf(panels);
  const resolve = { scale: { color: "independent" } };
  const cut = panels.length < result.figures.length;
  const remark = `Showing the first ${panels.length} of ${result.figures.length} panels. Analyse fewer at once to see the rest.`;
  const description = `Chart: ${[...panels.map(({ title }) => title), ...(cut ? [remark] : [])].join(" | ")}`;
  const spec = {
    $schema: "https://vega.github.io/schema/vega-lite/v5.json",
    description,
    background: "white",
    padding: { left: 0, top: 12, right: 14, bottom: 10 },
    config: CONFIG,
    ...(params.length > 0 && { params }),
    ...(cut && { title: { text: remark, orient: "bottom", fontSize: 12, fontWeight: "normal", offset: 14 } }),
    vconcat: lines.map((line) => ({ hconcat: [LEFT_EDGE, ...levelled(line)], spacing: SPACING, resolve })),
    spacing: SPACING,
    resolve,
  };
  return { spec, description };
}
