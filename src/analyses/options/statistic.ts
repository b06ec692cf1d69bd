import { didYouMean } from "../../common/errors";
import { listed } from "../../common/format";
import type { EstimatorSpec } from "../../math/estimators";
import { type Help, type Lookup, type Option, refuse, toNumber } from "../../options/option";

const PLAIN = ["mean", "median", "sd", "variance", "cv", "iqr", "mad"] as const;

export type EstimatorInput = (typeof PLAIN)[number] | `quantile:${number}` | `trimmed:${number}`;

/** Of one group's values or, if it takes two arguments, of the reference group's and the other's. */
export type SampleFunction = (values: number[], other: number[]) => number;

export interface UserStatistic<Signature> {
  name: "function";
  label: string;
  compute: Signature;
}

/** The function itself, or the one that a variable of that name holds. */
export function userFunction<Signature>(
  input: unknown,
  lookup: Lookup | undefined,
): UserStatistic<Signature> | undefined {
  const found: unknown = typeof input === "string" ? lookup?.(input) : input;
  if (typeof found !== "function") return undefined;
  return {
    name: "function",
    label: typeof input === "string" ? input : found.name || "statistic",
    compute: found as Signature,
  };
}

function parseEstimator(word: string, flag: string): EstimatorSpec | undefined {
  const [name, given, ...more] = word.split(":");
  if (name !== "quantile" && name !== "trimmed") {
    const plain = PLAIN.find((known) => known === word);
    return plain && { name: plain };
  }
  const share = more.length === 0 ? toNumber(given) : NaN;
  if (name === "quantile" && !(share >= 0 && share <= 1))
    refuse(flag, word, "quantile:Q with Q from 0 to 1, such as quantile:0.9");
  if (name === "trimmed" && !(share >= 0 && share < 0.5))
    refuse(flag, word, "trimmed:F with F from 0 to below 0.5, such as trimmed:0.2");
  return { name, share };
}

export type Statistic<Extra extends string> =
  EstimatorSpec | { [Name in Extra]: { name: Name } }[Extra] | UserStatistic<SampleFunction>;

/** An estimator, one of the analysis's `extra` words, or the user's function. */
export function statistic<Extra extends string = never>(
  extra: readonly Extra[],
  help: Help,
): Option<Statistic<Extra>, EstimatorInput | Extra | SampleFunction> {
  const choices = [...PLAIN, "quantile:Q", "trimmed:F", ...extra];
  return {
    ...help,
    placeholder: "NAME",
    choices,
    completes: "function",
    parse(input, flag, lookup) {
      const word = typeof input === "string" ? input.toLowerCase() : "";
      const own = extra.find((known) => known === word);
      const found =
        (own && ({ name: own } as Statistic<Extra>)) ??
        parseEstimator(word, flag) ??
        userFunction<SampleFunction>(input, lookup);
      const hint =
        word === "max" || word === "min"
          ? ` The ${word} is quantile:${Number(word === "max")}.`
          : didYouMean(word, choices);
      return found ?? refuse(flag, input, listed([...choices, "a function defined earlier"], "or", 30), hint);
    },
  };
}

export const STAT_HELP: Help = {
  summary: "What is estimated and bootstrapped. It may name a function from an earlier cell.",
  default: "mean",
};
export const TEST_HELP: Help = {
  summary: "What is compared with the null distribution. none skips the test.",
  default: "the --stat",
};
