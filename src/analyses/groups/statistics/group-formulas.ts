/** The formulas that stand beside a comparison of two groups. */

import { type Layout, splitByGroup } from "../../../engine/layout";
import { identityDraw } from "../../../engine/schemes/scheme";
import { centred, type Measured } from "../../../math/decimals";
import {
  type FormulaResult,
  type Question,
  satterthwaite,
  sdRatioTest,
  tTest,
  zTest,
} from "../../../math/formulas/classical";
import { mean, sum, sumOfSquares, variance } from "../../../math/moments";
import { smirnovExact, smirnovLimit } from "../../../math/probability/kolmogorov";
import { rank } from "../../../math/ranks";
import { smirnov } from "../../../statistics/measures/of-ranks";

export interface FormulaInputs extends Question {
  data: Measured;
  /** The data with the null value taken out. */
  moved: Measured;
  layout: Layout;
}

const groupsOf = (data: Measured, layout: Layout): Float64Array[] => splitByGroup(centred(data).values, layout);

/** The interval is for the difference of the means as they are. The test is of the data that fit the null, whose spreads a ratio changes. */
function meansTest(inputs: FormulaInputs, pooled: boolean): FormulaResult | undefined {
  const on = (data: Measured): FormulaResult | undefined => {
    const [a, b] = groupsOf(data, inputs.layout);
    const parts = [a, b].map((group) => ({ variance: variance(group) / group.length, df: group.length - 1 }));
    const df = pooled ? a.length + b.length - 2 : satterthwaite(parts);
    const squared = pooled
      ? ((sumOfSquares(a) + sumOfSquares(b)) / df) * (1 / a.length + 1 / b.length)
      : parts[0].variance + parts[1].variance;
    const gap = mean(b) - mean(a);
    return tTest(gap, gap, Math.sqrt(squared), df, inputs);
  };
  const found = on(inputs.data);
  const moved = inputs.moved === inputs.data ? found : on(inputs.moved);
  return found && moved && { ...moved, low: found.low, high: found.high };
}

function spreadsTest(inputs: FormulaInputs): FormulaResult | undefined {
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
function rankSumTest({ moved, layout, alternative }: FormulaInputs): FormulaResult | undefined {
  const { ranks, ties } = rank(moved.values, 2 * moved.noise);
  const [a, b] = splitByGroup(ranks, layout);
  const m = a.length;
  const n = b.length;
  const all = ranks.length;
  const statistic = sum(b) - (n * (n + 1)) / 2;
  const spread = ((m * n) / 12) * (all + 1 - sum(ties.map((tied) => tied ** 3 - tied)) / (all * (all - 1)));
  const z = zTest(statistic - (m * n) / 2, spread, alternative, 0.5);
  return z && { statistic, p: z.p };
}

/** Welch's t on the placements: the share of the other group that lies below each value. */
function placementsTest({ moved, layout, alternative, level }: FormulaInputs): FormulaResult | undefined {
  const groups = splitByGroup(rank(moved.values, 2 * moved.noise).ranks, layout);
  const placed = groups.map((pooled) =>
    rank(pooled).ranks.map((own, i) => (pooled[i] - own) / (layout.size - pooled.length)),
  );
  const parts = placed.map((shares) => ({ variance: variance(shares) / shares.length, df: shares.length - 1 }));
  const found = tTest(
    0,
    mean(placed[1]) - 0.5,
    Math.sqrt(parts[0].variance + parts[1].variance),
    satterthwaite(parts),
    { alternative, level },
  );
  return found && { statistic: found.statistic, df: found.df, p: found.p };
}

/** Exact where R's ks.test is, and from the limiting distribution beyond. */
function smirnovTest({ moved, layout, alternative }: FormulaInputs): FormulaResult & { proviso: string } {
  const { codes, ties } = rank(moved.values, 2 * moved.noise);
  const distance = new Float64Array(1);
  smirnov({ codes: [codes], alternative }).evaluate(identityDraw(layout), distance, 0);
  const [m, n] = splitByGroup(moved.values, layout).map(({ length }) => length);
  const p =
    m * n < 10_000 ? smirnovExact(distance[0], m, n, ties, alternative) : smirnovLimit(distance[0], m, n, alternative);
  return { statistic: distance[0], p, proviso: m * n >= 10_000 && ties.length < m + n ? ", ignoring ties" : "" };
}

export interface GroupsFormula {
  name: string;
  /** What its interval is for. */
  estimates?: "means" | "spreads";
  run(inputs: FormulaInputs): (FormulaResult & { proviso?: string }) | undefined;
}

export const WELCH: GroupsFormula = {
  name: "Welch's t",
  estimates: "means",
  run: (inputs) => meansTest(inputs, false),
};
export const POOLED: GroupsFormula = { name: "pooled t", estimates: "means", run: (inputs) => meansTest(inputs, true) };
export const F_OF_VARIANCES: GroupsFormula = { name: "F test of variances", estimates: "spreads", run: spreadsTest };
export const MANN_WHITNEY: GroupsFormula = { name: "Mann–Whitney U", run: rankSumTest };
export const BRUNNER_MUNZEL: GroupsFormula = { name: "Brunner–Munzel t", run: placementsTest };
export const SMIRNOV: GroupsFormula = { name: "Kolmogorov–Smirnov", run: smirnovTest };
