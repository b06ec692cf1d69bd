/** Pictures of tables of counts. */
import type { Canvas } from "../../figures/figures";
import type { LabelledCounts } from "../../frame/counts/contingency";
import { noEffect } from "../../frame/meaning";
import { cellLabels, MOST_ROWS, MOST_SERIES, someOf } from "../../inference/pictures/picture-parts";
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

/** A lesson sets the counts against those expected. A paper shows the shares in each row. */
export function drawTable(canvas: Canvas, table: LabelledCounts): void {
  const { rowLabels, columnLabels: levels, counts, width, tallied } = table;
  const names = tallied?.map((name, k) => ([rowLabels, levels][k][0].startsWith(name) ? "" : name));
  if (!canvas.style.isPaper || width > MOST_SERIES || rowLabels.length > MOST_ROWS / 2)
    return drawCounts(canvas, cellLabels(table), counts, expectedWithin(table));
  const groups = rowLabels.map((label, r) => ({ label, counts: Array.from(counts.slice(r * width, (r + 1) * width)) }));
  canvas.draw({
    kind: "shares",
    title: "Shares in each row",
    names,
    levels,
    groups: groups.filter((group) => sum(group.counts) > 0),
  });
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
