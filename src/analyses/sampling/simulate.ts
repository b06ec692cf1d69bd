import { UsageError } from "../../common/errors";
import { counted, formatCount, formatPercent } from "../../common/format";
import { inParts } from "../../engine/progress";
import { defineAnalysis } from "../../inference/analysis";
import { questionOf, randomOf } from "../../inference/context";
import type { Row, Table } from "../../inference/result";
import { centre } from "../../math/decimals";
import { mean, variance } from "../../math/moments";
import { cellOnly, integer, numbers, someOf } from "../../options/option";
import { by, DEFAULTS, level, seed } from "../../options/shared";
import { samplingHeadline } from "../../report/wording/headlines";
import { summaryOption } from "../../statistics/statistic-options";
import { isLinear, SUMMARIES, type Summary } from "../../statistics/summaries";
import { type Population, population, populationOf, truthOf } from "./populations";
import { drawStudies } from "./sampling-pictures";
import { RESAMPLES, runStudies, type Studies } from "./studies";

const SIZES = [5, 30];
const MOST_SIZES = 8;
const LARGEST_N = 10_000;

/** What the samples of one size showed. */
export interface Size {
  n: number;
  /** The mean and the standard deviation of their statistics. */
  mean: number;
  standardError: number;
  /** How many of them were given an interval, and the share of those that held the truth. */
  intervals: number;
  coverage?: number;
}

function checkSizes(sizes: readonly number[], { kind, label }: Summary): void {
  const least = kind === "spread" || kind === "ratio" ? 2 : 1;
  const bad = sizes.find((n) => !Number.isInteger(n) || n < least || n > LARGEST_N);
  if (bad !== undefined)
    throw new UsageError(
      `For the ${label}, --n takes whole numbers from ${least} to the limit of ${formatCount(LARGEST_N)}, not ${bad}.`,
    );
  if (sizes.length > MOST_SIZES || new Set(sizes).size < sizes.length)
    throw new UsageError(`--n takes up to ${MOST_SIZES} different sizes, such as 5,30,100.`);
}

function sizeOf({ n, statistics, intervals }: Studies, truth: number, from: Population): Size {
  const slack = 1e-12 * (Math.abs(truth) + from.sd);
  const held = intervals.filter(({ low, high }) => low - slack <= truth && truth <= high + slack).length;
  return {
    n,
    mean: mean(statistics),
    standardError: Math.sqrt(variance(centre(statistics).values)),
    intervals: intervals.length,
    coverage: intervals.length > 0 ? held / intervals.length : undefined,
  };
}

function tableOfSizes(sizes: readonly Size[], { label }: Summary): Table {
  return {
    title: "At each size",
    columns: ["n", `average ${label}`, "intervals", "that hold the truth"],
    rows: sizes.map((size) => [
      size.n,
      size.mean,
      size.intervals,
      size.coverage === undefined ? null : formatPercent(size.coverage, 3),
    ]),
    figuresFrom: 0,
  };
}

export const simulate = defineAnalysis({
  name: "simulate",
  summary: "How does a statistic vary from sample to sample, and how often does its interval hold the truth?",
  data: {
    need: "optional",
    forms: "It takes one list or column of numbers as the population; or no data, and --population.",
  },
  example: "%resample simulate --population exponential --n 5,30",
  options: {
    population,
    n: cellOnly(numbers("N,N,…", { summary: "The sizes of the samples.", default: SIZES.join() })),
    stat: cellOnly(summaryOption({ summary: "What is worked out on each sample.", default: "mean" })),
    trials: cellOnly(integer(100, 1_000_000, { summary: "How many samples to draw at each size.", default: "10,000" })),
    level,
    show: cellOnly(
      someOf(["steps"] as const, {
        summary: "steps adds a slider through the first samples, as their statistics pile up.",
      }),
    ),
    by,
    seed,
  },
  run(context) {
    const { n: asked = SIZES, stat = SUMMARIES.mean, trials: count = DEFAULTS.resamples } = context.options;
    checkSizes(asked, stat);
    const from = populationOf(context, context.options.population);
    const truth = truthOf(from, stat);
    if (!Number.isFinite(truth))
      throw new UsageError(
        `The ${stat.label} of ${from.words} is not a finite number, so no sample can estimate it. Choose another --stat.`,
      );
    const { level: confidence } = questionOf(context);
    const all = inParts(
      asked,
      (n) => n,
      (n) => runStudies(from, stat, { n, count, level: confidence }, randomOf(context)),
    );
    const lacking = all.find(({ statistics }) => statistics.length < count);
    if (lacking && lacking.statistics.length < count / 2)
      throw new UsageError(
        `The ${stat.label} is undefined in most samples of ${lacking.n}. Raise --n, or choose another --stat.`,
      );
    if (lacking)
      context.warn(
        "undefined-resamples",
        `The ${stat.label} was undefined in ${counted(count - lacking.statistics.length, "sample")} of ${lacking.n}, which the standard error leaves out.`,
        "warning",
      );
    const sizes = all.map((studies) => sizeOf(studies, truth, from));
    const isMean = isLinear(stat);
    const rows = sizes.map(({ n, standardError }): Row => ({
      term: `n = ${n}`,
      estimate: standardError,
      classical: isMean ? { name: "σ/√n", estimate: from.sd / Math.sqrt(n) } : undefined,
    }));

    context.note(
      `The standard error is the standard deviation of the ${stat.label} over ${formatCount(count)} samples of each size from ${from.words}.`,
    );
    context.note(
      isMean
        ? "Each sample's interval is Student's, from that sample alone."
        : `The first samples each have a percentile interval, from ${RESAMPLES} bootstrap resamples of that sample alone.`,
    );
    drawStudies(context, from, all, stat.label, truth);
    return {
      rows,
      estimand: "standard error",
      headline: samplingHeadline(
        from.words,
        stat.label,
        truth,
        sizes,
        `${formatPercent(confidence)} ${isMean ? "t" : "percentile bootstrap"} intervals`,
      ),
      tables: [tableOfSizes(sizes, stat)],
      details: { truth, mean: from.mean, sd: from.sd, sizes },
    };
  },
});
