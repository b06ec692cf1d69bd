/** The openings of results that have no one estimate to lead with. */
import { counted, formatCount, formatNumber, formatPercent, inFull, listed } from "../../common/format";
import type { Change, Meaning } from "../../frame/meaning";
import type { Alternative } from "../../math/formulas/classical";
import { sum } from "../../math/moments";
import { resolved } from "../digits";
import { namesOfSides, ofOutcome } from "./naming";
import { phraseOf } from "./phrases";
import { withoutLogarithms } from "./retell";

export function adjustmentHeadline(
  rejected: number,
  tests: number,
  alpha: number,
  { label, controls }: { label: string; controls?: string },
  family = tests,
): string {
  return `${formatCount(rejected)} of the ${counted(tests, "p-value")} ${rejected === 1 ? "is" : "are"} ${formatNumber(alpha)} or less after ${controls ? "adjustment by " : ""}${label}${family > tests ? `, in a family of ${formatCount(family)} tests` : ""}.`;
}

export function allocationHeadline(units: number, groups: readonly string[], blocks?: number): string {
  const within = blocks === undefined ? "" : ` within each of ${counted(blocks, "block")}`;
  return `${counted(units, "unit")} allocated at random to ${listed(groups)}, as evenly as can be${within}.`;
}

export function squareHeadline(side: number): string {
  return `A random ${side}×${side} Latin square: each group comes once in every row and once in every column.`;
}

export function tableHeadline(rows: number, columns: number): string {
  return `A table of ${counted(rows, "row")} and ${counted(columns, "column")}.`;
}

export function listsHeadline(lists: number, values: number): string {
  return `${counted(lists, "list")}, with ${counted(values, "value")} in all.`;
}

/** `meaning` is that of the groups' means. */
export function descriptionHeadline(
  groups: readonly { n: number; mean: number; min: number; median: number; max: number }[],
  meaning: Meaning,
): string {
  const values = `${counted(sum(groups.map(({ n }) => n)), "value")}${ofOutcome(meaning)}`;
  if (groups.length > 1) return `${values} in ${formatCount(groups.length)} groups.`;
  const [{ mean, min, median, max }] = groups;
  const write = (value: number): string => inFull(resolved(value, max - min));
  const range = `${values}, from ${write(min)} to ${write(max)}, with a median of ${write(median)}.`;
  if (meaning.scale !== "log") return range;
  const unlogged = withoutLogarithms(meaning);
  return `${phraseOf(unlogged.meaning).before} ${inFull(formatNumber(unlogged.convert(mean)))}. That is from ${range}`;
}

export function gapHeadline(
  response: string,
  { term, level, reference }: Change,
  gap: number,
  alternative: Alternative,
): string {
  const { reference: first, level: second } = namesOfSides({ term, level, reference });
  const curves = `The distribution functions${response && ` of ${response}`} for ${first} and for ${second} are up to ${formatNumber(gap, 3)} apart`;
  if (alternative === "two-sided") return `${curves}.`;
  const way = alternative === "greater" ? "higher" : "lower";
  return `${curves} where ${second} lies ${way}. The test is one-sided, of whether ${second} tends to be ${way} than ${first}.`;
}

export function bandHeadline(response: string, sizes: readonly number[], halfWidth: number, level: number): string {
  const curve = `true distribution function${response && ` of ${response}`}`;
  const subject = sizes.length === 1 ? `With ${counted(sizes[0], "value")}, the ${curve}` : `Each group's ${curve}`;
  return `${subject} lies within ${sizes.length > 1 ? "at most " : ""}${formatNumber(halfWidth, 3)} of its step curve everywhere, with ${formatPercent(level)} confidence.`;
}

export function misfitHeadline(label: string, observed: number, expected: number): string {
  const subject = observed === expected ? "Every count is as expected, as" : "The worst fit is";
  return `${subject} in "${label}": ${formatCount(observed)} observed, ${formatNumber(expected)} expected.`;
}

export function treeHeadline(
  response: string,
  ofLabels: boolean,
  tree?: { leaves: number; question: string; error: number },
): string {
  if (!tree)
    return `No split predicts ${response} clearly better, on rows that it has not seen, than using no predictor at all.`;
  return `The tree for ${response}, with ${tree.leaves} leaves, which first asks whether ${tree.question}, has ${formatPercent(tree.error, 2)} of the ${ofLabels ? "mistakes" : "squared error"} of using no predictor, on rows that it has not seen.`;
}

export interface PlannedStudy {
  groups: number;
  /** In standard deviations, or as two groups' rates. */
  effect: number | readonly number[];
  alpha: number;
  alternative: Alternative;
}

function effectOf({ effect, alpha, alternative }: PlannedStudy): string {
  const size =
    typeof effect === "number"
      ? `an effect of ${formatNumber(effect, 3)} standard deviations`
      : `the difference between rates of ${listed(effect.map((rate) => formatPercent(rate)))}`;
  return `${size}, by a ${alternative === "two-sided" ? "two" : "one"}-sided test at ${formatNumber(alpha)}`;
}

export function powerHeadline(study: PlannedStudy, n: number, power: number): string {
  return `With a sample of ${formatCount(n)}${study.groups > 1 ? " in each group" : ""}, ${formatPercent(power, 3)} of simulated studies found ${effectOf(study)}.`;
}

export function sampleSizeHeadline(study: PlannedStudy, power: number, n: number, byFormula: number): string {
  return `About ${formatCount(n)}${study.groups > 1 ? " in each group" : ""} are needed for a power of ${formatPercent(power)} to find ${effectOf(study)}. The formula ${typeof study.effect === "number" ? "for the mean of normal data " : ""}says ${formatCount(byFormula)}.`;
}

export function verdictHeadline(resamples: number, chance: number, p: number, alpha: number): string {
  return `${formatCount(resamples)} resamples give a chance of ${formatPercent(chance)} of telling a true p of ${formatNumber(p)} from ${formatNumber(alpha)}.`;
}

export function marginHeadline(resamples: number, p: number, margin: number): string {
  return `${formatCount(resamples)} resamples pin a p near ${formatNumber(p)} down to within ${formatNumber(margin)}.`;
}

/** `intervals` says what kind they are. */
export function samplingHeadline(
  population: string,
  statistic: string,
  truth: number,
  sizes: readonly { n: number; standardError: number; intervals: number; coverage?: number }[],
  intervals: string,
): string {
  const at = (figure: string, n: number): string => `${figure} at n = ${formatCount(n)}`;
  const errors = sizes.map(({ n, standardError }) => at(inFull(formatNumber(standardError, 3)), n));
  // A share of fewer than a thousand is too rough to give without its count.
  const held = sizes.flatMap(({ n, intervals: count, coverage }) =>
    coverage === undefined ? [] : at(`${formatPercent(coverage, 3)}${count < 1000 ? ` (of ${count})` : ""}`, n),
  );
  const varies = `In simulated samples from ${population}, the ${statistic} has a standard error of ${listed(errors)}.`;
  return held.length === 0
    ? varies
    : `${varies} Of their ${intervals}, the share that held the true ${statistic}, ${inFull(formatNumber(truth))}, was ${listed(held)}.`;
}
