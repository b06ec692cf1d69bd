/** Comparing the means of several groups in one factor, where whole labels can be shuffled. */
import { isProportional, strataOf } from "../../design/design";
import type { ResampleJob } from "../../engine/job";
import { type Layout, splitByGroup } from "../../engine/layout";
import { standardise } from "../../engine/measures/measure";
import { observe } from "../../engine/sampler";
import type { SchemeSpec } from "../../engine/schemes";
import type { Classical } from "../../inference/result";
import type { Claim, TestPlan } from "../../inference/tests";
import { chiSquaredTest } from "../../math/classical";
import { type Measured, tieTolerance } from "../../math/decimals";
import { deviations, mean, sum, sumOfSquares } from "../../math/moments";
import { rank } from "../../math/ranks";
import { fFromShare } from "./freedman-lane";

export function oneWaySquares(data: Measured, layout: Layout): { between: number; within: number } {
  const groups = splitByGroup(data.values, layout);
  const [grand, tolerance] = [mean(data.values), tieTolerance(data)];
  const between = sum(groups.map((group) => group.length * (mean(group) - grand) ** 2));
  return {
    between: between > layout.size * tolerance ** 2 ? between : 0,
    within: sum(groups.map((group) => sumOfSquares(group))),
  };
}

/** Counts the sum of squares between groups, and shows `display` of its share of the total. */
function betweenGroupsPlan(
  data: Measured,
  scheme: SchemeSpec,
  shown: Pick<Claim, "term" | "name" | "measure" | "axis" | "statistic">,
  display: (share: number) => number,
): TestPlan {
  const total = sumOfSquares(data.values);
  // The sum of squares moves by twice its root times any error in the means.
  const blur = 2 * Math.sqrt(data.values.length) * tieTolerance(data);
  const redrawn = scheme.kind === "pooled";
  const job: ResampleJob = {
    scheme,
    measure: redrawn
      ? { kind: "explained", values: data.values, as: "eta-squared" }
      : { kind: "betweenGroups", values: data.values },
  };
  const [observed] = observe(job);
  const unit = redrawn ? 1 : total;
  const error = redrawn ? standardise(blur, Math.sqrt(total)) : blur;
  const claim: Claim = {
    ...shown,
    observed,
    tolerance: error * (2 * Math.sqrt(observed) + error),
    centre: "upper",
    display: (value) => display(standardise(value, unit)),
  };
  return { job, claims: [claim] };
}

export function fPlan(
  term: string,
  data: Measured,
  scheme: SchemeSpec,
  statistic: number,
  df: number,
  residualDf: number,
): TestPlan {
  return betweenGroupsPlan(
    data,
    scheme,
    { term, name: "f", measure: "an F", axis: "F", statistic },
    fFromShare(df, residualDf),
  );
}

/** Kruskal and Wallis's H, corrected for ties. With strata the ranks are taken within each, which gives Friedman's statistic. */
export function kruskalPlan(term: string, data: Measured, layout: Layout): TestPlan & { classical?: Classical } {
  const strata = strataOf(layout);
  const ranks = new Float64Array(layout.size);
  const members = Array.from({ length: layout.strata }, (): number[] => []);
  strata.forEach((stratum, row) => members[stratum].push(row));
  for (const rows of members)
    rank(Float64Array.from(rows, (row) => data.values[row])).ranks.forEach((value, k) => (ranks[rows[k]] = value));
  const scores = { values: deviations(ranks, strata), noise: 0 };
  const { between, within } = oneWaySquares(scores, layout);
  const display = (share: number): number => (layout.size - layout.strata) * share;
  const statistic = display(standardise(between, between + within));
  const plan = betweenGroupsPlan(
    scores,
    { kind: "relabel", layout },
    { term, name: "kruskal", measure: "an H", axis: "H, from the ranks", statistic },
    display,
  );
  const alike = isProportional(layout) && members.every((rows) => rows.length === members[0].length);
  const formula = alike && between + within > 0 ? chiSquaredTest(statistic, layout.groups - 1) : undefined;
  return { ...plan, classical: formula && { name: layout.strata > 1 ? "Friedman" : "Kruskal–Wallis", ...formula } };
}
