/** Runs a bootstrap on the engine, and turns the outcomes into intervals, remarks and histograms. */
import { LIMITS } from "../common/limits";
import type { Design } from "../design/design";
import type { Resolved } from "../design/resolve";
import type { Bins } from "../engine/histogram";
import { runBootstrap, type Target } from "../engine/intervals/bootstrap";
import type { IntervalMethod, Range } from "../engine/intervals/methods";
import { MOST_BIAS } from "../engine/intervals/sizes";
import { DEFAULTS } from "../options/shared";
import type { Estimated } from "../statistics/statistic";
import { checkSizes, remarkOnIntervals } from "./checks/intervals";
import { type Context, questionOf, runSettings } from "./context";
import type { Row } from "./result";

export interface Estimating {
  terms: readonly string[];
  resolved: Resolved;
  estimated: Estimated;
  /** The row that gets the histogram. */
  focus: number;
  /** What stands in for the method that `--interval` names, with any ends that need no resamples, and any that it must reach. */
  instead?: {
    method: IntervalMethod;
    level: number;
    name: string;
    ends?: Target["ends"][];
    atLeast?: (Range | undefined)[];
  };
}

export type Estimates = Pick<Row, "estimate" | "interval">[];

function shiftBins({ bins, ...rest }: Bins, origin: number): Bins {
  return { ...rest, bins: bins.map((bin) => ({ ...bin, low: bin.low + origin, high: bin.high + origin })) };
}

/** The estimate of each estimand, with its interval unless `--interval none` or the data forbid one. */
export function estimateRows(
  context: Context,
  design: Design,
  { terms, resolved: { scheme, how }, estimated, focus, instead }: Estimating,
): Estimates {
  const { measure, estimands, label: axis, note } = estimated;
  const { interval: method = "bca", resamples: asked = DEFAULTS.resamples } = context.options;
  const estimates = estimands.map(({ estimate, origin = 0 }) =>
    Number.isNaN(estimate) ? undefined : estimate + origin,
  );
  if (method === "none" || context.formulaOnly || ("layout" in scheme && !checkSizes(context, design, scheme.layout))) {
    if (estimates.includes(undefined))
      context.warn(
        "degenerate",
        `The ${axis} is undefined on these data. Check for zero counts and for constant or single values.`,
      );
    return estimates.map((estimate) => ({ estimate }));
  }
  const { level } = questionOf(context);
  const resamples = asked === "auto" ? DEFAULTS.resamples : Math.min(asked, LIMITS.intervalResamples);
  const targets = estimands.map(({ size, ...estimand }, k) => ({
    ...estimand,
    drawn: k === focus,
    ends: instead?.ends?.[k],
    // A method that was asked for by name gives way only where it breaks down.
    size: size && context.options.interval ? { ...size, trustsBias: MOST_BIAS } : size,
  }));
  const outcomes = runBootstrap({ scheme, measure }, targets, {
    ...runSettings(context, "interval"),
    method: instead?.method ?? method,
    level: instead?.level ?? level,
    resamples,
  }).map((outcome) => (instead && outcome?.method === instead.method ? { ...outcome, method: instead.name } : outcome));
  remarkOnIntervals(context, terms, how, outcomes, resamples);
  if (note && outcomes.some(Boolean)) context.note(note);

  return outcomes.map((outcome, k) => {
    const [estimate, { origin = 0 }, term] = [estimates[k], estimands[k], terms[k]];
    if (!outcome || estimate === undefined) return { estimate };
    const { standardError, bias, bins } = outcome;
    const least = instead?.atLeast?.[k] ?? outcome;
    const [low, high] = [Math.min(outcome.low, least.low) + origin, Math.max(outcome.high, least.high) + origin];
    const title = estimands.length > 1 ? `${term}: how large is it?` : "How large is it?";
    if (bins) context.draw({ kind: "bootstrap", title, axis, estimate, low, high, level, ...shiftBins(bins, origin) });
    return {
      estimate,
      interval: { low, high, level, method: outcome.method, standardError, bias, resamples: outcome.resamples },
    };
  });
}
