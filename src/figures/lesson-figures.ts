/** Figures that teach an idea. A cell can show one by giving back a result that holds it. */
import type { Panel, Point } from "./panel";

/** The step curve of more and more of a sample, beside the curve that it closes in on. */
export interface SettlingFigure extends Panel {
  kind: "settling";
  axis: string;
  /** At most about 25, of at most about 100 steps each. The last is of the whole sample. */
  stages: { size: number; steps: Point[]; epsilon: number }[];
}

/** The intervals of many studies (at most about 200) of a known truth. */
export interface CoverageFigure extends Panel {
  kind: "coverage";
  axis: string;
  truth: number;
  intervals: { low: number; high: number }[];
}

/** Questions, each with a box that says whether a number typed there is within `within` of its answer. */
export interface AnswersFigure extends Panel {
  kind: "answers";
  questions: { label: string; answer: number; within: number }[];
}

/** Histograms on one axis, one under another: a population's, and then a statistic's at each size of sample. */
export interface SamplingFigure extends Panel {
  kind: "sampling";
  axis: string;
  truth: number;
  /** The heights of a row's bars are in any one unit. */
  rows: { label: string; bars: { low: number; high: number; height: number }[] }[];
}

/** The first samples from a population, of which a slider picks one, and their statistics as they pile up. */
export interface SamplesFigure extends Panel {
  kind: "samples";
  axis: string;
  statistic: string;
  truth: number;
  /** Each has at most about 50 of its values. */
  samples: { values: number[]; statistic: number }[];
}

export type LessonFigure = SettlingFigure | CoverageFigure | AnswersFigure | SamplingFigure | SamplesFigure;
