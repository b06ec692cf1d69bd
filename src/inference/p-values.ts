/** A row's p-values, as they may be quoted. */
import { boundOfP, formatNumber, inFull } from "../common/format";
import { rejects } from "../math/formulas/adjustments";
import { isAdjustment } from "./families";
import type { Adjusted, Row, Test } from "./result";

/** With `isBound`, p is only known to lie below the figure. */
export interface QuotedP {
  p: number;
  isBound?: boolean;
}

/** `isFloor` says that no resample was as extreme. A bound that would hide a rejection is not used. */
function bounded(p: number, isFloor: boolean, alpha: number): QuotedP {
  const bound = isFloor ? boundOfP(p) : Infinity;
  return bound <= alpha ? { p: bound, isBound: true } : { p };
}

export function resampledP({ p, exact, extreme }: Test, alpha: number): QuotedP {
  return bounded(p, !exact && extreme === 0, alpha);
}

/** Max-T has a count of its own, and Tukey's and Scheffé's p-values are by formula. */
export function adjustedP({ method, p, isFloor = false }: Adjusted, test: Test | undefined, alpha: number): QuotedP {
  const followsTest = isAdjustment(method) || p === test?.p;
  return bounded(p, isFloor || (followsTest && test?.exact === false && test.extreme === 0), alpha);
}

/** The adjusted p, if there is one. */
export function quotedP({ test, adjusted }: Row, alpha: number): QuotedP | undefined {
  return adjusted ? adjustedP(adjusted, test, alpha) : test && resampledP(test, alpha);
}

export function robustP({ robust, adjusted }: Row, alpha: number): QuotedP | undefined {
  const p = adjusted ? robust?.adjustedP : robust?.p;
  if (p === undefined) return undefined;
  return bounded(p, p * ((robust!.resamples ?? Infinity) + 1) < 1.5, alpha);
}

/** "p = 0.012" or "p < 0.001", for a remark. */
export function sayP({ p, isBound }: QuotedP): string {
  return p < 1e-6 ? "p < 0.000001" : `p ${isBound ? "<" : "="} ${inFull(formatNumber(p, 2))}`;
}

/** Two p-values are far apart at this many times each other, or at `ACROSS_ALPHA` times if only one of them rejects. */
const FAR_APART = 10;
const ACROSS_ALPHA = 4;

/** Whether the resampled p and the formula's would leave a reader with different impressions. Two that are both very small do not. */
export function isFarFromFormula({ test, classical }: Row, alpha: number): boolean {
  if (!test || classical?.p === undefined || classical.isOtherQuestion || resampledP(test, alpha).isBound) return false;
  const smaller = Math.min(test.p, classical.p);
  const larger = Math.max(test.p, classical.p);
  const times = rejects(smaller, alpha) === rejects(larger, alpha) ? FAR_APART : ACROSS_ALPHA;
  return larger > alpha / 10 && larger >= times * smaller;
}
