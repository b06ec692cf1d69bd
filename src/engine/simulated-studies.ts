/** Simulates whole studies, for power: each resample draws a sample, tests it, and gives 1 if the test rejects. */
import { tieTolerance } from "../math/decimals";
import { rejects } from "../math/formulas/adjustments";
import { mean, squaresAbout, standardise, sum } from "../math/moments";
import { flipSummer, relabelSummer } from "./fast/column-sums";
import { Workspace } from "./fast/kernels";
import type { Sampler, TrialsJob } from "./job";
import { layoutOfSizes } from "./layout";
import type { Random } from "./random/generator";
import { normal } from "./random/variates";

/** Fills `values` with a sample of the same size from each population in turn. */
export function drawStudy(populations: TrialsJob["populations"], random: Random, values: Float64Array): Float64Array {
  for (let i = 0, n = values.length / populations.length; i < values.length; i++) {
    const from = populations[i < n ? 0 : 1];
    values[i] = typeof from === "number" ? from + normal(random) : from[random.below(from.length)];
  }
  return values;
}

export function trialsSampler({ populations, n, alternative, test }: TrialsJob): Sampler {
  const groups = populations.length;
  const values = new Float64Array(groups * n);
  const workspace = new Workspace();
  const summer = (groups === 1 ? flipSummer : relabelSummer)(layoutOfSizes(populations.map(() => n)), workspace);
  const sums = new Float64Array(groups);
  const evidence = (gap: number): number =>
    alternative === "two-sided" ? Math.abs(gap) : alternative === "less" ? -gap : gap;
  const gapOf = (parts: Float64Array): number => (groups === 1 ? parts[0] : parts[1] - parts[0]);

  const byFormula = (critical: number): boolean => {
    let squares = 0;
    for (let group = 0; group < groups; group++) {
      sums[group] = mean(values, group * n, (group + 1) * n);
      squares += squaresAbout(sums[group], values, group * n, (group + 1) * n);
    }
    return evidence(standardise(gapOf(sums), Math.sqrt(squares / (n * (n - 1))))) >= critical;
  };
  /** Stops as soon as so many resamples are as extreme that the rest cannot bring p down to alpha. */
  const byResampling = (random: Random, resamples: number, alpha: number, noise: number): boolean => {
    for (let group = 0; group < groups; group++) sums[group] = sum(values, group * n, (group + 1) * n);
    const threshold = evidence(gapOf(sums)) - n * tieTolerance({ values, noise });
    summer.load(values);
    for (let drawn = 0, extreme = 0; drawn < resamples; drawn++) {
      summer.draw(random, 1, sums);
      if (evidence(gapOf(sums)) >= threshold && !rejects((++extreme + 1) / (resamples + 1), alpha)) return false;
    }
    return rejects(1 / (resamples + 1), alpha);
  };

  return {
    width: 1,
    cost: 30 * values.length + ("critical" in test ? 0 : test.resamples * summer.cost),
    fill(random, count, out) {
      workspace.enter(random);
      for (let trial = 0; trial < count; trial++) {
        drawStudy(populations, random, values);
        out[trial] = Number(
          "critical" in test ? byFormula(test.critical) : byResampling(random, test.resamples, test.alpha, test.noise),
        );
      }
    },
  };
}
