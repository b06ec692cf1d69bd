import { sequence } from "../../engine/random/generator";
import type { Canvas } from "../../figures/figures";
import type { Subjects } from "../../frame/values/subjects";
import { inNumberOrder } from "../../guess/label-order";
import {
  barOf,
  barsName,
  evenSteps,
  MOST_ROWS,
  MOST_SERIES,
  mostPoints,
  someOf,
} from "../../inference/pictures/picture-parts";
import { mean, sum } from "../../math/moments";
import { combineLabels } from "../../table/columns";

/** `values` has each subject's conditions together. */
export function drawSubjects(
  canvas: Canvas,
  { name, values }: { name: string; values: Float64Array },
  { size, factors, within, conditions }: Subjects,
): void {
  const width = conditions.length;
  if (width > MOST_ROWS) return;
  const order = within.reduce(
    (so, { levels }) => so.flatMap((k) => inNumberOrder(levels).map((level) => k * levels.length + level)),
    [0],
  );
  const between = factors.length > 0 ? combineLabels(factors) : undefined;
  const series =
    between && between.levels.length <= MOST_SERIES ? between : { codes: new Int32Array(size), levels: [""] };
  const { style } = canvas;
  const hasBars = style.asksBars || style.isPaper;
  const groups = series.levels.map((label, code) => {
    const all = Array.from(
      sequence(size).filter((subject) => series.codes[subject] === code),
      (subject) => order.map((k) => values[subject * width + k]),
    );
    const most = Math.max(1, Math.floor(mostPoints(canvas) / width / series.levels.length));
    return {
      label,
      subjects: evenSteps(all.length, Math.max(2, most)).map((k) => all[k]),
      means: conditions.map((_, k) => mean(all.map((own) => own[k]))),
      bars: hasBars
        ? conditions.map((_, k) =>
            barOf(
              Float64Array.from(all, (own) => own[k]),
              style,
            ),
          )
        : undefined,
    };
  });
  const named = (all: readonly { name: string }[]): string => all.map((factor) => factor.name).join(", ");
  canvas.draw({
    kind: "subjects",
    title: someOf("The subjects", sum(groups.map(({ subjects }) => subjects.length)), size),
    x: named(within),
    y: name,
    conditions: order.map((k) => conditions[k]),
    errorBars: hasBars ? barsName(style) : undefined,
    series: series === between ? named(factors) : undefined,
    groups,
  });
}
