/** The contrasts that are asked for, with their names. */
import { UsageError } from "../../../common/errors";
import { formatCount, formatNumber, quoted } from "../../../common/format";
import { sum } from "../../../math/moments";
import type { NamedContrast } from "./independent-means";

const MOST_PAIRS = 5000;

export function pairsOf(labels: readonly string[], withFirstOnly: boolean, sign: "-" | "/"): NamedContrast[] {
  const count = withFirstOnly ? labels.length - 1 : (labels.length * (labels.length - 1)) / 2;
  if (count > MOST_PAIRS)
    throw new UsageError(
      `${formatCount(count)} pairs are past the limit of ${formatCount(MOST_PAIRS)}. Compare with one control by --reference, or use fewer groups.`,
    );
  return labels
    .slice(0, withFirstOnly ? 1 : -1)
    .flatMap((first, a) =>
      labels
        .slice(a + 1)
        .map((second, k) => ({ term: `${second} ${sign} ${first}`, groups: [a, a + 1 + k], weights: [-1, 1] })),
    );
}

export function contrastOf(labels: readonly string[], weights: number[] | undefined): NamedContrast {
  if (weights?.length !== labels.length) {
    throw new UsageError(
      `contrast needs --weights with ${labels.length} numbers, one each for ${quoted(labels)}${weights ? `, not ${weights.length}` : ""}. They must add up to 0.`,
    );
  }
  const size = sum(weights.map(Math.abs));
  if (size === 0 || Math.abs(sum(weights)) > 1e-9 * size) {
    throw new UsageError(
      `--weights must add up to 0 and not all be 0, but they add up to ${formatNumber(sum(weights))}. Write a third as 1/3.`,
    );
  }
  const groups = [...weights.keys()].filter((group) => weights[group] !== 0);
  const parts = [...groups]
    .sort((a, b) => Math.sign(weights[b]) - Math.sign(weights[a]))
    .map((group) => {
      const weight = Math.abs(weights[group]);
      return `${weights[group] < 0 ? "-" : "+"} ${weight === 1 ? "" : `${formatNumber(weight, 3)} × `}${/^[\d.+-]+$/.test(labels[group]) ? `[${labels[group]}]` : labels[group]}`;
    });
  return { term: parts.join(" ").slice(2), groups, weights: groups.map((group) => weights[group]) };
}
