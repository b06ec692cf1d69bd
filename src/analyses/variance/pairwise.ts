import { UsageError } from "../../common/errors";
import { ignoredBy } from "../../design/design";
import { defineAnalysis } from "../../inference/analysis";
import { answer, testOf } from "../../inference/answer";
import { questionOf } from "../../inference/context";
import { drawForest } from "../../inference/pictures/picture-parts";
import { twoSidedT } from "../../math/formulas/classical";
import { isSimultaneous, SIMULTANEOUS } from "../../math/formulas/simultaneous";
import { cellOnly, choice } from "../../options/option";
import { adjustFamily, CLASSICAL_ADJUSTMENTS, reference, seed } from "../../options/shared";
import type { ByFormula } from "../../statistics/statistic";
import { adjustSimultaneously, boundByMaxT, type Reaching, reachingOf } from "./all-comparisons";
import { CONTRAST_TESTS } from "./contrasts/contrast-tests";
import { FoldChanges } from "./contrasts/fold-changes";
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
    forms:
      "It takes lists or columns, one for each group, or y ~ group. With more terms, as in y ~ group * sex + numeric(age), the first one's means are adjusted for the rest.",
  },
  example: "%%resample pairwise\nA: 45 44 34 33 45 46 34\nB: 34 34 50 49 48 39 45\nC: 24 34 23 25 36 28 33 29",
  options: {
    adjust: choice(["max-t", "tukey", "scheffe", "dunnett", ...CLASSICAL_ADJUSTMENTS], {
      summary: adjustFamily.summary,
      default: "max-t",
    }),
    reference: { ...reference, summary: "Compares each group with this control only.", default: "all pairs" },
    stat: cellOnly(
      choice(["difference", "ratio"], {
        summary: "Whether each pair of means is compared by its difference, or by its ratio: the fold change.",
        default: "difference",
      }),
    ),
    ...MEANS_OPTIONS,
    seed,
  },
  run(context) {
    const { adjust: method, reference: control, stat } = context.options;
    const test = testOf(context.options.test, CONTRAST_TESTS.t);
    const question = questionOf(context);
    const { design, means, meaning, groups, tables, change, scene, show } = readMeans(context, test);
    if (isSimultaneous(method)) {
      const { hasSides } = SIMULTANEOUS[method];
      if ((question.alternative !== "two-sided" && !hasSides) || ignoredBy(design, true) || test.byOrder)
        throw new UsageError(
          `--adjust ${method} is a ${hasSides ? "" : "two-sided "}formula for the means of independent rows. Use --adjust max-t or holm.`,
        );
    }
    if (meaning.scale === "log" && stat === "ratio")
      context.forbid(["stat"], "a difference of logarithms is already told as a ratio. Leave it out");
    const labels = groups.map(({ label }) => label);
    const folds = stat === "ratio" ? new FoldChanges(means, labels) : undefined;
    const pairs = pairsOf(labels, control !== undefined || method === "dunnett", folds ? "/" : "-");
    const label = `${folds ? "ratio of" : "difference in"} ${means.noun}s`;
    const reaching: Reaching = folds ? (pair, reach) => folds.interval(pair, reach) : reachingOf(means);
    const formula = (row: number): ByFormula | undefined => {
      const found = contrastFormula(means, pairs[row], question);
      if (!found || !folds) return found;
      const ends = reaching(pairs[row], twoSidedT(question.level, found.df![0]));
      return { ...found, name: `${found.name}, with Fieller interval`, ...ends };
    };
    const { rows, focus, estimand } = answer(context, design, {
      rows: pairs.map(({ term, groups: [first, second] }) => ({
        term,
        meaning: {
          kind: "effect",
          ...meaning,
          ...change(second, first),
          ...(folds ? { scale: "ratio", null: 1 } : { null: 0 }),
        },
      })),
      // Two means have a ratio of 1 just where they have a difference of 0.
      test: means.test(pairs),
      estimate: (folds ?? means).estimate(pairs, label),
      formula,
      allowsForStrata: !design.subjects,
      wantsCritical: !test.byOrder,
      scene,
    });

    const family = { means, contrasts: pairs, reaching };
    if (!isSimultaneous(method) || context.options.robust) boundByMaxT(context, rows, family);
    if (isSimultaneous(method)) adjustSimultaneously(context, rows, method, family);
    if (rows.length > 1 && rows[0].interval)
      context.note("Each bootstrap interval is for its own pair, and does not allow for there being several.");
    show();
    drawForest(context, rows, label, folds ? 1 : 0);

    return { rows, focus, estimand, tables, details: { groups } };
  },
});
