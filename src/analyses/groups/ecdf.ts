import { formatCount, formatPercent } from "../../common/format";
import { designOf } from "../../design/design";
import { gather } from "../../engine/layout";
import { readGroups, samplesOf } from "../../frame/values/groups";
import { labelOf } from "../../frame/variables";
import { defineAnalysis } from "../../inference/analysis";
import { answer } from "../../inference/answer";
import { questionOf, randomOf, withoutTest } from "../../inference/context";
import { groupsScene } from "../../inference/show/scenes";
import { dkwEpsilon } from "../../math/probability/kolmogorov";
import {
  adjustOnRequest,
  alternative,
  by,
  level,
  reference,
  seed,
  testChoice,
  transform,
  UPPER_TEST_OPTIONS,
} from "../../options/shared";
import { bandHeadline, gapHeadline } from "../../report/wording/headlines";
import { groupSizes } from "../../table/columns";
import { drawCurves, drawSettling } from "./group-pictures";
import { groupsFormula, testGroups } from "./statistics/comparison";
import { GROUP_TESTS } from "./statistics/comparisons";

export const ecdf = defineAnalysis({
  name: "ecdf",
  summary: "What does each group's whole distribution look like, and do two of them differ?",
  data: { need: "required", takes: "groups", forms: "It takes lists or columns of numbers, or y ~ group." },
  example: "%%resample ecdf\nplacebo: 54 51 58 44 55 52 42 47 58 46\ndrug: 54 73 53 70 73 68 52 65 65",
  options: {
    test: testChoice({ ks: GROUP_TESTS.ks }, "ks for two groups"),
    alternative,
    reference,
    ...UPPER_TEST_OPTIONS,
    level,
    transform,
    by,
    adjust: adjustOnRequest,
    seed,
  },
  run(context) {
    const cases = readGroups(context);
    const { levels } = cases.factor;
    const [variable] = cases.variables;
    const question = questionOf(context);
    const name = labelOf(variable);
    const groups = groupSizes(cases.factor).map((group) => ({
      ...group,
      epsilon: dkwEpsilon(group.n, question.level),
    }));
    const epsilon = Math.max(...groups.map((group) => group.epsilon));
    const confidence = `with ${formatPercent(question.level)} confidence`;
    const tables = [
      {
        title: "Bands",
        columns: ["group", "n", "half-width"],
        rows: groups.map(({ label, n, epsilon }) => [label, n, epsilon]),
      },
    ];
    drawCurves(context, name, samplesOf(variable, cases.factor), question.level);
    context.note(`Each band is the Dvoretzky–Kiefer–Wolfowitz band, which holds the whole true curve ${confidence}.`);

    if (levels.length === 2 && context.options.test !== "none") {
      const design = designOf(context, cases, { groups: cases.factor });
      const { layout } = design;
      const { ks } = GROUP_TESTS;
      const data = { values: gather(variable.values, design.order), noise: 0 };
      const { rows } = answer(context, design, {
        rows: [{ term: `${levels[1]} - ${levels[0]}` }],
        test: {
          hypothesis: { kind: "groups alike" },
          measure: (drawing) => testGroups({ columns: [data], layout }, ks, drawing, question.alternative),
        },
        formula: () => groupsFormula({ ...question, data, moved: data, layout }, ks, ks),
        scene: () => groupsScene(name, variable, cases.factor, design),
      });
      const gap = rows[0].test?.statistic;
      const headline = gap === undefined ? undefined : gapHeadline(name, cases.change(1, 0), gap, question.alternative);
      return { rows, headline, tables, details: { epsilon, groups } };
    }
    const because =
      levels.length === 2
        ? "--test none skips the test"
        : `the test is for two groups, and the data have ${formatCount(levels.length)}`;
    context.forbid(context.options.test === "none" ? ["resamples"] : ["test", "resamples"], because);
    withoutTest(context, because);
    if (levels.length === 1 && context.options.show?.join() === "steps")
      drawSettling(context, name, variable.values, question.level, randomOf(context));
    const headline = bandHeadline(
      name,
      groups.map(({ n }) => n),
      epsilon,
      question.level,
    );
    return { rows: levels.map((term) => ({ term })), headline, tables, details: { epsilon, groups } };
  },
});
