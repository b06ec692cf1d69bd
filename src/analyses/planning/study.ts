/** The study whose power is wanted: from pilot data, or from normal populations a given distance apart. */
import { UsageError } from "../../common/errors";
import { formatNumber } from "../../common/format";
import { designOf } from "../../design/design";
import { gather, splitByGroup } from "../../engine/layout";
import { readGroups } from "../../frame/values/groups";
import type { Context } from "../../inference/context";
import { centre, subtract } from "../../math/decimals";
import type { Alternative } from "../../math/formulas/classical";
import { mean, sum, sumOfSquares } from "../../math/moments";
import { tCritical } from "../../math/probability/distributions";
import { noncentralTAbove } from "../../math/probability/mixtures";

export interface Study {
  populations: (Float64Array | number)[];
  /** The gap from the null, in standard deviations. */
  effect: number;
  noise: number;
}

type StudyContext = Context<{
  effect?: number;
  null?: number;
  reference?: string;
  design?: "one-sample" | "two-sample";
}>;

export function readStudy(context: StudyContext): Study {
  const { effect, null: expected, design } = context.options;
  if (context.data.columns.length === 0) {
    if (effect === undefined)
      throw new UsageError(
        "power needs pilot data, or the size of the effect in standard deviations, such as --effect 0.5, or two rates, such as --rates 2%,2.5%.",
      );
    context.forbid(["null", "reference"], "with no pilot data, --effect is already the distance from the null");
    context.note(
      `Each trial draws from ${design === "one-sample" ? "a normal population" : "two normal populations"}, ${formatNumber(effect)} standard deviations ${design === "one-sample" ? "from the null" : "apart"}.`,
    );
    return { populations: design === "one-sample" ? [effect] : [0, effect], effect, noise: 0 };
  }
  context.forbid(["effect", "design"], "the pilot data already give it");
  const cases = readGroups(context, { most: 2 });
  const { layout, order } = designOf(context, cases, { groups: cases.factor });
  if (layout.groups === 1 && expected === undefined)
    throw new UsageError("With one group of pilot data, power needs the value to test against. Add --null.");
  const raw = gather(cases.variables[0].values, order);
  const shifted = subtract(
    raw,
    new Float64Array(raw.length).fill(expected ?? 0, layout.groups === 1 ? 0 : layout.cells[0].end),
  );
  const { values, noise } = layout.groups === 1 ? shifted : centre(shifted.values, shifted.noise);
  const populations = splitByGroup(values, layout);
  // The pilot values are the population that trials draw from, so their variance has n below it.
  const spread = Math.sqrt(sum(populations.map((group) => sumOfSquares(group) / group.length)) / populations.length);
  if (spread === 0)
    throw new UsageError(
      "The pilot data do not vary, so they cannot say how noisy a study would be. Give more values, or use --effect.",
    );
  const gap = mean(populations[populations.length - 1]) - (populations.length === 2 ? mean(populations[0]) : 0);
  context.note(
    `Each trial draws with replacement from the pilot data, whose effect is ${formatNumber(gap / spread, 3)} standard deviations. A small pilot gives only a rough idea of the real one.`,
  );
  return { populations, effect: gap / spread, noise };
}

export function criticalT({ populations }: Study, n: number, alpha: number, alternative: Alternative): number {
  return tCritical(alternative === "two-sided" ? alpha / 2 : alpha, populations.length * (n - 1));
}

/** The power of Student's t test on normal data, from the noncentral t distribution. Both tails count. */
export function formulaPower(study: Study, n: number, alpha: number, alternative: Alternative): number {
  const groups = study.populations.length;
  const critical = criticalT(study, n, alpha, alternative);
  const tail = (sign: number): number =>
    noncentralTAbove(critical, groups * (n - 1), sign * study.effect * Math.sqrt(n / groups));
  return Math.min(1, (alternative === "less" ? 0 : tail(1)) + (alternative === "greater" ? 0 : tail(-1)));
}
