/** Each group's survival, or cumulative incidence, at given times, and its difference from the first group's. */
import { TooFewCases, UsageError } from "../../common/errors";
import { formatNumber, quoted } from "../../common/format";
import type { Design } from "../../design/design";
import { defineMeasure, type Measure } from "../../engine/measures/measure";
import { observe } from "../../engine/sampler";
import type { Meaning } from "../../frame/meaning";
import type { Histories, Lifetimes } from "../../frame/models/lifetimes";
import type { Factor } from "../../frame/variables";
import { answer } from "../../inference/answer";
import { type Context, questionOf, withoutTest } from "../../inference/context";
import type { Findings } from "../../inference/result";
import { twoSidedZ, zTest } from "../../math/formulas/classical";
import { standardise } from "../../math/moments";
import { lastSlotBy } from "../../models/likelihood/timeline";
import { ANY, type ByFormula, type Plan, SHARE, type Tested } from "../../statistics/statistic";
import { spelledOut } from "../../table/columns";
import { bandAt, lastTimeOf, ProductLimit, stepBy, type SurvivalCurve } from "./kaplan-meier";
import { type FollowUp, followUpOf, RiskSets } from "./risk-sets";

/** One group's share at the time with this index or, if `isGap`, that less the first group's. */
interface Reading {
  time: number;
  group: number;
  isGap: boolean;
}

interface SharesSpec {
  followUp: FollowUp;
  /** The last slot by each time. They rise. */
  cuts: number[];
  readings: Reading[];
  /** Set to give each gap over its standard error. */
  asZ?: boolean;
}

const sharesAtTimes = defineMeasure("sharesAtTimes", ({ followUp, cuts, readings, asZ }: SharesSpec): Measure => {
  const { groups } = followUp;
  const sets = new RiskSets(followUp);
  const limit = new ProductLimit(followUp.competing !== undefined);
  const shares = new Float64Array(cuts.length * groups);
  const variances = shares.slice();
  return {
    width: readings.length,
    cost: 8 + 2 * groups,
    evaluate(draw, out, at) {
      const { atRisk, events, competing } = sets.take(draw);
      for (let group = 0; group < groups; group++) {
        limit.restart();
        for (let time = 0, cell = group; time < cuts.length; time++) {
          for (; cell <= cuts[time] * groups + group; cell += groups)
            limit.step(atRisk[cell], events[cell], competing ? competing[cell] : 0);
          shares[time * groups + group] = limit.share;
          variances[time * groups + group] = limit.variance;
        }
      }
      for (const { time, group, isGap } of readings) {
        const first = time * groups;
        const value = shares[first + group] - (isGap ? shares[first] : 0);
        out[at++] = asZ ? standardise(value, Math.sqrt(variances[first + group] + variances[first])) : value;
      }
    },
  };
});

/** Each shuffle's gap has a standard error of its own, so the groups need not have been followed alike. */
function testGaps(spec: SharesSpec): Plan<Tested> {
  const gaps = spec.readings.filter(({ isGap }) => isGap);
  return {
    hypothesis: { kind: "groups alike", onlyShuffled: "z" },
    measure({ scheme }) {
      const measure = sharesAtTimes({ ...spec, readings: gaps, asZ: true });
      const testStatistics = Array.from(observe({ scheme, measure }), (observed, k) => ({
        name: "z",
        measure: "a z",
        axis: "z of the difference",
        centre: 0,
        rows: [spec.readings.indexOf(gaps[k])],
        observed,
        tolerance: 1e-9 * (1 + Math.abs(observed)),
      }));
      return { measure, testStatistics, robust: () => "itself" };
    },
  };
}

/** With fewer than this at risk, one more event would move a curve by over a fifth of its height. */
const FEW_AT_RISK = 5;

function checkFollowed(
  context: Context,
  name: string,
  groups: string,
  curves: readonly SurvivalCurve[],
  times: readonly number[],
): void {
  for (const curve of curves) {
    const who = curves.length > 1 ? ` in ${quoted([spelledOut(curve.label, groups)])}` : "";
    const last = curve.steps[curve.steps.length - 1];
    // A curve whose last cases all had events is known for all time.
    const late = last.censored > 0 ? times.find((time) => time > lastTimeOf(curve)) : undefined;
    if (late !== undefined)
      throw new TooFewCases(
        `No one${who} was followed until ${name} = ${formatNumber(late, 8)}: the last time is ${formatNumber(last.time, 8)}.`,
        "Give --at an earlier time, in the same units.",
      );
    if (times[0] < curve.start.time)
      throw new TooFewCases(
        `No one${who} was under observation at ${name} = ${formatNumber(times[0], 8)}: that starts at ${formatNumber(curve.start.time, 8)}.`,
        "Give --at a later time.",
      );
    const thin = times.find((time) => time > curve.start.time && curve.atRiskAt(time) < FEW_AT_RISK);
    if (thin !== undefined)
      context.warn(
        "small-sample",
        `Under ${FEW_AT_RISK}${who} are at risk at ${name} = ${formatNumber(thin, 8)}, so the intervals there are too narrow. Try a time with more.`,
      );
  }
}

/** The histories are in the design's order, and the curves are its groups'. */
export function answerAtTimes(
  context: Context,
  { time: { name }, outcome, rivals, factor }: Lifetimes & { factor: Factor },
  { design, histories, curves }: { design: Design; histories: Histories; curves: SurvivalCurve[] },
  given: readonly number[],
): Omit<Findings, "details"> {
  if (design.strata)
    throw new UsageError(
      "--strata cannot be honoured with --at, which is of whole groups. Use --by to have it in each stratum.",
    );
  if (context.options.test !== "none") context.forbid(["test"], "--at tests each difference by its z. Leave it out");
  const isAlone = curves.length === 1;
  if (isAlone) withoutTest(context, "one group has no other to be compared with");
  const times = [...new Set(given)].sort((a, b) => a - b);
  checkFollowed(context, name, factor.name, curves, times);
  const groups = [...curves.keys()];
  const readings = times.flatMap((_, time): Reading[] => [
    ...groups.map((group) => ({ time, group, isGap: false })),
    ...groups.slice(1).map((group) => ({ time, group, isGap: true })),
  ]);
  const followUp = followUpOf(histories, design.layout);
  const spec = { followUp, cuts: times.map((time) => lastSlotBy(followUp.times, time)), readings };
  const label = rivals ? "cumulative incidence" : "survival";
  const { alternative, level } = questionOf(context);

  const headingOf = ({ time, group, isGap }: Reading): { term: string; meaning: Meaning } => {
    const shared = {
      measure: rivals ? label : "share still free",
      scale: "difference" as const,
      ...outcome,
      until: { time: times[time], name },
      competing: rivals,
    };
    const [own, reference] = [group, 0].map((code) => factor.levels[code]);
    const when = `at ${times[time]}`;
    if (isGap)
      return {
        term: `${own} - ${reference} ${when}`,
        meaning: { kind: "effect", ...shared, term: factor.name, level: own, reference, null: 0 },
      };
    const where = isAlone ? undefined : [{ term: factor.name, level: own }];
    return {
      term: isAlone ? when : `${own} ${when}`,
      meaning: { kind: "value", ...shared, given: where, isShare: true },
    };
  };
  const byFormula = ({ time, group, isGap }: Reading): ByFormula | undefined => {
    const owner = rivals ? "Aalen–Johansen" : "Greenwood";
    const [own, first] = [group, 0].map((code) => stepBy(curves[code], times[time]));
    const variance = own.variance + (isGap ? first.variance : 0);
    if (variance === 0) return undefined;
    if (!isGap) return { name: `${owner} interval`, ...bandAt(own, level) };
    const gap = own.share - first.share;
    const margin = twoSidedZ(level) * Math.sqrt(variance);
    return {
      name: `z, with ${owner} interval`,
      ...zTest(gap, variance, alternative),
      low: gap - margin,
      high: gap + margin,
    };
  };

  const leads = [...readings.keys()].sort((a, b) => Number(readings[b].isGap) - Number(readings[a].isGap));
  const { rows, focus, estimand } = answer(context, design, {
    rows: readings.map(headingOf),
    test: isAlone ? undefined : testGaps(spec),
    estimate: {
      hypothesis: { kind: "cases as observed", drawn: isAlone ? "the cases" : "each group's cases" },
      measure({ scheme }) {
        const measure = sharesAtTimes(spec);
        const estimands = Array.from(observe({ scheme, measure }), (estimate, k) => ({
          estimate,
          tolerance: 1e-12,
          label: readings[k].isGap ? `difference in ${label}` : label,
          range: readings[k].isGap ? ANY : SHARE,
          robust: "smooth" as const,
        }));
        return { measure, estimands, label };
      },
    },
    formula: (row) => byFormula(readings[row]),
    focus: leads[0],
  });
  // A share of 0 or 1 is that in every resample, which is no interval. The warning has said so.
  for (const row of rows) if (row.interval?.low === row.interval?.high) row.interval = undefined;
  // One difference has room for the two shares beside it.
  return {
    rows,
    focus,
    estimand,
    leads: readings.length <= 3 || isAlone ? leads : leads.filter((k) => readings[k].isGap),
  };
}
