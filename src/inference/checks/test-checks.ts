/** What to say of a test once it has run. */
import { counted, formatCount, formatNumber, formatPercent, quoted } from "../../common/format";
import type { Remarks } from "../../common/remarks";
import type { Resolved } from "../../design/resolve";
import { unitCount, unitsByGroup } from "../../engine/layout";
import { SEQUENTIAL_CAP, SEQUENTIAL_RISK } from "../../engine/testing/sequential";
import { rejects } from "../../math/formulas/adjustments";
import type { Tested } from "../../statistics/statistic";
import { alphaOf, type Context } from "../context";
import type { Row, Test } from "../result";

export function remarkOnTests(context: Context, rows: readonly Pick<Row, "term" | "test">[], how: string): void {
  const tests = rows.flatMap(({ test }) => test ?? []);
  const first = tests.at(0);
  if (!first) return;
  const alpha = alphaOf(context);
  const among = (has: (test: Test) => boolean): string | undefined => {
    const terms = rows.filter(({ test }) => test && has(test)).map(({ term }) => term);
    return terms.length === 0
      ? undefined
      : rows.length === 1
        ? ""
        : ` for ${terms.length > 4 ? counted(terms.length, "test") : quoted(terms)}`;
  };
  context.note(
    first.exact
      ? `An exact p covers every outcome of ${how}.`
      : `A simulated p comes from ${how}, and is (count + 1) / (resamples + 1).`,
  );
  const sequential = !first.exact && context.options.resamples === "auto";
  if (sequential) {
    context.note(
      `Resampling stopped once p was clearly on one side of ${formatNumber(alpha)}, or at ${formatCount(SEQUENTIAL_CAP)}. The chance of stopping on the wrong side is at most ${formatPercent(SEQUENTIAL_RISK)}.`,
    );
  }
  const isAdjusted = ![undefined, "max-t", "none"].includes(context.options.adjust);
  const undecided = among(({ pLow = 1, pHigh = 0 }) => pLow <= alpha && alpha < pHigh);
  if (undecided !== undefined) {
    context.warn(
      "undecided",
      `The simulated p${undecided} is too close to ${formatNumber(alpha)} to say which side it is on. ${sequential ? "Report p itself, not a verdict." : isAdjusted ? "More resamples would settle it." : "Try --resamples auto."}`,
    );
  }
  const skipped = among(({ undefinedResamples }) => undefinedResamples !== undefined);
  if (skipped !== undefined) {
    const most = tests.reduce((count, test) => Math.max(count, test.undefinedResamples ?? 0), 0);
    context.warn(
      "undefined-resamples",
      `The statistic${skipped} was undefined on ${formatCount(most)} ${first.outcomes}, which p leaves out. Try a statistic that is always defined.`,
      most > first.resamples / 20 ? "warning" : "note",
    );
  }
  if (first.exact && !first.weighted && !rejects(1 / first.resamples, alpha)) {
    context.warn(
      "small-sample",
      `With only ${counted(first.resamples, "possible outcome", `possible ${first.outcomes}`)}, p can never be as low as ${formatNumber(alpha)}. More data are needed to show an effect.`,
    );
  }
}

/** The signs of a few units fall in only so many ways, which do not reach far into the tails. */
export function remarkOnSigns(context: Context, { scheme }: Resolved, tests: readonly (Test | undefined)[]): void {
  if (scheme.kind !== "wild") return;
  const fewest = unitsByGroup(scheme.layout).reduce((least, count) => Math.min(least, count));
  const floor = 2 ** -fewest;
  if (!tests.some((test) => test && test.p < floor / 2)) return;
  context.warn(
    "small-sample",
    `With only ${fewest} in a group, a wild bootstrap's p is rough below ${formatNumber(floor, 1)}, and may be too small.`,
    alphaOf(context) < floor / 2 ? "warning" : "note",
  );
}

export function remarkOnMethod(context: Context, { scheme, trustedFrom }: Resolved, tested: Tested): void {
  const { null: expected, alternative, twoSided } = context.options;
  if (tested.note) context.note(tested.note);
  if (expected !== undefined && "layout" in scheme)
    context.note(`The test is against a null value of ${formatNumber(expected, 15)}.`);
  const fewest = trustedFrom && (tested.studentized ? 20 : trustedFrom);
  if (fewest && "layout" in scheme && unitCount(scheme.layout) < fewest) {
    context.doubt(
      "small-sample",
      `With under ${fewest} values, a bootstrap under the null can give too small a p.`,
      "Treat it as rough.",
    );
  }
  // A distance or a chi-squared is evidence only when large, and a two-sided test would count a perfect fit as extreme.
  if (tested.neverNegative && alternative === undefined && twoSided === undefined) {
    context.warn(
      "direction",
      `${tested.testStatistics[0].name} was never negative under shuffling, and the test counts values far from its usual one in both directions. If only large values are evidence, as for a distance, add --alternative greater. For a ratio, add --two-sided double.`,
    );
  }
}

/** It is only a note if other rows were tested: a model may well hold the strata as a term. */
export function warnOfFixed(remarks: Remarks, terms: readonly string[], isAll: boolean): void {
  if (terms.length === 0) return;
  remarks.warn(
    "confounded",
    `The strata fix ${quoted(terms)}: no resample that respects them can change it, so there is no resampled test. To test it, leave --strata out.`,
    isAll ? "warning" : "note",
  );
}
