/** The doses at which a logistic model gives the event some chance. */
import { UsageError } from "../../common/errors";
import { formatNumber, quoted } from "../../common/format";
import type { Remarks } from "../../common/remarks";
import type { Meaning } from "../../frame/meaning";
import type { Factor, Variable } from "../../frame/variables";
import { twoSidedZ } from "../../math/formulas/classical";
import { mean } from "../../math/moments";
import type { CoefficientRow } from "../../models/coefficients";
import type { LikelihoodFit } from "../../models/likelihood/likelihood-fit";
import { type Crossing, crossingAt } from "../../models/likelihood/refits";
import { rowAt } from "../../models/model-matrix";
import type { ByFormula } from "../../statistics/statistic";

export interface Dose extends CoefficientRow {
  crossing: Crossing;
  measurement: Variable;
}

/** Each combination of the factors' levels has rows of its own. */
const MOST_COMBINATIONS = 50;

function combinationsOf(factors: readonly Factor[]): [Factor, string][][] {
  if (factors.reduce((count, { levels }) => count * levels.length, 1) > MOST_COMBINATIONS)
    throw new UsageError(
      `--ed gives a dose for each combination of ${quoted(factors.map(({ name }) => name))}, past the limit of ${MOST_COMBINATIONS}. Drop a term.`,
    );
  return factors.reduce<[Factor, string][][]>(
    (so, factor) => so.flatMap((some) => factor.levels.map((level): [Factor, string][] => [...some, [factor, level]])),
    [[]],
  );
}

/** The dose is the first measurement with more than two values. Any others are held at their means. */
export function effectiveDoses(fit: LikelihoodFit, chances: readonly number[]): Dose[] {
  const { terms, columns, outcome } = fit.frame;
  const predictors = [...new Set(terms.flat())];
  const measured = predictors.filter((predictor) => "values" in predictor);
  const measurement = measured.find(({ values }) => new Set(values).size > 2) ?? measured.at(0);
  if (!measurement)
    throw new UsageError(
      "--ed needs a dose, but every predictor is labels. Write numeric(dose) for one that is a number.",
    );
  const others = measured.filter((other) => other !== measurement);
  const twin = others.find(({ name, sources = [name] }) =>
    sources.some((source) => (measurement.sources ?? [measurement.name]).includes(source)),
  );
  if (twin)
    throw new UsageError(
      `--ed needs log odds that are a straight line in the dose, but both "${measurement.name}" and "${twin.name}" come from it. Keep one, or leave --ed out.`,
    );
  const { name, log, values } = measurement;
  const origin = mean(values);
  return combinationsOf(predictors.filter((predictor) => "levels" in predictor)).flatMap((levels) => {
    const [height, next] = [origin, origin + 1].map((value) =>
      fit.weightsAt(rowAt(columns, new Map<Factor | Variable, string | number>([...levels, [measurement, value]]))),
    );
    const slope = next.map((weight, k) => weight - height[k]);
    const given: Meaning["given"] = [
      ...levels.map(([factor, level]) => ({ term: factor.name, level })),
      ...others.map((other) => ({ term: other.name, value: mean(other.values) })),
    ];
    return chances.map((chance): Dose => {
      const label = `ED${formatNumber(100 * chance, 6)}`;
      return {
        term: levels.length > 0 ? `${label}[${levels.map(([, level]) => level).join(", ")}]` : label,
        role: "derived",
        columns: [],
        meaning: {
          kind: "dose",
          measure: label,
          scale: "difference",
          ...outcome,
          term: log?.of ?? name,
          chance,
          given,
        },
        crossing: { label, target: Math.log(chance / (1 - chance)), origin, height, slope, base: log?.base },
        measurement,
      };
    });
  });
}

/** By the delta method, on the scale that the dose has in the formula. */
export function doseFormula(fit: LikelihoodFit, { crossing }: Dose, level: number): ByFormula | undefined {
  if (fit.isAtEdge) return undefined;
  const { origin, height, slope, base } = crossing;
  const value = crossingAt(fit.top.coefficients, crossing);
  const { error } = fit.combination(height.map((weight, k) => weight + (value - origin) * slope[k]));
  const margin = (twoSidedZ(level) * error) / Math.abs(fit.combination(slope).value);
  const [low, high] = [value - margin, value + margin].map((end) => (base ? base ** end : end));
  return { name: "delta method interval", low, high };
}

export function checkDoses(remarks: Remarks, fit: LikelihoodFit, doses: readonly Dose[], level: number): void {
  const termsOf = (has: (dose: Dose) => boolean): string[] => doses.filter(has).map(({ term }) => term);
  const beyond = termsOf(({ crossing, measurement: { values } }) => {
    const value = crossingAt(fit.top.coefficients, crossing);
    return values.every((dose) => dose < value) || values.every((dose) => dose > value);
  });
  if (beyond.length > 0)
    remarks.warn(
      "extrapolated",
      `${quoted(beyond)} ${beyond.length > 1 ? "lie" : "lies"} outside the doses that were given, where only the model's shape speaks. Try a wider range of doses.`,
    );
  if (fit.isAtEdge && doses.length > 0)
    remarks.warn(
      "degenerate",
      "With separation, other effective doses may fit as well as these, and they have no intervals.",
    );
  const flat = termsOf(({ crossing }) => {
    const { value, error } = fit.combination(crossing.slope);
    return !fit.isAtEdge && Math.abs(value) < twoSidedZ(level) * error;
  });
  if (flat.length > 0)
    remarks.warn(
      "degenerate",
      `The data do not rule out that the dose has no effect, so ${quoted(flat)} could be anything, whatever the intervals say. More cases, or a wider range of doses, are needed.`,
    );
}
