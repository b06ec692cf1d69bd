import type { Figure } from "../../src/figures/figures";
import type { Result, Row, Test } from "../../src/inference/result";

export function resultOf(fields: Partial<Result> = {}): Result {
  const empty = { rows: [], details: {}, notes: [], warnings: [], figures: [] };
  return { analysis: "any", version: "1.2.3", seed: 1, level: 0.95, alpha: 0.05, ...empty, ...fields };
}

export function testOf(fields: Partial<Test> = {}): Test {
  const counted = { rule: "distance", centre: 0, low: -12.9667, high: 12.9667 } as const;
  const counts = { p: 172 / 92378, exact: true, resamples: 92378, extreme: 172 };
  return {
    name: "mean",
    statistic: 12.9667,
    counted,
    outcomes: "relabellings",
    measure: "a gap",
    ...counts,
    ...fields,
  };
}

export function intervalOf(low: number, high: number) {
  return { low, high, level: 0.95, method: "bca", standardError: 1, bias: 0 };
}

export const DRUG: Row = {
  term: "drug - placebo",
  estimate: 12.9667,
  interval: intervalOf(6.0333, 19.2111),
  test: testOf(),
  classical: { name: "Welch t", statistic: 3.5835, df: [13.879], p: 0.00303, low: 5.1996, high: 20.7338 },
};

export const HOSTILE = [
  "<script>alert(1)</script>",
  "__proto__",
  "constructor",
  "$5 and $6",
  "a'b\"c\\(d\\)",
  "50% & #1_{x}^~",
  "a.b[0]",
  "two\n\nlines\u0000",
  "=1+1",
  "薬 🙂",
  "very long ".repeat(50),
  "",
];

const times = <T>(length: number, make: (k: number) => T) => Array.from({ length }, (_, k) => make(k));

interface Shape {
  label?: (k: number) => string;
  /** Moves each position to another scale. */
  at?: (value: number) => number;
  /** As large as each kind of figure may be. */
  full?: boolean;
}

/** One figure of each kind. */
export function figuresOf({ label = (k) => `group ${k + 1}`, at = (value) => value, full = false }: Shape = {}) {
  const [groups, points, rows] = full ? [20, 400, 40] : [3, 36, 6];
  const noise = (k: number) => Math.sin(k * k * 12.9898) + Math.sin(k * 78.233);
  const title = label(0);
  const axis = label(1);
  const count = full ? 60 : 30;
  const bins = times(count, (k) => {
    const x = (k / count - 0.5) * 6;
    const share = (Math.exp(-((x + 3 / count) ** 2) / 2) * 2.4) / count;
    return { low: at(x), high: at(x + 6 / count), share, counted: Math.abs(x) > 2.1 ? share : 0 };
  });
  const spread = { title, axis, bins, discrete: false, outside: 0.002 };
  const branch = (depth: number, k: number): object => ({
    label: label(k),
    size: 2 ** depth * 5,
    ...(depth > 0 && { left: branch(depth - 1, 2 * k + 1), right: branch(depth - 1, 2 * k + 2) }),
  });
  const each = points / groups;
  const side = full ? 26 : 4;
  const figures = {
    null: { ...spread, observed: at(2.2), outcomes: label(2) },
    bootstrap: {
      ...spread,
      bins: bins.map((bin) => ({ ...bin, counted: bin.share - bin.counted })),
      estimate: at(0),
      low: at(-2),
      high: at(2.2),
      level: 0.95,
    },
    histogram: { ...spread, bins: bins.map((bin) => ({ ...bin, counted: 0 })) },
    strip: {
      title,
      axis,
      groups: times(groups, (g) => ({
        label: label(g),
        values: times(each, (k) => at(g + noise(k + g))),
        centre: at(g),
      })),
    },
    scatter: {
      title,
      x: axis,
      y: label(2),
      points: times(points, (k) => ({ x: at(k / points), y: at((4 * k) / points + noise(k)) })),
      line: times(21, (k) => ({ x: at(k / 20), y: at(k / 5), low: at(k / 5 - 0.5), high: at(k / 5 + 0.5) })),
    },
    forest: {
      title,
      axis,
      reference: at(0),
      rows: times(rows, (k) => ({
        term: label(k),
        estimate: at(noise(k)),
        low: k === 1 ? undefined : at(noise(k) - 1),
        high: k === 2 ? Infinity : at(noise(k) + 1),
        reject: Math.abs(noise(k)) > 1,
      })),
    },
    counts: {
      title,
      classes: times(full ? 60 : 6, (k) => ({
        label: label(k),
        observed: Math.round(20 + 5 * noise(k)),
        expected: 61 / 3,
      })),
    },
    interaction: {
      title,
      x: axis,
      y: label(2),
      series: label(3),
      means: times(groups * 3, (k) => ({
        x: label(k % groups),
        series: label(Math.floor(k / groups)),
        y: at(noise(k)),
      })),
    },
    "p-values": {
      title,
      points: times(points, (k) => ({
        rank: k + 1,
        p: (k / points) ** 3,
        threshold: (0.05 * (k + 1)) / points,
        reject: k < points / 4.5,
        term: label(k),
      })),
    },
    power: {
      title,
      x: axis,
      target: 0.8,
      formula: times(40, (k) => ({ x: k + 2, y: 1 - 0.93 ** k })),
      simulated: times(4, (k) => ({ x: 10 * k + 7, y: 0.3 + k / 5, low: 0.26 + k / 5, high: 0.34 + k / 5 })),
    },
    ecdf: {
      title,
      axis,
      groups: times(groups, (g) => ({
        label: label(g),
        epsilon: 0.2,
        steps: times(each, (k) => ({ x: at(g + Math.sqrt(k)), y: (k + 1) / each })),
      })),
    },
    box: {
      title,
      axis,
      boxes: times(groups, (g) => ({
        label: label(g),
        whiskerLow: at(g - 3),
        q1: at(g - 1),
        median: at(g),
        q3: at(g + 2),
        whiskerHigh: at(g + 4),
        notchLow: at(g - 0.6),
        notchHigh: at(g + 0.6),
        outliers: [at(g + 8)],
      })),
    },
    tree: { title, root: branch(full ? 5 : 2, 0) },
    bars: { title, axis, bars: times(rows, (k) => ({ label: label(k), value: at(1 / (k + 1)) })) },
    grid: { title, cells: times(side, (r) => times(side, (c) => label((r + c) % side))) },
  } satisfies Record<Figure["kind"], object>;
  return Object.entries(figures).map(([kind, figure]) => ({ kind, ...figure }) as Figure);
}
