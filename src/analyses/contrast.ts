import { designOf } from "../design/design";
import { readGroups, samplesOf } from "../frame/groups";
import { defineAnalysis } from "../inference/analysis";
import { answer, testOf } from "../inference/answer";
import { checkGroupMeans } from "../inference/checks/groups";
import { questionOf } from "../inference/context";
import { drawStrip } from "../inference/pictures/groups";
import { groupsScene } from "../inference/show/scenes";
import { numbers } from "../options/option";
import { adjustOnRequest, MEASUREMENT_OPTIONS, nullValue, seed, testChoice } from "../options/shared";
import {
  CONTRAST_TESTS,
  contrastFormula,
  errorOf,
  estimateContrasts,
  groupMeansOf,
  testContrasts,
} from "../statistics/models/contrasts";
import { allowingForAll, SIMULTANEOUS } from "../statistics/models/simultaneous";
import { contrastOf } from "../statistics/models/weights";

export const contrast = defineAnalysis({
  name: "contrast",
  summary: "Is a planned comparison among the groups, such as the treatments against the control, more than chance?",
  data: {
    need: "required",
    takes: "groups",
    summaries: true,
    forms: "It takes lists or columns, one for each group, or y ~ group.",
  },
  example:
    "%%resample contrast --weights 1/2,1/2,-1\nA: 45 44 34 33 45 46 34\nB: 34 34 50 49 48 39 45\nC: 24 34 23 25 36 28 33 29",
  options: {
    weights: numbers("W,W,…", { summary: "A weight for each group's mean, in order. They must add up to 0." }),
    test: testChoice(CONTRAST_TESTS, "t, with the variance pooled over all groups"),
    null: nullValue,
    ...MEASUREMENT_OPTIONS,
    adjust: adjustOnRequest,
    seed,
  },
  run(context) {
    const { weights, null: expected } = context.options;
    const [test, question] = [testOf(context.options.test, CONTRAST_TESTS.t), questionOf(context)];
    const cases = readGroups(context, { least: 2 });
    const design = designOf(context, cases, { groups: cases.factor });
    const means = groupMeansOf(cases, design, test);
    const planned = contrastOf(cases.factor.levels, weights);
    const { rows, estimand } = answer(context, design, {
      terms: [planned.term],
      test: {
        hypothesis: { kind: "groups alike" },
        measure: (drawing) => testContrasts(means, [planned], drawing, expected),
      },
      estimate: estimateContrasts(means, [planned], "contrast of means"),
      expected: () => expected ?? 0,
      formula: () => contrastFormula(means, planned, question, expected),
      allowsForStrata: true,
      scene: () => groupsScene(cases.variables[0].name, cases.variables[0], cases.factor, design),
    });

    const [{ classical }] = rows;
    const scheffe =
      classical?.p === undefined
        ? undefined
        : allowingForAll(SIMULTANEOUS.scheffe, means, question.level)(planned, expected);
    if (classical && scheffe) classical.adjustedP = scheffe.p;
    if (scheffe && context.options.adjust === undefined)
      context.note(
        "The formula's adjusted p is Scheffé's, two-sided. Use it if the weights were chosen after seeing the data.",
      );
    const samples = samplesOf(cases.variables[0], cases.factor);
    checkGroupMeans(context, samples);
    drawStrip(context, cases.variables[0].name, samples);
    return {
      rows,
      estimand,
      phrase: { before: `In means, ${planned.term} is` },
      details: { standardError: errorOf(means, planned).standardError, ...(scheffe && { scheffe }) },
    };
  },
});
