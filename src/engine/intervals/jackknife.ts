/** The t interval with the jackknife's standard error, which for a slope is the HC3 one. */
import { satterthwaite, twoSidedT } from "../../math/formulas/classical";
import { deviations, sum, sumOfSquares } from "../../math/moments";
import { type Layout, unitsByGroup } from "../layout";
import type { Jackknife } from "./acceleration";
import type { Bounds, Target } from "./bootstrap";
import type { Range } from "./methods";

/** The scale on which a statistic of this range has no bounds, and the way back. */
function unbounded(
  [least, most]: Bounds = [-Infinity, Infinity],
): [(value: number) => number, (value: number) => number] {
  if (least === -1 && most === 1) return [Math.atanh, Math.tanh];
  if (least === -Infinity && most === 1) return [(value) => -Math.log(1 - value), (value) => 1 - Math.exp(-value)];
  return least === 0 && most === Infinity ? [Math.log, Math.exp] : [(value) => value, (value) => value];
}

/** `samples` has the jackknife of each of the layout's cells. Undefined if some value is, or if none differs. */
export function jackknifeInterval(
  { estimate, range }: Target,
  samples: readonly Jackknife[],
  layout: Layout,
  level: number,
): Range | undefined {
  const [there, back] = unbounded(range);
  const cells = layout.cells.filter(({ start, end }) => end - start > 1 || samples.length === layout.cells.length);
  const units = unitsByGroup(layout);
  const parts = samples.flatMap(({ values }, c) => {
    const { group, start, end } = cells[c];
    const count = values.length;
    // Leaving out a unit shrinks its whole group, where it should only give the rest of its stratum more weight.
    const stratified = (((end - start) / (end - start - 1)) * (units[group] - 1)) / units[group];
    const scaled = values.map(there);
    const variance = (stratified ** 2 * (count - 1) * sumOfSquares(scaled)) / count;
    return count > 1 && variance !== 0 ? [{ variance, df: freedomOf(scaled) }] : [];
  });
  const variance = sum(parts.map((part) => part.variance));
  if (!(variance > 0 && variance < Infinity)) return undefined;
  const margin = twoSidedT(level, satterthwaite(parts)) * Math.sqrt(variance);
  return { low: back(there(estimate) - margin), high: back(there(estimate) + margin) };
}

/** The degrees of freedom of the values' variance. A few that stand out make it less steady than normal ones would. */
function freedomOf(values: Float64Array): number {
  const squares = deviations(values).map((value) => value * value);
  // As shares of their total, so that fourth powers neither overflow nor vanish.
  const total = sum(squares);
  const kurtosis = values.length * sum(squares.map((square) => (square / total) ** 2));
  return (values.length - 1) / Math.max(1, (kurtosis - 1) / 2);
}
