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

export type LessonFigure = SettlingFigure | CoverageFigure | AnswersFigure;
