import { formatNumber } from "../common/format";
import type { Remarks } from "../common/remarks";
import { arrangeCases, ignoring, isProportional, strataOf } from "../design/design";
import { cellsByStratum, gather, type Layout, splitByGroup } from "../engine/layout";
import { expectGroups, readGroups } from "../frame/groups";
import { defineAnalysis } from "../inference/analysis";
import {
  checkEstimator,
  noteDisagreement,
  type Sample,
  warnOfConstancy,
  warnOfSpreadUnderWelch,
  warnOfUnequalSpread,
} from "../inference/diagnostics";
import { estimateWithIntervals } from "../inference/intervals";
import { drawForest, drawStrip } from "../inference/pictures";
import type { Row } from "../inference/result";
import { questionOf, withoutTest } from "../inference/settings";
import { strongest, testClaims } from "../inference/tests";
import { estimate, ESTIMATORS } from "../math/estimators";
import { deviations, mean } from "../math/moments";
import { adjust, MEASUREMENT_OPTIONS, nullValue, reference, seed } from "../options/shared";
import { STAT_HELP, statistic, TEST_HELP } from "./options/statistic";
import { checkNullIsClear } from "./samples/estimands";
import { twoSampleFormula } from "./samples/two-classical";
import { isEstimator, planTwoSampleInterval, planTwoSampleTest, underNull } from "./samples/two-plans";
import { TWO_SAMPLE_STATS, TWO_SAMPLE_TESTS, type TwoSampleName } from "./samples/two-statistics";

/** Where strata and groups are confounded, the plain difference may even point the other way from the test. */
function warnOfConfounding(remarks: Remarks, values: Float64Array, layout: Layout): void {
  if (layout.unitStarts || isProportional(layout)) return;
  let [total, weight] = [0, 0];
  for (const [a, b] of cellsByStratum(layout).filter((cells) => cells.length === 2)) {
    const share = 1 / (1 / (a.end - a.start) + 1 / (b.end - b.start));
    total += share * (mean(values, b.start, b.end) - mean(values, a.start, a.end));
    weight += share;
  }
  const within =
    weight > 0
      ? `Within strata the means differ by ${formatNumber(total / weight)}, and that is what the test is about.`
      : "No stratum has both groups, so the test can show nothing.";
  remarks.warn(
    "confounded",
    `The groups have different shares in different strata, so the overall estimate mixes the two. ${within} For an interval on that, use regression with the strata as a predictor.`,
  );
}

/** Each value less the mean of its group in its stratum, so that differences between strata do not pass for spread. */
function withinStrata(samples: readonly Sample[], layout: Layout): Sample[] {
  const strata = strataOf(layout);
  const split = samples[0].values.length;
  return samples.map(({ label, values }, group) => ({
    label,
    values: deviations(values, group === 0 ? strata.subarray(0, split) : strata.subarray(split)),
  }));
}

export const twoSample = defineAnalysis({
  name: "two-sample",
  summary: "Do two groups differ, and by how much?",
  data: {
    need: "required",
    forms: "It takes two lists or columns, or y ~ group. Several responses, as in y1 + y2 ~ group, give a row each.",
  },
  example: "%%resample two-sample\nplacebo: 54 51 58 44 55 52 42 47 58 46\ndrug: 54 73 53 70 73 68 52 65 65",
  options: {
    stat: statistic(TWO_SAMPLE_STATS, STAT_HELP),
    test: statistic<TwoSampleName | "none">([...TWO_SAMPLE_STATS, ...TWO_SAMPLE_TESTS, "none"], TEST_HELP),
    null: nullValue,
    reference,
    ...MEASUREMENT_OPTIONS,
    adjust,
    seed,
  },
  run(context) {
    const { stat = { name: "mean" } as const, test = stat, null: expected } = context.options;
    if (test.name === "none") withoutTest(context, "--test none skips the test");
    const isRatio = ({ name }: { name: string }): boolean => name === "ratio" || name === "sd-ratio";
    if (expected !== undefined) checkNullIsClear(context, stat, test);
    const cases = readGroups(context);
    expectGroups(cases, "two-sample", 2, 2, "many");
    const { variables, factor } = cases;
    const { layout, order } = arrangeCases(context, cases, factor);
    const comparison = `${factor.levels[1]} - ${factor.levels[0]}`;
    const terms = variables.length === 1 ? [comparison] : variables.map(({ name }) => name);
    const columns = variables.map(({ values }) => ({ values: gather(values, order), noise: 0 }));
    const groups = { terms, columns, layout };

    const plan = test.name === "none" ? undefined : planTwoSampleTest(context, groups, test);
    const focus = plan ? strongest(context, plan.claims) : 0;
    const tests = plan && testClaims(context, { ...plan, drawn: [focus] });
    const intervals = planTwoSampleInterval(groups, stat);
    const moved = test.name === "none" ? columns : underNull(groups, test, expected);
    const rows = estimateWithIntervals(context, { ...intervals, drawn: focus }).map((found, c): Row => {
      const formula = twoSampleFormula(
        { ...questionOf(context), data: columns[c], moved: moved[c], layout },
        stat.name,
        test.name,
      );
      return {
        term: terms[c],
        ...found,
        ...tests?.[c],
        classical: formula && { ...formula, name: formula.name + ignoring(context) },
      };
    });

    const samples = splitByGroup(columns[focus].values, layout).map((values, group): Sample => {
      return {
        label: variables.length === 1 ? factor.levels[group] : `${terms[focus]}, ${factor.levels[group]}`,
        values,
      };
    });
    if (rows.length === 1 && layout.strata === 1 && stat.name !== "function")
      noteDisagreement(context, rows[0], expected ?? Number(isRatio(stat)));
    warnOfConstancy(context, samples);
    warnOfConfounding(context, columns[focus].values, layout);
    checkEstimator(
      context,
      isEstimator(stat)
        ? stat
        : { name: stat.name === "sd-ratio" ? "sd" : stat.name === "function" ? "median" : "mean" },
      test.name,
      samples,
    );
    const ofLocation = isEstimator(test)
      ? ESTIMATORS[test.name].kind === "location"
      : ["t", "rank-sum", "median-mad", "cohens-d", "ratio"].includes(test.name);
    if (ofLocation)
      warnOfUnequalSpread(
        context,
        layout.strata > 1 ? withinStrata(samples, layout) : samples,
        "To compare means whatever the spreads, use --test welch.",
      );
    if (test.name === "welch") warnOfSpreadUnderWelch(context, samples);
    if (isRatio(stat)) context.note(`The ratio is ${factor.levels[1]} over ${factor.levels[0]}.`);
    else if (variables.length > 1) context.note(`Each difference is ${factor.levels[1]} minus ${factor.levels[0]}.`);

    const middle = isEstimator(stat) && ESTIMATORS[stat.name].kind === "location" ? stat : ({ name: "mean" } as const);
    if (variables.length === 1) drawStrip(context, variables[0].name, samples, (values) => estimate(middle, values));
    else drawForest(context, rows, intervals.axis, expected ?? Number(isRatio(stat)));
    const details = { groups: samples.map(({ values }, group) => ({ label: factor.levels[group], n: values.length })) };
    return { rows, focus, estimand: intervals.axis, details };
  },
});
