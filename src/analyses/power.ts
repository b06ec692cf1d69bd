import { UsageError } from "../common/errors";
import { counted, formatCount, formatNumber, formatPercent } from "../common/format";
import { generate } from "../engine/generate";
import type { TrialsJob } from "../engine/job";
import { type Context, defineAnalysis } from "../inference/analysis";
import type { Interval, Row } from "../inference/result";
import { alphaOf, questionOf, runSettings } from "../inference/settings";
import { clopperPearson } from "../math/distributions";
import { multinomialCoefficient } from "../math/gamma";
import { sum } from "../math/moments";
import { choice, integer, number, numbers, share, type ValuesOf } from "../options/option";
import { alpha, alternative, level, nullValue, reference, resampleCount, seed, threads } from "../options/shared";
import { leastThat } from "./planning/search";
import { criticalT, formulaPower, readStudy, type Study } from "./planning/study";

const LARGEST_N = 100_000;
const [TRIALS, RESAMPLES] = [1000, 1000];

const options = {
  n: numbers("N,N,…", { summary: "The sizes, for each group, at which to find the power." }),
  target: share({ summary: "The power for which to find the least size.", default: "0.8, without --n" }),
  effect: number({ summary: "Without pilot data: how many standard deviations the truth is from the null." }),
  design: choice(["one-sample", "two-sample"], {
    summary: "With --effect: how many groups there are. Pairs are one sample of differences.",
    default: "two-sample",
  }),
  trials: integer(10, 10_000_000, { summary: "How many studies to simulate at each size.", default: "1,000" }),
  scheme: choice(["shuffle", "classical"], {
    summary: "How each trial is tested: by shuffles or sign flips of the mean, or by Student's t.",
    default: "shuffle",
  }),
  resamples: { ...resampleCount, summary: "How many shuffles test each trial.", default: "1,000" },
  null: nullValue,
  reference,
  alternative,
  alpha,
  level,
  threads,
  seed,
};

type PowerContext = Context<ValuesOf<typeof options>>;

/** Returns the simulated power at any size, working each out once. */
function simulator(
  context: PowerContext,
  study: Study,
): { at: (n: number) => Interval & { power: number }; sizes: () => number[] } {
  const { trials = TRIALS, scheme, resamples = RESAMPLES } = context.options;
  const [threshold, { alternative, level }] = [alphaOf(context), questionOf(context)];
  if (scheme === "classical") context.forbid(["resamples"], "--scheme classical shuffles nothing");
  else if (1 / (resamples + 1) > threshold)
    throw new UsageError(
      `With ${counted(resamples, "resample")} p can never be as low as ${threshold}. Raise --resamples to ${formatCount(Math.ceil(20 / threshold))}.`,
    );
  context.note(
    `Power is the share of ${formatCount(trials)} simulated studies with p of ${formatNumber(threshold)} or less, by ${scheme === "classical" ? "Student's t test" : `a test of the mean with ${formatCount(resamples)} resamples`}. Its interval shows the error of simulation alone.`,
  );
  const rejections = new Map<number, number>();
  const simulate = (n: number): number => {
    const test =
      scheme === "classical"
        ? { critical: criticalT(study, n, threshold, alternative) }
        : { resamples, alpha: threshold, noise: study.noise };
    const job: TrialsJob = { populations: study.populations, n, alternative, test };
    const arrangements = study.populations.length === 1 ? 2 ** n : multinomialCoefficient([n, n]);
    if (
      scheme !== "classical" &&
      context.options.n?.includes(n) &&
      (alternative === "two-sided" ? 2 : 1) / arrangements > threshold
    ) {
      context.warn(
        "small-sample",
        `With n = ${n} there are too few arrangements for a resampling test to reach ${threshold}, however large the effect. --scheme classical has no such floor.`,
      );
    }
    let count = 0;
    generate(
      job,
      { ...runSettings(context, "test"), purpose: "test", stage: `Simulating n = ${n}`, resamples: trials },
      (values, length) => void (count += sum(values, 0, length)),
    );
    return count;
  };
  return {
    sizes: () => [...rejections.keys()].sort((a, b) => a - b),
    at(n) {
      const count = rejections.get(n) ?? simulate(n);
      rejections.set(n, count);
      const [power, [low, high]] = [count / trials, clopperPearson(count, trials, level)];
      return {
        power,
        low,
        high,
        level,
        method: "clopper-pearson",
        standardError: Math.sqrt((power * (1 - power)) / trials),
        bias: 0,
      };
    },
  };
}

export const power = defineAnalysis({
  name: "power",
  summary: "How likely is a study of a given size to find an effect, or how large must it be?",
  data: {
    need: "optional",
    forms: "It takes pilot data for one group, with --null, or for two; or no data and --effect.",
  },
  example: "%resample power --effect 0.5 --n 20,40,60,80,100",
  options,
  run(context) {
    const { n: sizes = [], target = context.options.n ? undefined : 0.8 } = context.options;
    const bad = sizes.find((n) => !Number.isInteger(n) || n < 2 || n > LARGEST_N);
    if (bad !== undefined)
      throw new UsageError(`--n takes whole numbers from 2 to the limit of ${formatCount(LARGEST_N)}, not ${bad}.`);
    const study = readStudy(context);
    const each = study.populations.length === 2 ? " in each group" : "";
    const byFormula = (n: number): number => formulaPower(study, n, alphaOf(context), questionOf(context).alternative);
    const simulated = simulator(context, study);
    const rowAt = (n: number): Row => {
      const { power, ...interval } = simulated.at(n);
      return {
        term: `n = ${n}`,
        estimate: power,
        interval,
        classical: { name: "noncentral t", estimate: byFormula(n) },
      };
    };
    const rows = sizes.map(rowAt);
    const largest = Math.max(...sizes);
    let headline =
      sizes.length > 0
        ? `With a sample of ${formatCount(largest)}${each}, ${formatPercent(simulated.at(largest).power, 3)} of simulated studies found the effect.`
        : "";

    let [classicalN, leastN]: (number | undefined)[] = [];
    if (target !== undefined) {
      classicalN = leastThat((n) => byFormula(n) >= target, 2, LARGEST_N);
      leastN = classicalN && leastThat((n) => simulated.at(n).power >= target, 2, LARGEST_N, classicalN);
      if (classicalN === undefined || leastN === undefined) {
        throw new UsageError(
          `No size up to the limit of ${formatCount(LARGEST_N)} reaches a power of ${formatPercent(target)}: the effect, ${formatNumber(study.effect, 3)} standard deviations, is too small, or against --alternative.`,
        );
      }
      rows.unshift({
        term: `least n${each}`,
        estimate: leastN,
        classical: { name: "noncentral t", estimate: classicalN },
      });
      headline = `About ${formatCount(leastN)}${each} are needed for a power of ${formatPercent(target)}; the formula for normal data says ${formatCount(classicalN)}.`;
      context.note("The simulated size wavers by several percent from seed to seed; more --trials steady it.");
      if (sizes.length === 0)
        for (const part of [0.25, 0.5, 1.5]) simulated.at(Math.max(2, Math.min(LARGEST_N, Math.round(part * leastN))));
    }

    const tried = simulated.sizes();
    const curve = new Set(
      Array.from({ length: 41 }, (_, k) => Math.round(2 + (k * (1.1 * tried[tried.length - 1] - 2)) / 40)),
    );
    const points = tried.map((x) => ({
      x,
      y: simulated.at(x).power,
      low: simulated.at(x).low,
      high: simulated.at(x).high,
    }));
    context.draw({
      kind: "power",
      title: "Power",
      x: `n${each}`,
      simulated: points,
      formula: [...curve].map((x) => ({ x, y: byFormula(x) })),
      target,
    });
    return {
      rows,
      headline,
      estimand: target === undefined ? "power" : sizes.length === 0 ? "sample size" : "sample size or power",
      details: { effect: study.effect, ...(target !== undefined && { n: leastN, classicalN }) },
    };
  },
});
