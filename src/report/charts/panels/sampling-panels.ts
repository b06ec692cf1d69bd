/** Panels of samples from a known population. */
import type { SamplesFigure, SamplingFigure } from "../../../figures/lesson-figures";
import { resolved } from "../../digits";
import { BLUE, DOT, type Drawing, extent, GREY, INK, jitter, marks, ORANGE, rounder, rowsOf, scaled } from "../marks";
import { following, slider, STEP, stepIndex, stepReadout } from "../sliders";

/** How far below the middle of its row a histogram stands, and how tall it is, in rows. */
const FOOT = 0.45;
const RISE = 0.85;

export function drawSampling({ axis, truth, rows }: SamplingFigure): Drawing {
  const domain = extent([truth, ...rows.flatMap(({ bars }) => bars.flatMap(({ low, high }) => [low, high]))], 0.01);
  const round = rounder(domain);
  const { y, ...size } = rowsOf(
    rows.map(({ label }) => label),
    rows.length > 4 ? 45 : 70,
  );
  const [population, ...statistics] = rows.map(({ bars }, row) => {
    const tallest = Math.max(...bars.map(({ height }) => height));
    return bars.map(({ low, high, height }) => ({
      x: round(low),
      x2: round(high),
      y: Number((row + FOOT - (RISE * height) / tallest).toFixed(3)),
      y2: row + FOOT,
    }));
  });
  return {
    ...size,
    wide: true,
    layer: [
      ...marks({ type: "rect", color: GREY }, population, { x: scaled("x", axis, domain), y }),
      ...marks({ type: "rect", color: BLUE }, statistics.flat()),
      ...marks({ type: "rule", color: INK, strokeWidth: 1.5 }, [{ x: round(truth) }]),
    ],
    key: "Each histogram is scaled to its tallest bar. The upright line is the truth.",
  };
}

/** Statistics within one of so many parts of the axis pile up on each other. */
const PILES = 50;

export function drawSamples({ axis, statistic, truth, samples }: SamplesFigure): Drawing {
  const domain = extent([truth, ...samples.flatMap((sample) => [...sample.values, sample.statistic])]);
  const round = rounder(domain);
  const { y, ...size } = rowsOf(["this sample", `each ${statistic} so far`], 85);
  const piles = samples.map((sample) => Math.floor((PILES * (sample.statistic - domain[0])) / (domain[1] - domain[0])));
  const storeys = piles.map((pile, k) => piles.slice(0, k).filter((other) => other === pile).length);
  const storey = Math.min(0.08, RISE / Math.max(1, ...storeys));
  const piled = samples.map((sample, k) => ({
    k,
    x: round(sample.statistic),
    y: Number((1 + FOOT - storey * storeys[k]).toFixed(3)),
  }));
  const values = samples.flatMap((sample, k) =>
    sample.values.map((value, i) => ({ k, x: round(value), y: jitter(i) })),
  );
  const step = stepIndex(samples.length);
  const dot = { type: "circle", size: 40, opacity: 0.8 };
  return {
    ...size,
    wide: true,
    params: [slider(STEP, "Step (next sample)", 1, samples.length, 1, Math.min(10, samples.length))],
    layer: [
      ...marks({ type: "rule", color: INK, strokeWidth: 1.5 }, [{ x: round(truth) }], { x: scaled("x", axis, domain) }),
      ...following(marks({ ...dot, color: DOT }, values, { y }), {}, `datum.k == ${step}`),
      ...following(marks({ ...dot, color: ORANGE }, piled), {}, `datum.k <= ${step}`),
      ...following(
        marks(
          { type: "rule", color: ORANGE },
          piled.map((place) => ({ ...place, y2: -0.35 })),
        ),
        {},
        `datum.k == ${step}`,
      ),
      ...stepReadout(
        samples.map(
          (sample, k) => `Sample ${k + 1}: ${statistic} ${resolved(sample.statistic, (domain[1] - domain[0]) / 10)}`,
        ),
      ),
    ],
    caption: `Each sample gives one ${statistic}, in orange. The black line is the truth.`,
  };
}
