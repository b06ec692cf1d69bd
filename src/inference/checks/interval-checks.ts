/** What to say of a bootstrap, before and after it runs. */
import { counted, formatCount, listed, quoted } from "../../common/format";
import type { Severity, WarningCode } from "../../common/remarks";
import type { Design } from "../../design/design";
import type { IntervalOutcome } from "../../engine/intervals/bootstrap";
import { INTERVAL_METHODS, type IntervalMethod } from "../../engine/intervals/methods";
import type { Layout } from "../../engine/layout";
import type { Context } from "../context";

/** Below this many independent units in a group, bootstrap intervals cover clearly less than they claim. */
const SMALL_SAMPLE = 20;

/** Warns of small groups. Returns false if some group cannot vary at all under resampling. */
export function checkSizes(context: Context, { clusters, subjects }: Design, layout: Layout): boolean {
  const units = new Float64Array(layout.groups);
  const free = new Float64Array(layout.groups);
  for (const { group, start, end } of layout.cells) {
    units[group] += end - start;
    free[group] += end - start - 1;
  }
  const unit = subjects ? "subject" : clusters ? "cluster" : layout.unitStarts ? "block" : "value";
  if (free.includes(0)) {
    const where = layout.strata > 1 ? "a group in each stratum" : layout.groups > 1 ? "a group" : "the sample";
    const fix = layout.strata > 1 ? "Coarser strata would give one." : "Collect more data.";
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
    context.doubt(
      "small-sample",
      `With only ${few}, a bootstrap interval tends to be too narrow.`,
      "Treat it as rough.",
    );
  }
  return true;
}

/** Fits that fail tend to run off to one side, and more than a tail's worth of them would have moved an end. */
const MOST_KEPT_UNWARNED = 0.975;

const HISTOGRAM_ONLY = "the resamples give only the histogram";

/** The methods that are not simply read off the resamples. One that has a `source` owes them little or nothing. */
const EXPLAINED = new Map<string, { source?: string; note: string }>(
  Object.entries({
    noncentral: {
      source: "noncentral formula",
      note: "The noncentral interval stands in where a size's resamples run too high for BCa: it inverts the formula's test, and is widened to match their spread.",
    },
    expanded: {
      note: "The expanded interval reaches further into the resamples' tails, as Student's t does, to allow for a small sample.",
    },
    widened: {
      note: "The widened interval is BCa's, taken out to the formula's ends where those lie further. --interval bca gives it as it is.",
    },
    jackknife: {
      source: "jackknife",
      note: `The jackknife interval is Student's, with a standard error from leaving out one unit at a time; ${HISTOGRAM_ONLY}.`,
    },
    "inverted sign test": {
      source: "sign test",
      note: `The inverted sign test gives ends that lie between the sorted values; ${HISTOGRAM_ONLY}.`,
    },
    "profile likelihood": {
      source: "profile likelihood",
      note: `The profile likelihood interval holds the values that a likelihood ratio test does not reject; ${HISTOGRAM_ONLY}.`,
    },
    score: {
      source: "score test",
      note: `The score interval holds the areas that lie within z standard errors of the estimate, each by its own error; ${HISTOGRAM_ONLY}.`,
    },
    "adjusted Wald": {
      source: "delta method",
      note: `The adjusted Wald interval is the delta method's, with half a case added to each count; ${HISTOGRAM_ONLY}.`,
    },
    "inverted score test": {
      source: "score test",
      note: `The inverted score test is Wilson's interval, or two of them combined as by Newcombe; ${HISTOGRAM_ONLY}.`,
    },
  }),
);

/** What gave an interval by this method, if not the resamples. */
export function foundBy(method: string): string | undefined {
  return EXPLAINED.get(method)?.source;
}

export function remarkOnIntervals(
  context: Context,
  names: readonly string[],
  how: string,
  outcomes: readonly (IntervalOutcome | undefined)[],
  resamples: number,
  lostBecause?: string,
): void {
  type Has = (outcome: IntervalOutcome | undefined) => boolean;
  const among = (has: Has): string => {
    const terms = names.filter((_, k) => has(outcomes[k]));
    return names.length === 1 ? "" : ` for ${terms.length > 4 ? counted(terms.length, "row") : quoted(terms)}`;
  };
  const warn = (
    code: WarningCode,
    has: Has,
    say: (which: string, first?: IntervalOutcome) => string,
    severity?: Severity,
  ): void => {
    if (outcomes.some(has)) context.warn(code, say(among(has), outcomes.find(has)), severity);
  };
  const used = [
    ...new Set(
      outcomes.flatMap((outcome) => (outcome && !outcome.fellBackBecause && !outcome.constant ? [outcome.method] : [])),
    ),
  ];
  const kinds = used.map((name) =>
    Object.hasOwn(INTERVAL_METHODS, name)
      ? INTERVAL_METHODS[name as IntervalMethod].label
      : name.replace(/^inverted/, "by the inverted"),
  );
  if (outcomes.some(Boolean))
    context.note(
      `Intervals are ${listed(kinds) || "percentile"}, from ${formatCount(resamples)} bootstrap resamples with ${how}.`,
    );
  for (const name of used) if (EXPLAINED.has(name)) context.note(EXPLAINED.get(name)!.note);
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
  const fellBack = outcomes.find((outcome) => outcome?.fellBackBecause);
  if (fellBack) {
    const which = among((outcome) => outcome?.fellBackBecause !== undefined);
    context.doubt(
      "degenerate",
      `The percentile interval stands in${which}, since the one that was asked for is undefined here: ${fellBack.fellBackBecause}.`,
      "Treat it as rough.",
    );
  }
  warn(
    "degenerate",
    (outcome) => outcome !== undefined && !outcome.constant && outcome.low === outcome.high,
    (which) =>
      `Nearly every resample gave the same value${which}, so the interval has no width. That comes from ties, not certainty: try another statistic.`,
  );
  warn(
    "undefined-resamples",
    (outcome) => outcome !== undefined && outcome.resamples < resamples && (!!lostBecause || !foundBy(outcome.method)),
    (which, first) =>
      `${lostBecause ?? `The estimate${which} was undefined`} on ${formatCount(resamples - (first?.resamples ?? 0))} of the ${formatCount(resamples)} bootstrap resamples, which the interval leaves out. If that is many, treat it as rough.`,
    outcomes.some((outcome) => outcome && outcome.resamples < (lostBecause ? MOST_KEPT_UNWARNED : 0.9) * resamples)
      ? "warning"
      : "note",
  );
  warn(
    "few-resamples",
    (outcome) => outcome?.unsteady === true,
    (which) =>
      `An end of the interval${which} rests on the few outermost resamples, and would move with the seed. Raise --resamples.`,
  );
}
