import { UsageError } from "../../common/errors";
import { formatCount, formatNumber, formatPercent } from "../../common/format";
import { inParts } from "../../engine/progress";
import { defineAnalysis } from "../../inference/analysis";
import { alphaOf, type Context, questionOf } from "../../inference/context";
import type { Row } from "../../inference/result";
import { leastThat } from "../../math/algebra/search";
import { cellOnly, choice, integer, number, numbers, share, type ValuesOf } from "../../options/option";
import {
  alpha,
  alternative,
  level,
  nullValue,
  reference,
  resampleCount,
  robust,
  seed,
  threads,
} from "../../options/shared";
import { powerHeadline, sampleSizeHeadline } from "../../report/wording/headlines";
import { plannedTest } from "./any-test";
import { drawPower, type Planned, simulator } from "./simulation";
import { formulaPower, readStudy } from "./study";
import { planRates, rates } from "./two-rates";

const LARGEST_N = 100_000;

const options = {
  n: numbers("N,N,…", { summary: "The sizes, for each group, at which to find the power." }),
  target: share({ summary: "The power for which to find the least size.", default: "0.8, without --n" }),
  effect: number({ summary: "Without pilot data: how many standard deviations the truth is from the null." }),
  rates,
  design: choice(["one-sample", "two-sample"], {
    summary: "With --effect: how many groups there are. Pairs are one sample of differences.",
    default: "two-sample",
  }),
  trials: integer(10, 10_000_000, {
    summary: "How many studies to simulate at each size.",
    default: "1,000, or 10,000 for --rates",
  }),
  stat: cellOnly(plannedTest),
  scheme: choice(["shuffle", "classical"], {
    summary: "How each trial is tested: by shuffles or sign flips, or by Student's t or the z test.",
    default: "shuffle",
  }),
  resamples: { ...resampleCount, summary: "How many shuffles test each trial.", default: "1,000" },
  null: nullValue,
  reference,
  alternative,
  alpha,
  level,
  robust: { ...robust, summary: "Each trial has just the one test, so only no is taken.", default: "no" },
  threads,
  seed,
};

function planMeasurements(context: Context<ValuesOf<typeof options>>): Planned {
  const study = readStudy(context);
  const isOfMean = context.options.stat?.ofOne?.ofMean ?? context.options.stat === undefined;
  return {
    groups: study.populations.length,
    effect: study.effect,
    largest: LARGEST_N,
    formula: isOfMean ? "noncentral t" : "noncentral t for the mean",
    byFormula: (n) => formulaPower(study, n, alphaOf(context), questionOf(context).alternative),
    simulated: simulator(context, study),
  };
}

/** The least size that reaches the target by simulation, which is sought from the formula's. */
function leastSize(
  { effect, largest, byFormula, simulated }: Planned,
  target: number,
): { n: number; classicalN: number } {
  const classicalN = leastThat((n) => byFormula(n) >= target, 2, largest);
  const n = classicalN && leastThat((size) => simulated.at(size).power >= target, 2, largest, classicalN);
  if (classicalN !== undefined && n !== undefined) return { n, classicalN };
  const size =
    typeof effect === "number"
      ? `the effect, ${formatNumber(effect, 3)} standard deviations,`
      : "the second rate less the first";
  throw new UsageError(
    `No size up to the limit of ${formatCount(largest)} reaches a power of ${formatPercent(target)}: ${size} is too small, or against --alternative.`,
  );
}

export const power = defineAnalysis({
  name: "power",
  summary: "How likely is a study of a given size to find an effect, or how large must it be?",
  data: {
    need: "optional",
    takes: "groups",
    forms: "It takes pilot data for one group, with --null, or for two; or no data, and --effect or --rates.",
  },
  example: "%resample power --effect 0.5 --n 20,40,60,80,100",
  options,
  run(context) {
    const { n: sizes = [], target = context.options.n ? undefined : 0.8 } = context.options;
    if (context.options.robust) context.forbid(["robust"], "power simulates the usual test. Leave it out");
    const study = context.options.rates ? planRates(context, context.options.rates) : planMeasurements(context);
    const { groups, effect, formula, byFormula, simulated } = study;
    const bad = sizes.find((n) => !Number.isInteger(n) || n < 2 || n > study.largest);
    if (bad !== undefined)
      throw new UsageError(`--n takes whole numbers from 2 to the limit of ${formatCount(study.largest)}, not ${bad}.`);
    const each = groups === 2 ? " in each group" : "";
    const rowAt = (n: number): Row => {
      const { power, ...interval } = simulated.at(n);
      return {
        term: `n = ${n}`,
        estimate: power,
        interval,
        classical: { name: formula, estimate: byFormula(n) },
      };
    };
    const rows = inParts(sizes, (n) => n, rowAt);
    const planned = { groups, effect, alpha: alphaOf(context), alternative: questionOf(context).alternative };
    const least = target === undefined ? undefined : leastSize(study, target);
    const largest = Math.max(...sizes);
    const headline = least
      ? sampleSizeHeadline(planned, target!, least.n, least.classicalN)
      : powerHeadline(planned, largest, simulated.at(largest).power);
    if (least) {
      rows.unshift({
        term: `least n${each}`,
        estimate: least.n,
        classical: { name: formula, estimate: least.classicalN },
      });
      context.note("The simulated size wavers by several percent from seed to seed; more --trials steady it.");
      if (sizes.length === 0)
        for (const part of [0.25, 0.5, 1.5])
          simulated.at(Math.max(2, Math.min(study.largest, Math.round(part * least.n))));
    }
    drawPower(context, `n${each}`, simulated, byFormula, target);
    return {
      rows,
      headline,
      estimand: target === undefined ? "power" : sizes.length === 0 ? "sample size" : "sample size or power",
      details: {
        effect: typeof effect === "number" ? effect : effect[1] - effect[0],
        ...(least as Partial<typeof least>),
      },
    };
  },
});
