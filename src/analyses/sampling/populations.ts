/** Populations whose every fact is known: a few by name, and any data taken as one. */
import { didYouMean, UsageError } from "../../common/errors";
import { counted, formatPercent, listed } from "../../common/format";
import type { Random } from "../../engine/random/generator";
import { normal } from "../../engine/random/variates";
import type { Source } from "../../frame/source";
import { readGroups } from "../../frame/values/groups";
import { centre } from "../../math/decimals";
import { mean, sumOfSquares } from "../../math/moments";
import { normalQuantile } from "../../math/probability/distributions";
import { type Option, refuse, share } from "../../options/option";
import { summarise, type Summary } from "../../statistics/summaries";

export interface Population {
  /** In a sentence: "a normal population". */
  words: string;
  /** What its values are, for an axis. */
  axis?: string;
  mean: number;
  sd: number;
  draw(random: Random): number;
  /** The value that this share of it lies below. */
  quantile(share: number): number;
}

const NAMED = {
  normal: { words: "a normal population", mean: 0, sd: 1, draw: normal, quantile: normalQuantile },
  uniform: {
    words: "a uniform population",
    mean: 0.5,
    sd: Math.sqrt(1 / 12),
    draw: (random) => random.uniform(),
    quantile: (below) => below,
  },
  exponential: {
    words: "an exponential population",
    mean: 1,
    sd: 1,
    draw: (random) => -Math.log(random.uniform()),
    quantile: (below) => -Math.log1p(-below),
  },
  lognormal: {
    words: "a lognormal population",
    mean: Math.exp(0.5),
    sd: Math.sqrt(Math.E * (Math.E - 1)),
    draw: (random) => Math.exp(normal(random)),
    quantile: (below) => Math.exp(normalQuantile(below)),
  },
} satisfies Record<string, Population>;

function bernoulli(chance: number): Population {
  return {
    words: `a population of ${formatPercent(chance)} ones and ${formatPercent(1 - chance)} zeros`,
    mean: chance,
    sd: Math.sqrt(chance * (1 - chance)),
    draw: (random) => Number(random.uniform() < chance),
    quantile: (below) => Number(below > 1 - chance),
  };
}

const CHOICES = [...Object.keys(NAMED), "bernoulli:P"];

export const population: Option<Population, keyof typeof NAMED | `bernoulli:${number}`> = {
  summary:
    "What the samples are drawn from: the standard normal, uniform from 0 to 1, exponential with mean 1, the standard lognormal, or ones with chance P among zeros.",
  default: "the data or, with none, normal",
  placeholder: "NAME",
  choices: CHOICES,
  parse(input, flag) {
    const word = String(input).toLowerCase();
    if (Object.hasOwn(NAMED, word)) return NAMED[word as keyof typeof NAMED];
    if (word.startsWith("bernoulli:"))
      return bernoulli(share({ summary: "" }).parse(word.slice(10), `${flag} bernoulli:P`));
    return refuse(flag, input, listed(CHOICES, "or"), didYouMean(word, CHOICES));
  },
};

function ofData(source: Source): Population {
  const { variables, size } = readGroups(source, { most: 1 });
  const [{ values, name }] = variables;
  const sd = Math.sqrt(sumOfSquares(centre(values).values) / size);
  if (sd === 0) throw new UsageError("The data do not vary, so every sample of them is the same. Give some that do.");
  const sorted = values.toSorted();
  source.note("The data are the whole population, and each sample is drawn from them with replacement.");
  return {
    words: `the ${counted(size, "value")}${name && ` of ${name}`}`,
    axis: name,
    mean: mean(values),
    sd,
    draw: (random) => values[random.below(size)],
    // Between two values, the middle.
    quantile(below) {
      const place = Number((below * size).toPrecision(12));
      return (sorted[Math.max(0, Math.ceil(place) - 1)] + sorted[Math.min(size - 1, Math.floor(place))]) / 2;
    },
  };
}

export function populationOf(source: Source, named: Population | undefined): Population {
  if (source.data.columns.length === 0) return named ?? NAMED.normal;
  source.forbid(["population"], "the data are already the population. Leave it out");
  return ofData(source);
}

/** So many values, at even steps through the population. */
export function spreadThrough(from: Population, count: number): Float64Array {
  return new Float64Array(count).map((_, k) => from.quantile((k + 0.5) / count));
}

/** The statistic of the whole population. One with no formula is taken from enough of its quantiles for four figures. */
export function truthOf(from: Population, summary: Summary): number {
  const { shape } = summary;
  if (shape.kind === "sums") return shape.of?.(from.mean, from.sd ** 2) ?? from.mean;
  if (shape.kind === "general") return summarise(summary, spreadThrough(from, 100_000));
  return shape.quantiles.reduce((total, [below, weight]) => total + weight * from.quantile(below), 0);
}
