import { UsageError } from "../../common/errors";
import { formatCount } from "../../common/format";
import { clopperPearson } from "../../math/probability/distributions";
import { type ExactRoute, planExact } from "../exact";
import { collect, generate } from "../generate";
import { type Bins, PILOT } from "../histogram";
import type { ResampleJob, RunSettings } from "../job";
import { Kept } from "../kept";
import type { Criterion } from "./criterion";
import { isSettled, SEQUENTIAL_CAP, SEQUENTIAL_LEAST, SEQUENTIAL_RISK } from "./sequential";
import { StepDown } from "./step-down";
import { Tally } from "./tally";

export interface TestSettings extends RunSettings {
  exact: "auto" | "yes" | "no";
  resamples: number | "auto";
  alpha: number;
  /** Whether the criteria are one family, to be adjusted by max-T. */
  maxT: boolean;
  /** Under max-T, asks for the score that only this share of the resamples pass. */
  criticalShare?: number;
  /** Whether to keep every outcome. */
  keep?: boolean;
}

export interface Verdict {
  p: number;
  exact: boolean;
  /** How many outcomes were drawn or, if exact, how many there are. */
  resamples: number;
  /** How many of them were counted. */
  extreme: number;
  /** The 99% Clopper–Pearson interval of a simulated p. */
  pLow?: number;
  pHigh?: number;
  /** Set where an exact p is a sum of unequal probabilities, so it is not `extreme / resamples`. */
  weighted?: boolean;
  /** Resamples on which the statistic was undefined. They are not among `resamples`. */
  undefinedResamples?: number;
}

export interface TestOutcome {
  verdict: Verdict;
  side: "less" | "greater" | "both";
  /** By max-T. */
  adjustedP?: number;
  /** The score that was asked for. */
  critical?: number;
  bins?: Bins;
  kept?: ReturnType<Kept["of"]>;
  /** Under max-T, the first outcome has the distribution of the family's most extreme standardised statistic. */
  largest?: ReturnType<StepDown["distribution"]>;
}

/** The level of the interval that shows a simulated p's Monte Carlo error. */
export const MONTE_CARLO_LEVEL = 0.99;

function exactVerdict(tally: Tally, output: number, { arrangements }: ExactRoute): Verdict {
  const all = tally.all(output);
  const extreme = tally.extreme(output);
  const p = extreme.weight / all.weight;
  if (
    all.weight === all.outcomes &&
    extreme.weight === extreme.outcomes &&
    all.outcomes + tally.undefinedOutcomes(output) === arrangements
  ) {
    return { p, exact: true, resamples: all.outcomes, extreme: extreme.outcomes };
  }
  if (arrangements === Infinity)
    return { p, exact: true, resamples: all.outcomes, extreme: extreme.outcomes, weighted: true };
  // Rounding recovers the true count wherever the chances have enough digits for it.
  const count = Math.round(p * arrangements);
  return { p: count / arrangements, exact: true, resamples: arrangements, extreme: count };
}

function simulatedVerdict(tally: Tally, output: number, intervals: Map<string, [number, number]>): Verdict {
  const resamples = tally.all(output).outcomes;
  const extreme = tally.extreme(output).outcomes;
  const key = `${extreme}/${resamples}`;
  const [pLow, pHigh] = intervals.get(key) ?? clopperPearson(extreme, resamples, MONTE_CARLO_LEVEL);
  intervals.set(key, [pLow, pHigh]);
  return { p: (extreme + 1) / (resamples + 1), exact: false, resamples, extreme, pLow, pHigh };
}

/** Whether every decision is settled. The risk is split between all the counts that a decision rests on. */
function allSettled(
  criteria: readonly Criterion[],
  tally: Tally,
  stepDown: StepDown | undefined,
  alpha: number,
): boolean {
  const risk = SEQUENTIAL_RISK / criteria.length;
  if (stepDown) return stepDown.rawCounts().every((count) => isSettled(count, stepDown.resamples, alpha, risk));
  return criteria.every(({ tail, observed }, output) => {
    const { outcomes } = tally.all(output);
    if (Number.isNaN(observed)) return true;
    if (tail !== "double") return isSettled(tally.extreme(output).outcomes, outcomes, alpha, risk);
    return (["less", "greater"] as const).every((side) =>
      isSettled(tally.tail(output, side).outcomes, outcomes, alpha / 2, risk / 2),
    );
  });
}

function chooseRoute(job: ResampleJob, exact: TestSettings["exact"]): ExactRoute | undefined {
  if (exact === "no") return undefined;
  const { route, arrangements } = planExact(job, exact);
  if (route || exact === "auto") return route;
  if (arrangements === undefined) {
    throw new UsageError(
      "--exact yes cannot be honoured: these draws cannot be listed, and are always simulated, as a bootstrap under the null is. Leave --exact out.",
    );
  }
  const many = Number.isFinite(arrangements) ? `about ${formatCount(arrangements)}` : "over 1e308";
  throw new UsageError(
    `--exact yes is past the limit: counting ${many} arrangements would take too long. ` +
      "Leave --exact out, and raise --resamples or use --resamples auto for a sharper p-value.",
  );
}

/** Compares each of a job's statistics with its null distribution, exactly where that is allowed and cheap. */
export function runTest(job: ResampleJob, criteria: readonly Criterion[], settings: TestSettings): TestOutcome[] {
  const tally = new Tally(criteria);
  const stepDown = settings.maxT ? new StepDown(criteria, settings.criticalShare !== undefined) : undefined;
  const kept = settings.keep ? new Kept(criteria.length) : undefined;
  const add = (values: Float64Array, count: number, weights?: Float64Array): void => {
    kept?.add(values, count, weights);
    tally.add(values, count, weights);
    stepDown?.add(values, count);
  };
  const route = chooseRoute(job, settings.exact);
  const stage = "Testing";
  if (route) {
    // A fixed seed, since nothing about an exact test should depend on the user's.
    const resamples = Math.min(PILOT, Math.ceil(2e6 / criteria.length));
    if (criteria.some(({ display }) => display)) {
      const pilot = collect(job, { seed: 0, part: 0, threads: 1, purpose: "pilot", stage, resamples }, criteria.length);
      tally.prime(pilot);
      stepDown?.prime(pilot);
    }
    route.run(add);
  } else {
    const sequential = settings.resamples === "auto";
    const resamples = settings.resamples === "auto" ? SEQUENTIAL_CAP : settings.resamples;
    let drawn = 0;
    generate(job, { ...settings, purpose: "test", stage, resamples }, (values, count) => {
      add(values, count);
      return (
        sequential && (drawn += count) >= SEQUENTIAL_LEAST && allSettled(criteria, tally, stepDown, settings.alpha)
      );
    });
  }

  const reached = stepDown?.counts();
  const own = route ? 0 : 1;
  const critical = settings.criticalShare === undefined ? undefined : stepDown?.critical(settings.criticalShare, own);
  const intervals = new Map<string, [number, number]>();
  return criteria.map(({ tail }, output) => {
    const verdict = route ? exactVerdict(tally, output, route) : simulatedVerdict(tally, output, intervals);
    if (tail === "double") {
      for (const field of ["p", "pLow", "pHigh"] as const)
        if (field in verdict) verdict[field] = Math.min(1, 2 * (verdict[field] ?? 1));
    }
    if (tally.undefinedOutcomes(output) > 0) verdict.undefinedResamples = tally.undefinedOutcomes(output);
    const adjustedP = stepDown && reached && Math.max(verdict.p, (reached[output] + own) / (stepDown.resamples + own));
    const largest = output === 0 ? stepDown?.distribution() : undefined;
    return {
      verdict,
      side: tally.side(output),
      adjustedP,
      critical,
      bins: tally.bins(output),
      largest,
      kept: kept?.of(output, route?.arrangements),
    };
  });
}

/**
 * Each statistic's mean under the null, for where no formula gives its centre. It is exact if the test would be;
 * otherwise it is estimated from separate draws, and taken to be 0 if they cannot tell it from 0.
 */
export function nullCentres(job: ResampleJob, width: number, settings: TestSettings): number[] {
  const moments = Array.from({ length: width }, () => ({ weight: 0, mean: 0, squares: 0 }));
  const add = (values: Float64Array, count: number, weights?: Float64Array): void => {
    for (let at = 0; at < count * width; at++) {
      const moment = moments[at % width];
      const weight = weights ? weights[Math.floor(at / width)] : 1;
      if (!Number.isFinite(values[at]) || weight === 0) continue;
      const gap = values[at] - moment.mean;
      moment.mean += (gap * weight) / (moment.weight += weight);
      moment.squares += weight * gap * (values[at] - moment.mean);
    }
  };
  const route = chooseRoute(job, settings.exact);
  if (route) route.run(add);
  else generate(job, { ...settings, purpose: "pilot", stage: "Finding the centre", resamples: 5 * PILOT }, add);
  return moments.map(({ weight, mean, squares }) => {
    const doubt = route ? 1e-12 * Math.sqrt(squares / weight) : (4 * Math.sqrt(squares)) / weight;
    return Math.abs(mean) > doubt ? mean : 0;
  });
}
