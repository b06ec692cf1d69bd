/** Pictures of tables of counts. */
import type { Canvas } from "../../figures/figures";
import type { LabelledCounts } from "../../frame/counts/contingency";
import { noEffect } from "../../frame/meaning";
import { cellLabels, MOST_ROWS, someOf } from "../../inference/pictures/picture-parts";
import type { Row } from "../../inference/result";
import { sum } from "../../math/moments";
import { expectedWithin } from "../../math/tables";
import { type RateName, RATES } from "./statistics/rates";

export function drawCounts(
  canvas: Canvas,
  labels: readonly string[],
  observed: ArrayLike<number>,
  expected: ArrayLike<number>,
): void {
  const classes = labels.slice(0, 60).map((label, k) => ({ label, observed: observed[k], expected: expected[k] }));
  canvas.draw({
    kind: "counts",
    title: someOf("Observed and expected counts", classes.length, labels.length),
    classes,
  });
}

export function drawTable(canvas: Canvas, table: LabelledCounts): void {
  drawCounts(canvas, cellLabels(table), table.counts, expectedWithin(table));
}

/** The `rate` of each 2×2 table where it is defined, above the `pooled` row. */
export function drawStrata(
  canvas: Canvas,
  { stratumTables = [], strata }: LabelledCounts,
  name: RateName,
  pooled: Row,
  level: number,
): void {
  const rate = RATES[name];
  const all = stratumTables.map((counts, k) => {
    const [a, b, c, d] = counts;
    return {
      label: strata!.labels[k],
      estimate: rate.of(a, b, c, d, 0),
      ...rate.robust(counts, level),
      cases: sum(counts),
    };
  });
  const shown = all.filter(({ estimate }) => !Number.isNaN(estimate)).slice(0, MOST_ROWS - 1);
  const { estimate } = pooled;
  const { low, high } = pooled.interval ?? pooled.classical ?? { low: undefined, high: undefined };
  if (estimate === undefined || shown.length === 0) return;
  canvas.draw({
    kind: "strata",
    title: someOf(`Each level of ${strata!.name}`, shown.length, all.length),
    axis: name,
    reference: noEffect(rate.effect!.scale),
    rows: [...shown, { label: "Mantel–Haenszel", estimate, low, high, cases: 0 }],
  });
}
