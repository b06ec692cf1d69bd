import type { Criterion } from "../../engine/testing/criterion";
import type { TestOutcome } from "../../engine/testing/test";
import type { Canvas } from "../../figures/figures";
import type { TestStatistic } from "../../statistics/statistic";

/** The null distribution of max-T. Statistics that needed no standardising keep their own scale. */
export function drawLargest(
  canvas: Canvas,
  { observed, bins, ...rest }: NonNullable<TestOutcome["largest"]>,
  criteria: readonly Criterion[],
  { axis, display = (value) => value }: TestStatistic,
  outcomes: string,
): void {
  if (observed === -Infinity) return;
  const [{ tail }] = criteria;
  const isPlain = display(0) === 0 && criteria.every(({ standard }) => standard?.centre === 0 && standard.scale === 1);
  const shown = isPlain ? display : (value: number): number => value;
  const sign = typeof tail === "object" ? ", either way" : tail === "less" ? ", with its sign reversed" : "";
  canvas.draw({
    kind: "null",
    title: "Allowing for all the tests: max-T",
    axis: `largest ${isPlain ? "" : "standardised "}${axis}${sign}`,
    observed: shown(observed),
    outcomes,
    among: criteria.filter((criterion) => !Number.isNaN(criterion.observed)).length,
    bins: bins.map((bin) => ({ ...bin, low: shown(bin.low), high: shown(bin.high) })),
    ...rest,
  });
}
