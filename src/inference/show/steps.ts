/** `--show steps`: the first resamples one by one, and the histogram as they pile up. */
import type { Layout } from "../../engine/layout";
import { thresholds } from "../../engine/testing/criterion";
import type { GrowthFigure, ResampleFigure } from "../../figures/figures";
import { firstOutcomes, isTest, type Run } from "./runs";
import { castOf, type Scene } from "./scenes";

const ONE_BY_ONE = 20;
const LEAPS = [50, 100, 1000];

/** Whether an outcome counts towards p. */
function counterOf(run: Run): (value: number) => boolean {
  if (!isTest(run)) return () => false;
  const { criterion, outcome } = run;
  const [low, high] = thresholds(run.criterion);
  const slack = Number.isFinite(criterion.tolerance) ? criterion.tolerance : 0;
  return (value) =>
    (outcome.side !== "greater" && value <= low + slack) || (outcome.side !== "less" && value >= high - slack);
}

export function stepsOf(scene: Scene, layout: Layout, run: Run): [ResampleFigure, GrowthFigure] | undefined {
  const { figure, resolved, generation } = run;
  const counts = counterOf(run);
  const single = Math.min(ONE_BY_ONE, generation.resamples);
  const leaps = LEAPS.filter((count) => count < generation.resamples);
  const numbers = [...Array.from({ length: single }, (_, k) => k + 1), ...leaps];
  const cast = castOf(
    scene,
    layout,
    run,
    numbers.map((number) => number - 1),
  );
  if (!cast) return undefined;
  const verdict = isTest(run) ? run.outcome.verdict : undefined;
  const outcomes = Array.from(firstOutcomes(run, leaps.at(-1) ?? single), (value) => ({
    value: run.display(value),
    counted: counts(value),
  }));
  const one = resolved.outcomes.replace(/s(?= under|$)/, "");
  const statistics = [
    ...numbers.map((number) => outcomes[number - 1].value),
    figure.kind === "null" ? figure.observed : figure.estimate,
  ];
  return [
    {
      kind: "resample",
      title: `One ${one} at a time`,
      how: resolved.how,
      numbers,
      statistic: figure.axis,
      statistics,
      cast,
    },
    { kind: "growth", title: figure.title, whole: figure, outcomes, single, leaps, all: generation.resamples, verdict },
  ];
}
