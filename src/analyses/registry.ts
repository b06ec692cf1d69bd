import { didYouMean, UsageError } from "../common/errors";
import type { Analysis } from "../inference/analysis";
import { agreement } from "./agreement/agreement";
import { reliability } from "./agreement/reliability";
import { correlation } from "./association/correlation";
import { roc } from "./classifiers/roc";
import { permanova } from "./communities/permanova";
import { chiSquared } from "./counts/chi-squared";
import { fisher } from "./counts/fisher";
import { goodnessOfFit } from "./counts/goodness-of-fit";
import { mcnemar } from "./counts/mcnemar";
import { proportion } from "./counts/proportion";
import { risk } from "./counts/risk";
import { screening } from "./counts/screening";
import { curve } from "./curves/curve-fitting";
import { custom } from "./custom/custom";
import { describe } from "./describing/describe";
import { plot } from "./describing/plot";
import { read } from "./describing/read";
import { ecdf } from "./groups/ecdf";
import { twoSample } from "./groups/two-sample";
import { mediation } from "./mediation/mediation";
import { adjust } from "./multiplicity/adjust";
import { assign } from "./planning/assign";
import { plan } from "./planning/plan";
import { power } from "./planning/power";
import { logistic } from "./regression/logistic";
import { poisson } from "./regression/poisson-regression";
import { regression } from "./regression/regression";
import { oneSample } from "./samples/one-sample";
import { paired } from "./samples/paired";
import { simulate } from "./sampling/simulate";
import { survival } from "./survival/survival";
import { tree } from "./trees/tree";
import { anova } from "./variance/anova";
import { contrast } from "./variance/contrast";
import { pairwise } from "./variance/pairwise";

/** Every analysis, under the question that help lists it by. */
export const QUESTIONS = {
  "What do my data look like?": [read, describe, plot, ecdf],
  "How large is it, and did it change?": [oneSample, paired, custom],
  "Do groups differ?": [twoSample, anova, pairwise, contrast, permanova],
  "What do my counts and shares say?": [proportion, goodnessOfFit, chiSquared, fisher, risk, mcnemar],
  "What goes with an outcome, or predicts it?": [
    correlation,
    regression,
    logistic,
    poisson,
    survival,
    curve,
    mediation,
    tree,
  ],
  "How good is a test or a measure?": [screening, roc, agreement, reliability],
  "How does a statistic vary from sample to sample?": [simulate],
  "How do I plan a study, or allow for many tests?": [power, assign, plan, adjust],
} as const;

type Registered = (typeof QUESTIONS)[keyof typeof QUESTIONS][number];

export type AnalysisName = Registered["name"];

export const ANALYSES = Object.fromEntries(
  Object.values<readonly Analysis[]>(QUESTIONS).flatMap((analyses) => analyses.map((one) => [one.name, one])),
) as { [One in Registered as One["name"]]: One };

export function findAnalysis(name: string): Analysis {
  if (Object.hasOwn(ANALYSES, name)) return ANALYSES[name as AnalysisName];
  const hint =
    didYouMean(name, Object.keys(ANALYSES)) || " %resample help lists them, by the question that each answers.";
  throw new UsageError(`There is no analysis "${name}".${hint}`);
}
