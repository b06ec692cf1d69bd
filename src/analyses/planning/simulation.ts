/** The power of a study, by simulating it. */
import { UsageError } from "../../common/errors";
import { counted, formatCount, formatNumber } from "../../common/format";
import { generate } from "../../engine/generate";
import type { TrialsJob } from "../../engine/job";
import type { Canvas } from "../../figures/figures";
import { alphaOf, type Context, questionOf, runSettings } from "../../inference/context";
import type { Interval } from "../../inference/result";
import { sum } from "../../math/moments";
import { clopperPearson } from "../../math/probability/distributions";
import { multinomialCoefficient } from "../../math/probability/gamma";
import type { SharedValues } from "../../options/shared";
import type { PlannedStudy } from "../../report/wording/headlines";
import { type PlannedTest, rejectionsBy } from "./any-test";
import { criticalT, type Study } from "./study";

const TRIALS = 1000;
const RESAMPLES = 1000;

type Settings = Pick<SharedValues, "alpha" | "alternative" | "level" | "threads"> & {
  n?: number[];
  trials?: number;
  resamples?: number;
  scheme?: "shuffle" | "classical";
  stat?: PlannedTest;
};

/** A study whose power is wanted, whatever it measures. */
export interface Planned extends Pick<PlannedStudy, "groups" | "effect"> {
  /** The most cases that a group may have. */
  largest: number;
  /** The formula's name, and its power at any size. */
  formula: string;
  byFormula: (n: number) => number;
  simulated: Simulator;
}

export interface Simulator {
  at(n: number): Interval & { power: number };
  /** Those that have been asked for. */
  sizes(): number[];
}

/** Returns the simulated power at any size, working each out once. `simulate` counts the `trials` that reject. */
export function simulatorOf(simulate: (n: number) => number, trials: number, level: number): Simulator {
  const rejections = new Map<number, number>();
  return {
    sizes: () => [...rejections.keys()].sort((a, b) => a - b),
    at(n) {
      const count = rejections.get(n) ?? simulate(n);
      rejections.set(n, count);
      const power = count / trials;
      const [low, high] = clopperPearson(count, trials, level);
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

/** For a study of measurements. */
export function simulator(context: Context<Settings>, study: Study): Simulator {
  const { trials = TRIALS, scheme, resamples = RESAMPLES } = context.options;
  const threshold = alphaOf(context);
  const { alternative } = questionOf(context);
  const stat = scheme === "classical" || context.options.stat?.ofOne?.ofMean ? undefined : context.options.stat;
  const byStat = stat && rejectionsBy(context, stat, study);
  if (scheme === "classical")
    context.forbid(["resamples", "stat"], "--scheme classical shuffles nothing, and is a test of the mean");
  else if (1 / (resamples + 1) > threshold)
    throw new UsageError(
      `With ${counted(resamples, "resample")} p can never be as low as ${threshold}. Raise --resamples to ${formatCount(Math.ceil(20 / threshold))}.`,
    );
  context.note(
    `Power is the share of ${formatCount(trials)} simulated studies with p of ${formatNumber(threshold)} or less, by ${scheme === "classical" ? "Student's t test" : `${stat ? `the ${stat.name} test` : "a test of the mean"} with ${formatCount(resamples)} resamples`}. Its interval shows the error of simulation alone.`,
  );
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
    if (byStat) return byStat(n, trials, resamples);
    let count = 0;
    generate(
      job,
      { ...runSettings(context, "test"), purpose: "test", stage: `Simulating n = ${n}`, resamples: trials },
      (values, length) => void (count += sum(values, 0, length)),
    );
    return count;
  };
  return simulatorOf(simulate, trials, questionOf(context).level);
}

export function drawPower(
  canvas: Canvas,
  axis: string,
  simulated: Simulator,
  byFormula: (n: number) => number,
  target?: number,
): void {
  const tried = simulated.sizes();
  const curve = new Set(
    Array.from({ length: 41 }, (_, k) => Math.round(2 + (k * (1.1 * tried[tried.length - 1] - 2)) / 40)),
  );
  const points = tried.map((x) => {
    const { power: y, low, high } = simulated.at(x);
    return { x, y, low, high };
  });
  canvas.draw({
    kind: "power",
    title: "Power",
    x: axis,
    simulated: points,
    formula: [...curve].map((x) => ({ x, y: byFormula(x) })),
    target,
  });
}
