/** Panels that teach an idea. */
import { counted, formatCount, formatNumber } from "../../../common/format";
import type { AnswersFigure, CoverageFigure, SettlingFigure } from "../../../figures/lesson-figures";
import { digitsFor, oneLine } from "../../digits";
import {
  at,
  BLUE,
  clamp,
  type Drawing,
  extent,
  GREEN,
  INK,
  marks,
  MUTED,
  ORANGE,
  PANEL_WIDTH,
  rounder,
  rowsOf,
  scaled,
} from "../marks";
import { following, slider, STEP, stepIndex, stepReadout } from "../sliders";

export function drawSettling({ axis, stages }: SettlingFigure): Drawing {
  const domain = extent(stages.flatMap(({ steps }) => steps.map(({ x }) => x)));
  const round = rounder(domain);
  const short = (share: number): number => Number(share.toFixed(3));
  const curves = stages.map(({ steps }) =>
    [{ x: domain[0], y: 0 }, ...steps, { x: domain[1], y: 1 }].map(({ x, y }) => ({ x: round(x), y: short(y) })),
  );
  const values = curves.map((curve, k) => ({
    k,
    e: short(stages[k].epsilon),
    x: curve.map(({ x }) => x),
    y: curve.map(({ y }) => y),
  }));
  const stepped = { interpolate: "step-after", color: BLUE };
  const growing = {
    data: { values },
    transform: [
      { filter: `datum.k == ${stepIndex(stages.length)}` },
      { flatten: ["x", "y"] },
      { calculate: "max(0, datum.y - datum.e)", as: "a" },
      { calculate: "min(1, datum.y + datum.e)", as: "b" },
    ],
    layer: [
      { mark: { type: "area", opacity: 0.14, ...stepped }, encoding: { x: at("x"), y: at("a"), y2: { field: "b" } } },
      { mark: { type: "line", ...stepped }, encoding: { x: at("x"), y: at("y") } },
    ],
  };
  const axes = {
    x: scaled("x", axis, domain),
    y: scaled("y", "share at or below", [0, 1], { grid: true, format: "%" }),
  };
  return {
    height: 200,
    params: [slider(STEP, "Step (more values)", 1, stages.length, 1, Math.min(10, stages.length))],
    layer: [
      growing,
      ...marks(
        { type: "line", ...stepped, color: INK, strokeWidth: 1, strokeDash: [3, 2] },
        curves[curves.length - 1],
        axes,
      ),
      ...stepReadout(
        stages.map(
          ({ size, epsilon }) => `${counted(size, "value")}: the band reaches ${formatNumber(epsilon, 2)} either way`,
        ),
      ),
    ],
    caption: "Values come in a random order. The dashed curve is of them all.",
  };
}

export function drawCoverage({ axis, truth, intervals }: CoverageFigure): Drawing {
  const domain = extent([truth, ...intervals.flatMap(({ low, high }) => [low, high])]);
  const place = (value: number): number => rounder(domain)(clamp(value, domain));
  const values = intervals.map(({ low, high }, k) => {
    const write = digitsFor(low, high);
    return {
      x: place(low),
      x2: place(high),
      y: k + 1,
      c: Number(low > truth || high < truth),
      tip: `${write(low)} to ${write(high)}`,
    };
  });
  // An interval with no width would not show as a line.
  const dots = values.filter(({ x, x2 }) => x === x2).map(({ x, y, c }) => ({ x, y, c }));
  const misses = values.filter(({ c }) => c).length;
  const encoding = {
    x: scaled("x", axis, domain),
    y: scaled("y", "study", [intervals.length + 1, 0], { tickCount: 5, format: "d" }),
    color: { field: "c", type: "nominal", scale: { domain: [0, 1], range: [BLUE, ORANGE] }, legend: null },
    strokeWidth: { condition: { test: "datum.c", value: 2.5 }, value: 1 },
  };
  return {
    height: Math.max(120, 3 * intervals.length),
    layer: [
      ...marks({ type: "rule" }, values, encoding),
      ...marks({ type: "circle", size: 14, opacity: 1 }, dots, { color: encoding.color }),
      ...marks({ type: "rule", color: INK, strokeWidth: 1.5 }, [{ x: truth }]),
    ],
    caption: `The upright line is the truth. ${formatCount(misses)} of the ${counted(intervals.length, "interval")}, in orange, ${misses === 1 ? "misses" : "miss"} it.`,
  };
}

export function drawAnswers({ questions }: AnswersFigure, _: AnswersFigure[], id: number): Drawing {
  const { y, ...size } = rowsOf(
    questions.map(({ label }) => label),
    22,
  );
  const names = questions.map((_question, k) => `answer${id}_${k}`);
  const values = questions.map(({ answer, within }, k) => ({ y: k, low: answer - within, high: answer + within }));
  const mark = { type: "text", align: "left", fontSize: 12 };
  const color = {
    condition: [
      { test: "datum.n == null", value: MUTED },
      { test: "datum.right", value: GREEN },
    ],
    value: ORANGE,
  };
  const verdicts = marks(mark, values, { y, x: { value: 4 }, text: { field: "text" }, color });
  return {
    ...size,
    height: 22 * questions.length,
    alone: PANEL_WIDTH,
    params: questions.map(({ label }, k) => ({
      name: names[k],
      value: "",
      bind: { input: "number", step: "any", name: `${oneLine(label, 70)} ` },
    })),
    layer: following(verdicts, {
      n: `toNumber([${names.join(",")}][datum.y])`,
      right: "datum.n >= datum.low && datum.n <= datum.high",
      text: "datum.n == null ? 'not answered yet' : datum.n + (datum.right ? ' is right' : datum.n < datum.low ? ' is too low' : ' is too high')",
    }),
  };
}
