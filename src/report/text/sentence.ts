/** The plain sentence that opens a result. */
import { formatCount, formatPercent } from "../../common/format";
import type { Result, Row, Test } from "../../inference/result";
import { digitsFor, formatP, isNumber, resolved } from "../digits";

/** What an outcome had to give to be counted: "a gap of 12.97 or more, either way". */
function criterion({ counted, measure, statistic }: Test, width: number): string {
  if (counted.rule === "likelihood") {
    return `${measure} no likelier than the one observed`;
  }
  if (counted.rule !== "distance") {
    return `${measure} of ${resolved(statistic, width)} or ${counted.rule === "greater" ? "more" : "less"}`;
  }
  const { centre, low, high } = counted;
  if (centre === 0) return `${measure} of ${resolved(Math.abs(statistic), width)} or more, either way`;
  const [below, above] = [low, high].map((value) => resolved(value, high - low));
  if (below === above || low > high)
    return `${measure} at least as far from ${resolved(centre, width)} as the one observed`;
  return `${measure} of ${above} or more, or of ${below} or less`;
}

function testSentence({ test, estimate, interval, classical }: Row & { test: Test }, alpha: number): string {
  const { exact, extreme, resamples, outcomes, counted, p } = test;
  const { low = 0, high = 0 } = interval ?? classical ?? {};
  // An interval says how many digits matter only if the statistic is on its scale.
  const sameScale = isNumber(estimate) && Math.abs(test.statistic - estimate) < (high - low) / 1000;
  const gave = criterion(test, sameScale ? high - low : 0);
  const doubled = "doubled" in counted && counted.doubled;
  const shown = formatP(p, alpha).replace(/^(?!<)/, "= ");
  if (test.weighted) {
    const twice = doubled ? ", doubled to cover both directions," : "";
    return `Over all possible ${outcomes}, the chance of ${gave}${counted.rule === "distance" ? "," : twice} is p ${shown}.`;
  }
  // Past a quadrillion, a share says more to a reader than a second huge number does.
  const asShare = resamples >= 1e15 && extreme / resamples > 1e-6 && extreme / resamples < 0.999;
  const count = extreme === 0 ? "none" : asShare ? formatPercent(extreme / resamples, 3) : formatCount(extreme);
  const among = exact ? `all ${formatCount(resamples)}` : `${formatCount(resamples)} random`;
  const share =
    extreme === resamples ? `all ${formatCount(resamples)}${exact ? "" : " random"}` : `${count} of ${among}`;
  return `${share} ${outcomes} gave ${gave}${doubled ? ". Doubled to cover both directions," : ":"} p ${shown}.`;
}

function estimateSentence({ estimate, interval }: Row, estimand: string): string | undefined {
  if (!isNumber(estimate)) return undefined;
  const write = digitsFor(interval?.low, interval?.high);
  const range = interval
    ? `, with a ${formatPercent(interval.level)} interval from ${write(interval.low)} to ${write(interval.high)}`
    : "";
  return `the ${estimand} is ${write(estimate)}${range.replace(/ a (?=8|1[18]\b)/, " an ")}.`;
}

export function sentenceOf(result: Result): string {
  const { rows, headline, focus = 0, estimand = "estimate", alpha } = result;
  const row = rows.at(focus);
  if (!row) return headline ?? "";
  const { test } = row;
  const account = test ? testSentence({ ...row, test }, alpha) : headline ? undefined : estimateSentence(row, estimand);
  if (account === undefined) return headline ?? "";
  const level = row.by === undefined ? [] : [`where ${result.by ?? "the level"} is ${row.by}`];
  const oneTest =
    test &&
    rows.every((other) => other.by === row.by && other.test?.statistic === test.statistic && other.test.p === test.p);
  const subject = [
    ...(!oneTest && rows.some(({ term }) => term !== row.term) ? [`for ${row.term}`] : []),
    ...level,
  ].join(" ");
  const whole = subject ? `${subject}, ${account}` : account;
  return `${headline ? `${headline} ` : ""}${whole[0].toUpperCase()}${whole.slice(1)}`;
}
