import { merged } from "../../common/records";
import { designOf } from "../../design/design";
import { gather } from "../../engine/layout";
import { type Meaning, noEffect, responseOf } from "../../frame/meaning";
import { eachResponse, gaps } from "../../frame/prepare/incomplete";
import { rolesQuietly } from "../../frame/roles";
import { chooseGrouping, readGroups, samplesOf } from "../../frame/values/groups";
import { withoutRowNames } from "../../frame/values/like-columns";
import { labelOf, type Variable } from "../../frame/variables";
import { defineAnalysis } from "../../inference/analysis";
import { answer, checkNullIsClear, testOf } from "../../inference/answer";
import { checkLogScale } from "../../inference/checks/logarithms";
import { questionOf } from "../../inference/context";
import { drawForest } from "../../inference/pictures/picture-parts";
import type { Findings } from "../../inference/result";
import { quote } from "../../options/option";
import {
  adjustFamily,
  equivalence,
  MEASUREMENT_OPTIONS,
  NO_TEST,
  nullValue,
  reference,
  seed,
} from "../../options/shared";
import { testedMeasure } from "../../statistics/sample";
import { oneOrMore, STAT_HELP, statisticOption, TEST_HELP } from "../../statistics/statistic-options";
import { isLocation, SUMMARIES } from "../../statistics/summaries";
import { groupSizes } from "../../table/columns";
import { answerRuns, beforeRuns, orByRuns, type RunDetails } from "../multiplicity/runs-answer";
import { checkTwoGroups } from "./group-checks";
import { drawStrip } from "./group-pictures";
import { answerRatios, type RatioDetails } from "./ratios-answer";
import { type Comparison, estimateGroups, groupsFormula, testGroups, underNull } from "./statistics/comparison";
import { COMPARISONS, GROUP_TESTS, OF_TWO_GROUPS } from "./statistics/comparisons";
import { differenceOf, valuesOf } from "./statistics/ways-to-compare";

/** A comparison that is no difference or ratio of a summary is an index. On logs, one that is a shift becomes a ratio too. */
function meaningOf({ of, label, scale, ofCentre, isOwn }: Comparison, variable: Variable): Meaning {
  const isShift = scale === "difference" && (of ? isLocation(of) : ofCentre && !isOwn);
  return {
    kind: of ? "effect" : "index",
    measure: of?.label ?? label,
    ...responseOf(variable, isShift),
    ...(scale === "ratio" && { scale }),
  };
}

export const twoSample = defineAnalysis({
  name: "two-sample",
  summary: "Do two groups differ, and by how much?",
  data: {
    need: "required",
    takes: "groups",
    summaries: true,
    forms:
      "It takes two lists or columns, or y ~ group. Several responses, as in y1 + y2 ~ group, give a row each. clicks / sessions ~ group compares ratios of sums, with each row as a unit.",
  },
  example: "%%resample two-sample\nplacebo: 54 51 58 44 55 52 42 47 58 46\ndrug: 54 73 53 70 73 68 52 65 65",
  options: {
    stat: oneOrMore(statisticOption(OF_TWO_GROUPS, COMPARISONS, STAT_HELP)),
    test: statisticOption(OF_TWO_GROUPS, { ...COMPARISONS, ...GROUP_TESTS, ...NO_TEST }, TEST_HELP),
    null: nullValue,
    equivalence,
    reference,
    ...MEASUREMENT_OPTIONS,
    gaps,
    adjust: orByRuns(adjustFamily),
    seed,
  },
  members: eachResponse,
  run(context): Findings<RatioDetails & { runs?: RunDetails[] }> {
    const { stat = differenceOf(SUMMARIES.mean), null: expected, adjust } = context.options;
    const roles = rolesQuietly(context);
    if (roles?.trials) return answerRatios(context, roles, stat);
    const test = testOf(context.options.test, stat);
    const question = questionOf(context);
    checkNullIsClear(context, stat, test);
    const isOrdered = adjust === "cluster-mass";
    const grouping = chooseGrouping(context);
    if (isOrdered && "factor" in grouping) grouping.responses = withoutRowNames(context, grouping.responses);
    const cases = readGroups(context, { least: 2, most: 2, manyResponses: true }, grouping);
    const design = designOf(context, cases, { groups: cases.factor });
    const { variables, factor } = cases;
    const { layout, order } = design;
    const [first, second] = factor.levels;
    const isSingle = variables.length === 1;
    const groups = { layout, columns: variables.map(({ values }) => ({ values: gather(values, order), noise: 0 })) };
    const moved = underNull(groups, test, expected);
    const none = expected ?? noEffect(stat.scale);
    const change = { ...cases.change(1, 0), null: none, tested: testedMeasure(stat, test) };
    const headings = variables.map((variable) => ({
      term: isSingle ? `${second} - ${first}` : variable.name,
      meaning: merged(meaningOf(stat, variable), change),
    }));
    if (expected !== undefined) for (const { meaning } of headings) checkLogScale(context, meaning);

    const { rows, focus, estimand } = answer(isOrdered ? beforeRuns(context, variables.length) : context, design, {
      rows: headings,
      test: {
        hypothesis: { kind: "groups alike", onlyShuffled: test.onlyShuffled ? test.name : undefined },
        measure: (drawing) => testGroups(groups, test, drawing, question.alternative, expected),
      },
      estimate: {
        hypothesis: { kind: "cases as observed", drawn: "each group" },
        measure: (drawing) => estimateGroups(groups, stat, drawing),
      },

      formula: (row) =>
        groupsFormula({ data: groups.columns[row], moved: moved[row], layout, ...question }, stat, test),
      scene: (row) => ({
        kind: "values",
        axis: labelOf(variables[row]),
        labels: factor.levels,
        values: groups.columns[row].values,
        underNull: moved[row].values,
        summary: stat.like,
      }),
    });

    const labels = factor.levels.map((label) => (isSingle ? label : `${rows[focus].term}, ${label}`));
    // Runs are of means alone, so they get no advice to try another summary.
    checkTwoGroups(
      context,
      groups.columns[focus].values,
      labels,
      layout,
      isOrdered ? { ...stat, like: undefined } : stat,
      test,
    );
    if (cases.strata && layout.cells.length === layout.size && !layout.unitStarts)
      context.note(
        `If the levels of ${cases.strata.name} are matched pairs, use paired with --id ${quote(cases.strata.name)} in place of --strata.`,
      );
    const details = { groups: groupSizes(factor) };
    if (isOrdered) {
      const ordered = {
        design,
        rows,
        columns: valuesOf(groups.columns),
        underNull: valuesOf(moved),
        labels: factor.levels,
      };
      const found = answerRuns(context, { ...ordered, isPooled: test === GROUP_TESTS.t });
      return { ...found, estimand, details: { ...details, ...found.details } };
    }
    if (isSingle)
      drawStrip(context, labelOf(variables[0]), samplesOf(variables[0], factor), {
        summary: stat.like,
        factor: factor.name,
      });
    else drawForest(context, rows, stat.label, none);

    return { rows, focus, estimand, details };
  },
});
