import type { Canvas } from "../../figures/figures";
import type { Point } from "../../figures/panel";
import { evenSteps, MOST_SERIES, mostPoints, someOf } from "../../inference/pictures/picture-parts";
import type { SurvivalCurve } from "./kaplan-meier";

/** From 0 to `most`, in at most nine steps of a round size. */
function roundTimes(most: number): number[] {
  const power = 10 ** Math.floor(Math.log10(most / 9 || 1));
  const step = power * [1, 2, 5, 10].find((digit) => 9 * digit * power >= most)!;
  return Array.from({ length: Math.floor(most / step) + 1 }, (_, k) => Number((k * step).toPrecision(12)));
}

export function drawSurvival(canvas: Canvas, axis: string, curves: readonly SurvivalCurve[]): void {
  const shown = curves.slice(0, MOST_SERIES);
  const times = roundTimes(Math.max(...shown.map(({ steps }) => steps[steps.length - 1].time)));
  const some = (steps: SurvivalCurve["steps"], most: number): Point[] =>
    evenSteps(steps.length, Math.floor(most / shown.length)).map((i) => ({ x: steps[i].time, y: steps[i].survival }));
  const groups = shown.map(({ label, steps }) => ({
    label,
    steps: [
      { x: 0, y: 1 },
      ...some(
        steps.filter(({ events }, i) => events > 0 || i === steps.length - 1),
        mostPoints(canvas),
      ),
    ],
    censored: some(
      steps.filter(({ censored }) => censored > 0),
      mostPoints(canvas) / 2,
    ),
    atRisk: times.map((time) => steps.find((step) => step.time >= time)?.atRisk ?? 0),
  }));
  canvas.draw({
    kind: "survival",
    title: someOf("Kaplan–Meier curves", shown.length, curves.length),
    axis,
    times,
    groups,
  });
}
