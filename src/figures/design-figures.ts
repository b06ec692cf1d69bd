/** The pictures that particular designs are known by. */
import type { Bar, Panel, Point } from "./panel";

/** A line through the conditions for each subject (at most about 400 points), and one through each group's means. */
export interface SubjectsFigure extends Panel {
  kind: "subjects";
  x: string;
  y: string;
  conditions: string[];
  /** What tells the groups apart, if there are several. */
  series?: string;
  errorBars?: string;
  groups: { label: string; subjects: number[][]; means: number[]; bars?: Bar[] }[];
}

/** Kaplan–Meier curves or cumulative incidences (at most about 400 steps in all), with the numbers at risk at some round times. */
export interface SurvivalFigure extends Panel {
  kind: "survival";
  axis: string;
  /** For a cumulative incidence: what it is the share of. */
  share?: string;
  /** What the steps' bars are, if they have any: "95% CI". */
  band?: string;
  times: number[];
  /** `fitted` is a model's curve for the same cases. */
  groups: { label: string; steps: (Point & Bar)[]; censored: Point[]; atRisk: number[]; fitted?: Point[] }[];
}

/** An estimate for each stratum (at most 40), and last the pooled one. On a log scale if `reference` is 1. */
export interface StrataFigure extends Panel {
  kind: "strata";
  axis: string;
  reference: 0 | 1;
  rows: { label: string; estimate: number; low?: number; high?: number; cases: number }[];
}

/** An estimate and its interval, between the margins of equivalence. */
export interface MarginsFigure extends Panel {
  kind: "margins";
  axis: string;
  margins: [number, number];
  estimate: number;
  low?: number;
  high?: number;
}

export type DesignFigure = SubjectsFigure | SurvivalFigure | StrataFigure | MarginsFigure;
