import { formatPercent } from "../../common/format";
import type { Canvas } from "../../figures/figures";
import type { Point } from "../../figures/panel";
import { evenSteps, MOST_SERIES, mostPoints, someOf } from "../../inference/pictures/picture-parts";
import { bandAt, lastTimeOf, type Step, type SurvivalCurve } from "./kaplan-meier";

/** More bands than this hide each other. */
const MOST_BANDS = 4;

/** From the first entry to the last time, in at most nine steps of a round size. */
export function roundTimes(curves: readonly SurvivalCurve[]): number[] {
  const least = Math.min(...curves.map(({ start }) => start.time));
  const most = Math.max(...curves.map(lastTimeOf));
  const power = 10 ** Math.floor(Math.log10((most - least) / 9 || 1));
  const step = power * [1, 2, 5, 10].find((digit) => 9 * digit * power >= most - least)!;
  const first = Math.floor(least / step);
  return Array.from({ length: Math.floor(most / step) - first + 1 }, (_, k) =>
    Number(((first + k) * step).toPrecision(12)),
  );
}

export interface SurvivalPicture {
  axis: string;
  curves: readonly SurvivalCurve[];
  /** What the curves are the cumulative incidence of, if they are not of survival. */
  incidenceOf?: string;
  /** For each curve, what a model makes of it. */
  fitted?: Point[][];
}

export function drawSurvival(canvas: Canvas, { axis, curves, incidenceOf, fitted }: SurvivalPicture): void {
  const { level, isDependent } = canvas.style;
  const shown = curves.slice(0, MOST_SERIES);
  const hasBands = shown.length <= MOST_BANDS && !isDependent;
  const times = roundTimes(shown);
  const some = (steps: readonly Step[], most: number): Step[] =>
    evenSteps(steps.length, Math.floor(most / shown.length)).map((i) => steps[i]);
  const pointOf = ({ time, share }: Step): Point => ({ x: time, y: share });
  const groups = shown.map((curve, g) => {
    const { label, start, steps } = curve;
    const turns = steps.filter(({ events }, i) => events > 0 || i === steps.length - 1);
    const censored = steps.filter((step) => step.censored > 0);
    return {
      label,
      steps: [start, ...some(turns, mostPoints(canvas) * 0.75)].map((step) => ({
        ...pointOf(step),
        ...(hasBands && bandAt(step, level)),
      })),
      censored: some(censored, mostPoints(canvas) / 2).map(pointOf),
      atRisk: times.map((time) => curve.atRiskAt(time)),
      fitted: fitted?.[g],
    };
  });
  canvas.draw({
    kind: "survival",
    title: someOf(incidenceOf ? "Cumulative incidence" : "Kaplan–Meier curves", shown.length, curves.length),
    axis,
    share: incidenceOf ? `share with ${incidenceOf}` : undefined,
    band: hasBands ? `${formatPercent(level)} CI` : undefined,
    times,
    groups,
  });
}
