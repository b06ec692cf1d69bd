import { UsageError } from "../common/errors";
import { formatCount } from "../common/format";
import { ignoring } from "../design/design";
import { defineAnalysis } from "../inference/analysis";
import { estimateWithIntervals } from "../inference/intervals";
import { drawForest } from "../inference/pictures";
import type { Row } from "../inference/result";
import { alphaOf, questionOf, wantsTest } from "../inference/settings";
import { strongest, testClaims } from "../inference/tests";
import { rejects } from "../math/adjustments";
import { tTest } from "../math/classical";
import { choice } from "../options/option";
import { adjust, CLASSICAL_ADJUSTMENTS, MEASUREMENT_OPTIONS, reference, seed, testChoice } from "../options/shared";
import {
  contrastIntervals,
  contrastTests,
  errorOf,
  type NamedContrast,
  readGroupMeans,
  valueOf,
} from "./models/contrasts";
import { SIMULTANEOUS } from "./models/simultaneous";

const MOST_PAIRS = 5000;

function pairsOf(labels: readonly string[], withFirstOnly: boolean): NamedContrast[] {
  const count = withFirstOnly ? labels.length - 1 : (labels.length * (labels.length - 1)) / 2;
  if (count > MOST_PAIRS)
    throw new UsageError(
      `${formatCount(count)} pairs are past the limit of ${formatCount(MOST_PAIRS)}. Compare with one control by --reference, or use fewer groups.`,
    );
  return labels
    .slice(0, withFirstOnly ? 1 : -1)
    .flatMap((first, a) =>
      labels
        .slice(a + 1)
        .map((second, k) => ({ term: `${second} - ${first}`, groups: [a, a + 1 + k], weights: [-1, 1] })),
    );
}

export const pairwise = defineAnalysis({
  name: "pairwise",
  summary: "Which groups differ from which?",
  data: { need: "required", forms: "It takes lists or columns, one for each group, or y ~ group." },
  example: "%%resample pairwise\nA: 45 44 34 33 45 46 34\nB: 34 34 50 49 48 39 45\nC: 24 34 23 25 36 28 33 29",
  options: {
    test: testChoice(["t", "welch"], "t, with the variance pooled over all groups"),
    adjust: choice(["max-t", "tukey", "scheffe", ...CLASSICAL_ADJUSTMENTS], {
      summary: adjust.summary,
      default: "max-t",
    }),
    reference: { ...reference, summary: "Compares each group with this control only.", default: "all pairs" },
    ...MEASUREMENT_OPTIONS,
    seed,
  },
  run(context) {
    const { test, adjust: method, reference: control } = context.options;
    const [welch, question, tested] = [test === "welch", questionOf(context), wantsTest(context)];
    const simultaneous = method === "tukey" || method === "scheffe" ? { method, ...SIMULTANEOUS[method] } : undefined;
    if (simultaneous && (question.alternative !== "two-sided" || ignoring(context, false))) {
      throw new UsageError(
        `--adjust ${method} is a two-sided formula for independent rows. Use --adjust max-t or holm.`,
      );
    }
    const means = readGroupMeans(context, "pairwise", welch);
    const pairs = pairsOf(
      means.samples.map(({ label }) => label),
      control !== undefined,
    );
    const plan = tested ? contrastTests(context, means, pairs, welch) : undefined;
    const focus = plan ? strongest(context, plan.claims) : 0;
    const tests = plan ? testClaims(context, { ...plan, drawn: [focus] }) : [];
    const estimand = "difference in means";

    const reaches = new Map<number, number>();
    const rows = estimateWithIntervals(context, { ...contrastIntervals(means, pairs, estimand), drawn: focus }).map(
      (found, k): Row => {
        const [value, { standardError, df }] = [valueOf(means, pairs[k]), errorOf(means, pairs[k], welch)];
        const t = tTest(value, value, standardError, df, question);
        const name = `${welch ? "Welch's t" : "pooled t"}${ignoring(context, false)}`;
        const row = { term: pairs[k].term, ...found, ...tests[k] };
        if (!t || !tested) return { ...row, classical: t && { name, df: t.df, low: t.low, high: t.high } };
        if (!simultaneous) return { ...row, classical: { name, ...t } };
        const reach = reaches.get(df) ?? simultaneous.reach(question.level, means.groups.length, df);
        reaches.set(df, reach);
        const p = simultaneous.p(value / standardError, means.groups.length, df);
        const classical = {
          ...t,
          name: `${name}, ${simultaneous.label}`,
          adjustedP: p,
          low: value - reach * standardError,
          high: value + reach * standardError,
        };
        return {
          ...row,
          classical,
          adjusted: { method: simultaneous.method, p, reject: rejects(p, alphaOf(context)) },
        };
      },
    );
    if (simultaneous)
      context.note(
        `The adjusted p-values and the formula's intervals are by the ${simultaneous.label} method, and allow for all ${method === "tukey" ? "pairs" : "contrasts"} at once.`,
      );
    if (rows.length > 1 && rows[0].interval)
      context.note("Each bootstrap interval is for its own pair, and does not allow for there being several.");
    drawForest(context, rows, estimand, 0);
    return {
      rows,
      focus,
      estimand,
      details: { groups: means.samples.map(({ label, values }) => ({ label, n: values.length })) },
    };
  },
});
