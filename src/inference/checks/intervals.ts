/** What to say of a bootstrap, before and after it runs. */
import { counted, formatCount, quoted } from "../../common/format";
import type { WarningCode } from "../../common/remarks";
import type { Design } from "../../design/design";
import type { IntervalOutcome } from "../../engine/intervals/bootstrap";
import { INTERVAL_METHODS } from "../../engine/intervals/methods";
import type { Layout } from "../../engine/layout";
import type { Context } from "../context";

/** Below this many independent units in a group, bootstrap intervals cover clearly less than they claim. */
const SMALL_SAMPLE = 20;

/** Warns of small groups. Returns false if some group cannot vary at all under resampling. */
export function checkSizes(context: Context, { clusters }: Design, layout: Layout): boolean {
  const [units, free] = [new Float64Array(layout.groups), new Float64Array(layout.groups)];
  for (const { group, start, end } of layout.cells) {
    units[group] += end - start;
    free[group] += end - start - 1;
  }
  const unit = clusters ? "cluster" : layout.unitStarts ? "block" : "value";
  if (free.includes(0)) {
    const where = layout.strata > 1 ? "a group in each stratum" : layout.groups > 1 ? "a group" : "the sample";
    const fix = layout.strata > 1 && layout.groups === 2 ? "For matched pairs, use paired." : "Collect more data.";
    context.warn(
      "small-sample",
      `With a single ${unit} for ${where}, nothing shows how much it varies, so there is no interval. ${fix}`,
    );
    return false;
  }
  const fewest = units.reduce((least, count) => Math.min(least, count));
  const narrowing = layout.strata > 1 && free.some((count, group) => count < 0.88 * units[group]);
  if (fewest < SMALL_SAMPLE || narrowing) {
    const few =
      fewest < SMALL_SAMPLE
        ? `${counted(fewest, unit)}${layout.groups > 1 ? " in the smallest group" : ""}`
        : `a few ${unit}s in each stratum`;
    const fix =
      context.options.interval === "studentized"
        ? "Treat it as rough."
        : "Treat it as rough, or try --interval studentized.";
    context.warn("small-sample", `With only ${few}, a bootstrap interval tends to be too narrow. ${fix}`);
  }
  return true;
}

export function remarkOnIntervals(
  context: Context,
  names: readonly string[],
  how: string,
  outcomes: readonly (IntervalOutcome | undefined)[],
  resamples: number,
): void {
  const method = context.options.interval === "none" ? "bca" : (context.options.interval ?? "bca");
  const { label } = INTERVAL_METHODS[method];
  const warn = (
    code: WarningCode,
    has: (outcome: IntervalOutcome | undefined) => boolean,
    say: (which: string, first?: IntervalOutcome) => string,
  ): void => {
    const terms = names.filter((_, k) => has(outcomes[k]));
    const which = names.length === 1 ? "" : ` for ${terms.length > 4 ? counted(terms.length, "row") : quoted(terms)}`;
    if (terms.length > 0) context.warn(code, say(which, outcomes.find(has)));
  };
  const used = (name: IntervalOutcome["method"]): string[] => names.filter((_, k) => outcomes[k]?.method === name);
  const [own, inverted] = [used(method), used("noncentral")];
  const kind = own.length > 0 ? label : used("percentile").length > 0 ? "percentile" : "noncentral";
  if (outcomes.some(Boolean))
    context.note(`Intervals are ${kind}, from ${formatCount(resamples)} bootstrap resamples with ${how}.`);
  if (inverted.length > 0) {
    context.note(
      `The resamples run too high for ${label}${names.length > 1 ? ` in ${quoted(inverted)}` : ""}, so the noncentral interval stands in: it inverts the formula's test, and is widened to match their spread.`,
    );
  }
  warn(
    "degenerate",
    (outcome) => !outcome,
    (which) =>
      `The estimate${which} is infinite or undefined, on the data or on nearly every resample, so it has no bootstrap interval. Check for zero counts and constant values.`,
  );
  warn(
    "degenerate",
    (outcome) => outcome?.constant === true,
    (which) =>
      `Every resample gave the same value${which}, so the interval has no width. That shows a lack of variation in the data, not certainty: use the formula's interval if there is one.`,
  );
  warn(
    "degenerate",
    (outcome) => outcome?.fellBackBecause !== undefined,
    (which, first) =>
      `The ${label} interval${which} is undefined here: ${first?.fellBackBecause}. The percentile interval stands in; treat it as rough.`,
  );
  warn(
    "degenerate",
    (outcome) => outcome !== undefined && !outcome.constant && outcome.low === outcome.high,
    (which) =>
      `Nearly every resample gave the same value${which}, so the interval has no width. That comes from ties, not certainty: try another statistic.`,
  );
  warn(
    "undefined-resamples",
    (outcome) => outcome !== undefined && outcome.resamples < resamples,
    (which, first) =>
      `The estimate${which} was undefined on ${formatCount(resamples - (first?.resamples ?? 0))} of the ${formatCount(resamples)} bootstrap resamples, which the interval leaves out. If that is many, treat it as rough.`,
  );
  warn(
    "few-resamples",
    (outcome) => outcome?.unsteady === true,
    (which) =>
      `An end of the interval${which} rests on the few outermost resamples, and would move with the seed. Raise --resamples.`,
  );
}
