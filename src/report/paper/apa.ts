/** A result's leading estimates as sentences for the results of a paper, in APA style. */
import { counted, formatCount } from "../../common/format";
import { isSlope, type Meaning } from "../../frame/meaning";
import type { Sampled, SampledGroup } from "../../frame/sampled";
import type { Trail } from "../../inference/context";
import { quotedP } from "../../inference/p-values";
import type { Result, Rich, Row, Test } from "../../inference/result";
import { isSimultaneous } from "../../math/formulas/simultaneous";
import { spelledOut } from "../../table/columns";
import { isNumber, oneLine } from "../digits";
import { againstNull, withinOf } from "../wording/chance";
import { inMidSentence, namesOfSides } from "../wording/naming";
import { leadsOf, openingOf } from "../wording/opening";
import { phraseOf } from "../wording/phrases";
import { retell } from "../wording/retell";
import { endsOf, sidednessOf } from "../wording/statement";
import { apaNumber, apaP, apaStatistic, placesFor, symbolOf } from "./apa-numbers";
import { inSeries, italic, joined, rich } from "./rich";

const MOST_ESTIMATES = 12;
const MOST_GROUPS = 12;

const PAST: Record<string, string> = {
  is: "was",
  are: "were",
  has: "had",
  accounts: "accounted",
  account: "accounted",
  finds: "found",
  clears: "cleared",
};

/** Only the verb that the phrase itself ends on is changed, since a user's name may have any word in it. */
function inPast(before: string): string {
  return before.replace(
    /\b(is|are|finds|clears)$|\b(accounts?)(?= for$)|\b(has)(?= an? [^ ]+(?: [^ ]+)? of$)/,
    (verb) => PAST[verb],
  );
}

/** The median and quartiles suit a result that rests on ranks, on quantiles or on logarithms. */
function restsOnOrder({ meaning, test }: Row, byRanks: boolean): boolean {
  return (
    byRanks ||
    meaning?.scale === "log" ||
    /median|quantile|rank|Hodges|Cliff|IQR|interquartile/i.test(
      `${meaning?.measure} ${meaning?.tested} ${test?.name}`,
    ) ||
    test?.name === "kruskal"
  );
}

function summaryOf({ n, values, counts, events }: SampledGroup, byOrder: boolean, places: number): Rich {
  const size = rich`${italic("n")} = ${formatCount(n)}`;
  const write = (value: number): string => apaNumber(value, places);
  if (events !== undefined) return rich`${size}, ${counted(events, "event")}`;
  if (counts) {
    const shares = counts
      .slice(0, MOST_GROUPS)
      .map(
        ({ label, count }) =>
          `${label}: ${formatCount(count)}${n > 0 ? `, ${apaNumber((100 * count) / n, Math.max(1, placesFor((100 * Math.min(count, n - count)) / n) - 1))}%` : ""}`,
      );
    return joined([size, ...shares], "; ");
  }
  const { mean, sd, median, q1, q3 } = values!;
  if (byOrder) return rich`${italic("Mdn")} = ${write(median)}, IQR ${write(q1)} to ${write(q3)}, ${size}`;
  return joined(
    [rich`${italic("M")} = ${write(mean)}`, sd !== undefined && rich`${italic("SD")} = ${write(sd)}`, size],
    ", ",
  );
}

function summariesOf(groups: readonly SampledGroup[], byOrder: boolean): Rich[] {
  const spreads = groups.flatMap(({ values }) => (values ? values.sd || Math.abs(values.mean) || [] : []));
  return groups.map((group) => summaryOf(group, byOrder, placesFor(Math.min(...spreads))));
}

/** Where an estimate's two groups are to be followed by their summaries. No label has these, once it is on one line. */
const AFTER = { level: "\u0001", reference: "\u0002" };

/** The estimate in its phrase, and its interval. */
function estimateOf(row: Row, result: Result, isInFamily: boolean, sides?: Record<"level" | "reference", Rich>): Rich {
  const { meaning: retold, convert } = retell(row.meaning!);
  const named = sides && namesOfSides(retold);
  const meaning = named
    ? { ...retold, level: oneLine(named.level) + AFTER.level, reference: oneLine(named.reference) + AFTER.reference }
    : retold;
  const { before, signs, after, percent } = phraseOf(meaning);
  const withSides = (words: string): Rich =>
    joined(
      words
        .split(new RegExp(`(${AFTER.level}|${AFTER.reference})`))
        .map((part) =>
          sides && part === AFTER.level
            ? rich` (${sides.level})`
            : sides && part === AFTER.reference
              ? rich` (${sides.reference})`
              : part,
        ),
      "",
    );

  const estimate = convert(row.estimate!);
  const own = isInFamily ? endsOf(row, result, false) : undefined;
  const given = endsOf(row, result, isInFamily) ?? (own && { ...own, name: `unadjusted ${own.name}` });
  const turn = signs && estimate < 0 ? -1 : 1;
  const ends = given && [given.low, given.high].map(convert);
  const symbol = symbolOf(meaning.measure);
  const width = ends ? ends[1] - ends[0] : Math.abs(estimate);
  const isPercent = percent && !symbol;
  const write = (value: number): string => {
    if (meaning.isCensored && value === Infinity) return "not reached";
    if (isPercent) return `${apaNumber(100 * value, Math.max(1, placesFor(100 * width) - 1))}%`;
    return apaNumber(value, placesFor(Math.min(width, Math.abs(estimate) * 10 || width)), symbol !== undefined);
  };
  const interval =
    ends && `${given.name.replace("interval", "CI").replace(/,$/, "")} [${write(ends[0])}, ${write(ends[1])}]`;

  const value =
    symbol && percent
      ? `${apaNumber(100 * estimate, 1)}%`
      : symbol && !before.endsWith(" of")
        ? rich`${symbol} = ${write(estimate)}`
        : write(turn * estimate);
  const word = signs && signs[Number(estimate < 0)];
  const amount = signs && isPercent ? `${write(turn * estimate).replace("%", "")} percentage points` : value;
  const sentence = joined([withSides(inPast(before)), amount, word, withSides(after.replace(/^have /, "had "))], " ");
  // "Lower" takes the estimate's sign, which its interval, its test and the table all keep.
  const name = symbol ?? (isSlope(meaning) ? italic("b") : "difference");
  return joined([sentence, (turn < 0 || (symbol && percent)) && rich`${name} = ${write(estimate)}`, interval], ", ");
}

/** What kind of test gave a resampled p. */
export function kindOfTest({ outcomes, exact }: Test): string {
  const kind = outcomes.includes("wild")
    ? "wild bootstrap"
    : outcomes.includes("resamples")
      ? "bootstrap"
      : outcomes === "samples" || outcomes === "outcomes"
        ? ""
        : "permutation";
  return exact ? `exact ${kind}`.trim() : kind || "Monte Carlo";
}

/** What a test is of, where that is not plainly the estimate against no effect. */
function settingOf(meaning: Meaning | undefined): (string | undefined)[] {
  const margins = meaning?.margins?.map((margin) =>
    apaNumber(retell(meaning).convert(margin), placesFor(Math.abs(margin))),
  );
  return [
    margins ? `for equivalence within [${margins.join(", ")}]` : againstNull(meaning)?.replace(/ -(?=[\d.]+$)/, " −"),
    meaning?.tested && `in a test of the ${meaning.tested}`,
    withinOf(meaning),
  ];
}

/** A statistic that has no formula for its p, as a pseudo F has none, is still reported. */
function bareStatistic({ test, classical }: Row): Rich | undefined {
  return test && classical?.df && classical.p === undefined ? apaStatistic(classical) : undefined;
}

function testOf(row: Row, result: Result, isInFamily: boolean, size: number | undefined): Rich {
  const { test, classical, meaning } = row;
  const { alpha } = result;
  const p = quotedP(row, alpha);
  const hypothesis = sidednessOf(row, result);
  const isByFormula = isInFamily && isSimultaneous(row.adjusted?.method);
  const marks = [isInFamily && "adjusted", hypothesis && "one-sided"];
  const setting = [...settingOf(meaning), hypothesis && `(a test of ${hypothesis})`];
  const resampled =
    p && !isByFormula ? joined([...marks, test && kindOfTest(test), apaP(p, alpha), ...setting], " ") : undefined;
  const byFormula = isByFormula ? row.adjusted?.p : isInFamily ? classical?.adjustedP : classical?.p;
  if (!classical || classical.isOtherQuestion || (classical.ignores && resampled) || !isNumber(classical.p))
    return joined([bareStatistic(row), resampled], ", ");
  const statistic = apaStatistic(classical, size);
  const formula = joined(
    [
      statistic,
      isNumber(byFormula) && joined([...marks, apaP({ p: byFormula }, alpha), ...(resampled ? [] : setting)], " "),
    ],
    ", ",
  );
  return resampled ? joined([resampled, statistic && rich`by formula, ${formula}`], "; ") : formula;
}

function sentenceOf(
  row: Row,
  result: Result,
  sample: Sampled | undefined,
  sides?: Parameters<typeof estimateOf>[3],
): Rich {
  const isInFamily = row.adjusted !== undefined && result.rows.filter(({ adjusted }) => adjusted).length > 1;
  const { meaning, estimate, term } = row;
  const test = testOf(row, result, isInFamily, sample?.size);
  if (meaning && meaning.kind !== "joint" && isNumber(estimate))
    return rich`${joined([estimateOf(row, result, isInFamily, sides), test], ", ")}.`;
  if (test.length === 0) return [];
  const { before = term === "fit" ? "The test of the fit to the expected counts" : `The test of ${term}`, after = "" } =
    meaning?.kind === "joint" ? phraseOf(meaning) : {};
  return rich`${before}${after && `, ${after},`} gave ${test}.`;
}

/** The sentences for one level of `--by`, or for all the data. */
function partOf(result: Result, leads: readonly Row[], samples: readonly Sampled[], byRanks: boolean): Rich[] {
  const described = new Set<string | undefined>();
  const sentences = leads.flatMap((row) => {
    const response = row.meaning?.response;
    const sample = samples.findLast((each) => each.groups?.(response)) ?? samples.at(0);
    const groups = described.has(response) ? [] : (sample?.groups?.(response) ?? []);
    const isFirst = described.size === 0;
    described.add(response);
    const summaries = summariesOf(groups.slice(0, MOST_GROUPS), restsOnOrder(row, byRanks));
    const [level, reference] = [row.meaning?.level, row.meaning?.reference].map(
      (side) => summaries[groups.findIndex(({ label }) => label === side)],
    );
    if (groups.length === 2 && level && reference && isNumber(row.estimate))
      return [sentenceOf(row, result, sample, { level, reference })];
    const who =
      groups.length > 0 && groups.length <= MOST_GROUPS
        ? groupsOf(sample!, groups, summaries, response)
        : isFirst
          ? sizeOf(samples)
          : [];
    return [who, sentenceOf(row, result, sample)];
  });
  const { clusters } = samples.at(0) ?? {};
  const isCrude =
    result.estimand?.includes("adjusted mean") ||
    leads.some(
      ({ meaning }) =>
        meaning?.adjustedFor?.length && samples.some((sample) => sample.groups?.(meaning.response)?.length === 2),
    );
  return [
    ...sentences,
    clusters
      ? rich`The rows came in ${counted(clusters.count, "cluster")} (${clusters.name}), which the resampling allowed for.`
      : [],
    isCrude ? ["The groups' own figures are not adjusted."] : [],
  ];
}

/** With `--gaps pairwise` each estimate has its own. */
function sizeOf(samples: readonly Sampled[]): Rich {
  if (samples.length === 0) return [];
  const sizes = samples.map(({ size }) => size).sort((a, b) => a - b);
  const range = [...new Set([sizes[0], sizes.at(-1)!])].map(formatCount);
  return rich`The ${range.length > 1 ? "estimates" : "analysis"} had ${italic("N")} = ${range.join(" to ")} ${samples[0].unit}s.`;
}

function groupsOf(
  sample: Sampled,
  groups: readonly SampledGroup[],
  summaries: readonly Rich[],
  response: string | undefined,
): Rich {
  const of = groups[0].values && response ? ` of ${response}` : "";
  if (groups.length === 1) return rich`The sample${of} was as follows: ${summaries[0]}.`;
  const each = groups.map(({ label }, g) => rich`${spelledOut(label, sample.term ?? "group")} (${summaries[g]})`);
  return rich`${of ? `For ${response}, the` : "The"} ${sample.unit === "pair" ? "conditions" : "groups"} were ${inSeries(each)}.`;
}

/** For a result with no estimate to lead it, such as a description. */
function withoutLeads(result: Result, samples: readonly Sampled[]): Rich {
  const response = result.rows[0]?.meaning?.response;
  const groups = (samples.length === 1 && samples[0].groups?.(response)) || [];
  const isDescription =
    !result.rows.some(({ test }) => test) && result.rows.every(({ classical }) => classical?.estimate === undefined);
  if (!isDescription || groups.length === 0 || groups.length > MOST_GROUPS || !groups[0].values)
    return joined([openingOf(result)], "");
  return groupsOf(samples[0], groups, summariesOf(groups, false), response);
}

export function apaOf(result: Result, { samples }: Trail, byRanks: boolean): Rich {
  const all = leadsOf(result).filter(({ meaning, test, classical }) => meaning ?? test ?? classical?.p);
  if (all.length === 0) return withoutLeads(result, samples);
  const strongest = all
    .toSorted((a, b) => (quotedP(a, result.alpha)?.p ?? 1) - (quotedP(b, result.alpha)?.p ?? 1))
    .slice(0, MOST_ESTIMATES);
  const leads = all.filter((row) => strongest.includes(row));
  const parts = [...new Set(leads.map(({ by }) => by))].flatMap((level) => {
    const own = partOf(
      result,
      leads.filter(({ by }) => by === level),
      samples.filter(({ by }) => by === level),
      byRanks,
    ).filter(({ length }) => length > 0);
    const [[first, ...rest] = [], ...others] = own;
    return level === undefined || typeof first !== "string"
      ? own
      : [[`Where ${result.by} was ${oneLine(level)}, ${inMidSentence(first)}`, ...rest], ...others];
  });
  const rest =
    all.length > leads.length && `These were the ${leads.length} smallest p values of ${formatCount(all.length)}.`;
  return joined([...parts, rest], " ");
}
