/** The plain sentence that opens a result. */
import { formatCount } from "../../common/format";
import type { Result, Row, Test } from "../../inference/result";
import { inFull, isNumber, plainP, resolved } from "../digits";
import { findingOf } from "./finding";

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

function testSentence({ test, estimate, interval, classical }: Row & { test: Test }, alpha: number): string {
  const { exact, extreme, resamples, outcomes, counted, p } = test;
  const { low = 0, high = 0 } = interval ?? classical ?? {};
  // An interval says how many digits matter only if the statistic is on its scale.
  const sameScale = isNumber(estimate) && Math.abs(test.statistic - estimate) < (high - low) / 1000;
  const gave = criterion(test, sameScale ? high - low : 0);
  const doubled = "doubled" in counted && counted.doubled;
  const shown = plainP(p, alpha);
  // Past a quadrillion, the number of outcomes says nothing to a reader.
  if (test.weighted || resamples >= 1e15) {
    const twice = doubled ? ", doubled to cover both directions," : "";
    return `Over all possible ${outcomes}, the chance of ${gave}${counted.rule === "distance" ? "," : twice} is p ${shown}.`;
  }
  const among = exact ? `all ${formatCount(resamples)}` : `${formatCount(resamples)} random`;
  const share =
    extreme === resamples
      ? `All ${formatCount(resamples)}${exact ? "" : " random"}`
      : `${extreme === 0 ? "None" : formatCount(extreme)} of ${among}`;
  return `${share} ${outcomes} gave ${gave}${doubled ? ". Doubled to cover both directions," : ":"} p ${shown}.`;
}

/** What was found, then whether it could be chance. */
export function sentenceOf(result: Result): string {
  const { rows, headline, phrase, focus = 0, estimand = "estimate", alpha } = result;
  const row = rows.at(focus);
  if (!row || (headline && !row.test)) return headline ?? "";
  const [{ test, term }, where] = [row, row.by === undefined ? [] : [`where ${result.by ?? "the level"} is ${row.by}`]];
  const isOneOfMany = rows.some((other) => other.term !== term);
  const isNamed = phrase !== undefined || (isOneOfMany && term === estimand);
  const subject = [...(isOneOfMany && !(isNamed && isNumber(row.estimate)) ? [`for ${term}`] : []), ...where].join(" ");
  const finding = findingOf(
    row,
    phrase ?? { before: result.estimand || isOneOfMany ? `The ${estimand} is` : `${term} is` },
  );
  const parts = [finding, test && testSentence({ ...row, test }, alpha)].filter((part) => part !== undefined);
  // Only the openings that are ours lose their capital.
  if (subject && parts.length > 0)
    parts[0] = `${subject[0].toUpperCase()}${subject.slice(1)}, ${parts[0].replace(/^(The|For|On|In|Over|All|None)\b/, (word) => word.toLowerCase())}`;
  return [headline, ...parts].filter(Boolean).join(" ");
}
