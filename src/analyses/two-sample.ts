import { designOf } from "../design/design";
import { gather } from "../engine/layout";
import { groupSizes } from "../frame/columns";
import { readGroups, samplesOf } from "../frame/groups";
import { defineAnalysis } from "../inference/analysis";
import { answer, checkNullIsClear, testOf } from "../inference/answer";
import { checkTwoGroups } from "../inference/checks/groups";
import { noteDisagreement } from "../inference/checks/samples";
import { questionOf } from "../inference/context";
import { comparisonPhrase, levelNames, scaleName } from "../inference/phrases";
import { drawStrip } from "../inference/pictures/groups";
import { drawForest } from "../inference/pictures/parts";
import { adjustFamily, equivalence, MEASUREMENT_OPTIONS, NO_TEST, nullValue, reference, seed } from "../options/shared";
import { differenceOf } from "../statistics/groups/builders";
import { estimateGroups, groupsFormula, testGroups, underNull } from "../statistics/groups/comparison";
import { COMPARISONS, GROUP_TESTS, OF_TWO_GROUPS } from "../statistics/groups/comparisons";
import { STAT_HELP, statisticOption, TEST_HELP } from "../statistics/options";
import { SUMMARIES } from "../statistics/summaries";

export const twoSample = defineAnalysis({
  name: "two-sample",
  summary: "Do two groups differ, and by how much?",
  data: {
    need: "required",
    takes: "groups",
    summaries: true,
    forms: "It takes two lists or columns, or y ~ group. Several responses, as in y1 + y2 ~ group, give a row each.",
  },
  example: "%%resample two-sample\nplacebo: 54 51 58 44 55 52 42 47 58 46\ndrug: 54 73 53 70 73 68 52 65 65",
  options: {
    stat: statisticOption(OF_TWO_GROUPS, COMPARISONS, STAT_HELP),
    test: statisticOption(OF_TWO_GROUPS, { ...COMPARISONS, ...GROUP_TESTS, ...NO_TEST }, TEST_HELP),
    null: nullValue,
    equivalence,
    reference,
    ...MEASUREMENT_OPTIONS,
    adjust: adjustFamily,
    seed,
  },
  run(context) {
    const { stat = differenceOf(SUMMARIES.mean), null: expected } = context.options;
    const [test, question] = [testOf(context.options.test, stat), questionOf(context)];
    checkNullIsClear(context, stat, test);
    const cases = readGroups(context, { least: 2, most: 2, manyResponses: true });
    const design = designOf(context, cases, { groups: cases.factor });
    const [{ variables, factor }, { layout, order }] = [cases, design];
    const [[first, second], isSingle] = [factor.levels, variables.length === 1];
    const groups = { layout, columns: variables.map(({ values }) => ({ values: gather(values, order), noise: 0 })) };
    const moved = underNull(groups, test, expected);
    const nameOf = (row: number): string => scaleName(context, variables[row].name);

    const { rows, focus, estimand } = answer(context, design, {
      terms: isSingle ? [`${second} - ${first}`] : variables.map(({ name }) => name),
      test: {
        hypothesis: { kind: "groups alike", onlyShuffled: test.onlyShuffled ? test.name : undefined },
        measure: (drawing) => testGroups(groups, test, drawing, question.alternative, expected),
      },
      estimate: {
        hypothesis: { kind: "cases as observed", drawn: "each group" },
        measure: (drawing) => estimateGroups(groups, stat, drawing),
      },
      expected: () => expected ?? stat.null,
      formula: (row) =>
        groupsFormula({ ...question, data: groups.columns[row], moved: moved[row], layout }, stat, test),
      scene: (row) => ({
        kind: "values",
        axis: nameOf(row),
        labels: factor.levels,
        values: groups.columns[row].values,
        underNull: moved[row].values,
        summary: stat.like,
      }),
    });

    const labels = factor.levels.map((label) => (isSingle ? label : `${rows[focus].term}, ${label}`));
    if (isSingle && layout.strata === 1 && stat.like) noteDisagreement(context, rows[0], expected ?? stat.null);
    checkTwoGroups(context, groups.columns[focus].values, labels, layout, stat, test);
    if (stat.null === 1) context.note(`The ratio is ${second} over ${first}.`);
    else if (!isSingle) context.note(`Each difference is ${second} minus ${first}.`);
    if (isSingle) drawStrip(context, nameOf(0), samplesOf(variables[0], factor), stat.like);
    else drawForest(context, rows, stat.label, expected ?? stat.null);
    const names = levelNames(factor);
    const phrase = comparisonPhrase(stat, names[1], names[0], nameOf(focus));
    return { rows, focus, estimand, phrase, details: { groups: groupSizes(factor) } };
  },
});
