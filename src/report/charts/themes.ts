/** The type and lines of a chart: in a notebook, and in a journal. */
import { INK, MUTED } from "./marks";

/** A chart is drawn at twice its printed size, so type of 10 to 14 pixels prints at 5 to 7 points. */
export const PIXELS_PER_MM = (2 * 72) / 25.4;

/** A single column of Nature, in millimetres. */
export const COLUMN_WIDTH = 89;

/** The background is left to the host, and all else is given, since a dark theme would override defaults. */
export const NOTEBOOK = {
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
    gridColor: MUTED,
    gridOpacity: 0.13,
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

const BLACK = "#000000";

export const PAPER = {
  ...NOTEBOOK,
  font: "Helvetica, Arial, sans-serif",
  background: "white",
  title: { ...NOTEBOOK.title, color: BLACK },
  axis: {
    ...NOTEBOOK.axis,
    domainColor: BLACK,
    tickColor: BLACK,
    labelColor: BLACK,
    labelFontSize: 12,
    titleColor: BLACK,
    titleFontSize: 13,
  },
  legend: { ...NOTEBOOK.legend, labelColor: BLACK, labelFontSize: 12, titleColor: BLACK, titleFontSize: 12 },
};
