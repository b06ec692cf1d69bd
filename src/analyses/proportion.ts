import { UsageError } from "../common/errors";
import { formatCount, formatNumber, quoted } from "../common/format";
import { findName } from "../data/names";
import { countList } from "../frame/counts";
import { defineAnalysis } from "../inference/analysis";
import { questionOf, wantsTest } from "../inference/settings";
import { testClaims } from "../inference/tests";
import { wilson, zTest } from "../math/classical";
import { sum } from "../math/moments";
import { share, text } from "../options/option";
import { adjustOnRequest, by, INTERVAL_OPTIONS, seed, TEST_OPTIONS, testChoice } from "../options/shared";
import { binomialPlan } from "./counts/binomial";
import { estimateRates, warnOfSmallCounts } from "./counts/shared";

export const proportion = defineAnalysis({
  name: "proportion",
  summary: "What share has the first label, and could chance alone give it?",
  data: {
    need: "required",
    forms: "It takes a count for each label, such as heads: 15 and tails: 2, or a column of labels.",
  },
  example: "%%resample proportion\nheads: 15\ntails: 2",
  options: {
    null: share({ summary: "The share under the null hypothesis.", default: "0.5" }),
    event: text("LABEL", { summary: "The label whose share is wanted.", default: "the first", completes: "label" }),
    test: testChoice(["binomial"], "binomial"),
    ...TEST_OPTIONS,
    ...INTERVAL_OPTIONS,
    by,
    adjust: adjustOnRequest,
    seed,
  },
  run(context) {
    const { null: chance = 0.5, event } = context.options;
    const { labels, counts } = countList(context);
    const first = event === undefined ? 0 : findName(labels, event, "label");
    const [term, count, trials] = [labels[first], counts[first], sum(counts)];
    if (trials === 0) throw new UsageError("Every count is 0, so there is no share to estimate. Check the data.");
    if (labels.length > 2)
      context.note(`"${term}" is set against ${quoted(labels.filter((label) => label !== term))} together.`);
    if (labels.length === 1)
      context.warn(
        "degenerate",
        `"${term}" is the only label, so its share is 1. If there were other outcomes, give their count too.`,
      );

    const words = {
      term,
      name: "binomial",
      measure: `a "${term}" count`,
      axis: `count of ${term} in ${formatCount(trials)}`,
    };
    const tested = wantsTest(context);
    if (tested)
      context.note(
        `Under the null, each of the ${formatCount(trials)} has a chance of ${formatNumber(chance)} of being "${term}".`,
      );
    const tests = tested ? testClaims(context, binomialPlan(count, trials, chance, words)) : [];
    const estimand = `share of ${term}`;
    const table = { counts: [count, trials - count], width: 2 };
    const [estimate] = estimateRates(context, table, ["first share"], { terms: [term], axis: estimand });
    warnOfSmallCounts(context, table.counts);

    const { alternative, level } = questionOf(context);
    const z = tested ? zTest(count - trials * chance, trials * chance * (1 - chance), alternative) : undefined;
    const classical = {
      name: tested ? "z, with Wilson's interval" : "Wilson's interval",
      ...z,
      ...wilson(count, trials, level),
    };
    return { rows: [{ term, ...estimate, ...tests[0], classical }], estimand, details: { count, trials } };
  },
});
