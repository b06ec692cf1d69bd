/** What a statistic that compares two groups declares, and how any such record is tested and estimated. */
import { UsageError } from "../../../common/errors";
import { cellsByStratum, groupEnds, isProportional, type Layout, splitByGroup, strataOf } from "../../../engine/layout";
import type { Measure } from "../../../engine/measures/measure";
import { observe } from "../../../engine/sampler";
import { noEffect } from "../../../frame/meaning";
import type { Measured } from "../../../math/decimals";
import type { Alternative } from "../../../math/formulas/classical";
import { deviations, sum } from "../../../math/moments";
import type { Traits } from "../../../statistics/sample";
import type {
  ByFormula,
  Drawing,
  Estimand,
  Estimated,
  RobustTest,
  Roughness,
  Statistic,
  Tested,
  TestStatistic,
} from "../../../statistics/statistic";
import { isLinear, isLocation, type Summary } from "../../../statistics/summaries";
import { spreadOf } from "../../../statistics/ties";
import type { FormulaInputs, GroupsFormula } from "./group-formulas";

export interface TwoGroups {
  /** One for each response, in the layout's order, with the reference group first. */
  columns: Measured[];
  layout: Layout;
}

export interface Setting extends TwoGroups {
  drawing: Drawing;
  /** Present for a test. The columns then already fit `expected`, the null value. */
  test?: { alternative: Alternative; expected: number };
}

export interface Compared {
  measure: Measure;
  /** Where the measure is a difference of means: the columns that it is of. */
  linear?: Float64Array[];
  /** Where the design changes what is measured. */
  words?: Pick<Comparison, "label" | "phrase">;
  note?: string;
  neverNegative?: boolean;
  about(column: number, observed: number): Pick<TestStatistic, "tolerance" | "scale" | "display" | "statistic">;
}

export interface Comparison extends Statistic, Traits {
  /** With its article, for the sentence: "a gap". */
  phrase: string;
  scale: "difference" | "ratio";
  /** Set where it is the difference or the ratio of each group's own summary. */
  of?: Summary;
  /** Where its null distribution lies, if not evenly about the null value: "upper" if only large values are evidence. */
  centre?: "upper" | "unknown";
  /** Changes the second group, which starts at `split`, to fit another null value. Absent where nothing can. */
  fitNull?(column: Measured, split: number, expected: number): Measured;
  /** The summary that outliers and skew affect in the same way. */
  like?: Summary;
  /** The robust form of its test, given data that fit the null. Absent where none is known. */
  robust?: "itself" | ((setting: Setting) => RobustTest | undefined);
  /** How its robust interval is found. */
  interval?: Roughness;
  onlyShuffled?: boolean;
  formula?: GroupsFormula;
  /** Set where it is what a formula's interval is for. */
  estimates?: GroupsFormula["estimates"];
  compare(setting: Setting): Compared;
}

/** The data with the second group moved or scaled, so that the null says the groups are alike. */
export function underNull(
  { columns, layout }: TwoGroups,
  test: Comparison,
  expected: number = noEffect(test.scale),
): Measured[] {
  if (expected === noEffect(test.scale)) return columns;
  if (test.scale === "ratio" && expected <= 0)
    throw new UsageError(`--null for a ratio must be above 0, not ${expected}. No effect is 1.`);
  if (!test.fitNull) {
    throw new UsageError(
      "--null and --equivalence work by moving or scaling one group, which cannot set this statistic. Use a difference in location, --stat ratio or --stat sd-ratio.",
    );
  }
  return columns.map((column) => test.fitNull!(column, groupEnds(layout)[0], expected));
}

/** The mean, over shuffles within strata, of the difference of the two groups' means. */
function expectedGap(values: Float64Array, layout: Layout): number {
  const sizes = splitByGroup(values, layout).map(({ length }) => length);
  let gap = 0;
  for (const cells of cellsByStratum(layout)) {
    const middle =
      sum(cells.map(({ start, end }) => sum(values, start, end))) / sum(cells.map(({ start, end }) => end - start));
    for (const { group, start, end } of cells) gap += ((group === 0 ? -1 : 1) * middle * (end - start)) / sizes[group];
  }
  return gap;
}

function isFragile({ like }: Comparison): boolean {
  return like !== undefined && !isLocation(like);
}

export function testGroups(
  groups: TwoGroups,
  test: Comparison,
  drawing: Drawing,
  alternative: Alternative,
  expected: number = noEffect(test.scale),
): Tested {
  const { layout } = groups;
  const columns = underNull(groups, test, expected);
  const compared = test.compare({ columns, layout, drawing, test: { alternative, expected } });
  const { measure, linear, note, neverNegative, words: { label, phrase } = test } = compared;
  const balanced = isProportional(layout);
  const testStatistics = Array.from(observe({ scheme: drawing.scheme, measure }), (observed, c): TestStatistic => ({
    name: test.name,
    axis: label,
    measure: phrase,
    observed,
    centre: test.centre ?? (balanced ? 0 : linear && !layout.unitStarts ? expectedGap(linear[c], layout) : "unknown"),
    ...compared.about(c, observed),
    ...(linear && layout.strata > 1 && { scale: spreadOf({ values: deviations(linear[c], strataOf(layout)) }) }),
  }));
  const robust: Tested["robust"] = () =>
    typeof test.robust === "function" ? test.robust({ columns, layout, drawing }) : test.robust;
  return { measure, testStatistics, family: true, note, neverNegative, fragile: isFragile(test), robust };
}

export function estimateGroups(groups: TwoGroups, stat: Comparison, drawing: Drawing): Estimated {
  const compared = stat.compare({ ...groups, drawing });
  const { measure } = compared;
  const estimands = Array.from(observe({ scheme: drawing.scheme, measure }), (observed, c): Estimand => {
    const { tolerance } = compared.about(c, observed);
    const isRounding = Math.abs(observed) <= tolerance / 8 && tolerance < Infinity;
    return { estimate: isRounding ? 0 : observed, tolerance, range: stat.range, robust: stat.interval };
  });
  return { measure, estimands, label: stat.label, fragile: isFragile(stat) };
}

/** The formula of `test`, with its interval if that is an interval for `stat`. */
export function groupsFormula(inputs: FormulaInputs, stat: Comparison, test: Comparison): ByFormula | undefined {
  const { formula } = test;
  const found = formula?.run(inputs);
  if (!formula || !found) return undefined;
  const { low, high, proviso = "", ...rest } = found;
  if (formula.estimates && formula.estimates === stat.estimates) return { name: formula.name, ...rest, low, high };
  if (formula.estimates !== "means") return { name: formula.name + proviso, ...rest };
  return {
    name: `${formula.name} for the means`,
    ...rest,
    ...(test.byOrder || !test.like || !isLinear(test.like) ? { isOtherQuestion: true } : {}),
  };
}
