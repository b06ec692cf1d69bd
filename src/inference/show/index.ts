/** Draws the histograms of an answer, with whatever `--show` adds to them. None of it changes a number. */
import type { Layout } from "../../engine/layout";
import { type Context, questionOf } from "../context";
import type { Row } from "../result";
import { curveOf } from "./curve";
import { cutoffsOf, levelsOf } from "./cutoff";
import { isTest, type Run } from "./runs";
import type { Scene } from "./scenes";
import { stepsOf } from "./steps";

export interface Showing {
  rows: readonly Row[];
  focus: number;
  layout: Layout;
  /** The data behind a row. Without it there are no steps. */
  scene?: (row: number) => Scene;
}

export function drawRuns(context: Context, runs: readonly Run[], { rows, focus, layout, scene }: Showing): void {
  const { show = [] } = context.options;
  const curves = runs.map((run) =>
    show.includes("formula") ? curveOf(run, rows[run.row], questionOf(context)) : undefined,
  );
  if (show.includes("formula") && runs.length > 0 && !curves.some(Boolean))
    context.forbid(["show"], `no classical curve describes the ${runs[0].figure.axis}. Leave formula out`);
  runs.forEach((run, k) => {
    const wantsSteps = show.includes("steps") && (run.row === focus || !runs.some(({ row }) => row === focus));
    const steps = wantsSteps && scene ? stepsOf(scene(run.row), layout, run) : undefined;
    if (wantsSteps && !steps)
      context.forbid(["show"], "there is no picture of one resample of these data. Leave steps out; cutoff needs none");
    steps?.forEach((figure) => context.draw(figure));
    if (steps && show.length === 1) return;
    const curve = curves[k];
    const moves = show.includes("cutoff");
    if (show.includes("formula") && !curve) context.note(`No classical curve describes the ${run.figure.axis}.`);
    if (isTest(run)) context.draw({ ...run.figure, curve, cutoffs: moves ? cutoffsOf(run) : undefined });
    else context.draw({ ...run.figure, curve, levels: moves ? levelsOf(run) : undefined });
  });
}
