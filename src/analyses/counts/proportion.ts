import { TooFewCases } from "../../common/errors";
import { formatCount, formatNumber, quoted } from "../../common/format";
import { designOfCounts } from "../../design/design";
import { countList } from "../../frame/counts/read-counts";
import { defineAnalysis } from "../../inference/analysis";
import { answer } from "../../inference/answer";
import { questionOf } from "../../inference/context";
import { wilson, zTest } from "../../math/formulas/classical";
import { sum } from "../../math/moments";
import { share } from "../../options/option";
import { adjustOnRequest, by, event, INTERVAL_OPTIONS, seed, TEST_OPTIONS, testChoice } from "../../options/shared";
import { findName } from "../../table/names";
import { warnOfSmallCounts } from "./count-checks";
import { drawCounts } from "./count-pictures";
import { estimateRates } from "./statistics/count-estimates";
import { binomialTest } from "./statistics/count-tests";

export const proportion = defineAnalysis({
  name: "proportion",
  summary: "What share has the first label, and could chance alone give it?",
  data: {
    need: "required",
    takes: "counts",
    forms: "It takes a count for each label, such as heads: 15 and tails: 2, or a column of labels.",
  },
  example: "%%resample proportion\nheads: 15\ntails: 2",
  options: {
    null: share({ summary: "The share under the null hypothesis.", default: "0.5" }),
    event: { ...event, summary: "The label whose share is wanted.", default: "the first" },
    test: testChoice({ binomial: "binomial" }, "binomial"),
    ...TEST_OPTIONS,
    ...INTERVAL_OPTIONS,
    by,
    adjust: adjustOnRequest,
    seed,
  },
  run(context) {
    const { null: chance = 0.5, event: named } = context.options;
    const { alternative, level } = questionOf(context);
    const { labels, counts, tallied } = countList(context);
    const first = named === undefined ? 0 : findName(labels, named, "label");
    const term = labels[first];
    const count = counts[first];
    const trials = sum(counts);
    if (trials === 0) throw new TooFewCases("Every count is 0, so there is no share to estimate.", "Check the data.");
    if (labels.length > 2)
      context.note(`"${term}" is set against ${quoted(labels.filter((label) => label !== term))} together.`);
    if (labels.length === 1)
      context.warn(
        "degenerate",
        `"${term}" is the only label, so its share is 1. If there were other outcomes, give their count too.`,
      );

    const table = { counts: [count, trials - count], width: 2 };
    const classes = [term, labels.length === 2 ? labels[1 - first] : "others"];
    const words = {
      name: "binomial",
      measure: `a "${term}" count`,
      axis: `count of ${term} in ${formatCount(trials)}`,
    };
    const note = `Under the null, each of the ${formatCount(trials)} has a chance of ${formatNumber(chance)} of being "${term}".`;
    const { rows, estimand } = answer(context, designOfCounts(table), {
      rows: [
        {
          term,
          meaning: {
            kind: "value",
            measure: "share",
            scale: "difference",
            null: chance,
            response: tallied?.names[0],
            event: term,
            isShare: true,
          },
        },
      ],
      test: {
        hypothesis: { kind: "has the share", count, chance },
        measure: () => ({ ...binomialTest(count, trials, chance, words), note }),
      },
      estimate: estimateRates(table, ["first share"], `share of ${term}`),

      formula: (_, { tested }) => ({
        name: tested ? "z, with Wilson's interval" : "Wilson's interval",
        ...zTest(count - trials * chance, trials * chance * (1 - chance), alternative),
        ...wilson(count, trials, level),
      }),
      scene: () => ({ kind: "counts", labels: classes }),
    });
    warnOfSmallCounts(context, table.counts);
    if (rows[0].test) drawCounts(context, classes, table.counts, [trials * chance, trials * (1 - chance)]);

    return { rows, estimand, details: { count, trials } };
  },
});
