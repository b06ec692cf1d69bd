import { UsageError } from "../../common/errors";
import { MONTE_CARLO_LEVEL } from "../../engine/testing/test";
import { defineAnalysis } from "../../inference/analysis";
import { alphaOf } from "../../inference/context";
import type { Row } from "../../inference/result";
import { leastThat } from "../../math/algebra/search";
import { twoSidedZ } from "../../math/formulas/classical";
import { normalAbove, normalBelow } from "../../math/probability/distributions";
import { share } from "../../options/option";
import { alpha, seed } from "../../options/shared";
import { marginHeadline, verdictHeadline } from "../../report/wording/headlines";

/** The chance that `resamples` tell a true `p` from `threshold`, by the normal approximation to the count. */
function chanceOfTelling(resamples: number, p: number, threshold: number): number {
  const s = (Math.sqrt(resamples) * (threshold - p)) / Math.sqrt(p * (1 - p));
  const reach = twoSidedZ(MONTE_CARLO_LEVEL) * Math.sqrt((threshold * (1 - threshold)) / (p * (1 - p)));
  return normalAbove(s + reach) + normalBelow(s - reach);
}

export const plan = defineAnalysis({
  name: "plan",
  summary: "How many resamples does it take to tell a p-value from alpha, or to pin it down?",
  data: { need: "none", forms: "It takes no data." },
  example: "%resample plan --p 0.04 --target 0.8",
  options: {
    p: share({ summary: "The true p-value that is supposed.", default: "--alpha, for --margin" }),
    target: share({ summary: "The chance wanted of telling --p from --alpha, at the 1% level.", default: "0.8" }),
    margin: share({ summary: "The margin of error wanted for a simulated p, with 99% confidence." }),
    alpha,
    seed,
  },
  run(context) {
    const threshold = alphaOf(context);
    const { p = threshold, target = 0.8, margin } = context.options;
    const rows: Row[] = [];
    const sentences: string[] = [];
    if (p !== threshold) {
      const least = leastThat((resamples) => chanceOfTelling(resamples, p, threshold) >= target, 1, 1e15);
      if (least === undefined)
        throw new UsageError(
          `--p ${p} is so close to --alpha that no number of resamples will do. Choose one further away.`,
        );
      rows.push({ term: "to tell p from alpha", estimate: least });
      sentences.push(verdictHeadline(least, target, p, threshold));
      const sizes = new Set(Array.from({ length: 50 }, (_, k) => Math.ceil(((k + 1) * least) / 25)));
      context.draw({
        kind: "power",
        title: "Chance of a clear verdict",
        x: "resamples",
        simulated: [],
        formula: [...sizes].map((x) => ({ x, y: chanceOfTelling(x, p, threshold) })),
        target,
      });
    } else if (margin === undefined) {
      throw new UsageError(
        "plan needs a --p that differs from --alpha, such as --p 0.04, or a --margin of error, such as --margin 0.005.",
      );
    } else context.forbid(["target"], "it needs a --p that differs from --alpha");
    if (margin !== undefined) {
      const least = Math.ceil((twoSidedZ(MONTE_CARLO_LEVEL) / margin) ** 2 * p * (1 - p));
      rows.push({ term: "for the margin of error", estimate: least });
      sentences.push(marginHeadline(least, p, margin));
    }
    context.note("This is with 99% confidence, by the normal approximation to the count of extreme resamples.");
    return { rows, headline: sentences.join(" "), estimand: "resamples needed", details: { p } };
  },
});
