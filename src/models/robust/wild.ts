/** Tests by the wild bootstrap, which lets each unit keep its own spread. */
import { isPlain, type Layout, splitByGroup, strataOf, unitCount, unitsByGroup } from "../../engine/layout";
import type { Measure } from "../../engine/measures/measure";
import { mapReporting } from "../../engine/progress";
import { sequence } from "../../engine/random/generator";
import { observe } from "../../engine/sampler";
import { centred, type Measured } from "../../math/decimals";
import { mean } from "../../math/moments";
import { type Contrast, contrasts, ofMoments } from "../../statistics/measures/of-means";
import type { RobustTest, Tested, TestStatistic } from "../../statistics/statistic";
import { directionOf, modelOfGroups } from "../linear/group-model";
import { freedomOfRows, inRows, type LinearModel, reducedResiduals, subspace } from "../linear/linear-model";
import { sandwich } from "./sandwich";

/** With fewer units than this in a group, their spread is too poorly known for any test to lean on it. */
const FEWEST = 4;

/** The model of more groups than this would take longer to fit than the usual test takes to run. */
const MOST_MODELLED = 100;

const T = { name: "wild t", measure: "a robust t", axis: "robust t", centre: 0 } as const;
const F = { name: "wild F", measure: "a robust F", axis: "robust F", centre: "upper" } as const;

function wildTest(
  method: string,
  tested: Tested,
  leeway = tested.testStatistics.length > 1 ? 4 : 3,
): RobustTest | undefined {
  // So large a statistic has only rounding for its spread.
  if (tested.testStatistics.some(({ observed }) => !(Math.abs(observed) < 1e14))) return undefined;
  return {
    method: `a wild bootstrap of ${method}`,
    allowsFor: "unequal spreads",
    leeway,
    hypothesis: { kind: "no effect, whatever the spreads" },
    measure: () => tested,
  };
}

function observedOn(layout: Layout, measure: Measure): number[] {
  return Array.from(observe({ scheme: { kind: "wild", layout }, measure }));
}

const testStatisticOf = (words: typeof T | typeof F, observed: number): TestStatistic => ({
  observed,
  tolerance: 1e-10 * (1 + Math.abs(observed)),
  ...words,
});

/** The test of a measure whose outputs are sums of squares over their expectations, and whose draws are of the layout's units. */
export function wildF(method: string, measure: Measure, layout: Layout): RobustTest | undefined {
  return wildTest(
    method,
    { measure, testStatistics: observedOn(layout, measure).map((observed) => testStatisticOf(F, observed)) },
    2,
  );
}

/** Taking out the mean of a small stratum mixes its values' spreads, so if there are enough such strata each is one unit. */
function isByStrata(layout: Layout, strata: Int32Array | undefined): strata is Int32Array {
  return !!strata && layout.strata >= 2 * FEWEST && unitCount(layout) < 3 * Math.max(2, layout.groups) * layout.strata;
}

function leadersOf(layout: Layout, strata: Int32Array | undefined): Int32Array {
  const leaders = sequence(layout.size);
  if (isByStrata(layout, strata)) {
    const firsts = new Int32Array(layout.strata);
    for (let i = layout.size - 1; i >= 0; i--) firsts[strata[i]] = i;
    return strata.map((stratum) => firsts[stratum]);
  }
  layout.unitStarts?.forEach((start, unit, starts) => leaders.fill(start, start, starts[unit + 1]));
  return leaders;
}

/** One term of one model, in the model's coordinates. */
export interface WildTerm {
  model: LinearModel;
  directions: Float64Array[];
  signed?: boolean;
  rows?: number[];
}

/** Each term's residuals are those of the model without it. The models may differ only in their responses. */
export function wildTerms(terms: readonly WildTerm[], layout: Layout, intercept = true): RobustTest | undefined {
  if (terms.length === 0 || unitCount(layout) < 2 * FEWEST || terms.some(({ model }) => model.residualSquares === 0))
    return undefined;
  const basis = terms[0].model.qr.q;
  const strata = intercept ? strataOf(layout) : undefined;
  const boosts = freedomOfRows(terms[0].model, strata).map((left) => (left > 1e-9 ? 1 / left : 0));
  const parts = mapReporting("Preparing the check", terms, ({ model, directions, signed }) => ({
    values: reducedResiduals(model, directions),
    directions: directions.map((direction) => inRows(model, direction)),
    signed,
  }));
  // A row that the model fits exactly has no residual to show its spread.
  if (
    parts.some(({ directions }) =>
      directions.some((direction) => direction.some((value, i) => boosts[i] === 0 && Math.abs(value) > 1e-6)),
    )
  )
    return undefined;
  const leaders = leadersOf(layout, strata);
  const measure = sandwich({ terms: parts, basis, strata, boosts, leaders, overrules: isByStrata(layout, strata) });
  const testStatistics = observedOn(layout, measure).map((observed, k) => ({
    ...testStatisticOf(terms[k].signed ? T : F, observed),
    rows: terms[k].rows,
  }));
  return leaders.some((leader, i) => leader !== i)
    ? wildTest("statistics that allow for the clusters or blocks", { measure, testStatistics }, 1)
    : wildTest("HC3 statistics", { measure, testStatistics }, 2.5);
}

/** Each value less its group's mean, and enlarged so that its square is on average the group's variance. */
function groupResiduals(values: Float64Array, layout: Layout): Float64Array {
  const residuals = values.slice();
  for (const group of splitByGroup(residuals, layout)) {
    const middle = mean(group);
    const factor = Math.sqrt(group.length / (group.length - 1));
    for (let i = 0; i < group.length; i++) group[i] = (group[i] - middle) * factor;
  }
  return residuals;
}

function hasEnough(layout: Layout): boolean {
  return unitsByGroup(layout).every((count) => count >= FEWEST);
}

/** Every contrast of every column, by Welch's t or, with strata or whole units, by its like in a linear model. */
export function wildContrasts(
  data: readonly Measured[],
  layout: Layout,
  tested: Contrast[],
  residualsOf = groupResiduals,
): RobustTest | undefined {
  if (!hasEnough(layout)) return undefined;
  const columns = data.map((column) => centred(column).values);
  if (isPlain(layout)) {
    const on = (values: Float64Array[]): Measure => contrasts({ columns: values, contrasts: tested, scale: "welch" });
    const testStatistics = observedOn(layout, on(columns)).map((observed) => testStatisticOf(T, observed));
    return wildTest("Welch's t", {
      measure: on(columns.map((values) => residualsOf(values, layout))),
      testStatistics,
      family: true,
    });
  }
  const terms = columns.flatMap((values) => {
    const model = modelOfGroups(values, layout);
    return tested.map((contrast): WildTerm => ({
      model,
      directions: [directionOf(model, contrast).direction],
      signed: true,
    }));
  });
  const test = wildTerms(terms, layout);
  return test && { ...test, measure: (drawing) => ({ ...test.measure(drawing), family: true }) };
}

/** Welch's F, in which each group weighs as much as its mean is precise. */
export const welchF = ofMoments("Welch's F", ({ sizes, means, squares }) => {
  const weightOf = (group: number): number => (sizes[group] * (sizes[group] - 1)) / squares[group];
  const count = sizes.length;
  let total = 0;
  let middle = 0;
  let between = 0;
  let doubt = 0;
  for (let group = 0; group < count; group++) total += weightOf(group);
  for (let group = 0; group < count; group++) middle += (weightOf(group) * means[group]) / total;
  for (let group = 0; group < count; group++) {
    between += weightOf(group) * (means[group] - middle) ** 2;
    doubt += (1 - weightOf(group) / total) ** 2 / (sizes[group] - 1);
  }
  return between / (count - 1) / (1 + (2 * (count - 2) * doubt) / (count * count - 1));
});

/** Whether the groups' means differ at all. */
export function wildGroups({ values }: Measured, layout: Layout, residualsOf = groupResiduals): RobustTest | undefined {
  if (!hasEnough(layout)) return undefined;
  if (isPlain(layout)) {
    const testStatistics = [testStatisticOf(F, observedOn(layout, welchF({ columns: [values] }))[0])];
    return wildTest("Welch's F", { measure: welchF({ columns: [residualsOf(values, layout)] }), testStatistics });
  }
  if (layout.groups > MOST_MODELLED) return undefined;
  const model = modelOfGroups(values, layout);
  return wildTerms([{ model, directions: subspace(model, [], [...model.coordinates.keys()]).directions }], layout);
}
