/** The formula that stands beside a comparison of two groups. */

import { type Layout, splitByGroup } from "../../engine/layout";
import { createMeasure } from "../../engine/measures";
import { identityDraw } from "../../engine/schemes/scheme";
import type { Classical } from "../../inference/result";
import { type FormulaResult, type Question, satterthwaite, sdRatioTest, tTest, zTest } from "../../math/classical";
import { centre, type Measured } from "../../math/decimals";
import { smirnovExact, smirnovLimit } from "../../math/kolmogorov";
import { mean, sum, sumOfSquares, variance } from "../../math/moments";
import { rank } from "../../math/ranks";

interface Inputs extends Question {
  data: Measured;
  /** The data with the null value taken out. */
  moved: Measured;
  layout: Layout;
}

const groupsOf = ({ values }: Measured, layout: Layout): Float64Array[] => splitByGroup(centre(values).values, layout);

function meansTest(inputs: Inputs, pooled: boolean): FormulaResult | undefined {
  const [a, b] = groupsOf(inputs.data, inputs.layout);
  const [movedA, movedB] = inputs.moved === inputs.data ? [a, b] : groupsOf(inputs.moved, inputs.layout);
  const parts = [a, b].map((group) => ({ variance: variance(group) / group.length, df: group.length - 1 }));
  const df = pooled ? a.length + b.length - 2 : satterthwaite(parts);
  const squared = pooled
    ? ((sumOfSquares(a) + sumOfSquares(b)) / df) * (1 / a.length + 1 / b.length)
    : parts[0].variance + parts[1].variance;
  return tTest(mean(b) - mean(a), mean(movedB) - mean(movedA), Math.sqrt(squared), df, inputs);
}

function spreadsTest(inputs: Inputs): FormulaResult | undefined {
  const [ratio, moved] = [inputs.data, inputs.moved].map((data) => {
    const [a, b] = groupsOf(data, inputs.layout);
    return Math.sqrt(variance(b) / variance(a));
  });
  const [df1, df2] = groupsOf(inputs.data, inputs.layout)
    .map(({ length }) => length - 1)
    .reverse();
  return sdRatioTest(ratio, ratio / moved, df1, df2, inputs);
}

/** R's wilcox.test with exact = FALSE. The statistic is its W, the Mann–Whitney count. */
function rankSumTest({ moved, layout, alternative }: Inputs): FormulaResult | undefined {
  const { ranks, ties } = rank(moved.values, 2 * moved.noise);
  const [a, b] = splitByGroup(ranks, layout);
  const [m, n, all] = [a.length, b.length, ranks.length];
  const statistic = sum(b) - (n * (n + 1)) / 2;
  const spread = ((m * n) / 12) * (all + 1 - sum(ties.map((tied) => tied ** 3 - tied)) / (all * (all - 1)));
  const z = zTest(statistic - (m * n) / 2, spread, alternative, 0.5);
  return z && { statistic, p: z.p };
}

/** Exact where R's ks.test is, and from the limiting distribution beyond. */
function smirnovTest({ moved, layout, alternative }: Inputs): FormulaResult & { proviso: string } {
  const { codes, ties } = rank(moved.values, 2 * moved.noise);
  const distance = new Float64Array(1);
  createMeasure({ kind: "smirnov", codes: [codes], alternative }).evaluate(identityDraw(layout), distance, 0);
  const [m, n] = splitByGroup(moved.values, layout).map(({ length }) => length);
  const p =
    m * n < 10_000 ? smirnovExact(distance[0], m, n, ties, alternative) : smirnovLimit(distance[0], m, n, alternative);
  return { statistic: distance[0], p, proviso: m * n >= 10_000 && ties.length < m + n ? ", ignoring ties" : "" };
}

/** `estimates` is the statistic that the formula's interval is for. */
interface Formula {
  name: string;
  estimates?: string;
  run(inputs: Inputs): (FormulaResult & { proviso?: string }) | undefined;
}

const WELCH: Formula = { name: "Welch's t", estimates: "mean", run: (inputs) => meansTest(inputs, false) };
const POOLED: Formula = { name: "pooled t", estimates: "mean", run: (inputs) => meansTest(inputs, true) };
const F: Formula = { name: "F test of variances", estimates: "sd-ratio", run: spreadsTest };

/** By the name of the test. Any other gets Welch's t, and null gets nothing. */
const FORMULAS = new Map<string, Formula | null>([
  ["t", POOLED],
  ["rank-sum", { name: "Mann–Whitney U", run: rankSumTest }],
  ["ks", { name: "Kolmogorov–Smirnov", run: smirnovTest }],
  ...["sd-ratio", "sd", "variance"].map((name): [string, Formula] => [name, F]),
  ...["cv", "iqr", "mad", "function"].map((name): [string, null] => [name, null]),
]);

/** The test named `test`, with its interval if that is an interval for `stat`. */
export function twoSampleFormula(inputs: Inputs, stat: string, test: string): Classical | undefined {
  const formula = FORMULAS.get(test === "none" ? stat : test);
  if (formula === null) return undefined;
  const { name, estimates } = formula ?? WELCH;
  const found = (formula ?? WELCH).run(inputs);
  if (!found) return undefined;
  const { low, high, df, statistic, p, proviso = "" } = found;
  const ends = estimates === stat ? { low, high } : undefined;
  if (test === "none") return ends && { name, df, ...ends };
  return {
    name: estimates === "mean" && stat !== "mean" ? `${name} for the means` : name + proviso,
    statistic,
    ...(df && { df }),
    p,
    ...ends,
  };
}
