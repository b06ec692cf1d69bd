import { UsageError } from "../common/errors";
import { designOf, ignoredBy } from "../design/design";
import { groupSizes } from "../frame/columns";
import { readGroups, samplesOf } from "../frame/groups";
import { defineAnalysis } from "../inference/analysis";
import { answer, testOf } from "../inference/answer";
import { checkGroupMeans } from "../inference/checks/groups";
import { questionOf } from "../inference/context";
import { adjustSimultaneously } from "../inference/families";
import { higherThan, levelNames, scaleName } from "../inference/phrases";
import { drawStrip } from "../inference/pictures/groups";
import { drawForest } from "../inference/pictures/parts";
import { groupsScene } from "../inference/show/scenes";
import { choice } from "../options/option";
import {
  adjustFamily,
  CLASSICAL_ADJUSTMENTS,
  MEASUREMENT_OPTIONS,
  reference,
  seed,
  testChoice,
} from "../options/shared";
import {
  CONTRAST_TESTS,
  contrastFormula,
  estimateContrasts,
  groupMeansOf,
  testContrasts,
} from "../statistics/models/contrasts";
import { isSimultaneous } from "../statistics/models/simultaneous";
import { pairsOf } from "../statistics/models/weights";

export const pairwise = defineAnalysis({
  name: "pairwise",
  summary: "Which groups differ from which?",
  data: {
    need: "required",
    takes: "groups",
    summaries: true,
    forms: "It takes lists or columns, one for each group, or y ~ group.",
  },
  example: "%%resample pairwise\nA: 45 44 34 33 45 46 34\nB: 34 34 50 49 48 39 45\nC: 24 34 23 25 36 28 33 29",
  options: {
    test: testChoice(CONTRAST_TESTS, "t, with the variance pooled over all groups"),
    adjust: choice(["max-t", "tukey", "scheffe", ...CLASSICAL_ADJUSTMENTS], {
      summary: adjustFamily.summary,
      default: "max-t",
    }),
    reference: { ...reference, summary: "Compares each group with this control only.", default: "all pairs" },
    ...MEASUREMENT_OPTIONS,
    seed,
  },
  run(context) {
    const { adjust: method, reference: control } = context.options;
    const [test, question] = [testOf(context.options.test, CONTRAST_TESTS.t), questionOf(context)];
    const cases = readGroups(context, { least: 2 });
    const design = designOf(context, cases, { groups: cases.factor });
    if (isSimultaneous(method) && (question.alternative !== "two-sided" || ignoredBy(design, true)))
      throw new UsageError(
        `--adjust ${method} is a two-sided formula for independent rows. Use --adjust max-t or holm.`,
      );
    const name = scaleName(context, cases.variables[0].name);
    const means = groupMeansOf(cases, design, test);
    const [pairs, label] = [pairsOf(cases.factor.levels, control !== undefined), "difference in means"];
    const { rows, focus, estimand } = answer(context, design, {
      terms: pairs.map(({ term }) => term),
      test: { hypothesis: { kind: "groups alike" }, measure: (drawing) => testContrasts(means, pairs, drawing) },
      estimate: estimateContrasts(means, pairs, label),
      expected: () => 0,
      formula: (row) => contrastFormula(means, pairs[row], question),
      allowsForStrata: true,
      scene: () => groupsScene(name, cases.variables[0], cases.factor, design),
    });

    if (isSimultaneous(method)) adjustSimultaneously(context, rows, method, means, pairs);
    if (rows.length > 1 && rows[0].interval)
      context.note("Each bootstrap interval is for its own pair, and does not allow for there being several.");
    const samples = samplesOf(cases.variables[0], cases.factor);
    checkGroupMeans(context, samples);
    drawStrip(context, name, samples);
    drawForest(context, rows, label, 0);
    const [first, second] = Array.from(pairs[focus].groups, (group) => levelNames(cases.factor)[group]);
    const phrase = higherThan(second, first, "mean", name);
    return { rows, focus, estimand, phrase, details: { groups: groupSizes(cases.factor) } };
  },
});
