/** A paragraph that says what ran, for the methods of a paper. */
import { counted, formatCount, formatPercent, listed, withArticle } from "../../common/format";
import { INTERVAL_METHODS, type IntervalMethod } from "../../engine/intervals/methods";
import type { Sampled } from "../../frame/sampled";
import { foundBy } from "../../inference/checks/interval-checks";
import type { Trail } from "../../inference/context";
import type { Result, Rich, Row } from "../../inference/result";
import { type AdjustmentName, ADJUSTMENTS } from "../../math/formulas/adjustments";
import { isSimultaneous, SIMULTANEOUS } from "../../math/formulas/simultaneous";
import { sum } from "../../math/moments";
import type { SharedValues } from "../../options/shared";
import { leadsOf } from "../wording/opening";
import { endsOf } from "../wording/statement";
import { apaOf, kindOfTest } from "./apa";
import { apaNumber } from "./apa-numbers";
import { Citations } from "./citations";
import { italic, joined, rich } from "./rich";

/** The request's own options. */
export type Asked = SharedValues & { formula?: string; ss?: string; fit?: string; n?: number };

interface Telling {
  result: Result;
  trail: Trail;
  asked: Asked;
  cite: Citations;
}

const distinct = <Item>(items: readonly (Item | undefined)[]): Item[] =>
  [...new Set(items)].filter((item) => item !== undefined);

/** The rows that the sentences quote. */
function reported(result: Result): Row[] {
  const leads = leadsOf(result);
  return leads.length > 0 ? leads : result.rows;
}

function ofData({ trail: { samples }, asked, result }: Telling): (string | false | undefined)[] {
  const { missing, fill, order, derive, where, averageBy, count, transform } = asked;
  const each = distinct(samples.map(({ by }) => by ?? "")).map((level) =>
    samples.filter(({ by = "" }) => by === level),
  );
  const total = (of: (sample: Sampled) => number, extreme: typeof Math.min): number =>
    sum(each.map((own) => extreme(...own.map(of))));
  const [least, most] = [Math.min, Math.max].map((extreme) => total(({ size }) => size, extreme));
  const leftOut = total(({ leftOut: count = 0 }) => count, Math.max);
  const codes = missing?.filter((code) => code !== "none" && code !== "no-word") ?? [];
  return [
    codes.length > 0 && `Values of ${listed(codes, "or")} were treated as missing.`,
    fill && `Blanks in ${listed(fill)} took the label above.`,
    order && `Labels were ordered as ${order.join(" < ")}.`,
    derive && `We derived ${derive.join("; ")}.`,
    where && `Only rows with ${where} were kept.`,
    averageBy && `Replicates were averaged for each ${listed(averageBy)}.`,
    count && count !== "none" && `Each row stood for as many cases as ${count} gave.`,
    samples.length > 0 &&
      `We analysed ${least < most ? `${formatCount(least)} to ` : ""}${counted(most, samples.at(-1)!.unit)}${result.by ? `, separately for each level of ${result.by}` : ""}${leftOut > 0 ? `, after leaving out ${least < most ? "up to " : ""}${counted(leftOut, "row")} with a missing value` : ""}.`,
    transform && `The response was replaced by its ${transform === "log" ? "natural logarithm" : "ranks"}.`,
  ];
}

const notesOf = ({ result }: Telling, opening: RegExp): string =>
  result.notes.filter((note) => opening.test(note)).join(" ");

function adjustedMeansOf(telling: Telling): string | false {
  const how = notesOf(telling, /^The adjusted means are /).replaceAll("means are", "means were");
  return how !== "" && `We fitted a linear model${formulaOf(telling)} by least squares. ${how}`;
}

/** What each analysis fits or works out, where that is more than its estimates. */
const MODELS: Record<string, ((telling: Telling) => string | false) | undefined> = {
  regression: (telling) => `We fitted a linear regression${formulaOf(telling)} by least squares.`,
  logistic: (telling) =>
    telling.asked.strata
      ? `We fitted a logistic regression${formulaOf(telling)} by the exact likelihood conditional on the matched sets of ${listed(telling.asked.strata)}.`
      : `We fitted a logistic regression${formulaOf(telling)} by maximum likelihood${telling.cite.of("cox1958")}.${telling.result.rows.some(({ meaning }) => meaning?.kind === "dose") ? " Effective doses were read off the fitted line." : ""}`,
  poisson: (telling) =>
    `We fitted a log-linear model of counts${formulaOf(telling)} by Poisson likelihood${telling.cite.of("mccullagh1989")}${telling.asked.exposure ? `, with the logarithm of ${telling.asked.exposure} as an offset` : ""}.${telling.trail.runs.length > 0 ? " Resampling, unlike the formula, did not suppose that the counts' variance was Poisson's." : ""}`,
  curve: (telling) =>
    `${notesOf(telling, /^The curve is /)
      .replace("curve is", "curve was")
      .slice(0, -1)}${telling.cite.of("bates1988")}.`,
  mediation: (telling) =>
    `We fitted a mediation model${formulaOf(telling)} through ${listed([telling.asked.through ?? []].flat())} by least squares, and took each indirect effect as the product of its two paths. ${notesOf(telling, /^These effects are causal|^The p of an effect through/)}`,
  pairwise: adjustedMeansOf,
  contrast: adjustedMeansOf,
  anova(telling) {
    const { result, asked, cite } = telling;
    const isRepeated = asked.id !== undefined || asked.within !== undefined;
    const type = result.notes.join().match(/Sums of squares are of type (\d)/)?.[1];
    const isCorrected = result.tables?.some(({ title }) => title.startsWith("Greenhouse"));
    return `We ran ${isRepeated ? "a repeated-measures" : "an"} analysis of variance${formulaOf(telling)}${type ? `, with type ${"I".repeat(Number(type))} sums of squares` : ""}.${isCorrected ? ` Greenhouse–Geisser corrections${cite.of("greenhouse1959")} are given beside the uncorrected formulas.` : ""}`;
  },
  survival(telling) {
    const { result, asked, cite } = telling;
    const meanings = result.rows.flatMap(({ meaning }) => meaning ?? []);
    const hazard = meanings.find(({ measure }) => measure.endsWith("hazard"))?.measure;
    const rivals = meanings.find(({ competing }) => competing)?.competing;
    const curves = rivals
      ? `Cumulative incidence was estimated by the Aalen–Johansen method${cite.of("aalen1978")}, with ${listed(rivals, "or")} as a competing event`
      : `Survival curves were estimated by the product-limit method${cite.of("kaplan1958")}`;
    return [
      hazard
        ? `${curves}, and ${hazard} ratios by a proportional-hazards model${cite.of("cox1972")} with Efron's method for ties${cite.of("efron1977")}${asked.strata ? `, and a baseline for each level of ${listed(asked.strata)}` : ""}.`
        : `${curves}.`,
      asked.entry && `Each case was at risk only after its ${asked.entry}.`,
      hazard &&
        result.rows.every(({ estimate = 1 }) => estimate > 0 && estimate < Infinity) &&
        `Proportionality was checked by a score test${cite.of("grambsch1994")}.`,
    ]
      .filter(Boolean)
      .join(" ");
  },
  permanova(telling) {
    const { result, cite } = telling;
    const distance = result.rows[0].meaning!.response!.split(", by ").at(-1);
    const isChecked = result.tables?.some(({ title }) => title.startsWith("Spread"));
    return `We ran a permutational multivariate analysis of variance${formulaOf(telling)} by ${distance}${cite.of("anderson2001")}${result.rows.some(({ meaning }) => meaning!.adjustedFor?.length) ? ", taking each term after the others that did not contain it" : ""}.${isChecked ? ` The groups' spreads were compared by permuting the sites' distances to their centroids${cite.of("anderson2006")}.` : ""}`;
  },
  agreement: ({ result, cite }) =>
    result.rows.some(({ term }) => term === "bias") &&
    `We estimated the bias, and the limits of agreement at 1.96 standard deviations of the differences to each side of it${cite.of("bland1986")}.`,
  roc: ({ result }) =>
    `Higher scores were taken to indicate the event${result.tables?.length ? ", and thresholds were chosen to maximise the sum of sensitivity and specificity" : ""}.`,
  tree: (telling) =>
    `We grew a classification or regression tree${telling.cite.of("breiman1984")}${formulaOf(telling)}.`,
  "goodness-of-fit": ({ result, asked }) =>
    asked.fit !== undefined && result.notes.filter((note) => /Poisson|binomial|pooled/.test(note)).join(" "),
  ecdf: ({ cite }) =>
    `Empirical distribution functions were drawn with simultaneous confidence bands${cite.of("dvoretzky1956")}.`,
  describe: ({ result, cite }) =>
    `Measurements were summarised by their means, standard deviations, medians and quartiles, and any labels by counts and percentages.${result.tables?.some(({ columns }) => columns.includes("SMD")) ? ` Groups were compared by absolute standardized differences${cite.of("yang2012")}.` : ""}`,
};

const formulaOf = ({ asked: { formula } }: Telling): string => (formula ? ` (${formula})` : "");

function ofTests({ result, trail, asked, cite }: Telling): (string | Rich | false)[] {
  const tests = reported(result).flatMap(({ test }) => test ?? []);
  const runs = trail.runs.filter(({ purpose }) => purpose === "test");
  if (tests.length === 0 || runs.length === 0) return [];
  const hows = distinct(runs.map(({ how }) => how));
  const statistics = distinct(runs.map(({ statistic }) => statistic)).slice(0, 3);
  const [exact, drawn] = [true, false].map((isExact) => tests.filter((test) => test.exact === isExact));
  const counts = distinct(drawn.map(({ resamples, undefinedResamples = 0 }) => resamples + undefinedResamples)).sort(
    (a, b) => a - b,
  );
  const margins = result.rows.find(({ meaning }) => meaning?.margins);
  const hasSides = tests.some(
    ({ counted }) => counted.rule === "distance" || ("doubled" in counted && counted.doubled),
  );
  const isDoubled = tests.some(({ counted }) => "doubled" in counted && counted.doubled);
  const kind = listed(distinct(tests.map((test) => kindOfTest({ ...test, exact: drawn.length === 0 }))));
  const sides = margins ? "two one-sided" : result.alternative ? "one-sided" : hasSides ? "two-sided" : "";
  const name = [sides, kind, (tests.length > 1 && new Set(tests).size > 1) || margins ? "tests" : "test"]
    .filter(Boolean)
    .join(" ");
  const cited = cite.for(
    [...hows, ...distinct(tests.map((test) => test.name))],
    ...(margins ? (["schuirmann1987"] as const) : []),
  );
  const p = italic("p");
  return [
    `We used ${name.endsWith("s") ? name : withArticle(name).replace(/^an one/, "a one")}${margins ? " for equivalence" : ""}, ${hows.join(", or ")}, with ${listed(statistics, "or")} as the statistic${cited}.`,
    isDoubled && "The smaller tail was doubled.",
    exact.length > 0 && drawn.length > 0 && "Tests were exact where every outcome could be counted.",
    drawn.length > 0 &&
      rich`${exact.length > 0 ? "Each other" : tests.length > 1 ? "Each" : "The"} ${p} value is (${italic("b")} + 1)/(${italic("m")} + 1), where ${italic("b")} of ${italic("m")} = ${distinct(
        [counts[0], counts.at(-1)],
      )
        .map(formatCount)
        .join(
          " to ",
        )} random ${listed(distinct(drawn.map(({ outcomes }) => outcomes)), "or")} were at least as extreme as the data${cite.of("phipson2010")}${asked.resamples === "auto" ? "; sampling stopped once it was clearly on one side of alpha" : ""}.`,
  ];
}

function ofAdjustment({ result, asked, cite }: Telling): Rich | false {
  const { rows, alpha } = result;
  const adjusted = rows.flatMap((row) => row.adjusted ?? []);
  if (adjusted.length < 2) {
    const tests = new Set(leadsOf(result).flatMap(({ test }) => test ?? [])).size;
    return tests > 1 && rich`The ${String(tests)} tests were not adjusted for multiplicity.`;
  }
  const [{ method }] = adjusted;
  if (isSimultaneous(method))
    return rich`The ${formatCount(adjusted.length)} ${italic("p")} values and intervals are by formula, from the ${SIMULTANEOUS[method].label} method${cite.for([method])}. Any unadjusted results were found as follows.`;
  if (method === "cluster-mass")
    return rich`Neighbouring responses whose ${italic("t")} passed its critical value at α = ${apaNumber(alpha, Math.max(2, String(alpha).length - 2), true)} on one side formed a run, and each run's sum of ${italic("t")} was compared with the largest in each resample${cite.for([method])}.`;
  const family = asked.n === undefined ? "" : ` in a family of ${formatCount(asked.n)} tests`;
  const name = method === "max-t" ? "step-down max-T" : ADJUSTMENTS[method as AdjustmentName].label;
  return rich`The ${formatCount(adjusted.length)} ${italic("p")} values were adjusted${family} by ${name}${cite.for([method])}, at α = ${apaNumber(alpha, Math.max(2, String(alpha).length - 2), true)}.${method === "max-t" && adjusted[0].low !== undefined ? " The max-T intervals are simultaneous, from the same distribution of the largest statistic, and any others are each for one comparison." : ""}`;
}

function ofIntervals({ result, trail, asked, cite }: Telling): (string | false)[] {
  const rows = reported(result);
  const isByFormula = (row: Row): boolean => endsOf(row, result, false)?.name.includes("by formula") === true;
  const intervals = rows.flatMap((row) => (row.interval && !isByFormula(row) ? row.interval : []));
  const standIn =
    rows.some((row) => row.interval && isByFormula(row)) &&
    "Where the bootstrap gave no usable interval, we report the formula's.";
  const termsOf = (method: string): string =>
    listed(distinct(rows.map(({ term, interval }) => (interval?.method === method ? term : undefined))));
  const methods = distinct(intervals.map(({ method }) => method));
  if (methods.length === 0) return [standIn];
  const isDirect = (method: string): boolean => foundBy(method) !== undefined || method === "clopper-pearson";
  const named = (method: string): string => {
    const label = Object.hasOwn(INTERVAL_METHODS, method)
      ? INTERVAL_METHODS[method as IntervalMethod].label
      : method === "clopper-pearson"
        ? "Clopper–Pearson"
        : method;
    return `${method === "bca" ? "bias-corrected and accelerated" : label}${isDirect(method) ? "" : " bootstrap"} intervals${cite.for([method])}`;
  };
  const hows = distinct(trail.runs.flatMap(({ purpose, how }) => (purpose === "interval" ? how : [])));
  const resamples = trail.runs.reduce((most, { resamples: count = 0 }) => Math.max(most, count), 0);
  const isDrawn = hows.length > 0 && methods.some((method) => !isDirect(method) || method === "noncentral");
  const measures = distinct(result.rows.map(({ meaning }) => meaning?.measure)).filter(
    (measure) => !measure.startsWith("statistic "),
  );
  const owed = measures.map((measure) => [measure, cite.for([measure])]).filter(([, cited]) => cited);
  const sources = asked.blockLength === undefined ? [] : [`${asked.blocks ?? "disjoint"} blocks`];
  return [
    owed.length > 0 &&
      `The estimate was ${listed(owed.map(([measure, cited]) => `${/^\S+'s? /.test(measure) ? "" : "the "}${measure}${cited}`))}.`,
    `We report ${formatPercent(result.level)} ${methods.map((method) => named(method) + (methods.length > 1 && !result.by ? ` for ${termsOf(method)}` : "")).join(result.by ? ", or " : ", and ")}.`,
    standIn,
    methods.includes("widened") &&
      `A widened interval was the bias-corrected and accelerated one${cite.for(["bca"])}, extended where needed to reach the formula's.`,
    isDrawn &&
      `The bootstrap${cite.for(sources, "efron1979")} took ${formatCount(resamples)} resamples, with ${hows.join(", or ")}.`,
    methods.includes("noncentral") &&
      "The noncentral intervals were widened to match the resamples' spread where that was larger.",
  ];
}

function ofChecks({ result, asked, cite }: Telling): (string | false)[] {
  const rows = reported(result);
  const formulas = distinct(
    rows.map(({ classical }) =>
      classical?.isOtherQuestion ||
      (classical?.p === undefined && classical?.low === undefined && classical?.estimate === undefined)
        ? undefined
        : classical.name,
    ),
  ).slice(0, 4);
  const isResampled = rows.some(({ test, interval }) => test ?? interval);
  const checks = distinct(
    rows.map(({ robust }) => robust?.method.replace(/^the usual test(?:, and )?/, "") || undefined),
  ).slice(0, 2);
  const names = formulas
    .map((name) => name.replace(/^(?:[^,]* )?(?:t|z|F|chi-squared|log-rank|likelihood ratio)(?=,|$)/, "$& test"))
    .join("; ");
  return [
    formulas.length > 0 &&
      `${isResampled ? "The classical formula is given for comparison" : "Nothing was resampled, and the results are by formula"}: ${names}${cite.for(formulas)}.`,
    checks.length > 0 &&
      !asked.robust &&
      `As a check of robustness we also computed ${checks.join(", or ")}${cite.for(checks)}.`,
  ];
}

export function methodsOf(result: Result, trail: Trail, asked: Asked): { methods: Rich; references: Rich[] } {
  const cite = new Citations();
  const telling = { result, trail, asked, cite };
  const isByFormula = result.rows.some(({ adjusted }) => isSimultaneous(adjusted?.method));
  const parts = [
    ...ofData(telling),
    MODELS[result.analysis]?.(telling),
    ...(isByFormula ? [ofAdjustment(telling), ...ofTests(telling)] : [...ofTests(telling), ofAdjustment(telling)]),
    ...ofIntervals(telling),
  ];
  // An analysis that neither fits nor tests, as a plan or an allocation, has said in its notes what it did.
  const isBare =
    trail.runs.length === 0 &&
    !MODELS[result.analysis] &&
    !result.rows.some(({ adjusted, meaning }) => adjusted ?? meaning);
  const own = isBare
    ? result.notes.filter((note) => !note.includes("--") && !(trail.samples.length > 0 && note.startsWith("Read ")))
    : [];
  const software = `The analysis was run in resample-kernel ${result.version}, with the random seed ${result.seed}.`;
  const methods = joined([...own, ...parts, ...(isBare ? [] : ofChecks(telling)), software], " ");
  return { methods, references: cite.references() };
}

/** Adds what `--report` asks for. */
export function withReport(result: Result, trail: Trail, asked: Asked): Result {
  const { transform } = asked;
  const report = asked.report ?? [];
  return {
    ...result,
    report: {
      ...(report.includes("apa") && { apa: apaOf(result, trail, transform === "rank") }),
      ...(report.includes("methods") && methodsOf(result, trail, asked)),
    },
  };
}
