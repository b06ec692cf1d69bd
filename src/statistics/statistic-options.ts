/** `--stat` and `--test`, declared from tables of records. */
import { didYouMean } from "../common/errors";
import { listed, toNumber } from "../common/format";
import { type Help, type Option, refuse } from "../options/option";
import { TEST_SUMMARY } from "../options/shared";
import { SUMMARIES, type Summary, SUMMARY_FAMILIES, summaryOf } from "./summaries";
import { type SampleFunction, userFunction, type UserStatistic } from "./user-function";

export const STAT_HELP: Help = {
  summary: "What is estimated and bootstrapped. It may name a function from an earlier cell.",
  default: "mean",
};

export const TEST_HELP: Help = { summary: TEST_SUMMARY, default: "the --stat" };

export type SummaryInput = keyof typeof SUMMARIES | `${keyof typeof SUMMARY_FAMILIES}:${number}`;

function parseSummary(word: string, flag: string): Summary | undefined {
  const [name, given, ...more] = word.split(":");
  const family = Object.values(SUMMARY_FAMILIES).find((known) => known.name === name);
  if (!family) return Object.values(SUMMARIES).find((known) => known.name === word);
  const share = more.length === 0 ? toNumber(given) : NaN;
  if (!family.allows(share)) refuse(flag, word, `${name}:${family.letter} with ${family.letter} ${family.wants}`);
  return summaryOf({ name, share });
}

const SUMMARY_CHOICES = [
  ...Object.keys(SUMMARIES),
  ...Object.values(SUMMARY_FAMILIES).map(({ name, letter }) => `${name}:${letter}`),
];

/** Any summary, and nothing else. */
export function summaryOption(help: Help): Option<Summary, SummaryInput> {
  return {
    ...help,
    placeholder: "NAME",
    choices: SUMMARY_CHOICES,
    parse: (input, flag) =>
      parseSummary(String(input).toLowerCase(), flag) ??
      refuse(flag, input, listed(SUMMARY_CHOICES, "or"), didYouMean(String(input), SUMMARY_CHOICES)),
  };
}

/** How an analysis makes its own kind of record from any summary, and from the user's function. */
export interface Adapters<Kind> {
  ofSummary(summary: Summary): Kind;
  ofFunction(user: UserStatistic<SampleFunction>): Kind;
}

/** Where `--stat` lists several, it holds the first with `all` of them, and the analysis is run for each. */
export type Several<Kind> = Kind & { all?: Kind[] };

/** `--stat`, taking one statistic or several joined by commas. */
export function oneOrMore<Kind, Input>(
  option: Option<Kind, Input>,
): Option<Several<Kind>, Input | readonly Input[] | `${string},${string}`> {
  return {
    ...option,
    summary: `${option.summary} Several, joined by commas, get a row each.`,
    parse(input, flag, lookup) {
      const items =
        typeof input === "string" ? input.split(",").map((item) => item.trim()) : ([input].flat() as Input[]);
      if (new Set<unknown>(items).size < Math.max(1, items.length))
        refuse(flag, input, "different statistics joined by commas");
      const all = items.map((item) => option.parse(item, flag, lookup));
      return (all.length > 1 ? { ...all[0], all } : all[0]) as Several<Kind>;
    },
  };
}

/** Any summary, one of the analysis's `own` records, or the user's function. */
export function statisticOption<Kind, Own extends object>(
  adapters: Adapters<Kind>,
  own: Own,
  help: Help,
): Option<Kind | Own[keyof Own], SummaryInput | keyof Own | SampleFunction> {
  const choices = [...SUMMARY_CHOICES, ...Object.keys(own)];
  return {
    ...help,
    placeholder: "NAME",
    choices,
    completes: "function",
    parse(input, flag, lookup) {
      const word = typeof input === "string" ? input.toLowerCase() : "";
      if (Object.hasOwn(own, word)) return own[word as keyof Own];
      const summary = parseSummary(word, flag);
      if (summary) return adapters.ofSummary(summary);
      const user = userFunction<SampleFunction>(input, lookup);
      if (user) return adapters.ofFunction(user);
      const hint =
        word === "max" || word === "min"
          ? ` The ${word} is quantile:${Number(word === "max")}.`
          : didYouMean(word, choices);
      return refuse(flag, input, listed([...choices, "a function defined earlier"], "or", 30), hint);
    },
  };
}
