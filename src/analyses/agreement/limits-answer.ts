/** Bland and Altman's limits of agreement between two ways of measuring. */
import { formatNumber, formatPercent } from "../../common/format";
import { designOf } from "../../design/design";
import { gather } from "../../engine/layout";
import { defineMeasure, type Measure } from "../../engine/measures/measure";
import { transformed } from "../../frame/cases";
import { type Meaning, responseOf } from "../../frame/meaning";
import { changesAmong, sharedLogarithm } from "../../frame/values/groups";
import { answer } from "../../inference/answer";
import { type Context, questionOf } from "../../inference/context";
import { mostPoints, someOf, thinned } from "../../inference/pictures/picture-parts";
import type { Findings } from "../../inference/result";
import { centre, subtract, tieTolerance } from "../../math/decimals";
import { correlationTest, tTest, twoSidedT } from "../../math/formulas/classical";
import { deviations, mean, pearson, variance } from "../../math/moments";
import { rank } from "../../math/ranks";
import { byMoments } from "../../statistics/measures/of-means";
import type { Estimand } from "../../statistics/statistic";
import { SUMMARIES } from "../../statistics/summaries";
import { checkSameUnit } from "../../table/columns";
import { findName } from "../../table/names";
import { warnOfOutliers, warnOfSkew } from "../samples/sample-checks";
import { OF_ONE_SAMPLE } from "../samples/statistics/sample-statistics";
import { checkVaries } from "./intraclass-answer";
import { type Raters, readRated } from "./raters";

/** Each line lies so many standard deviations from the mean difference. Between the limits lie 95% of normal differences. */
const LINES = [
  { term: "bias", reach: 0 },
  { term: "lower limit", reach: -1.96 },
  { term: "upper limit", reach: 1.96 },
];

const linesOf = defineMeasure("limitsOfAgreement", ({ values }: { values: Float64Array }): Measure =>
  byMoments([values], LINES.length, ({ means, within, df }, out, at) => {
    const sd = Math.sqrt(within / df);
    for (let k = 0; k < LINES.length; k++) out[at + k] = means[0] + LINES[k].reach * sd;
  }),
);

/** A trend is worth a warning at this p, since there are two to look for and each costs the reader a second look. */
const CLEAR_TREND = 0.01;

/** One pair of limits suits all sizes only if the differences neither drift nor fan out. */
function warnOfTrends(context: Context, means: Float64Array, gaps: Float64Array): void {
  const trends = [
    { values: gaps, words: ["rise", "fall"] },
    { values: deviations(gaps).map(Math.abs), words: ["spread out", "draw together"] },
  ];
  for (const { values, words } of trends) {
    const rho = pearson(rank(means).ranks, rank(values, 1e-12 * Math.sqrt(variance(values))).ranks);
    const { p = 1 } = correlationTest(rho, means.length, { alternative: "two-sided", level: 0.95 }) ?? {};
    if (p > CLEAR_TREND) continue;
    const mayLog = !context.options.transform && means.every((value, i) => value > Math.abs(gaps[i]) / 2);
    return context.warn(
      "unequal-variance",
      `The differences ${words[Number(rho < 0)]} as the values grow (Spearman's rho is ${formatNumber(rho, 2)}), so one pair of limits does not suit every size.${mayLog ? " If the methods differ by a factor, try --transform log." : ""}`,
    );
  }
}

export function answerLimits(context: Context, raters: Raters): Findings<{ n: number; sd: number; inside: number }> {
  checkSameUnit(raters.columns);
  const cases = readRated(context, raters, "rater", "numbers");
  checkVaries(cases.variables, "rater");
  const pair = cases.variables.map((variable) => transformed(context, variable));
  const names = pair.map(({ name }) => name);
  if (findName(names, context.options.reference ?? names[0], "column") === 1) pair.reverse();
  const design = designOf(context, cases);
  const [first, second] = pair.map(({ values }) => gather(values, design.order));
  const gaps = subtract(second, first);
  const centred = centre(gaps.values, gaps.noise);
  const { size } = cases;
  const bias = mean(centred.values);
  const sd = Math.sqrt(variance(centred.values));
  const question = questionOf(context);

  const log = sharedLogarithm(pair);
  const change = changesAmong(pair)(1, 0);
  const gapName = `${change.level} ${log ? "/" : "-"} ${change.reference}`;
  const scale = responseOf({ name: gapName, log: log && { ...log, of: gapName } });
  const meaningOf = (term: string, k: number): Meaning =>
    k === 0
      ? { kind: "paired", measure: "mean", ...scale, response: undefined, ...change, null: 0 }
      : { kind: "value", measure: `${term} of agreement`, ...scale };
  const sample = { ...gaps, layout: design.layout, expected: 0, paired: true };
  const errorOf = (reach: number): number => sd * Math.sqrt(1 / size + reach ** 2 / (2 * (size - 1)));
  const estimands = LINES.map(({ term, reach }): Estimand => {
    const estimate = bias + reach * sd;
    // The resamples of a standard deviation run narrow.
    const atLeast: Estimand["atLeast"] = (level) => {
      const margin = twoSidedT(level, size - 1) * errorOf(reach);
      return margin > 0 ? { low: estimate - margin, high: estimate + margin } : undefined;
    };
    return {
      estimate,
      origin: centred.origin,
      tolerance: 4 * tieTolerance(centred),
      label: term,
      robust: "smooth",
      atLeast,
    };
  });

  const { rows } = answer(context, design, {
    rows: LINES.map(({ term }, k) => ({ term, meaning: meaningOf(term, k) })),
    test: OF_ONE_SAMPLE.ofSummary(SUMMARIES.mean).test(sample, question.alternative),
    estimate: {
      hypothesis: { kind: "cases as observed", drawn: "the pairs" },
      measure: () => ({ measure: linesOf({ values: centred.values }), estimands, label: "bias", fragile: true }),
    },
    formula(row) {
      const { reach } = LINES[row];
      const line = centred.origin + bias + reach * sd;
      const t = tTest(line, line, errorOf(reach), size - 1, question);
      return (
        t && (row === 0 ? { name: "paired t", ...t } : { name: "Bland–Altman interval", low: t.low, high: t.high })
      );
    },
  });

  const means = first.map((value, i) => (value + second[i]) / 2);
  const inside = centred.values.filter((gap) => Math.abs(gap - bias) <= LINES[2].reach * sd).length / size;
  context.note(
    `The limits are the bias ± 1.96 standard deviations of the differences, which would hold 95% of normal ones. They hold ${formatPercent(inside, 3)} of these.`,
  );
  const samples = [{ label: gapName, values: gaps.values }];
  if (!warnOfOutliers(context, samples, "since the limits rest on a standard deviation"))
    warnOfSkew(
      context,
      samples,
      "So limits at an equal distance to each side of the bias may not hold 95% of the differences.",
    );
  warnOfTrends(context, means, gaps.values);
  const shown = thinned([means, gaps.values], mostPoints(context));
  context.draw({
    kind: "limits",
    title: someOf("Bland–Altman plot", shown.length, size),
    x: `mean of ${log ? "the logs of " : ""}${change.reference} and ${change.level}`,
    y: log ? `log of ${gapName}` : gapName,
    points: shown.map((i) => ({ x: means[i], y: gaps.values[i] })),
    lines: rows.map(({ term, estimate, interval }) => ({
      label: term,
      y: estimate!,
      low: interval?.low,
      high: interval?.high,
    })),
    level: question.level,
  });
  return {
    rows,
    estimand: log ? "difference of logs" : "difference",
    leads: [0, 1, 2],
    details: { n: size, sd, inside },
  };
}
