import { UsageError } from "../common/errors";
import { formatNumber, quoted } from "../common/format";
import { ignoring } from "../design/design";
import { splitByGroup } from "../engine/layout";
import { defineAnalysis } from "../inference/analysis";
import { estimateWithIntervals } from "../inference/intervals";
import { drawStrip } from "../inference/pictures";
import type { Classical } from "../inference/result";
import { questionOf, wantsTest } from "../inference/settings";
import { testClaims } from "../inference/tests";
import { tTest } from "../math/classical";
import { mean, sum } from "../math/moments";
import { numbers } from "../options/option";
import { adjustOnRequest, MEASUREMENT_OPTIONS, nullValue, seed, testChoice } from "../options/shared";
import {
  contrastIntervals,
  contrastTests,
  errorOf,
  type GroupMeans,
  type NamedContrast,
  readGroupMeans,
  valueOf,
} from "./models/contrasts";
import { SIMULTANEOUS } from "./models/simultaneous";

function contrastOf(labels: readonly string[], weights: number[] | undefined): NamedContrast {
  if (weights?.length !== labels.length) {
    throw new UsageError(
      `contrast needs --weights with ${labels.length} numbers, one each for ${quoted(labels)}${weights ? `, not ${weights.length}` : ""}. They must add up to 0.`,
    );
  }
  const size = sum(weights.map(Math.abs));
  if (size === 0 || Math.abs(sum(weights)) > 1e-9 * size) {
    throw new UsageError(
      `--weights must add up to 0 and not all be 0, but they add up to ${formatNumber(sum(weights))}. Write a third as 1/3.`,
    );
  }
  const groups = [...weights.keys()].filter((group) => weights[group] !== 0);
  const parts = [...groups]
    .sort((a, b) => Math.sign(weights[b]) - Math.sign(weights[a]))
    .map((group) => {
      const weight = Math.abs(weights[group]);
      return `${weights[group] < 0 ? "-" : "+"} ${weight === 1 ? "" : `${formatNumber(weight, 3)} × `}${/^[\d.+-]+$/.test(labels[group]) ? `[${labels[group]}]` : labels[group]}`;
    });
  return { term: parts.join(" ").slice(2), groups, weights: groups.map((group) => weights[group]) };
}

/** The data with each group moved, in proportion to its weight, so that the contrast falls by `expected`. */
function lessNull({ data, layout }: GroupMeans, { groups, weights }: NamedContrast, expected: number): Float64Array {
  const values = data.values.slice();
  const [samples, length] = [splitByGroup(values, layout), sum(weights.map((weight) => weight * weight))];
  groups.forEach((group, k) =>
    samples[group].forEach((value, i) => (samples[group][i] = value - (expected * weights[k]) / length)),
  );
  return values;
}

export const contrast = defineAnalysis({
  name: "contrast",
  summary: "Is a planned comparison among the groups, such as the treatments against the control, more than chance?",
  data: { need: "required", forms: "It takes lists or columns, one for each group, or y ~ group." },
  example:
    "%%resample contrast --weights 1/2,1/2,-1\nA: 45 44 34 33 45 46 34\nB: 34 34 50 49 48 39 45\nC: 24 34 23 25 36 28 33 29",
  options: {
    weights: numbers("W,W,…", { summary: "A weight for each group's mean, in order. They must add up to 0." }),
    test: testChoice(["t", "welch"], "t, with the variance pooled over all groups"),
    null: nullValue,
    ...MEASUREMENT_OPTIONS,
    adjust: adjustOnRequest,
    seed,
  },
  run(context) {
    const { weights, test, null: expected = 0 } = context.options;
    const [welch, question, tested] = [test === "welch", questionOf(context), wantsTest(context)];
    const means = readGroupMeans(context, "contrast", welch);
    const planned = contrastOf(
      means.samples.map(({ label }) => label),
      weights,
    );
    const tests = tested
      ? testClaims(context, contrastTests(context, means, [planned], welch, lessNull(means, planned, expected)))
      : [];
    const estimand = "contrast of means";
    const [found] = estimateWithIntervals(context, contrastIntervals(means, [planned], estimand));

    const [value, { standardError, df }] = [valueOf(means, planned), errorOf(means, planned, welch)];
    const t = tTest(value, value - expected, standardError, df, question);
    const name = `${welch ? "Welch's t" : "pooled t"}${ignoring(context, false)}`;
    let classical: Classical | undefined = t && { name, df: t.df, low: t.low, high: t.high };
    let scheffe: { p: number; low: number; high: number } | undefined;
    if (t && tested) {
      const margin = SIMULTANEOUS.scheffe.reach(question.level, means.groups.length, df) * standardError;
      scheffe = {
        p: SIMULTANEOUS.scheffe.p((value - expected) / standardError, means.groups.length, df),
        low: value - margin,
        high: value + margin,
      };
      classical = { name, ...t, adjustedP: scheffe.p };
      if (context.options.adjust === undefined)
        context.note(
          "The formula's adjusted p is Scheffé's, two-sided. Use it if the weights were chosen after seeing the data.",
        );
    }
    drawStrip(context, means.response, means.samples, mean);
    return {
      rows: [{ term: planned.term, ...found, ...tests[0], classical }],
      estimand,
      details: { standardError, ...(scheffe && { scheffe }) },
    };
  },
});
