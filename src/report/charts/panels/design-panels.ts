/** Panels for particular designs. */
import { formatCount, formatNumber } from "../../../common/format";
import type { MarginsFigure, StrataFigure, SubjectsFigure, SurvivalFigure } from "../../../figures/design-figures";
import { digitsFor, isNumber, oneLine, resolved } from "../../digits";
import { shortened, textWidth } from "../labels";
import {
  at,
  BLUE,
  clamp,
  coloured,
  DASHED,
  dodge,
  type Drawing,
  errorBars,
  estimateAxis,
  extent,
  GRID,
  INK,
  marks,
  namesAcross,
  ORANGE,
  rounder,
  rowsOf,
  scaled,
  SERIES,
  type Spec,
} from "../marks";

function withEnds({ estimate, low, high }: { estimate: number; low?: number; high?: number }): string {
  const write = digitsFor(low, high);
  return isNumber(low) && isNumber(high) ? `${write(estimate)} (${write(low)} to ${write(high)})` : write(estimate);
}

function drawSubjects({ x, y, conditions, series, groups, errorBars: name }: SubjectsFigure): Drawing {
  const bars = groups.flatMap(
    (group, s) => group.bars?.map((bar, k) => ({ x: k + dodge(s, groups.length, 0.06), s, ...bar })) ?? [],
  );
  const domain = extent([
    ...groups.flatMap(({ subjects, means }) => [...subjects.flat(), ...means]),
    ...bars.flatMap(({ low, high }) => [low, high]),
  ]);
  const round = rounder(domain);
  const lines = groups.flatMap(({ subjects }, s) =>
    subjects.flatMap((values, k) => values.map((value, x) => ({ x, y: round(value), s, k: k * groups.length + s }))),
  );
  const means = groups.flatMap((group, s) =>
    group.means.map((mean, x) => ({
      x: x + (name ? dodge(s, groups.length, 0.06) : 0),
      y: round(mean),
      s,
      tip: `${oneLine(conditions[x], 30)}: mean ${resolved(mean, domain[1] - domain[0])}`,
    })),
  );
  const color =
    series === undefined
      ? { value: BLUE }
      : coloured(
          groups.map(({ label }) => label),
          series,
        );
  const axes = {
    x: namesAcross(conditions, x),
    y: scaled("y", oneLine(y, 36), domain, GRID),
  };
  const thin = conditions.length > 1 ? { type: "line", strokeWidth: 1 } : { type: "circle" };
  return {
    height: 200,
    layer: [
      ...marks({ ...thin, opacity: 0.35 }, lines, { ...axes, color, detail: { field: "k" } }),
      ...marks({ type: "line", strokeWidth: 3, point: { size: 50 } }, means, { color }),
      ...errorBars(bars, round, color),
    ],
    key: `A thin line for each subject, and a thick one through the means${name ? `, with their ${name}` : ""}.`,
  };
}

function drawSurvival({ axis, share, band, times, groups }: SurvivalFigure): Drawing {
  const line = 14;
  const all = groups.flatMap(({ steps }) => steps);
  const last = Math.max(...times, ...all.map(({ x }) => x));
  const domain = [times[0], times[0] + ((last - times[0]) * 1.03 || 1)];
  // An incidence is often small, and is then not drawn up to 100%.
  const top = share ? Math.min(1, 1.05 * Math.max(...all.map(({ y, high = y }) => high))) || 1 : 1;
  const roundX = rounder(domain);
  const roundY = rounder([0, top]);
  const placed = (part: "steps" | "censored" | "fitted"): object[] =>
    groups.flatMap((group, s) => (group[part] ?? []).map(({ x, y }) => ({ x: roundX(x), y: roundY(y), s })));
  const bands = groups.flatMap(({ steps }, s) =>
    steps.map(({ x, y, low = y, high = y }) => ({ x: roundX(x), y: roundY(low), y2: roundY(high), s })),
  );
  const keys = [
    "A tick is a subject who was last seen without an event.",
    band && `A band is the ${band} at each time, by formula.`,
    groups[0].fitted && "A dashed line is the model's fit to the same cases.",
  ];
  const color = groups.length > 1 ? { ...coloured(groups.map(({ label }) => label)), legend: null } : { value: BLUE };
  // The table hangs below the axis, and its names serve as the legend.
  const foot = { y: { value: "height" } };
  const below = (row: number): Spec => ({ type: "text", dy: 50 + line * row });
  const names = shortened(
    groups.map(({ label }) => label),
    22,
  );
  const side = (text: string, row: number, style: Spec): Spec[] =>
    marks({ ...below(row), align: "right", ...style }, [{ text }], { x: { value: -16 }, ...foot });
  return {
    height: 200,
    margin: Math.max(60, ...names.map((name) => textWidth(name, 11) + 24)),
    wide: true,
    layer: [
      ...marks({ type: "area", interpolate: "step-after", opacity: 0.14 }, band ? bands : [], {
        color,
        y: { ...at("y"), stack: null },
      }),
      ...marks({ type: "line", strokeWidth: 1.2, strokeDash: [5, 3] }, placed("fitted"), { color }),
      ...marks({ type: "line", interpolate: "step-after", strokeWidth: 2 }, placed("steps"), {
        x: scaled("x", axis, domain, { values: times }),
        y: scaled("y", oneLine(share ?? "share with no event yet", 36), [0, top], {
          ...GRID,
          format: "%",
          titleX: -44,
        }),
        color,
        order: { field: "x", type: "quantitative" },
      }),
      ...marks({ type: "tick", orient: "vertical", size: 9, thickness: 1.5, opacity: 1 }, placed("censored"), {
        color,
      }),
      ...side("At risk", 0, { fontWeight: "bold" }),
      ...groups.flatMap(({ atRisk }, s) => [
        ...side(names[s], s + 1, { color: SERIES[s] }),
        ...marks(
          { ...below(s + 1), color: SERIES[s] },
          times.map((x, k) => ({ x, text: formatCount(atRisk[k]) })),
          foot,
        ),
      ]),
    ],
    caption: `Each step ${share ? "up" : "down"} is an event.`,
    key: keys.filter(Boolean).join(" "),
  };
}

function drawStrata({ axis, reference, rows }: StrataFigure): Drawing {
  const { x, domain } = estimateAxis(
    axis,
    [reference, ...rows.flatMap(({ estimate, low, high }) => [estimate, low, high])],
    reference === 1,
  );
  const place = (value: number): number => Number(clamp(value, domain).toPrecision(4));
  const { y, ...size } = rowsOf(
    rows.map(({ label }) => label),
    rows.length > 12 ? 15 : 24,
  );
  const most = Math.max(...rows.slice(0, -1).map(({ cases }) => cases));
  const spans = rows.flatMap(({ low, high }, y) =>
    isNumber(low) && isNumber(high) ? [{ x: place(low), x2: place(high), y }] : [],
  );
  const points = rows.map((row, y) => ({
    x: place(row.estimate),
    y,
    area: Math.round(20 + (110 * row.cases) / most),
    tip: `${oneLine(row.label, 40)}: ${withEnds(row)}`,
  }));

  return {
    ...size,
    layer: [
      ...marks(
        { type: "point", shape: "diamond", filled: true, color: ORANGE, size: 170, opacity: 1 },
        points.slice(-1),
        { x, y },
      ),
      ...marks(DASHED, [{ x: reference }]),
      ...marks({ type: "rule", color: INK }, spans),
      ...marks({ type: "square", color: BLUE, opacity: 1 }, points.slice(0, -1), {
        size: { field: "area", type: "quantitative", scale: null },
      }),
    ],
    caption: "Larger squares have more cases. The dashed line is no effect.",
  };
}

function drawMargins(figure: MarginsFigure): Drawing {
  const { axis, margins, estimate, low, high } = figure;
  const domain = extent([...margins, estimate, low, high], 0.15);
  const span = isNumber(low) && isNumber(high) ? [{ x: clamp(low, domain), x2: clamp(high, domain) }] : [];
  const middle = { y: { value: 42 } };
  return {
    height: 70,
    layer: [
      ...marks({ type: "rect", color: SERIES[2], opacity: 0.13 }, [{ x: margins[0], x2: margins[1] }], {
        x: scaled("x", axis, domain),
      }),
      ...marks(
        DASHED,
        margins.map((x) => ({ x })),
      ),
      ...marks(
        { type: "text", dy: -7 },
        margins.map((x) => ({ x, text: formatNumber(x) })),
        { y: { value: 0 } },
      ),
      ...marks({ type: "rule", color: BLUE, strokeWidth: 3 }, span, middle),
      ...marks(
        { type: "circle", color: BLUE, size: 90, opacity: 1 },
        [{ x: clamp(estimate, domain), tip: withEnds(figure) }],
        middle,
      ),
    ],
    caption: "The band holds the values that count as equivalent.",
  };
}

export const DESIGN_BUILDERS = {
  subjects: drawSubjects,
  survival: drawSurvival,
  strata: drawStrata,
  margins: drawMargins,
};
