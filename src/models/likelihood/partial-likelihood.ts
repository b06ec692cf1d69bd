/** Cox's partial likelihood, with Efron's treatment of ties, late entry, and a baseline for each stratum. */
import { once } from "../../common/records";
import { sequence } from "../../engine/random/generator";
import type { Likelihood } from "../../math/algebra/newton";
import { largestSize } from "../../math/decimals";
import { defineLikelihood, type Expansion, type Observations, predict, type Weights } from "./likelihoods";
import { packedLikelihood } from "./packed-lifetimes";
import { timelineOf } from "./timeline";

/** A total of some cases' hazards, followed by its products with each column, and with each pair of columns. */
function addCase(sums: Float64Array, hazard: number, matrix: Float64Array, first: number, size: number): void {
  sums[0] += hazard;
  for (let j = 0, at = 1 + size; j < size; j++) {
    const weighted = hazard * matrix[first + j];
    sums[1 + j] += weighted;
    for (let k = 0; k <= j; k++) sums[at++] += weighted * matrix[first + k];
  }
}

function rescale(sums: Float64Array, factor: number): void {
  for (let at = 0; at < sums.length; at++) sums[at] *= factor;
}

/** Past this, as where the terms order the events without fail, hazards are taken relative to the largest in the risk set. */
const LARGEST_LOG = 300;

/** From the last time back, so that each risk set is the one before it, with some more and less those yet to enter. */
function backwards(by: Float64Array, strata: Int32Array): Int32Array {
  return sequence(by.length).sort((a, b) => strata[a] - strata[b] || by[b] - by[a]);
}

/** It serves any data, at any coefficients. */
function caseByCase(observations: Observations, weights: Weights): Likelihood {
  const { matrix, size, y: events, entries } = observations;
  const times = observations.times!;
  const strata = observations.strata!;
  const order = backwards(times, strata);
  const byEntry = entries && backwards(entries, strata);
  const endsTime = order.map((row, k) =>
    Number(times[order[k + 1]] !== times[row] || strata[order[k + 1]] !== strata[row]),
  );
  const linear = new Float64Array(events.length);
  const hazards = new Float64Array(events.length);
  const atRisk = new Float64Array(1 + size + (size * (size + 1)) / 2);
  const failing = new Float64Array(atRisk.length);
  const means = new Float64Array(size);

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
    predict(observations, coefficients, linear);
    // The cases of one group come together, and share a hazard.
    for (let row = 0; row < events.length; row++)
      hazards[row] = row > 0 && linear[row] === linear[row - 1] ? hazards[row - 1] : Math.exp(linear[row]);
    const isVast = largestSize(linear) > LARGEST_LOG;
    let total = 0;
    for (let k = 0, next = 0, count = 0, origin = 0, stratum = -1; k < order.length; k++) {
      const row = order[k];
      if (strata[row] !== stratum) {
        stratum = strata[row];
        next = k;
        origin = isVast ? -Infinity : 0;
        atRisk.fill(0);
      }
      for (; byEntry && entries[byEntry[next]] >= times[row]; next++) {
        const late = byEntry[next];
        const hazard = isVast ? Math.exp(linear[late] - origin) : hazards[late];
        if (weights.cases[late] > 0) addCase(atRisk, -weights.cases[late] * hazard, matrix, late * size, size);
        // Once all have gone, what is left is rounding.
        if (next + 1 === k) atRisk.fill(0);
      }
      const copies = (weights.strata ? weights.strata[stratum] : 1) * (weights.times ? weights.times[row] : 1);
      const weight = weights.cases[row];
      if (isVast && weight > 0) {
        if (linear[row] > origin) {
          rescale(atRisk, Math.exp(origin - linear[row]));
          rescale(failing, Math.exp(origin - linear[row]));
          origin = linear[row];
        }
        hazards[row] = Math.exp(linear[row] - origin);
      }
      if (weight > 0) addCase(atRisk, weight * hazards[row], matrix, row * size, size);
      if (weight > 0 && events[row] === 1) {
        addCase(failing, weight * hazards[row], matrix, row * size, size);
        count += weight;
        total += copies * weight * linear[row];
        for (let j = 0; j < size; j++) gradient[j] += copies * weight * matrix[row * size + j];
      }
      if (count === 0 || endsTime[k] === 0) continue;
      total += addEvents(count, copies, gradient, information) - copies * count * origin;
      count = 0;
    }
    // No chance is above 1. Taking a vast hazard out of a risk set has then left only rounding.
    return total > 1e-6 ? NaN : total;
  };
}

/** By the kernel, unless cases enter late, or whole strata or times have weights. Near a runaway fit it goes case by case. */
function likelihood(observations: Observations, weights: Weights): Likelihood {
  if (observations.entries || observations.offset || weights.strata || weights.times)
    return caseByCase(observations, weights);
  const quickly = packedLikelihood(observations, weights);
  const carefully = once(() => caseByCase(observations, weights));
  return (coefficients, gradient, information, isAgain) => {
    const total = quickly(coefficients, gradient, information, isAgain);
    return Number.isNaN(total) ? carefully()(coefficients, gradient, information) : total;
  };
}

/** Its residuals are the martingale ones. Each product with the information takes one pass back through time, and one forward. */
function expansion({ y: events, times, strata, entries }: Observations, linear: Float64Array): Expansion {
  const { starts, slots, opens } = timelineOf(times!, events, strata!, entries);
  const hazards = linear.map(Math.exp);
  const bySlot = (): Float64Array => new Float64Array(opens.length);
  const atRisk = bySlot();
  const failing = bySlot();

  /** Totals the hazards times the values, over those at risk and those who fail at each time. */
  const totalUp = (values: Float64Array): void => {
    atRisk.fill(0);
    failing.fill(0);
    for (let row = 0; row < values.length; row++) {
      const weighted = hazards[row] * values[row];
      atRisk[slots[row]] += weighted;
      atRisk[starts[row]] -= weighted;
      failing[slots[row]] += weighted * events[row];
    }
    for (let slot = opens.length - 1; slot > 0; slot--) if (!opens[slot]) atRisk[slot - 1] += atRisk[slot];
  };

  const counts = bySlot();
  slots.forEach((slot, row) => (counts[slot] += events[row]));
  totalUp(events.map(() => 1));
  /** For each time, the sum over its tied events of the share that has gone to one power, over the risk set to another. */
  const overTies = (ofShare: number, ofRisk: number): Float64Array =>
    counts.map((count, slot) => {
      let total = 0;
      for (let gone = 0; gone < count; gone++)
        total += (gone / count) ** ofShare / (atRisk[slot] - (gone / count) * failing[slot]) ** ofRisk;
      return total;
    });
  const [steps, spared] = [0, 1].map((power) => overTies(power, 1));
  const [plain, single, squared] = [0, 1, 2].map((power) => overTies(power, 2));

  const running = bySlot();
  running.forEach((_, slot) => (running[slot] = opens[slot] ? 0 : running[slot - 1] + steps[slot]));
  const expected = hazards.map(
    (hazard, row) => hazard * (running[slots[row]] - running[starts[row]] - events[row] * spared[slots[row]]),
  );

  const inform: Expansion["inform"] = (values, out) => {
    totalUp(values);
    for (let slot = 0; slot < opens.length; slot++)
      running[slot] = opens[slot] ? 0 : running[slot - 1] + atRisk[slot] * plain[slot] - failing[slot] * single[slot];
    for (let row = 0; row < values.length; row++) {
      const slot = slots[row];
      const missed = events[row] === 1 ? atRisk[slot] * single[slot] - failing[slot] * squared[slot] : 0;
      out[row] = expected[row] * values[row] - hazards[row] * (running[slot] - running[starts[row]] - missed);
    }
  };
  return {
    residuals: events.map((event, row) => event - expected[row]),
    inform,
    sharesOf(values) {
      const product = new Float64Array(values.length);
      inform(values, product);
      const meanAt = (slot: number): number =>
        (atRisk[slot] * steps[slot] - failing[slot] * spared[slot]) / counts[slot];
      return values.map((value, row) => (events[row] === 1 ? value - meanAt(slots[row]) : 0) - product[row]);
    },
    cost: 10,
  };
}

export const PARTIAL_LIKELIHOOD = defineLikelihood("cox", { likelihood, expansion });
