import { didYouMean, UsageError } from "../common/errors";
import { listed } from "../common/format";
import type { Analysis } from "../inference/analysis";
import { adjust } from "./adjust";
import { anova } from "./anova";
import { assign } from "./assign";
import { chiSquared } from "./chi-squared";
import { contrast } from "./contrast";
import { correlation } from "./correlation";
import { custom } from "./custom";
import { describe } from "./describe";
import { ecdf } from "./ecdf";
import { fisher } from "./fisher";
import { goodnessOfFit } from "./goodness-of-fit";
import { logistic } from "./logistic";
import { mcnemar } from "./mcnemar";
import { oneSample } from "./one-sample";
import { paired } from "./paired";
import { pairwise } from "./pairwise";
import { plan } from "./plan";
import { power } from "./power";
import { proportion } from "./proportion";
import { read } from "./read";
import { regression } from "./regression";
import { risk } from "./risk";
import { screening } from "./screening";
import { survival } from "./survival";
import { tree } from "./tree";
import { twoSample } from "./two-sample";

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
