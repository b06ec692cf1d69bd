import { UsageError } from "../common/errors";
import { counted, formatNumber, listed } from "../common/format";
import { arrangeCases, ignoring, strataOf } from "../design/design";
import type { ResampleJob } from "../engine/job";
import { gather } from "../engine/layout";
import { observe } from "../engine/sampler";
import { readCases, transformed } from "../frame/cases";
import { choosePairs } from "../frame/column-pairs";
import { defineAnalysis } from "../inference/analysis";
import { inflatesSlope, noteDisagreement, warnOfOutliers } from "../inference/diagnostics";
import { estimateWithIntervals } from "../inference/intervals";
import { drawForest, pointsOf, someOf } from "../inference/pictures";
import type { Row } from "../inference/result";
import { questionOf, wantsTest } from "../inference/settings";
import { strongest, testClaims } from "../inference/tests";
import { correlationTest } from "../math/classical";
import { centre } from "../math/decimals";
import { deviations, dot, pearson } from "../math/moments";
import { rank } from "../math/ranks";
import { choice } from "../options/option";
import {
  adjust,
  by,
  DEPENDENCE_OPTIONS,
  INTERVAL_OPTIONS,
  seed,
  TEST_OPTIONS,
  testChoice,
  transform,
} from "../options/shared";
import { planCorrelationTest } from "./models/correlation-test";

export const correlation = defineAnalysis({
  name: "correlation",
  summary: "Do two measurements rise and fall together?",
  data: {
    need: "required",
    forms:
      "It takes two lists, or y ~ x. With y1 + y2 ~ x1 + x2, or more than two columns and no formula, each pair gets a row.",
  },
  example:
    "%%resample correlation\nsat: 1350 1510 1420 1210 1250 1300 1580 1310 1290 1320 1490 1200 1360\ngpa: 3.6 3.8 3.7 3.3 3.9 3.4 3.8 3.7 3.5 3.4 3.8 3 3.1",
  options: {
    stat: choice(["pearson", "spearman"], {
      summary: "The correlation of the values, or of their ranks.",
      default: "pearson",
    }),
    test: testChoice(["pearson", "spearman"], "the --stat"),
    ...TEST_OPTIONS,
    ...INTERVAL_OPTIONS,
    transform,
    ...DEPENDENCE_OPTIONS,
    by,
    adjust,
    seed,
  },
  run(context) {
    const { stat = "pearson", test = stat } = context.options;
    const { columns, pairs } = choosePairs(context);
    const cases = readCases(context, columns, []);
    if (cases.size < 3)
      throw new UsageError(
        `With ${counted(cases.size, "pair")} of values a correlation is ±1 or undefined, whatever they are. Give at least 3.`,
      );
    const { layout, order } = arrangeCases(context, cases);
    const variables = cases.variables.map((variable) => ({
      name: variable.name,
      values: gather(transformed(context, variable).values, order),
    }));
    const constant = variables.find(({ values }) => values.every((value) => value === values[0]));
    if (constant)
      throw new UsageError(
        `"${constant.name}" is the same in every row, so it has no correlation with anything. Take it out.`,
      );
    const terms = pairs.map(([x, y]) => `${variables[y].name} ~ ${variables[x].name}`);
    const centred = variables.map(({ values }) => centre(values));
    const rankings = stat === "spearman" || test === "spearman" ? variables.map(({ values }) => rank(values)) : [];

    const scores = test === "spearman" ? rankings.map(({ ranks }) => ({ values: ranks, noise: 0 })) : centred;
    const plan = wantsTest(context) ? planCorrelationTest(context, scores, pairs, terms, layout, test) : undefined;
    const focus = plan ? strongest(context, plan.claims) : 0;
    const tests = plan ? testClaims(context, { ...plan, drawn: [focus] }) : [];

    const codes = stat === "spearman" ? rankings.map((ranking) => ranking.codes) : undefined;
    const job: ResampleJob = {
      scheme: { kind: "bootstrap", layout },
      measure: { kind: "correlations", variables: centred.map(({ values }) => values), pairs, codes },
    };
    const estimands = Array.from(observe(job), (estimate, k) => ({ term: terms[k], estimate, tolerance: 1e-13 }));
    const estimand = `${stat === "pearson" ? "Pearson" : "Spearman"} correlation`;
    const rows = estimateWithIntervals(context, {
      job,
      estimands,
      axis: estimand,
      how: "the rows drawn with replacement",
      drawn: focus,
    }).map((found, k): Row => {
      const formula = correlationTest(estimands[k].estimate, cases.size, questionOf(context));
      const shown =
        formula && (plan ? formula : formula.low === undefined ? undefined : { low: formula.low, high: formula.high });
      return {
        term: terms[k],
        ...found,
        ...tests[k],
        classical: shown && { name: `${plan ? "t, with " : ""}Fisher's z interval${ignoring(context)}`, ...shown },
      };
    });

    if (rows.length === 1 && layout.strata === 1) noteDisagreement(context, rows[0], 0);
    const within = layout.strata > 1 ? scores.map(({ values }) => deviations(values, strataOf(layout))) : [];
    const withinStrata = within.length === 0 ? [] : pairs.map(([x, y]) => pearson(within[x], within[y]) || 0);
    const mixed = withinStrata.flatMap((r, k) =>
      Math.abs(r - estimands[k].estimate) > 0.1 ? [`${formatNumber(r, 3)} for "${terms[k]}"`] : [],
    );
    if (mixed.length > 0) {
      context.warn(
        "confounded",
        `The estimates take in the differences between strata, but the test is of what happens within them, where the correlation is ${listed(mixed, "and", 6)}. For an interval on that, use regression with the strata as a predictor.`,
      );
    }

    const [x, y] = pairs[focus].map((index) => variables[index]);
    if (stat === "pearson")
      warnOfOutliers(
        context,
        [x, y].map(({ name, values }) => ({ label: name, values })),
        "or try --stat spearman",
      );
    const points = pointsOf(x.values, y.values);
    const [unitX, unitY] = pairs[focus].map((index) => deviations(centred[index].values));
    const [slope, meanX, meanY] = [
      dot(unitX, unitY) / dot(unitX, unitX),
      x.values[0] - unitX[0],
      y.values[0] - unitY[0],
    ];
    const [scoresX, scoresY] = pairs[focus].map((index) => deviations(scores[index].values));
    const along = dot(scoresX, scoresY) / dot(scoresX, scoresX);
    if (
      plan &&
      inflatesSlope(
        scoresX,
        scoresY.map((value, i) => value - along * scoresX[i]),
      )
    ) {
      context.warn(
        "unequal-variance",
        `"${y.name}" is more spread out where "${x.name}" is far from its mean, which can by itself make p too small. ${test === "pearson" ? "Try --stat spearman." : "Go by the interval."}`,
      );
    }
    const line = [Math.min, Math.max]
      .map((end) => end(...points.map((point) => point.x)))
      .map((at) => ({ x: at, y: meanY + slope * (at - meanX) }));
    context.draw({
      kind: "scatter",
      title: someOf("The data", points.length, cases.size),
      x: x.name,
      y: y.name,
      points,
      line: stat === "pearson" ? line : undefined,
    });
    if (rows.length > 1) drawForest(context, rows, estimand, 0);
    return { rows, focus, estimand, details: { n: cases.size, ...(within.length > 0 && { withinStrata }) } };
  },
});
