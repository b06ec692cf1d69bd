/**
 * What an analysis wants drawn, as small plain data; src/report decides how it looks.
 * Positions are finite unless a comment says otherwise. Text is the user's and must stay text.
 */
import type { DesignFigure } from "./design-figures";
import type { Panel, Point } from "./panel";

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
}

/** The null distribution. `observed` may be infinite, or far from every bin. */
export interface NullFigure extends Distribution {
  kind: "null";
  observed: number;
  /** "relabellings". */
  outcomes: string;
}

/** The bootstrap distribution. The estimate and the ends may be infinite. */
export interface BootstrapFigure extends Distribution {
  kind: "bootstrap";
  estimate: number;
  low: number;
  high: number;
  level: number;
}

/** A histogram of the data themselves. */
export interface HistogramFigure extends Distribution {
  kind: "histogram";
}

/** The values of each group (at most about 400 in all), with its mean or other centre. */
export interface StripFigure extends Panel {
  kind: "strip";
  axis: string;
  groups: { label: string; values: number[]; centre: number }[];
}

/** At most about 400 points, with a fitted line or curve and perhaps its band. Also serves as a QQ plot. */
export interface ScatterFigure extends Panel {
  kind: "scatter";
  x: string;
  y: string;
  points: Point[];
  line?: (Point & { low?: number; high?: number })[];
}

/** Estimates with intervals, one under another (at most 40). Ends may be infinite or absent. */
export interface ForestFigure extends Panel {
  kind: "forest";
  axis: string;
  /** The value that means no effect. */
  reference?: number;
  rows: { term: string; estimate: number; low?: number; high?: number; reject?: boolean }[];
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
  means: { x: string; series: string; y: number }[];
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
  outliers: number[];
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

/** A square or plot plan with a label in each cell. */
export interface GridFigure extends Panel {
  kind: "grid";
  cells: string[][];
}

export type Figure =
  | NullFigure
  | BootstrapFigure
  | HistogramFigure
  | StripFigure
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
  | GridFigure
  | DesignFigure;

/** Where an analysis leaves its pictures. */
export interface Canvas {
  draw(figure: Figure): void;
}
