import { designOfCounts } from "../../design/design";
import { readFrequencies } from "../../frame/counts/frequencies";
import { defineAnalysis } from "../../inference/analysis";
import { answer } from "../../inference/answer";
import { sum } from "../../math/moments";
import { choice } from "../../options/option";
import { adjustOnRequest, by, seed, UPPER_TEST_OPTIONS } from "../../options/shared";
import { misfitHeadline } from "../../report/wording/headlines";
import { spelledOut } from "../../table/columns";
import { warnOfLowExpected } from "./count-checks";
import { drawCounts } from "./count-pictures";
import { PEARSON_TESTS, pearsonFormula, pearsonTest } from "./statistics/count-tests";
import { fitPoisson, fitRatios } from "./statistics/expected";

export const goodnessOfFit = defineAnalysis({
  name: "goodness-of-fit",
  summary: "Do counts fit the shares that were expected?",
  data: {
    need: "required",
    takes: "counts",
    forms:
      "It takes a list observed, and a list expected of counts or ratios; without that, all classes are equally likely.",
  },
  example: "%%resample goodness-of-fit\nobserved: 14 16 6 9 5 10\nexpected: 10 10 10 10 10 10",
  options: {
    fit: choice(["poisson"], { summary: "Fits a distribution to counts of how often 0, 1, 2 and so on occurred." }),
    ...UPPER_TEST_OPTIONS,
    by,
    adjust: adjustOnRequest,
    seed,
  },
  run(context) {
    const isPoisson = context.options.fit === "poisson";
    const fit = (isPoisson ? fitPoisson : fitRatios)(context, readFrequencies(context, isPoisson));
    const { labels, observed, expected, hypothesis, mean } = fit;
    const test = PEARSON_TESTS["chi-squared"];
    const classes = labels.map((label) => spelledOut(label, isPoisson ? "count" : "class"));
    const { rows } = answer(context, designOfCounts({ counts: observed, width: observed.length }), {
      rows: [{ term: "fit" }],
      test: { hypothesis, measure: () => pearsonTest(test, observed, expected, fit.measure) },
      formula: () => pearsonFormula(test, observed, expected, labels.length - 1 - fit.fitted),
      scene: () => ({ kind: "counts", labels: classes }),
    });
    const size = sum(observed);
    const counts = classes.map((label, k) => ({ label, count: observed[k] }));
    context.keep?.({ size, unit: "case", groups: () => [{ label: "", n: size, counts }] });
    warnOfLowExpected(context, expected);
    drawCounts(context, classes, observed, expected);
    const misfits = observed.map((count, k) => (count - expected[k]) ** 2 / expected[k] || 0);
    const worst = misfits.reduce((most, misfit, k) => (misfit > misfits[most] ? k : most), 0);
    const headline = misfitHeadline(
      classes[worst],
      observed[worst],
      misfits[worst] > 0 ? expected[worst] : observed[worst],
    );
    return { rows, headline, details: { labels, observed, expected, ...(mean !== undefined && { mean }) } };
  },
});
