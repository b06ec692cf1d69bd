// Written against version 0.2.0, which printed printed.json. It must go on compiling, and giving these numbers.
import {
  anova,
  chiSquared,
  fisher,
  logistic,
  mcnemar,
  type OptionsOf,
  pairwise,
  regression,
  type ResultOf,
  risk,
  type Row,
  screening,
  survival,
  twoSample,
} from "resample-kernel";

const patients = {
  weeks: [6, 13, 21, 30, 31, 37, 38, 47, 49, 50, 10, 10, 12, 13, 14, 15, 16, 17, 18, 40],
  died: [1, 1, 1, 1, 0, 1, 1, 0, 1, 1, 1, 1, 1, 0, 1, 1, 0, 1, 1, 0],
  age: [61, 70, 55, 48, 66, 59, 72, 45, 52, 63, 68, 57, 74, 50, 62, 49, 65, 71, 58, 54],
  arm: Array.from({ length: 20 }, (_, k) => (k < 10 ? "new" : "old")),
  site: Array.from({ length: 20 }, (_, k) => "ab"[k % 2]),
};
const doses = {
  id: [1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4],
  dose: "low mid high low mid high low mid high low mid high".split(" "),
  y: [4.1, 5.3, 6.8, 4.9, 6.1, 8.2, 3.2, 5.9, 6.6, 4.4, 7.0, 7.7],
};
const exactly = ({ rows }: { rows: Row[] }) =>
  rows.map(({ term, estimate, test, classical }) => [term, estimate, test?.exact ? test.p : undefined, classical?.p]);

const quick = { seed: 1, resamples: 200 };
const options: OptionsOf<"survival"> = { ...quick, formula: "weeks ~ arm", status: "died" };
const lifetimes: ResultOf<"survival"> = survival(patients, options);

export const printed = {
  lifetimes: exactly(lifetimes),
  odds: exactly(logistic(patients, { ...quick, formula: "died ~ arm * age" })),
  logs: exactly(regression(patients, { ...quick, formula: "log(weeks) ~ arm + age", where: "age > 45" })),
  twoWay: exactly(anova(patients, { ...quick, formula: "weeks ~ arm * site" })),
  repeated: exactly(anova(doses, { ...quick, formula: "y ~ dose", id: "id" })),
  pairs: exactly(pairwise(doses, { ...quick, formula: "y ~ dose", adjust: "tukey" })),
  equivalent: exactly(twoSample(patients, { ...quick, formula: "age ~ arm", equivalence: 10 })),
  risks: exactly(risk(patients, { ...quick, formula: "died ~ arm" })),
  inStrata: exactly(fisher(patients, { ...quick, formula: "died ~ arm", strata: "site" })),
  trend: exactly(chiSquared("low: 3 17\nmid: 7 13\nhigh: 12 8", { ...quick, test: "trend" })),
  changes: exactly(mcnemar("yes: 20 12\nno: 3 15", quick)),
  screened: exactly(screening("positive: 45 20\nnegative: 5 130", quick)),
};
