// Written against version 0.1.0, which printed printed.json. It must go on compiling, and giving these numbers.
import {
  anova,
  chiSquared,
  correlation,
  custom,
  type OptionsOf,
  oneSample,
  paired,
  power,
  regression,
  resample,
  type ResultOf,
  type Row,
  toCsv,
  twoSample,
  UsageError,
} from "resample-kernel";

const trial = { placebo: [54, 51, 58, 44, 55, 52, 42, 47, 58, 46], drug: [54, 73, 53, 70, 73, 68, 52, 65, 65] };
const plots = {
  y: [4.1, 5.3, 6.8, 4.9, 6.1, 8.2, 3.2, 5.9, 6.6, 4.4, 7.0, 7.7],
  x: [1, 3, 4, 2, 2, 6, 1, 4, 3, 2, 5, 5],
  dose: "low mid high low mid high low mid high low mid high".split(" "),
  field: "a a a b b b c c c d d d".split(" "),
};
const options: OptionsOf<"two-sample"> = { seed: 1, level: 0.9, stat: "cohens-d", test: "t" };
const compared: ResultOf<"two-sample"> = twoSample(trial, options);
const exactly = ({ estimate, test, classical }: Row) => [estimate, test?.exact ? test.p : undefined, classical?.p];

function refusal(): string | undefined {
  try {
    oneSample([1, 2, 3], { alternative: "less" });
  } catch (error) {
    return error instanceof UsageError ? error.name : undefined;
  }
}

export const printed = {
  compared: [...exactly(compared.rows[0]), compared.details.groups[1].n],
  paired: exactly(paired({ before: trial.placebo.slice(1), after: trial.drug }, { test: "signed-rank" }).rows[0]),
  blocks: exactly(anova(plots, { formula: "y ~ dose", strata: "field", ss: 1 }).rows[0]),
  slope: exactly(regression(plots, { formula: "y ~ x", cluster: "field" }).rows[1]),
  ranks: exactly(correlation(plots, { formula: "y ~ x", stat: "spearman" }).rows[0]),
  table: exactly(chiSquared("sick: 20 18 8\nhealthy: 24 24 16").rows[0]),
  own: custom(plots, { formula: "x + y", stat: (d: { x: number[]; y: number[] }) => d.y[0] / d.x[1] }).rows[0].estimate,
  byName: resample("proportion", { heads: 15, tails: 2 }).details,
  byLevel: oneSample(plots, { formula: "y", by: "dose", interval: "none" }).rows.map(({ by }) => by),
  needed: power({ effect: 0.8, target: 0.9, trials: 50, seed: 1 }).details.classicalN,
  csv: toCsv(compared).split(",")[0],
  refusal: refusal(),
};
