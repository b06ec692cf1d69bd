/** Runs a bootstrap on the engine, and turns the outcomes into intervals, remarks and histograms. */
import { LIMITS } from "../common/limits";
import type { Design } from "../design/design";
import type { Resolved } from "../design/resolve";
import type { Bins } from "../engine/histogram";
import { runBootstrap, type Target } from "../engine/intervals/bootstrap";
import { MOST_BIAS } from "../engine/intervals/effect-size-intervals";
import type { IntervalMethod, Range } from "../engine/intervals/methods";
import { DEFAULTS } from "../options/shared";
import type { Estimated } from "../statistics/statistic";
import { checkSizes, foundBy, remarkOnIntervals } from "./checks/interval-checks";
import { type Context, questionOf, runSettings } from "./context";
import type { Row } from "./result";
import type { IntervalRun } from "./show/runs";

export interface Estimating {
  terms: readonly string[];
  resolved: Resolved;
  estimated: Estimated;
  /** The row that gets the histogram. */
  focus: number;
  insteadAt?: (level: number) => StandIn | undefined;
  /** A level at which the same resamples are to give a percentile interval as well. */
  widerLevel?: number;
}

/** What stands in for the method that `--interval` names, with any ends that need no resamples, and any that it must reach. */
export interface StandIn {
  method: IntervalMethod;
  level: number;
  name: string;
  ends?: Target["ends"][];
  atLeast?: (Range | undefined)[];
}

export type Estimates = (Pick<Row, "estimate" | "interval" | "replicates"> & { run?: IntervalRun; wider?: Range })[];

function placed(ends: Range, least: Range = ends, origin: number): Range {
  return { low: Math.min(ends.low, least.low) + origin, high: Math.max(ends.high, least.high) + origin };
}

function shiftBins({ bins, ...rest }: Bins, origin: number): Bins {
  return { ...rest, bins: bins.map((bin) => ({ ...bin, low: bin.low + origin, high: bin.high + origin })) };
}

export function intervalResamples({ options: { resamples = "auto" } }: Context): number {
  return resamples === "auto" ? DEFAULTS.resamples : Math.min(resamples, LIMITS.intervalResamples);
}

/** The estimate of each estimand, with its interval unless `--interval none` or the data forbid one. */
export function estimateRows(
  context: Context,
  design: Design,
  { terms, resolved, estimated, focus, insteadAt, widerLevel }: Estimating,
): Estimates {
  const { scheme, how } = resolved;
  const { measure, estimands, label: axis, note, method: usual = "bca" } = estimated;
  const { interval: method = usual === "robust" ? "bca" : usual } = context.options;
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
  const instead = insteadAt?.(level);
  const resamples = intervalResamples(context);
  const targets = estimands.map(({ size, ...estimand }, k) => ({
    ...estimand,
    drawn: k === focus,
    ends: instead?.ends?.[k] ?? estimand.ends,
    // A method that was asked for by name gives way only where it breaks down.
    size: size && context.options.interval ? { ...size, trustsBias: MOST_BIAS } : size,
  }));
  const settings = {
    ...runSettings(context, "interval"),
    method: instead?.method ?? method,
    resamples,
    keep: context.options.replicates,
    widerLevel,
  };
  const nameOf = (used: string, k: number): string => {
    if (instead) return used === instead.method ? instead.name : used;
    return !context.options.interval && estimands[k].atLeast?.(level) ? "widened" : used;
  };
  const outcomes = runBootstrap({ scheme, measure }, targets, { ...settings, level: instead?.level ?? level }).map(
    (outcome, k) => outcome && { ...outcome, method: nameOf(outcome.method, k) },
  );
  context.ran?.({ purpose: "interval", how, statistic: axis, resamples });
  remarkOnIntervals(context, terms.slice(0, outcomes.length), how, outcomes, resamples, estimated.lostBecause);
  if (note && outcomes.some(Boolean)) context.note(note);

  return outcomes.map((outcome, k) => {
    const estimate = estimates[k];
    const { origin = 0 } = estimands[k];
    const atLeast = context.options.interval ? undefined : estimands[k].atLeast;
    const term = terms[k];
    if (!outcome || estimate === undefined) return { estimate };
    const { standardError, bias, bins, again } = outcome;
    const { low, high } = placed(outcome, instead?.atLeast?.[k] ?? atLeast?.(level), origin);
    const title = estimands.length > 1 ? `${term}: how large is it?` : "How large is it?";
    const run: IntervalRun | undefined = bins &&
      again && {
        figure: {
          kind: "bootstrap",
          title,
          axis: estimands[k].label ?? axis,
          estimate,
          low,
          high,
          level,
          foundBy: foundBy(outcome.method),
          ...shiftBins(bins, origin),
        },
        row: k,
        resolved,
        job: { scheme, measure, studentize: settings.method === "studentized" },
        output: k,
        generation: { ...settings, purpose: "interval", stage: "Drawing the chart" },
        display: (value) => value + origin,
        endsAt(other) {
          const standIn = insteadAt?.(other);
          return placed(
            again(standIn?.level ?? other, standIn?.ends?.[k]),
            standIn?.atLeast?.[k] ?? atLeast?.(other),
            origin,
          );
        },
      };
    return {
      estimate,
      interval: { low, high, level, method: outcome.method, standardError, bias, resamples: outcome.resamples },
      replicates: outcome.kept && { bootstrap: outcome.kept.map((value) => value + origin) },
      run,
      wider: outcome.wider && placed(outcome.wider, undefined, origin),
    };
  });
}
