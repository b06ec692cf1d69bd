/**
 * What an analysis wants drawn, as small plain data; src/report decides how it looks.
 * Positions are finite unless a comment says otherwise. Text is the user's and must stay text.
 */
import type { Verdict } from "../engine/testing/test";
import type { DesignFigure } from "./design-figures";
import type { LessonFigure } from "./lesson-figures";
import type { MeasureFigure } from "./measure-figures";
import type { ModelFigure } from "./model-figures";
import type { Bar, Panel, Point, Style } from "./panel";

export type { Point };

/** `share` is the part of all outcomes in the bin, and `counted` the part of all outcomes in it that a test counted. */
export interface Bin {
  low: number;
  high: number;
  share: number;
  counted: number;
}

interface Distribution extends Panel {
  axis: string;
  /** At most about 60. */
  bins: Bin[];
  /** Each bin is centred on one value that the statistic can take. */
  discrete: boolean;
  /** The share of outcomes beyond the bins, infinite ones included. */
  outside: number;
  /** The part of all outcomes that is beyond the bins and was counted. */
  countedOutside: number;
  curve?: Curve;
}

/** A classical distribution, at the height that it gives the histogram's bars. */
export interface Curve {
  /** It completes "The line is". */
  name: string;
  points: Point[];
}

/** Evenly spaced values, with what each gives. */
export interface Slider<Stop> {
  first: number;
  step: number;
  start: number;
  stops: Stop[];
}

/** The null distribution. `observed` may be infinite, or far from every bin. */
export interface NullFigure extends Distribution {
  kind: "null";
  observed: number;
  /** "relabellings". */
  outcomes: string;
  /** Set where it is of the most extreme of this many statistics, as max-T's is. */
  among?: number;
  /** Had another value been observed: its p, from the outcomes up to `low` and from `high`, which may be infinite. */
  cutoffs?: Slider<{ p: number; low: number; high: number }>;
}

/** The bootstrap distribution. The estimate and the ends may be infinite. */
export interface BootstrapFigure extends Distribution {
  kind: "bootstrap";
  estimate: number;
  low: number;
  high: number;
  level: number;
  /** Set where the interval was not read off these resamples: the method that gave it. */
  foundBy?: string;
  /** The interval at other levels, in per cent. */
  levels?: Slider<{ low: number; high: number }>;
}

/** Some of `all` the rows or cells, and what each resample did with them. `times` is -1 for a flipped sign. */
export type Cast = { all: number } & (
  | {
      kind: "values";
      axis: string;
      labels: string[];
      points: { value: number; group: number }[];
      replaces: boolean;
      /** The value that flips mirror about. */
      about?: number;
      /** Each group's, in each resample and then in the data. */
      middles?: { name: string; draws: number[][] };
      /** A point that was left out is absent. */
      draws: { point: number; value: number; group: number; times: number }[][];
    }
  | {
      kind: "pairs";
      x: string;
      y: string;
      points: Point[];
      rematched: boolean;
      replaces: boolean;
      draws: { y: number; times: number }[][];
    }
  | { kind: "counts"; cells: { label: string; observed: number }[]; draws: number[][] }
);

/** Some resamples, of which a slider picks one. */
export interface ResampleFigure extends Panel {
  kind: "resample";
  how: string;
  /** Which resamples they are, from 1. */
  numbers: number[];
  statistic: string;
  /** That of each, which may be NaN, and then that of the data. */
  statistics: number[];
  cast: Cast;
}

/** A histogram as it grows: by `single` outcomes one at a time, then to each of the `leaps`, and then whole. */
export interface GrowthFigure extends Panel {
  kind: "growth";
  whole: NullFigure | BootstrapFigure;
  /** The first, in order. They may be infinite or NaN. */
  outcomes: { value: number; counted: boolean }[];
  single: number;
  leaps: number[];
  /** How many were drawn, unless the verdict is exact. */
  all: number;
  verdict?: Verdict;
}

/** A histogram of the data themselves. */
export interface HistogramFigure extends Distribution {
  kind: "histogram";
}

/** The values of each group (at most about 400 in all, unless for a paper), with its mean or other centre. */
export interface StripFigure extends Panel {
  kind: "strip";
  axis: string;
  /** What tells the groups apart. */
  factor?: string;
  /** What the centres are: "median". */
  centres?: string;
  /** What the error bars are, if there are any: "SD". */
  errorBars?: string;
  groups: ({ label: string; values: number[]; centre: number } & Bar)[];
  /** The ends of the axis, where an estimate is drawn level with the groups. */
  reach?: [number, number];
}

/** An estimate and its interval, on an axis that lies level with that of the strip before it. */
export interface DifferenceFigure extends Panel, Bar {
  kind: "difference";
  axis: string;
  term: string;
  estimate: number;
  reference?: number;
  reach: [number, number];
}

/** At most about 400 points, with a fitted line or curve and perhaps its band. Also serves as a QQ plot. */
export interface ScatterFigure extends Panel {
  kind: "scatter";
  x: string;
  y: string;
  /** A point may be of one of the `series`, or stand for several cases. */
  points: (Point & { series?: number; cases?: number })[];
  series?: { name: string; labels: string[] };
  line?: (Point & { low?: number; high?: number })[];
  /** That of the band. */
  level?: number;
  /** Set where the points are a series, in order. */
  joined?: boolean;
}

/** Estimates with intervals, one under another (at most 40). Ends may be infinite or absent. */
export interface ForestFigure extends Panel {
  kind: "forest";
  axis: string;
  /** The value that means no effect. */
  reference?: number;
  isRatio?: boolean;
  rows: { term: string; estimate: number; low?: number; high?: number; reject?: boolean }[];
  /** Set where the intervals hold for all rows at once: the method's name. */
  together?: string;
}

/** Observed against expected counts (at most 60 classes). */
export interface CountsFigure extends Panel {
  kind: "counts";
  classes: { label: string; observed: number; expected: number }[];
}

/** The mean of each cell of two factors. */
export interface InteractionFigure extends Panel {
  kind: "interaction";
  x: string;
  y: string;
  series: string;
  errorBars?: string;
  /** With the cell's values, where every case is to be shown. */
  means: ({ x: string; series: string; y: number; values?: number[] } & Bar)[];
}

/** Sorted p-values (at most about 400) against the threshold that each must meet. A p may be 0. */
export interface PValuesFigure extends Panel {
  kind: "p-values";
  points: { rank: number; p: number; threshold?: number; reject: boolean; term: string }[];
}

/** Power against a size: simulated points with their intervals, a curve by formula, or both. */
export interface PowerFigure extends Panel {
  kind: "power";
  x: string;
  simulated: (Point & { low: number; high: number })[];
  formula: Point[];
  target?: number;
}

/** The empirical distribution function of each group (at most about 400 steps in all), within ± epsilon. */
export interface EcdfFigure extends Panel {
  kind: "ecdf";
  axis: string;
  groups: { label: string; steps: Point[]; epsilon: number }[];
}

export interface Box {
  label: string;
  whiskerLow: number;
  q1: number;
  median: number;
  q3: number;
  whiskerHigh: number;
  notchLow: number;
  notchHigh: number;
  /** Some of `outlying` in all. */
  outliers: number[];
  outlying: number;
}

export interface BoxFigure extends Panel {
  kind: "box";
  axis: string;
  boxes: Box[];
}

/** A split asks `label` ("wt < 2.26"), and yes goes left. A leaf's label is its prediction. */
export interface Branch {
  label: string;
  size: number;
  left?: Branch;
  right?: Branch;
}

/** At most 5 splits deep. */
export interface TreeFigure extends Panel {
  kind: "tree";
  root: Branch;
}

/** Plain horizontal bars (at most 40). */
export interface BarsFigure extends Panel {
  kind: "bars";
  axis: string;
  bars: { label: string; value: number }[];
}

/** For each group (at most 20), a bar of the shares of some levels (at most 8). */
export interface SharesFigure extends Panel {
  kind: "shares";
  /** What the groups are of, and what the levels are. */
  names?: string[];
  levels: string[];
  groups: { label: string; counts: number[] }[];
}

/** A square or plot plan with a label in each cell. */
export interface GridFigure extends Panel {
  kind: "grid";
  cells: string[][];
}

export type Figure =
  | NullFigure
  | BootstrapFigure
  | ResampleFigure
  | GrowthFigure
  | HistogramFigure
  | StripFigure
  | DifferenceFigure
  | ScatterFigure
  | ForestFigure
  | CountsFigure
  | InteractionFigure
  | PValuesFigure
  | PowerFigure
  | EcdfFigure
  | BoxFigure
  | TreeFigure
  | BarsFigure
  | SharesFigure
  | GridFigure
  | LessonFigure
  | MeasureFigure
  | ModelFigure
  | DesignFigure;

/** Where an analysis leaves its pictures. */
export interface Canvas {
  style: Style;
  draw(figure: Figure): void;
}

/** The name by which `--panel` knows a figure. */
export function panelOf(figure: Figure): "data" | "estimates" | "steps" | "null" | "largest" | "bootstrap" {
  const { kind } = figure;
  if (kind === "null") return figure.among ? "largest" : "null";
  if (kind === "bootstrap") return kind;
  if (kind === "resample" || kind === "growth" || kind === "samples") return "steps";
  return ["forest", "difference", "strata", "margins"].includes(kind) ? "estimates" : "data";
}
