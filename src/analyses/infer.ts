/** The analysis that the data call for, where none is named. */
import { UsageError } from "../common/errors";
import { quoted } from "../common/format";
import { gather } from "../engine/layout";
import { sequence } from "../engine/random/generator";
import { namesCounts, tallyAmong } from "../frame/prepare/counted";
import { cleaned, FRAME_OPTIONS, prepareData } from "../frame/prepare/prepare";
import { stemOf } from "../frame/prepare/rows-as-lists";
import { freeColumns, predictorsOf, rolesOf, rolesQuietly } from "../frame/roles";
import { type Prepared, quietSource, type Source } from "../frame/source";
import { areRatingsTallied, guessMeasured, rowNamesOf } from "../frame/values/grouping";
import { chooseGrouping } from "../frame/values/groups";
import { isSummary, readSummary } from "../frame/values/summary-table";
import type { Guess } from "../guess/guess";
import { numbersInLabels } from "../guess/label-order";
import { namesRows, profileOf } from "../guess/profile";
import { mentions, namesIds, says, saysYesOrNo, unitOf, wordsIn } from "../guess/vocabulary";
import { pearson } from "../math/moments";
import { parseOptions } from "../options/option";
import { by, DEPENDENCE_OPTIONS, id } from "../options/shared";
import { numbersIn, servesAsNumbers } from "../table/columns";
import type { Column, Dataset } from "../table/dataset";
import { type AnalysisName, findAnalysis } from "./registry";

type Choice = Guess<AnalysisName>;

/** `other` is the runner-up, and `unless` says when it would be the right one. */
function chosen(
  choice: AnalysisName,
  evidence: string,
  unless: string,
  other: string,
  sureness: Choice["sureness"] = "sure",
): Choice {
  const finding = `No analysis was named, so the data were taken as ${choice}`;
  return { topic: "analysis", sureness, choice, finding, evidence, override: `${unless}, name ${other}.` };
}

function ofGroups(groups: number): Choice {
  if (groups === 1)
    return chosen("one-sample", "there is one list of values", "For a summary with no test", "describe");
  if (groups === 2) return chosen("two-sample", "there are values in two groups", "If they are pairs", "paired");
  return chosen("anova", `there are values in ${groups} groups`, "To see which of them differ", "pairwise");
}

const ofTable = (evidence: string, sureness?: Choice["sureness"]): Choice =>
  chosen("chi-squared", evidence, "If the numbers are measurements", "two-sample or anova", sureness);

const ofLabels = (): Choice => chosen("chi-squared", "there are two columns of labels", "For an exact test", "fisher");

function ofClasses(classes: number, evidence: string): Choice {
  return classes > 2
    ? chosen("goodness-of-fit", evidence, "For the share of one label", "proportion")
    : chosen("proportion", evidence, "For counts against expected ones", "goodness-of-fit");
}

function byDesign({ formula = "", options }: Source, given: Given): Choice | undefined {
  if (given.status !== undefined || /\bSurv\(/.test(formula))
    return chosen("survival", "the times have a status", "If none is censored", "two-sample or anova");
  if (given.exposure !== undefined || /\boffset\(/.test(formula))
    return chosen("poisson", "the response has an exposure", "If it is no count", "regression");
  if (given.model !== undefined) return chosen("curve", "a curve is named", "For a straight line", "regression");
  if (given.through !== undefined)
    return chosen("mediation", "mediators are named", "For the direct effect alone", "regression");
  if (given.latin !== undefined || options.id !== undefined || given.within !== undefined)
    return chosen(
      "anova",
      given.latin === undefined ? "subjects are named" : "there is a Latin square",
      "To see which conditions differ",
      "pairwise",
    );
  return undefined;
}

/** A formula whose response is labels or counts, or whose one predictor is a measurement. */
function byFormula(source: Source): Choice | undefined {
  const roles = rolesQuietly(source);
  if (!roles) return undefined;
  const predictors = predictorsOf(roles);
  const [first] = predictors;
  const isMeasured =
    first !== undefined &&
    !roles.factors.includes(first) &&
    (roles.covariates.includes(first) || guessMeasured(first, "")?.sureness === "open");
  const areOutcomes =
    roles.trials !== undefined ||
    (/^\s*cbind\(/.test(source.formula!) &&
      roles.responses.every((column) => profileOf(column).isCounts) &&
      roles.responses.some(({ name }) => namesOutcome(name) || mentions(name, "outcome", "events", "count")));
  const areLabels = roles.responses.every((column) => !servesAsNumbers(column) || roles.factors.includes(column));
  if (!areOutcomes && !areLabels)
    return predictors.length === 1 && isMeasured && !roles.covariates.includes(first)
      ? chosen(
          "regression",
          `"${first.name}" has too many different numbers to be groups`,
          "If neither is the response",
          "correlation",
        )
      : undefined;
  if (predictors.length > 1 || isMeasured)
    return chosen("logistic", "the response is an outcome, and no measurement", "For rules in place of odds", "tree");
  if (first || (areLabels && roles.responses.length === 2))
    return areOutcomes
      ? chosen("chi-squared", "there are counts of outcomes in groups", "For risks and their ratio", "risk")
      : ofLabels();
  return ofClasses(areLabels ? profileOf(roles.responses[0]).distinct : 2, "there is one list of outcomes");
}

/** With no formula: labels alone, or a tally of them. */
function byLabels(source: Source): Choice | undefined {
  const free = freeColumns(source).filter(({ name }) => name !== source.options.count);
  const labels = free.filter((column) => !servesAsNumbers(column) && !(free.length > 2 && namesRows(column)));
  const numbers = free.filter(servesAsNumbers);
  if (tallyAmong(free)) return ofLabels();
  if (labels.length === 2 && numbers.length === 0) return ofLabels();
  if (labels.length !== 1) return undefined;
  const { distinct } = profileOf(labels[0]);
  if (numbers.length === 0)
    return namesRows(labels[0]) ? undefined : ofClasses(distinct, "there is one column of labels");
  const isTally =
    numbers.length === 1 && namesCounts(numbers[0]) && profileOf(numbers[0]).isCounts && distinct === numbers[0].length;
  if (!isTally || distinct > 12 || isOfSubjects(labels[0])) return undefined;
  const { choice, evidence } = ofClasses(distinct, "there is one count for each label");
  return chosen(choice, evidence, "For the mean count", "one-sample", "doubtful");
}

/** With no formula: whole numbers that are too few to be samples, or are named as counts are. */
function byCounts(source: Source): Choice | undefined {
  const { data } = source;
  const free = freeColumns(source);
  const numbers = free.filter(({ kind }) => kind === "numbers");
  const names = numbers.map(({ name }) => name);
  // Alone, Exp is an experimental group.
  const isExpected = (name: string): boolean =>
    says(name, "expected") && (name.length > 3 || names.some((other) => says(other, "observed")));
  if (data.holdsCounts) return ofTable("R and pandas print a table of counts so");
  if (names.some(isExpected) && numbers.length === 2)
    return chosen("goodness-of-fit", "one list is of expected counts", "If both are measurements", "paired");
  const [{ length } = { length: 0 }] = numbers;
  const rowNames = rowNamesOf(data);
  const isTable =
    numbers.length > 1 &&
    free.every((column) => column === rowNames || (column.length === length && profileOf(column).isCounts));
  if (!isTable || length > 12) return undefined;
  if (length === 1) return ofClasses(numbers.length, "there is one count for each label");
  if (areRatingsTallied(data, numbers)) return ofTable("the rows are ratings, with whole numbers beside them");
  return isOfSubjects(rowNames)
    ? undefined
    : bySmallTable(numbers, rowNames?.labels().levels ?? data.headings ?? [], rowNames?.isIndex);
}

/** Whether the rows are named as subjects are: under such a heading, or as p1, p2, p3. */
function isOfSubjects(rowNames: Column | undefined): boolean {
  if (!rowNames) return false;
  const { name } = rowNames;
  return (
    namesIds(name) ||
    says(name, "subject", "replicate") ||
    rowNames.labels().levels.every((label) => /^\p{L}+ ?\d+$/u.test(label) && rowNames.length > 2)
  );
}

const namesOutcome = (name: string): boolean =>
  says(name, "outcome", "otherOutcome", "events", "rating") && !says(name, "control");

/** A few rows of whole numbers, which are named by `rows` if at all. */
function bySmallTable(columns: readonly Column[], rows: readonly string[], hasCorner = false): Choice | undefined {
  const names = columns.map(({ name }) => name);
  const [{ length }] = columns;
  const isLabelled = rows.length > 0 || (columns.length > 2 && says(names[0], "treatment", "coded"));
  if (isLabelled && [names, rows].some((labels) => labels.filter(namesOutcome).length > 1)) {
    const isSure = length === 2 || names.every((name) => saysYesOrNo(name) !== undefined);
    return ofTable("whole numbers stand under the names of outcomes", isSure ? "sure" : "doubtful");
  }
  const isSmall = length === 2 && (columns.length === 2 || (hasCorner && stemOf(columns) === undefined));
  return isSmall ? ofTable("two whole numbers to a group are too few to be samples", "doubtful") : undefined;
}

/** How far beyond chance two columns must go together, as a t, to be worth a warning. About 1 in 1,000 for 12 rows. */
const RELATED = 4.5;

function areRelated(columns: readonly Column[]): boolean {
  const [x, y] = columns.map(numbersIn);
  // Two samples that were each typed in order go together too. Even steps mark a predictor.
  const areSorted =
    columns.every((column) => profileOf(column).isSorted) && !columns.some((column) => profileOf(column).step);
  if (!x || !y || x.length < 6 || areSorted) return false;
  const rows = sequence(x.length).filter((row) => !Number.isNaN(x[row] + y[row]));
  const [a, b] = [x, y].map((values) => gather(values, rows));
  const r = pearson(a, b);
  return r * r * (rows.length - 2) > RELATED ** 2 * (1 - r * r);
}

/** What a name says of a measurement, with any unit in brackets taken off: "age" for "Age (years)". */
function measurementIn({ name }: Column): string | undefined {
  const [word, ...rest] = wordsIn(name.replace(/[([].*/s, ""));
  return word && says(word, "measurement") && rest.every((other) => unitOf(other)) ? word : undefined;
}

/** Columns of one length may be several measurements of each row. */
function byPairs(columns: readonly Column[]): Choice | undefined {
  const [first] = columns;
  if (columns.length < 2 || columns.some(({ length, filled }) => length !== first.length || filled !== first.filled))
    return undefined;
  const names = columns.map(({ name }) => name);
  const measurements = new Set(columns.map(measurementIn).filter(Boolean));
  if (measurements.size > 1)
    return chosen(
      "correlation",
      `${quoted(names)} name different measurements, and have as many values`,
      "If they are groups",
      columns.length > 2 ? "anova" : "two-sample",
    );
  if (columns.length > 2) return undefined;
  const areOccasions = (["before", "after"] as const).every((sense) => names.some((name) => mentions(name, sense)));
  // Pre-term and post-term are two groups.
  const sayOnlyThat = names.flatMap(wordsIn).every((word) => says(word, "before", "after", "tested", "measurement"));
  if (areOccasions && sayOnlyThat)
    return chosen(
      "paired",
      `${quoted(names)} name two occasions, and have as many values`,
      "If they are of different subjects",
      "two-sample",
    );
  if (!areOccasions && !areRelated(columns)) return undefined;
  const doubt = areOccasions ? "they may name two occasions" : "they go together row by row";
  return chosen(
    "two-sample",
    "there are two columns of values",
    `But ${doubt}: if each row is one subject`,
    areOccasions ? "paired" : "paired, correlation or regression",
    "doubtful",
  );
}

function byCountsBesideNames(source: Source, columns: readonly Column[]): Choice | undefined {
  const rowNames = rowNamesOf(source.data);
  const { choice, evidence } = ofGroups(columns.length);
  const mayBeCounts =
    rowNames?.isIndex &&
    columns.length > 1 &&
    rowNames.length <= 6 &&
    columns.every((column) => profileOf(column).isCounts);
  return mayBeCounts && !numbersInLabels(rowNames.labels().levels)
    ? chosen(choice, evidence, "But a few named rows of whole numbers may be counts: if so", "chi-squared", "doubtful")
    : undefined;
}

/** Measurements: one group means one-sample, two two-sample, and more, or several factors, anova. */
function byGroups(source: Source, isHonoured: (choice: Choice | undefined) => boolean): Choice {
  const summary = readSummary(source);
  if (summary) return ofGroups(summary.length);
  const roles = rolesOf(source);
  const predictors = roles ? predictorsOf(roles) : [];
  if (predictors.length > 1 || predictors.some((column) => roles!.covariates.includes(column)))
    return chosen("anova", "the formula has several terms, or a covariate", "For each one's coefficient", "regression");
  const grouping = chooseGrouping(source);
  if ("columns" in grouping) {
    const { columns } = grouping;
    return [byPairs(columns), byCountsBesideNames(source, columns)].find(isHonoured) ?? ofGroups(columns.length);
  }
  const { factor } = grouping;
  const groups = factor.labels().levels.length;
  if (factor.kind === "numbers" && groups > 2 && 2 * groups > factor.length)
    throw new UsageError(
      `"${factor.name}" has ${groups} different numbers, too many to be groups. Name the analysis: regression or correlation, or anova if they are groups.`,
    );
  return ofGroups(groups);
}

type Given = Readonly<Record<string, unknown>>;

export function guessAnalysis(data: Dataset, formula: string | undefined, given: Given): Choice {
  if (data.columns.length === 0) {
    throw new UsageError(
      "There are no data. Put them below the %%resample line, or use --file or --data. %resample help lists the analyses.",
    );
  }
  const declared = { ...DEPENDENCE_OPTIONS, ...FRAME_OPTIONS, by, id };
  const options = parseOptions(
    declared,
    Object.fromEntries(Object.keys(declared).map((name) => [name, given[name]])),
    "resample",
  );
  const asked = quietSource(data, formula, options);
  const design = byDesign(asked, given);
  if (design) return design;

  // An option that an analysis lacks, or a value that it would refuse, is evidence against it.
  const isHonoured = (guess: Choice | undefined): boolean =>
    guess !== undefined &&
    Object.entries(given).every(([name, value]) => {
      const { choices = [] } = findAnalysis(guess.choice).options[name] ?? { choices: undefined };
      const isChoice =
        name !== "stat" && name !== "test"
          ? true
          : choices.some((word) => word.split(":")[0] === String(value).split(/[:,]/)[0]);
      return Object.hasOwn(findAnalysis(guess.choice).options, name) && isChoice;
    });
  // The column of --by is set aside as that of --id is.
  const having = (prepared: Prepared): Source => ({
    ...asked,
    data: prepared,
    options: { ...options, id: options.by },
  });
  const table = having(cleaned(asked, "groups"));
  const isBare = !formula?.trim() && options.layout === undefined && !isSummary(table.data);
  const early = isBare ? [byLabels(table), byCounts(table)] : [byFormula(table)];
  return early.find(isHonoured) ?? byGroups(having(prepareData(asked, "groups")), isHonoured);
}
