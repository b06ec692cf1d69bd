/** The order that labels have of themselves. */
import { unitOf } from "./vocabulary";

/** The number in each label, such as 2 in "day 2" or 40 in "40-79", if each has one of its own. 500 ug is less than 1 mg. */
export function numbersInLabels(labels: readonly string[]): number[] | undefined {
  const parts = labels.map((label) => /((?:^-)?\d+(?:\.\d+)?)(?:[-–][\d.]+|\+)? ?([\p{L}/°]*)/u.exec(label));
  const units = parts.map((part) => (Number(part?.[1]) === 0 ? undefined : unitOf(part?.[2] ?? "")));
  const [unit, ...others] = units.filter((each) => each !== undefined);
  if (others.some(({ base }) => base !== unit.base)) return undefined;
  const isMixed = others.some(({ size }) => size !== unit.size);
  const numbers = labels.map((label, k) => {
    const number = Number(parts[k]?.[1]);
    const nudge = 1e-9 * (Number(label.startsWith(">")) - Number(label.startsWith("<")));
    return (number + nudge) * (isMixed && number !== 0 ? (units[k]?.size ?? NaN) : 1);
  });
  return numbers.every(Number.isFinite) && new Set(numbers).size === labels.length ? numbers : undefined;
}

/** The labels' places in the order of their numbers, or else as they are. */
export function inNumberOrder(labels: readonly string[]): number[] {
  const numbers = numbersInLabels(labels);
  return [...labels.keys()].sort((a, b) => (numbers ? numbers[a] - numbers[b] : 0));
}
