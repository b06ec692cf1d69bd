/** The power to tell two rates apart, with as many cases in each group. */
import { UsageError } from "../../common/errors";
import { formatCount, formatNumber } from "../../common/format";
import { reportProgress } from "../../engine/progress";
import { binomial } from "../../engine/random/variates";
import { alphaOf, type Context, questionOf, randomOf } from "../../inference/context";
import { rejects } from "../../math/formulas/adjustments";
import { hypergeometricMasses } from "../../math/probability/discrete";
import { normalAbove, normalQuantile } from "../../math/probability/distributions";
import { type Option, refuse, share } from "../../options/option";
import type { SharedValues } from "../../options/shared";
import { type Planned, simulatorOf } from "./simulation";

/** A trial costs two draws at any size, so there can be many. */
const TRIALS = 10_000;
const LARGEST_N = 1e9;
/** With a variance above this, the normal curve gives a count's critical value as well as adding up its chances does. */
const NEARLY_NORMAL = 2500;

type Rate = number | `${number}%`;

export const rates: Option<number[], string | readonly [Rate, Rate]> = {
  summary: "For a yes or no: the two groups' true rates, such as 2%,2.5%.",
  placeholder: "A,B",
  parse(input, flag) {
    const items: readonly unknown[] =
      typeof input === "string" ? input.split(",").map((item) => item.trim()) : [input].flat();
    const values = items.map((item) => share({ summary: "" }).parse(item as Rate, flag));
    // Beside 0.5, a bare 2 could be 2% or a slip, and 0.5 could be 0.5% or a half.
    const isMixed = items.some((item) => Number(item) > 1) && items.some((item) => Number(item) < 1);
    return values.length === 2 && values[0] !== values[1] && !isMixed
      ? values
      : refuse(flag, input, "two different rates joined by a comma, such as 2%,2.5% or 0.02,0.025");
  },
};

/** Of so many `events` in both groups, the fewest in one group that shuffling would reach with a chance of `tail` or less. */
function criticalCount(events: number, n: number, tail: number): number {
  const variance = (events * (2 * n - events)) / (4 * (2 * n - 1));
  if (variance > NEARLY_NORMAL) return Math.ceil(events / 2 + 0.5 - normalQuantile(tail) * Math.sqrt(variance));
  const { first, masses } = hypergeometricMasses(events, 2 * n - events, n);
  let count = masses.length;
  for (let above = 0; count > 0 && rejects(above + masses[count - 1], tail); count--) above += masses[count - 1];
  return first + count;
}

export function planRates(
  context: Context<Pick<SharedValues, "alpha" | "alternative" | "level"> & { trials?: number; scheme?: string }>,
  [first, second]: readonly number[],
): Planned {
  if (context.data.columns.length > 0)
    throw new UsageError("--rates already gives the effect, so power takes no data. Take them out.");
  context.forbid(
    ["effect", "design", "stat", "null", "reference"],
    "--rates already says what the two groups are. Leave it out",
  );
  context.forbid(["resamples"], "each trial of --rates is tested exactly. Leave it out");
  const { trials = TRIALS, scheme } = context.options;
  const { alternative, level } = questionOf(context);
  const tail = alphaOf(context) / (alternative === "two-sided" ? 2 : 1);
  const z = -normalQuantile(tail);
  const signs = { greater: [1], less: [-1], "two-sided": [1, -1] }[alternative];
  context.note(
    `Power is the share of ${formatCount(trials)} simulated studies with p of ${formatNumber(alphaOf(context))} or less, by ${scheme === "classical" ? "the pooled z test" : "the exact shuffle test of risk, which in small groups is more cautious than the formula's z test"}. Its interval shows the error of simulation alone.`,
  );

  const simulate = (n: number): number => {
    const random = randomOf(context);
    const criticals = new Map<number, number>();
    let count = 0;
    for (let trial = 0; trial < trials; trial++) {
      reportProgress(`Simulating n = ${n}`, trial + 1, trials);
      const a = binomial(random, n, first);
      const events = a + binomial(random, n, second);
      if (!criticals.has(events)) {
        const byZ = events / 2 + z * Math.sqrt((events * (2 * n - events)) / (8 * n));
        criticals.set(events, scheme === "classical" ? Math.floor(byZ) + 1 : criticalCount(events, n, tail));
      }
      count += Number(signs.some((sign) => (sign > 0 ? events - a : a) >= criticals.get(events)!));
    }
    return count;
  };
  // As in R's power.prop.test, only the tail that the truth lies towards counts.
  const gap = alternative === "two-sided" ? Math.abs(second - first) : signs[0] * (second - first);
  const underNull = Math.sqrt((first + second) * (1 - (first + second) / 2));
  const underTruth = Math.sqrt(first * (1 - first) + second * (1 - second));
  return {
    groups: 2,
    effect: [first, second],
    largest: LARGEST_N,
    formula: "normal approximation",
    byFormula: (n) => normalAbove((z * underNull - Math.sqrt(n) * gap) / underTruth),
    simulated: simulatorOf(simulate, trials, level),
  };
}
