/** One resample of the data, picked by the step slider. Its last step is the data as they are. */
import { formatCount, inFull } from "../../../common/format";
import type { Cast, ResampleFigure } from "../../../figures/figures";
import { oneLine, resolved } from "../../digits";
import {
  at,
  BLUE,
  DASHED,
  type Drawing,
  extent,
  GREY,
  HEIGHT,
  INK,
  jitter,
  marks,
  MUTED,
  ORANGE,
  rounder,
  rowsOf,
  scaled,
  SERIES,
  type Spec,
} from "../marks";
import { following, stepIndex, stepReadout } from "../sliders";

/** Counts up to this are drawn as so many coins. */
const MOST_COINS = 40;

const REPEATS = "A number is how often it was drawn, and a ring was left out.";

type Of<Kind> = Extract<Cast, { kind: Kind }>;

/** Dots at `x` and `y`, in the colour `f`, each drawn `t` times. */
function dots(values: readonly object[], fields: Record<string, string>, axes: Spec, filter?: string): Spec[] {
  const size = values.length > 60 ? 30 : 70;
  const place = { x: at("x"), y: at("y") };
  const colour = { field: "f", scale: null };
  const dot = {
    mark: { type: "point", strokeWidth: 1, opacity: 0.85 },
    encoding: {
      ...axes,
      stroke: { condition: { test: "datum.t == 0", value: MUTED }, value: "white" },
      fill: { condition: { test: "datum.t != 0", ...colour }, value: "white" },
      size: {
        condition: [
          { test: "datum.t > 1", value: 170 },
          { test: "datum.t == 0", value: size / 2 },
        ],
        value: size,
      },
    },
  };
  const times = {
    transform: [{ filter: "datum.t > 1" }],
    mark: { type: "text", color: "white", fontSize: 10, fontWeight: "bold" },
    encoding: { ...place, text: { field: "t" } },
  };
  return following([{ data: { values }, layer: [dot, times] }], fields, filter);
}

function drawValues({ axis, labels, points, draws, replaces, about, middles }: Of<"values">, now: string): Drawing {
  const all = [...points, ...draws.flat()].map(({ value }) => value);
  const domain = extent([...all, about]);
  const count = labels.length;
  const round = rounder(domain);
  const { y, ...size } = rowsOf(labels, count > 6 ? 20 : 36);
  const sorted = [...points.keys()].sort(
    (a, b) => points[a].group - points[b].group || points[a].value - points[b].value,
  );
  // A point's fate in each step is one number: ±(times × groups + group), or 0. If it is in several groups at once, it has several rows.
  const values = sorted.flatMap((point, rank) => {
    const { value, group } = points[point];
    const fates = [...draws.map((draw) => draw.filter((each) => each.point === point)), [{ value, group, times: 1 }]];
    const mirrored = fates.flat().find(({ times }) => times < 0)?.value;
    return Array.from({ length: Math.max(...fates.map(({ length }) => length)) }, (_, copy) => ({
      v: round(value),
      m: mirrored && round(mirrored),
      j: jitter(rank),
      g: copy === 0 ? group : -1,
      c: group % SERIES.length,
      d: fates.map((own) => (own[copy] ? own[copy].times * count + Math.sign(own[copy].times) * own[copy].group : 0)),
    }));
  });
  const flips = draws.flat().some(({ times }) => times < 0);
  const fields = {
    e: `datum.d[${now}]`,
    t: `floor(abs(datum.e) / ${count})`,
    x: "datum.e < 0 ? datum.m : datum.v",
    y: `(datum.e == 0 ? datum.g : abs(datum.e) % ${count}) + datum.j`,
    f: flips ? `datum.e < 0 ? '${ORANGE}' : '${BLUE}'` : `${JSON.stringify(SERIES)}[datum.c]`,
  };
  const lines = labels.flatMap((_, k) =>
    middles ? [{ x: 0, y: k - 0.42, y2: k + 0.42, d: middles.draws.map((draw) => round(draw[k])) }] : [],
  );
  const moves = draws.flat().some(({ point, group }) => points[point].group !== group);
  const words = [
    moves ? "A dot keeps the colour of its own group." : "",
    flips ? `Orange was flipped${about === undefined ? "" : " about the dashed line"}.` : "",
    replaces ? REPEATS : "",
    middles ? `A line is a ${middles.name}.` : "",
  ];
  return {
    ...size,
    height: Math.max(HEIGHT, size.height),
    layer: [
      ...marks(DASHED, about === undefined ? [] : [{ x: about }]),
      ...following(marks({ type: "rule", color: INK, strokeWidth: 2 }, lines), { x: `datum.d[${now}]` }),
      ...dots(values, fields, { x: scaled("x", axis, domain, { grid: true }), y }, "datum.e != 0 || datum.g >= 0"),
    ],
    caption: words.filter(Boolean).join(" "),
  };
}

function drawPairs({ x, y, points, draws, rematched, replaces }: Of<"pairs">, now: string): Drawing {
  const across = extent(points.map((point) => point.x));
  const up = extent(
    [...points, ...draws.flat()].map((point) => point.y),
    0.07,
  );
  // These dots have no tooltips, so they need only the digits that move them by a pixel.
  const [roundX, roundY] = [across, up].map(([low, high]) => rounder([0, 100 * (high - low)]));
  const values = points.map((point, k) => ({
    x: roundX(point.x),
    v: roundY(point.y),
    d: [...draws.map((draw) => draw[k]), { ...point, times: 1 }].map((fate) =>
      rematched ? roundY(fate.y) : fate.times,
    ),
  }));
  const fields = rematched
    ? { y: `datum.d[${now}]`, t: "1", f: `'${BLUE}'` }
    : { y: "datum.v", t: `abs(datum.d[${now}])`, f: `datum.d[${now}] < 0 ? '${ORANGE}' : '${BLUE}'` };
  const axes = { x: scaled("x", x, across), y: scaled("y", oneLine(y, 28), up, { tickCount: 5 }) };
  const before = rematched ? values.map(({ x, v }) => ({ x, y: v })) : [];
  return {
    layer: [...marks({ type: "circle", color: GREY, size: 25, opacity: 1 }, before), ...dots(values, fields, axes)],
    caption: rematched
      ? "Blue pairs are re-matched, and grey ones are the data."
      : replaces
        ? REPEATS
        : "Orange was flipped.",
  };
}

function drawCells({ cells, draws }: Of<"counts">, now: string): Drawing {
  const most = Math.max(1, ...draws.flat(), ...cells.map(({ observed }) => observed));
  const { y, ...size } = rowsOf(
    cells.map(({ label }) => label),
    cells.length > 12 ? 14 : 22,
  );
  const axes = { x: scaled("x", "count", [0, most * 1.15 + 0.5], { tickMinStep: 1 }), y };
  const values = cells.map(({ observed }, k) => ({ y: k, d: [...draws.map((draw) => draw[k]), observed] }));
  const color = { value: BLUE };
  const count = `datum.d[${now}]`;
  const thickness = Math.min(
    22,
    (0.7 * Math.max(HEIGHT, size.height)) / cells.length,
    most > MOST_COINS ? 22 : 220 / most,
  );
  const coins = {
    transform: [{ calculate: "sequence(0.5, datum.x)", as: "each" }, { flatten: ["each"] }],
    mark: { type: "circle", size: Math.round(thickness ** 2), opacity: 0.85 },
    encoding: { x: at("each"), y: at("y"), color },
  };
  const bar = {
    mark: { type: "rule", strokeWidth: thickness, opacity: 0.6 },
    encoding: { x: at("x"), x2: { datum: 0 }, y: at("y"), color },
  };
  const label = {
    mark: { type: "text", align: "right", fontWeight: "bold" },
    encoding: { x: { value: "width" }, y: at("y"), text: { field: "x", format: "," } },
  };
  const observed = cells.map((cell, k) => ({ x: cell.observed, y: k - 0.4, y2: k + 0.4 }));
  return {
    ...size,
    height: Math.max(HEIGHT, size.height),
    layer: [
      ...following([{ data: { values }, layer: [most > MOST_COINS ? bar : coins, label] }], { x: count }),
      ...marks({ type: "rule", color: INK, strokeWidth: 2 }, observed, axes),
    ],
    caption: "A line is the count in the data.",
  };
}

export function drawResample({ cast, how, statistic, numbers, statistics }: ResampleFigure): Drawing {
  const now = stepIndex(statistics.length);
  const drawing =
    cast.kind === "values"
      ? drawValues(cast, now)
      : cast.kind === "pairs"
        ? drawPairs(cast, now)
        : drawCells(cast, now);
  const [low, high] = extent(statistics);
  const lines = statistics.map((value, k) => {
    const name = k < numbers.length ? `No. ${formatCount(numbers[k])}` : "The data";
    return `${name}: ${oneLine(statistic, 30)} = ${inFull(resolved(value, high - low))}`;
  });
  const shown = cast.kind === "counts" ? cast.cells.length : cast.points.length;
  const some = shown < cast.all ? ` ${formatCount(shown)} of ${formatCount(cast.all)} are shown.` : "";
  return {
    ...drawing,
    layer: [...drawing.layer, ...stepReadout(lines)],
    caption: `${how[0].toUpperCase()}${how.slice(1)}. ${drawing.caption}${some}`,
  };
}
