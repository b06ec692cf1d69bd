/** Whether it could be chance: what a test counted, and what it was a test of. */
import { formatCount, formatNumber, formatPercent, inFull } from "../../common/format";
import { isSlope, type Meaning, noEffect } from "../../frame/meaning";
import { type QuotedP, resampledP } from "../../inference/p-values";
import type { Row, Test } from "../../inference/result";
import { rejects } from "../../math/formulas/adjustments";
import { isNumber, plainP, resolved } from "../digits";
import { inMidSentence } from "./naming";
import { directionOf } from "./phrases";
import { retell } from "./retell";

const written = (value: number, width: number): string => inFull(resolved(value, width));

/** What an outcome had to give to be counted: "a gap of 12.97 or more, either way". */
function criterion({ counted, measure, statistic }: Test, width: number): string {
  if (counted.rule === "likelihood") {
    return `${measure} no likelier than the one observed`;
  }
  if (counted.rule !== "distance") {
    return `${measure} of ${written(statistic, width)} or ${counted.rule === "greater" ? "more" : "less"}`;
  }
  const { centre, low, high } = counted;
  if (centre === 0) return `${measure} of ${written(Math.abs(statistic), width)} or more, either way`;
  const [below, above] = [low, high].map((value) => written(value, high - low));
  if (below === above || low > high)
    return `${measure} at least as far from ${written(centre, width)} as the one observed`;
  return `${measure} of ${above} or more, or of ${below} or less`;
}

/** "172 of all 92,378 relabellings gave a gap of 12.97 or more, either way: p = 0.0019." */
export function countOf({ test, estimate, interval, classical }: Row & { test: Test }, alpha: number): string {
  const { exact, extreme, resamples, outcomes, counted } = test;
  const { low = 0, high = 0 } = interval ?? classical ?? {};
  // An interval says how many digits matter only if the statistic is on its scale.
  const sameScale = isNumber(estimate) && Math.abs(test.statistic - estimate) < (high - low) / 1000;
  const gave = criterion(test, sameScale ? high - low : 0);
  const doubled = "doubled" in counted && counted.doubled;
  const p = plainP(resampledP(test, alpha), alpha);
  if (exact && resamples === 1) return `No other outcome is possible for these data, so ${p}.`;
  if (isPastCounting(test)) {
    const twice = doubled ? ", doubled to cover both directions," : "";
    return `Over all possible ${outcomes}, the chance of ${gave}${counted.rule === "distance" ? "," : twice} is ${p}.`;
  }
  return `${shareOf(extreme, resamples, exact)} ${outcomes} gave ${gave}${doubled ? ". Doubled to cover both directions," : ":"} ${p}.`;
}

function shareOf(extreme: number, resamples: number, exact: boolean): string {
  const all = `${formatCount(resamples)}${exact ? "" : " random"}`;
  if (extreme === resamples) return `All ${all}`;
  return `${extreme === 0 ? "None" : formatCount(extreme)} of ${exact ? "all " : ""}${all}`;
}

/** Whether the number of outcomes says nothing to a reader: they are not equally likely, or past a quadrillion. */
export function isPastCounting({ weighted, resamples }: Test): boolean {
  return weighted === true || resamples >= 1e15;
}

/** One of the estimate's values, as the opening tells the estimate. */
function valueOf(given: Meaning, value: number): string {
  const { meaning, convert } = retell(given);
  // A value that was typed is given whole. One that was worked out would run to 15 digits.
  const converted = convert(value);
  const digits = Number(converted.toPrecision(8)) === Number(converted.toPrecision(13)) ? 13 : 4;
  return meaning.isShare ? formatPercent(converted) : inFull(formatNumber(converted, digits));
}

/** What the estimate is, in a word or two. */
function quantityOf(meaning: Meaning): string {
  const { kind, measure, scale } = meaning;
  if (["value", "index", "association", "agreement"].includes(kind)) return measure;
  if (kind === "accuracy" && meaning.level === undefined) return measure;
  if (kind === "contrast" || kind === "coefficient") return kind;
  if (scale === "ratio") return "ratio";
  return kind === "effect" && isSlope(meaning) ? "slope" : "difference";
}

/** What the row's test is of, as if that were the estimate. */
function asTested({ tested, ...meaning }: Meaning): Meaning {
  const unpooled = { ...meaning, pooledOver: undefined };
  if (tested === undefined) return unpooled;
  return { ...unpooled, kind: meaning.kind === "index" ? "effect" : meaning.kind, measure: tested, isShare: false };
}

/** "within the levels of site", where the test is and the estimate is not. */
export function withinOf(meaning: Meaning | undefined): string | undefined {
  return meaning?.pooledOver && `within the levels of ${meaning.pooledOver}`;
}

/** "against a null value of 59". One that is told with its logarithm undone says what it is. */
export function againstNull(given: Meaning | undefined): string | undefined {
  const value = nullOf(given);
  if (!given || value === undefined) return undefined;
  const { meaning } = retell(asTested(given));
  return `against a null ${meaning.scale === given.scale ? "value" : quantityOf(meaning)} of ${value}`;
}

/** The null value, unless that is no effect and goes without saying. */
export function nullOf(meaning: Meaning | undefined): string | undefined {
  if (meaning?.null === undefined || meaning.margins) return undefined;
  return meaning.kind === "value" || meaning.null !== noEffect(meaning.scale)
    ? valueOf(meaning, meaning.null)
    : undefined;
}

/** What a one-sided test asks: "whether the mean is higher for b than for a". */
export function hypothesisOf(given: Meaning, alternative: "greater" | "less"): string {
  const isUp = alternative === "greater";
  const { meaning } = retell(asTested(given));
  const within = given.pooledOver ? `, ${withinOf(given)}` : "";
  const direction = nullOf(given) === undefined ? directionOf(meaning, isUp) : undefined;
  if (direction) return `whether${/^(The) /.test(direction) ? "" : ","} ${inMidSentence(direction)}${within}`;

  const value = given.null === undefined ? "what chance gives" : valueOf(given, given.null);
  return `whether the true ${quantityOf(meaning)} is ${isUp ? "above" : "below"} ${value}${within}`;
}

/** The verdict of two one-sided tests. */
export function equivalenceOf(meaning: Meaning, p: QuotedP, alpha: number, isAdjusted: boolean): string {
  const [low, high] = meaning.margins!.map((margin) => valueOf(meaning, margin));
  const tested = retell(asTested(meaning)).meaning;
  const quantity = [
    quantityOf(tested),
    meaning.tested && tested.kind !== "value" && `in the ${tested.measure}`,
    withinOf(meaning),
  ]
    .filter(Boolean)
    .join(" ");
  const tests = `${isAdjusted ? "adjusted " : ""}${plainP(p, alpha)} by two one-sided tests`;
  return rejects(p.p, alpha)
    ? `The data show equivalence: the true ${quantity} lies between ${low} and ${high} (${tests}).`
    : `The data do not show equivalence: the true ${quantity} may not lie between ${low} and ${high} (${tests}).`;
}
