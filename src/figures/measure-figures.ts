/** The pictures that classifiers, raters and responses over time are known by. */
import type { Bar, Panel, Point } from "./panel";

/** For each score (at most 8), the share of events found against the share of false alarms. */
export interface RocFigure extends Panel {
  kind: "roc";
  /** That of the bands. */
  level: number;
  curves: { label: string; points: Point[]; band: ({ x: number } & Required<Bar>)[]; best?: Point }[];
}

/** Bland and Altman's plot: each pair's difference against its mean (at most about 400), with the bias and the limits. */
export interface LimitsFigure extends Panel {
  kind: "limits";
  x: string;
  y: string;
  points: Point[];
  lines: ({ label: string; y: number } & Bar)[];
  /** That of the lines' intervals. */
  level: number;
}

/** How often each label (at most 20) of one rater met each of another's. */
export interface RatingsFigure extends Panel {
  kind: "ratings";
  down: string;
  across: string;
  labels: string[];
  counts: number[][];
}

/** Means along responses that are in order (at most about 200 of them), with the runs that were tested. */
export interface TracesFigure extends Panel {
  kind: "traces";
  y: string;
  /** With the place of each among all the responses, from 0. */
  responses: { x: number; label: string }[];
  errorBars: string;
  traces: { label: string; points: (Point & Bar)[] }[];
  runs: { first: number; last: number; reject: boolean }[];
  /** The null value, for a single trace. */
  reference?: number;
}

export type MeasureFigure = RocFigure | LimitsFigure | RatingsFigure | TracesFigure;
