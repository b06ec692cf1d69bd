/** Cox's model of proportional hazards, with Efron's treatment of ties and a baseline for each stratum. */
import { sequence } from "../../engine/random/generator";
import type { Likelihood } from "../../math/algebra/newton";
import type { Question } from "../../math/formulas/classical";
import type { ByFormula, Estimated, Plan, Tested } from "../../statistics/statistic";
import { LikelihoodFit, likelihoodTests } from "../likelihood/likelihood-fit";
import { defineLikelihood, type Observations, type Weights } from "../likelihood/likelihoods";
import type { Contents, Family, Fit } from "./family";

/** A total of some cases' hazards, followed by its products with each column, and with each pair of columns. */
function addCase(sums: Float64Array, hazard: number, matrix: Float64Array, first: number, size: number): void {
  sums[0] += hazard;
  for (let j = 0, at = 1 + size; j < size; j++) {
    const weighted = hazard * matrix[first + j];
    sums[1 + j] += weighted;
    for (let k = 0; k <= j; k++) sums[at++] += weighted * matrix[first + k];
  }
}

function partialLikelihood({ matrix, size, y: events, times, strata }: Observations, weights: Weights): Likelihood {
  // From the last time back, so that each risk set is the one before it and some more.
  const order = sequence(events.length).sort((a, b) => strata![a] - strata![b] || times![b] - times![a]);
  const endsTime = order.map((row, k) =>
    Number(times![order[k + 1]] !== times![row] || strata![order[k + 1]] !== strata![row]),
  );
  const linear = new Float64Array(events.length);
  const hazards = new Float64Array(events.length);
  const atRisk = new Float64Array(1 + size + (size * (size + 1)) / 2);
  const failing = new Float64Array(atRisk.length);
  const means = new Float64Array(size);

  const findHazards = (coefficients: Float64Array): void => {
    for (let row = 0; row < events.length; row++) {
      let total = 0;
      for (let j = 0; j < size; j++) total += matrix[row * size + j] * coefficients[j];
      // The cases of one group come together, and share a hazard.
      hazards[row] = row > 0 && total === linear[row - 1] ? hazards[row - 1] : Math.exp(total);
      linear[row] = total;
    }
  };

  /** Each of the tied events in turn meets a risk set that has lost one more share of them all. */
  const addEvents = (count: number, copies: number, gradient: Float64Array, information: Float64Array): number => {
    let total = 0;
    for (let gone = 0; gone < count; gone++) {
      const share = gone / count;
      const all = atRisk[0] - share * failing[0];
      total -= Math.log(all);
      for (let j = 0, at = 1 + size; j < size; j++) {
        means[j] = (atRisk[1 + j] - share * failing[1 + j]) / all;
        gradient[j] -= copies * means[j];
        for (let k = 0; k <= j; k++, at++)
          information[j * size + k] += copies * ((atRisk[at] - share * failing[at]) / all - means[j] * means[k]);
      }
    }
    for (let at = 0; at < failing.length; at++) failing[at] = 0;
    return copies * total;
  };

  return (coefficients, gradient, information) => {
    findHazards(coefficients);
    let total = 0;
    for (let k = 0, count = 0, stratum = -1, copies = 1; k < order.length; k++) {
      const row = order[k];
      if (strata![row] !== stratum) {
        stratum = strata![row];
        copies = weights.strata?.[stratum] ?? 1;
        atRisk.fill(0);
      }
      const weight = weights.cases[row];
      if (weight > 0) addCase(atRisk, weight * hazards[row], matrix, row * size, size);
      if (weight > 0 && events[row] === 1) {
        addCase(failing, weight * hazards[row], matrix, row * size, size);
        count += weight;
        total += copies * weight * linear[row];
        for (let j = 0; j < size; j++) gradient[j] += copies * weight * matrix[row * size + j];
      }
      if (count === 0 || endsTime[k] === 0) continue;
      total += addEvents(count, copies, gradient, information);
      count = 0;
    }
    return total;
  };
}

const PARTIAL_LIKELIHOOD = defineLikelihood("cox", partialLikelihood);

/** The frame's columns must be those of the design's groups. */
export class CoxFit extends LikelihoodFit implements Fit {
  /** One test, of all the groups, which is that of the last row. */
  test(rows: readonly Contents[]): Plan<Tested> {
    const columns = [...this.columns.keys()];
    return {
      hypothesis: { kind: "groups alike", onlyShuffled: "likelihood-ratio" },
      measure: (drawing) =>
        likelihoodTests(
          "likelihood-ratio",
          [{ row: rows.length - 1, columns, measure: this.shuffledRatio(columns, this.columns) }],
          drawing,
        ),
    };
  }

  estimate(): Plan<Estimated> {
    return { hypothesis: { kind: "groups or matched sets as observed" }, measure: (drawing) => this.ratios(drawing) };
  }

  /** Wald's test and interval. Where the ratio is 0 or infinite, the profile interval. */
  formula({ role, columns }: Contents, question: Question): ByFormula | undefined {
    if (role === "joint" || !this.top.identified) return undefined;
    if (this.endless.includes(columns[0]))
      return { name: "profile interval", ...this.profile(columns[0], question.level) };
    return { name: "Wald interval", ...this.wald(columns[0], question) };
  }
}

export const coxFamily: Family<CoxFit> = {
  measure: "hazard",
  scale: "ratio",
  fit: (frame) => new CoxFit(PARTIAL_LIKELIHOOD, frame, "hazard"),
};
