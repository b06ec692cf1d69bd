import { didYouMean, UsageError } from "../common/errors";
import { listed } from "../common/format";
import type { Analysis } from "../inference/analysis";
import { correlation } from "./association/correlation";
import { chiSquared } from "./counts/chi-squared";
import { fisher } from "./counts/fisher";
import { goodnessOfFit } from "./counts/goodness-of-fit";
import { mcnemar } from "./counts/mcnemar";
import { proportion } from "./counts/proportion";
import { risk } from "./counts/risk";
import { screening } from "./counts/screening";
import { custom } from "./custom/custom";
import { describe } from "./describing/describe";
import { plot } from "./describing/plot";
import { read } from "./describing/read";
import { ecdf } from "./groups/ecdf";
import { twoSample } from "./groups/two-sample";
import { adjust } from "./multiplicity/adjust";
import { assign } from "./planning/assign";
import { plan } from "./planning/plan";
import { power } from "./planning/power";
import { logistic } from "./regression/logistic";
import { regression } from "./regression/regression";
import { oneSample } from "./samples/one-sample";
import { paired } from "./samples/paired";
import { survival } from "./survival/survival";
import { tree } from "./trees/tree";
import { anova } from "./variance/anova";
import { contrast } from "./variance/contrast";
import { pairwise } from "./variance/pairwise";

export const ANALYSES = {
  proportion,
  "one-sample": oneSample,
  paired,
  "two-sample": twoSample,
  "goodness-of-fit": goodnessOfFit,
  "chi-squared": chiSquared,
  fisher,
  risk,
  mcnemar,
  screening,
  anova,
  pairwise,
  contrast,
  regression,
  logistic,
  survival,
  correlation,
  tree,
  adjust,
  ecdf,
  power,
  plan,
  assign,
  describe,
  plot,
  custom,
  read,
} as const;

export type AnalysisName = keyof typeof ANALYSES;

export function findAnalysis(name: string): Analysis {
  if (Object.hasOwn(ANALYSES, name)) return ANALYSES[name as AnalysisName];
  const names = Object.keys(ANALYSES);
  throw new UsageError(
    `There is no analysis "${name}".${didYouMean(name, names) || ` Choose from ${listed(names, "or", 30)}.`}`,
  );
}
