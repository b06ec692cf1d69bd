/** Lays a result's figures out as one Vega-Lite chart. */
import { byteLength } from "../../common/bytes";
import type { Figure } from "../../inference/figures";
import type { Result } from "../../inference/result";
import { oneLine } from "../digits";
import { BUILDERS } from "./builders";
import { AXIS_MARGIN, type Drawing, heading, HEIGHT, INK, MUTED, PANEL_WIDTH, type Spec, textWidth } from "./parts";

const MOST_PANELS = 12;
/** The rest of the 100 kB is for the picture. */
const MOST_BYTES = 55_000;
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
  for (const word of oneLine(text, 200).split(" ")) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, size) <= width) lines[lines.length - 1] = longer;
    else lines.push(oneLine(word, 40));
  }
  return lines;
}

interface Panel {
  spec: Spec;
  widthAlone: number;
  words: { text: string[]; subtitle: string[] };
  title: string;
  wide: boolean;
}

function panelOf(figure: Figure, peers: Figure[], by = "level"): Panel {
  const draw = BUILDERS[figure.kind] as (figure: Figure, peers: Figure[]) => Drawing;
  const { layer, caption, height = HEIGHT, margin = AXIS_MARGIN, wide = false, alone = ALONE } = draw(figure, peers);
  const title = figure.by === undefined ? figure.title : `${figure.title} (${by}: ${figure.by})`;
  const room = wide ? 2 * PANEL_WIDTH : PANEL_WIDTH;
  const words = {
    text: wrapped(title, room - 30, 14).map((line) => heading(line, 100)),
    subtitle: caption ? wrapped(caption, room - 10, 11) : [],
  };
  const spec = { width: Math.round(room - margin), height: Math.round(height), layer };
  return { spec, widthAlone: Math.round(alone - margin), words, title: oneLine(title, 100), wide };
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
 * Figures in the order that they are drawn, in batches that are shown whole or not at all. Under `--by`, each level's
 * first two make a line, so that like stands above like, and the rest come after all of those.
 */
function batches({ figures }: Result): Figure[][] {
  const levels = new Map<string | undefined, Figure[]>();
  for (const figure of figures) levels.set(figure.by, [...(levels.get(figure.by) ?? []), figure]);
  const pairs = [...levels.values()].map((own) => own.slice(0, 2));
  const rest = [...levels.values()].flatMap((own) => own.slice(2)).map((figure) => [figure]);
  const [first = [], ...others] = pairs;
  return [...first.map((figure) => [figure]), ...others, ...rest];
}

function fitting(result: Result): Panel[] {
  const panels: Panel[] = [];
  const all = batches(result);
  const candidates = all.flat().slice(0, MOST_PANELS);
  for (const batch of all) {
    const more = batch.map((figure) => {
      const peers = candidates.filter(
        ({ kind, title, by }) => kind === figure.kind && title === figure.title && by !== figure.by,
      );
      return panelOf(figure, peers, result.by);
    });
    const bytes = byteLength(JSON.stringify([panels, more]));
    if (panels.length > 0 && (panels.length + more.length > MOST_PANELS || bytes > MOST_BYTES)) break;
    panels.push(...more);
  }
  return panels;
}

export function chartOf(result: Result): Chart | undefined {
  const panels = fitting(result);
  if (panels.length === 0) return undefined;
  const lines: Panel[][] = [];
  for (const panel of panels) {
    const last = lines.at(-1);
    if (last?.length === 1 && !last[0].wide && !panel.wide) last.push(panel);
    else lines.push([panel]);
  }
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
    ...(cut && { title: { text: remark, orient: "bottom", fontSize: 12, fontWeight: "normal", offset: 14 } }),
    vconcat: lines.map((line) => ({ hconcat: [LEFT_EDGE, ...levelled(line)], spacing: SPACING, resolve })),
    spacing: SPACING,
    resolve,
  };
  return { spec, description };
}
