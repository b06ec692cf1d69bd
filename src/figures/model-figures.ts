/** The pictures of fitted curves and of mediation. */
import type { Bar, Panel, Point } from "./panel";

/** Points (at most about 400), with a fitted curve and perhaps its band. Under `--by`, the levels' curves are drawn together. */
export interface CurvesFigure extends Panel {
  kind: "curves";
  x: string;
  y: string;
  /** Set for doses on a logarithmic axis, where a point may still be at 0. */
  isLog: boolean;
  /** That of the band. */
  level: number;
  /** What tells several curves apart. */
  series?: string;
  curves: { label: string; points: Point[]; line: (Point & Bar)[] }[];
}

/** The slopes from a cause to its response: straight, and through each mediator (at most 6). */
export interface PathsFigure extends Panel {
  kind: "paths";
  cause: string;
  response: string;
  direct: number;
  routes: { name: string; into: number; outOf: number }[];
}

export type ModelFigure = CurvesFigure | PathsFigure;
