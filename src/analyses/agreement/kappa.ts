/**
 * Kappa is one less the raters' disagreement over what chance would give. Cohen's takes chance from each of two raters' own
 * shares of the labels, and Fleiss' from the shares of all the raters together.
 */
import { defineMeasure, type Measure } from "../../engine/measures/measure";
import { ofSums } from "../../engine/measures/totals";
import { dot, mean, sumOfSquares } from "../../math/moments";

export interface Ratings {
  /** For each rater and case. */
  codes: Int32Array[];
  /** How much each label disagrees with each, from 0 to 1. */
  apart: Float64Array[];
}

/** Any two labels disagree wholly or, given their `scores`, by the square of their distance. */
export function disagreements(labels: number, scores?: readonly number[]): Float64Array[] {
  const span = scores ? Math.max(...scores) - Math.min(...scores) : 1;
  return Array.from({ length: labels }, (_, one) =>
    new Float64Array(labels).map((_apart, other) =>
      scores ? ((scores[one] - scores[other]) / span) ** 2 : Number(one !== other),
    ),
  );
}

const pairsAmong = (raters: number): number => (raters * (raters - 1)) / 2;

/** Each case's mean disagreement, over the pairs of raters. */
function disagreementOfCases({ codes, apart }: Ratings): Float64Array {
  return Float64Array.from(codes[0], (_, row) => {
    let total = 0;
    for (let one = 1; one < codes.length; one++)
      for (let other = 0; other < one; other++) total += apart[codes[one][row]][codes[other][row]];
    return total / pairsAmong(codes.length);
  });
}

/** The raters whose shares make chance: two apart, or all together. */
function sidesOf({ codes }: Ratings): Int32Array[][] {
  return codes.length === 2 ? [[codes[0]], [codes[1]]] : [codes];
}

/** For each label, the share of these raters who gave it to each case. */
function votesOf(raters: readonly Int32Array[], labels: number): Float64Array[] {
  const votes = Array.from({ length: labels }, () => new Float64Array(raters[0].length));
  for (const codes of raters) codes.forEach((code, row) => (votes[code][row] += 1 / raters.length));
  return votes;
}

/** Kappa of the cases that are drawn. */
export const kappaOfCases = defineMeasure("kappaOfCases", (ratings: Ratings): Measure => {
  const { apart } = ratings;
  const { length: labels } = apart;
  const columns = [disagreementOfCases(ratings), ...sidesOf(ratings).flatMap((side) => votesOf(side, labels))];
  const second = columns.length - labels;
  return ofSums(1, {
    kind: "sums",
    columns,
    cost: 2 * labels * labels,
    fromSums({ sums, first, sizes }, out, at) {
      let byChance = 0;
      for (let one = 0; one < labels; one++)
        for (let other = 0; other < labels; other++)
          byChance += apart[one][other] * sums[first + 1 + one] * sums[first + second + other];
      out[at] = 1 - (sums[first] * sizes[0]) / byChance;
    },
  });
});

/** Kappa where each rater's labels are dealt out afresh, which leaves the disagreement `byChance` as it is. */
export const kappaOfShuffles = defineMeasure(
  "kappaOfShuffles",
  ({ codes, apart, byChance }: Ratings & { byChance: number }): Measure => {
    const [{ length: size }] = codes;
    const { length: labels } = apart;
    const stacked = Int32Array.from(codes.flatMap((own) => [...own]));
    const table = Float64Array.from(apart.flatMap((row) => [...row]));
    return {
      width: 1,
      cost: codes.length,
      evaluate({ rows }, out, at) {
        let total = 0;
        for (let one = size; one < stacked.length; one += size)
          for (let other = 0; other < one; other += size)
            for (let i = 0; i < size; i++) total += table[stacked[rows[one + i]] * labels + stacked[rows[other + i]]];
        out[at] = 1 - total / (size * pairsAmong(codes.length) * byChance);
      },
    };
  },
);

export interface Kappa {
  estimate: number;
  /** The mean disagreement that was seen, and that chance would give. */
  seen: number;
  byChance: number;
  /** The mean of the shuffles. For Fleiss' kappa it is below 0 where the raters' shares differ. */
  centre: number;
  /** By the delta method: as the data have it, and were the raters unrelated. */
  variance: number;
  nullVariance: number;
}

export function kappaOf(ratings: Ratings): Kappa {
  const { codes, apart } = ratings;
  const [{ length: size }] = codes;
  const sharesOf = (raters: readonly Int32Array[]): Float64Array =>
    Float64Array.from(votesOf(raters, apart.length), (votes) => mean(votes));
  const against = (shares: Float64Array): Float64Array => Float64Array.from(apart, (row) => dot(row, shares));
  const [first, second = first] = sidesOf(ratings).map(sharesOf);
  const [fromSecond, fromFirst] = [second, first].map(against);
  const ofCases = disagreementOfCases(ratings);
  const seen = mean(ofCases);
  const byChance = dot(first, fromSecond);

  const influences = ofCases.map((own, row) => {
    const expected = 2 * mean(codes.map((rater, k) => (k === 0 ? fromSecond : fromFirst)[rater[row]]));
    return ((expected * seen) / byChance - own) / byChance;
  });
  let spread = 0;
  apart.forEach((row, one) =>
    row.forEach((gap, other) => {
      spread += first[one] * second[other] * (gap - fromSecond[one] - fromFirst[other] + byChance) ** 2;
    }),
  );
  const own = codes.map((rater) => sharesOf([rater]));
  const shuffled = mean(own.flatMap((one, k) => own.slice(0, k).map((other) => dot(one, against(other)))));
  const centre = 1 - shuffled / byChance;
  return {
    estimate: 1 - seen / byChance,
    seen,
    byChance,
    centre: Math.abs(centre) < 1e-12 ? 0 : centre,
    variance: sumOfSquares(influences) / size ** 2,
    nullVariance: spread / (size * pairsAmong(codes.length) * byChance ** 2),
  };
}
