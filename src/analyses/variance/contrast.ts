import { UsageError } from "../../common/errors";
import { inDeclaredOrder } from "../../frame/prepare/level-order";
import { defineAnalysis } from "../../inference/analysis";
import { answer, testOf } from "../../inference/answer";
import { checkLogScale } from "../../inference/checks/logarithms";
import { questionOf } from "../../inference/context";
import { SIMULTANEOUS } from "../../math/formulas/simultaneous";
import { numbers } from "../../options/option";
import { adjustOnRequest, nullValue, seed } from "../../options/shared";
import { allowingForAll } from "./all-comparisons";
import { CONTRAST_TESTS } from "./contrasts/contrast-tests";
import { contrastFormula } from "./contrasts/means";
import { contrastOf } from "./contrasts/weights";
import { MEANS_OPTIONS, readMeans } from "./means-answer";

export const contrast = defineAnalysis({
  name: "contrast",
  summary: "Is a planned comparison among the groups, such as the treatments against the control, more than chance?",
  data: {
    need: "required",
    takes: "groups",
    summaries: true,
    forms:
      "It takes lists or columns, one for each group, or y ~ group. With more terms, as in y ~ group * sex + numeric(age), the first one's means are adjusted for the rest.",
  },
  example:
    "%%resample contrast --weights 1/2,1/2,-1\nA: 45 44 34 33 45 46 34\nB: 34 34 50 49 48 39 45\nC: 24 34 23 25 36 28 33 29",
  options: {
    weights: numbers("W,W,…", { summary: "A weight for each group's mean, in order. They must add up to 0." }),
    null: nullValue,
    ...MEANS_OPTIONS,
    adjust: adjustOnRequest,
    seed,
  },
  run(context) {
    const { weights, null: expected } = context.options;
    const test = testOf(context.options.test, CONTRAST_TESTS.t);
    const question = questionOf(context);
    if (test.byOrder && expected !== undefined)
      throw new UsageError("--null moves the groups, which cannot set a contrast of ranks. Leave --null out.");
    const { design, means, meaning, change, groups, tables, scene, show } = readMeans(
      { ...context, data: inDeclaredOrder(context.data) },
      test,
    );
    const planned = contrastOf(
      groups.map(({ label }) => label),
      weights,
    );
    checkLogScale(context, meaning);
    // Weights of 1 and -1 on two groups make a plain comparison of them.
    const [level, reference] = [1, -1].map((weight) => planned.groups[planned.weights.indexOf(weight)]);
    const isPair = planned.groups.length === 2 && level !== undefined;
    const form = isPair
      ? { kind: "effect" as const, ...change(level, reference) }
      : { kind: "contrast" as const, term: planned.term };
    const { rows, estimand } = answer(context, design, {
      rows: [{ term: planned.term, meaning: { ...meaning, ...form, null: expected ?? 0 } }],
      test: means.test([planned], expected),
      estimate: means.estimate([planned], `contrast of ${means.noun}s`),

      formula: () => contrastFormula(means, planned, question, expected),
      allowsForStrata: !design.subjects,
      scene,
    });

    const [{ classical }] = rows;
    const scheffe =
      classical?.p === undefined || test.byOrder || design.subjects
        ? undefined
        : allowingForAll(SIMULTANEOUS.scheffe, means, question)(planned, expected);
    if (classical && scheffe) classical.adjustedP = scheffe.p;
    if (scheffe && context.options.adjust === undefined)
      context.note(
        "The formula's adjusted p is Scheffé's, two-sided. Use it if the weights were chosen after seeing the data.",
      );
    show();
    return {
      rows,
      estimand,
      tables,
      details: {
        standardError: means.of(planned).standardError,
        ...(scheffe && { scheffe }),
        ...(tables && { groups }),
      },
    };
  },
});
