/** The population, the sampling distributions, and a stack of intervals. */
import { formatCount, formatPercent } from "../../common/format";
import { binValues } from "../../engine/histogram";
import type { SamplingFigure } from "../../figures/lesson-figures";
import { type Context, questionOf } from "../../inference/context";
import { type Population, spreadThrough } from "./populations";
import type { Studies } from "./studies";

const STACKED = 60;
/** A bar lower than this share of the tallest is under a pixel, and would only stretch the axis. */
const FAINTEST = 0.005;

/** A value that stands alone gets a thin bar, whose height is its share. */
function barsOf(values: Float64Array, thin: number): SamplingFigure["rows"][number]["bars"] {
  const { bins, discrete } = binValues(values);
  const tallest = Math.max(...bins.map(({ share }) => share));
  return bins
    .filter(({ share }) => share > (discrete ? 0 : tallest * FAINTEST))
    .map(({ low, high, share }) => {
      const half = discrete || low === high ? Math.min(thin, (high - low) * 0.4 || thin) : (high - low) / 2;
      return { low: (low + high) / 2 - half, high: (low + high) / 2 + half, height: share };
    });
}

export function drawStudies(
  context: Context,
  from: Population,
  all: readonly Studies[],
  statistic: string,
  truth: number,
): void {
  const axis = from.axis || "value";
  const thin = from.sd / 50;
  const [{ n, first }] = all;
  if (context.options.show?.includes("steps")) {
    const some = first[0].values.length < n ? ` (${first[0].values.length} of each shown)` : "";
    const title = `One sample of ${formatCount(n)} at a time${some}`;
    context.draw({ kind: "samples", title, axis, statistic, truth, samples: first });
  }
  context.draw({
    kind: "sampling",
    title: `The population, and the ${statistic} of each sample`,
    axis,
    truth,
    rows: [
      { label: "population", bars: barsOf(spreadThrough(from, 10_000), thin) },
      ...all.map((studies) => ({ label: `n = ${formatCount(studies.n)}`, bars: barsOf(studies.statistics, thin) })),
    ],
  });
  const having = all.filter(({ intervals }) => intervals.length > 0);
  for (const studies of having.filter((_, k) => k === 0 || k === having.length - 1)) {
    const intervals = studies.intervals.slice(0, STACKED).filter(({ low, high }) => Number.isFinite(low + high));
    const title = `${formatPercent(questionOf(context).level)} intervals, n = ${formatCount(studies.n)}`;
    context.draw({ kind: "coverage", title, axis: statistic, truth, intervals });
  }
}
