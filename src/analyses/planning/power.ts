import { UsageError } from "../../common/errors";
import { formatCount, formatNumber, formatPercent } from "../../common/format";
import { inParts } from "../../engine/progress";
import { defineAnalysis } from "../../inference/analysis";
import { alphaOf, questionOf } from "../../inference/context";
import type { Row } from "../../inference/result";
import { leastThat } from "../../math/algebra/search";
import { cellOnly, choice, integer, number, numbers, share } from "../../options/option";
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
import { drawPower, simulator, type Simulator } from "./simulation";
import { formulaPower, readStudy, type Study } from "./study";

const LARGEST_N = 100_000;

const options = {
  n: numbers("N,N,…", { summary: "The sizes, for each group, at which to find the power." }),
  target: share({ summary: "The power for which to find the least size.", default: "0.8, without --n" }),
  effect: number({ summary: "Without pilot data: how many standard deviations the truth is from the null." }),
  design: choice(["one-sample", "two-sample"], {
    summary: "With --effect: how many groups there are. Pairs are one sample of differences.",
    default: "two-sample",
  }),
  trials: integer(10, 10_000_000, { summary: "How many studies to simulate at each size.", default: "1,000" }),
  stat: cellOnly(plannedTest),
  scheme: choice(["shuffle", "classical"], {
    summary: "How each trial is tested: by shuffles or sign flips, or by Student's t.",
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

/** The least size that reaches the target by simulation, which is sought from the formula's. */
function leastSize(
  study: Study,
  target: number,
  byFormula: (n: number) => number,
  simulated: Simulator,
): { n: number; classicalN: number } {
  const classicalN = leastThat((n) => byFormula(n) >= target, 2, LARGEST_N);
  const n = classicalN && leastThat((size) => simulated.at(size).power >= target, 2, LARGEST_N, classicalN);
  if (classicalN !== undefined && n !== undefined) return { n, classicalN };
  throw new UsageError(
    `No size up to the limit of ${formatCount(LARGEST_N)} reaches a power of ${formatPercent(target)}: the effect, ${formatNumber(study.effect, 3)} standard deviations, is too small, or against --alternative.`,
  );
}

export const power = defineAnalysis({
  name: "power",
  summary: "How likely is a study of a given size to find an effect, or how large must it be?",
  data: {
    need: "optional",
    takes: "groups",
    forms: "It takes pilot data for one group, with --null, or for two; or no data and --effect.",
  },
  example: "%resample power --effect 0.5 --n 20,40,60,80,100",
  options,
  run(context) {
    const { n: sizes = [], target = context.options.n ? undefined : 0.8 } = context.options;
    if (context.options.robust) context.forbid(["robust"], "power simulates the usual test. Leave it out");
    const bad = sizes.find((n) => !Number.isInteger(n) || n < 2 || n > LARGEST_N);
    if (bad !== undefined)
      throw new UsageError(`--n takes whole numbers from 2 to the limit of ${formatCount(LARGEST_N)}, not ${bad}.`);
    const study = readStudy(context);
    const isOfMean = context.options.stat?.ofOne?.ofMean ?? context.options.stat === undefined;
    const formula = isOfMean ? "noncentral t" : "noncentral t for the mean";
    const each = study.populations.length === 2 ? " in each group" : "";
    const byFormula = (n: number): number => formulaPower(study, n, alphaOf(context), questionOf(context).alternative);
    const simulated = simulator(context, study);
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
    const planned = {
      groups: study.populations.length,
      effect: study.effect,
      alpha: alphaOf(context),
      alternative: questionOf(context).alternative,
    };
    const least = target === undefined ? undefined : leastSize(study, target, byFormula, simulated);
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
        for (const part of [0.25, 0.5, 1.5]) simulated.at(Math.max(2, Math.min(LARGEST_N, Math.round(part * least.n))));
    }
    drawPower(context, `n${each}`, simulated, byFormula, target);
    return {
      rows,
      headline,
      estimand: target === undefined ? "power" : sizes.length === 0 ? "sample size" : "sample size or power",
      details: { effect: study.effect, ...(least as Partial<typeof least>) },
    };
  },
});
