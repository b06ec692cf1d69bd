import { UsageError } from "../../common/errors";
import { ignoredBy } from "../../design/design";
import { defineAnalysis } from "../../inference/analysis";
import { answer, testOf } from "../../inference/answer";
import { questionOf } from "../../inference/context";
import { drawForest } from "../../inference/pictures/picture-parts";
import { isSimultaneous } from "../../math/formulas/simultaneous";
import { choice } from "../../options/option";
import { adjustFamily, CLASSICAL_ADJUSTMENTS, reference, seed } from "../../options/shared";
import { adjustSimultaneously } from "./all-comparisons";
import { CONTRAST_TESTS } from "./contrasts/contrast-tests";
import { contrastFormula } from "./contrasts/means";
import { pairsOf } from "./contrasts/weights";
import { MEANS_OPTIONS, readMeans } from "./means-answer";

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
    adjust: choice(["max-t", "tukey", "scheffe", ...CLASSICAL_ADJUSTMENTS], {
      summary: adjustFamily.summary,
      default: "max-t",
    }),
    reference: { ...reference, summary: "Compares each group with this control only.", default: "all pairs" },
    ...MEANS_OPTIONS,
    seed,
  },
  run(context) {
    const { adjust: method, reference: control } = context.options;
    const test = testOf(context.options.test, CONTRAST_TESTS.t);
    const question = questionOf(context);
    const { design, means, meaning, groups, change, scene, show } = readMeans(context, test);
    if (isSimultaneous(method) && (question.alternative !== "two-sided" || ignoredBy(design, true) || test.byOrder))
      throw new UsageError(
        `--adjust ${method} is a two-sided formula for the means of independent rows. Use --adjust max-t or holm.`,
      );
    const labels = groups.map(({ label }) => label);
    const pairs = pairsOf(labels, control !== undefined);
    const label = `difference in ${means.noun}s`;
    const { rows, focus, estimand } = answer(context, design, {
      rows: pairs.map(({ term, groups: [first, second] }) => ({
        term,
        meaning: { kind: "effect", ...meaning, ...change(second, first), null: 0 },
      })),
      test: means.test(pairs),
      estimate: means.estimate(pairs, label),

      formula: (row) => contrastFormula(means, pairs[row], question),
      allowsForStrata: !design.subjects,
      scene,
    });

    if (isSimultaneous(method)) adjustSimultaneously(context, rows, method, means, pairs);
    if (rows.length > 1 && rows[0].interval)
      context.note("Each bootstrap interval is for its own pair, and does not allow for there being several.");
    show();
    drawForest(context, rows, label, 0);

    return { rows, focus, estimand, details: { groups } };
  },
});
