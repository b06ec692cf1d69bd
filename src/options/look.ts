/** The options that say how a result is shown. None changes a number. */
import { choice, type Option, refuse, someOf, text, type ValuesOf } from "./option";

export const PANELS = ["data", "null", "bootstrap", "estimates", "largest", "steps", "all", "none"] as const;

const MILLIMETRES: Record<string, number> = { mm: 1, cm: 10, in: 25.4, pt: 25.4 / 72 };
const SIDES = { least: 30, most: 600 };

const size: Option<[width: number, height: number], string> = {
  summary: "The width and height of a saved chart, in mm, cm, in or pt. A PNG then has 300 dpi.",
  placeholder: "WxH",
  default: "89 mm wide for --theme paper",
  parse(input, flag) {
    const [, width, own, height, unit] =
      /^([\d.]+) ?(mm|cm|in|pt)? ?[x×] ?([\d.]+) ?(mm|cm|in|pt)$/.exec(String(input).toLowerCase()) ?? [];
    const sides = [Number(width) * MILLIMETRES[own ?? unit], Number(height) * MILLIMETRES[unit]];
    const fit = sides.every((side) => side >= SIDES.least && side <= SIDES.most);
    return fit
      ? [sides[0], sides[1]]
      : refuse(flag, input, `a size such as 89x60mm, with each side from ${SIDES.least} to ${SIDES.most} mm`);
  },
};

export const LOOK_OPTIONS = {
  report: someOf(["apa", "methods"], {
    summary: "Adds text to paste into a paper: apa, the results in APA style; methods, what ran, with references.",
  }),
  panel: someOf(PANELS, {
    summary: "Keeps only these panels of the chart. largest is the null distribution of max-T.",
    default: "up to three",
  }),
  theme: choice(["notebook", "paper"], {
    summary: "paper draws a journal's figure: every case, with the estimate and its interval, and no teaching text.",
    default: "notebook",
  }),
  title: text("TEXT", { summary: "A title over the chart." }),
  xlabel: text("TEXT", { summary: "The label of the horizontal axis, in the chart's first panel." }),
  ylabel: text("TEXT", { summary: "The label of the vertical axis, in the chart's first panel." }),
  size,
  errorbars: choice(["ci", "sd", "sem"], {
    summary: "What the bars beside each group's mean show: its t interval, the SD, or its standard error.",
    default: "ci, or sd where rows are not independent",
  }),
};

/** Those that were given. The size is in millimetres. */
export type Look = ValuesOf<typeof LOOK_OPTIONS>;
