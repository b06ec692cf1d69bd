/** The analysis that the data call for, where none is named. */
import { UsageError } from "../common/errors";
import { gather } from "../engine/layout";
import { sequence } from "../engine/random/generator";
import { combinations } from "../frame/prepare/counted";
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
import { mentions, says, wordsIn } from "../guess/vocabulary";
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
    (/^\s*cbind\(/.test(source.formula!) && roles.responses.every((column) => profileOf(column).isCounts));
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
  const free = freeColumns(source);
  const labels = free.filter((column) => !servesAsNumbers(column) && !(free.length > 2 && namesRows(column)));
  const numbers = free.filter((column) => servesAsNumbers(column) && column.name !== source.options.count);
  const isTally =
    numbers.length === 1 &&
    says(numbers[0].name, "frequency") &&
    profileOf(numbers[0]).isCounts &&
    combinations(labels) === numbers[0].length;
  if (numbers.length > 0 && !isTally) return undefined;
  if (labels.length === 2) return ofLabels();
  return labels.length === 1 && (isTally || !namesRows(labels[0]))
    ? ofClasses(profileOf(labels[0]).distinct, "there is one column of labels")
    : undefined;
}

/** With no formula: whole numbers that are too few to be samples, or are named as counts are. */
function byCounts(source: Source): Choice | undefined {
  const { data } = source;
  const free = freeColumns(source);
  const numbers = free.filter(({ kind }) => kind === "numbers");
  const names = numbers.map(({ name }) => name);
  if (names.some((name) => says(name, "expected")) && numbers.length === 2)
    return chosen("goodness-of-fit", "one list is of expected counts", "If both are measurements", "paired");
  const [{ length } = { length: 0 }] = numbers;
  const rowNames = rowNamesOf(data);
  const isTable =
    numbers.length > 1 &&
    free.every((column) => column === rowNames || (column.length === length && profileOf(column).isCounts));
  if (!isTable || length > 12) return undefined;
  if (length === 1) return ofClasses(numbers.length, "there is one count for each label");
  if (areRatingsTallied(data, numbers)) return ofTable("the rows are ratings, with whole numbers beside them");
  const isOutcome = (name: string): boolean =>
    says(name, "outcome", "otherOutcome", "events", "rating") && !says(name, "control");
  const sides = [names, rowNames?.labels().levels ?? data.headings ?? []];
  if (sides[1].length > 0 && sides.some((labels) => labels.filter(isOutcome).length > 1))
    return ofTable("whole numbers stand under the names of outcomes");
  const isSmall =
    length === 2 &&
    (numbers.length === 2 || (rowNames !== undefined && stemOf(numbers) === undefined && rowNames.isIndex === true));
  return isSmall ? ofTable("two whole numbers to a group are too few to be samples", "doubtful") : undefined;
}

/** How far beyond chance two columns must go together, as a t, to be worth a warning. About 1 in 1,000 for 12 rows. */
const RELATED = 4.5;

function areRelated(columns: readonly Column[]): boolean {
  const [x, y] = columns.map(numbersIn);
  if (!x || !y || x.length < 6 || columns.every((column) => profileOf(column).isSorted)) return false;
  const rows = sequence(x.length).filter((row) => !Number.isNaN(x[row] + y[row]));
  const [a, b] = [x, y].map((values) => gather(values, rows));
  const r = pearson(a, b);
  return r * r * (rows.length - 2) > RELATED ** 2 * (1 - r * r);
}

/** Two columns of one length may be two measurements of each row. */
function byPairs(columns: readonly Column[]): Choice | undefined {
  const [first, second] = columns;
  if (columns.length !== 2 || first.length !== second.length || first.filled !== second.filled) return undefined;
  const both = `"${first.name}" and "${second.name}"`;
  if (columns.some(({ name }) => mentions(name, "before")) && columns.some(({ name }) => mentions(name, "after")))
    return chosen(
      "paired",
      `${both} name two occasions, and have as many values`,
      "If they are of different subjects",
      "two-sample",
    );
  const [one, other] = columns.map(({ name }) => wordsIn(name).find((word) => says(word, "measurement")));
  if (one && other && one !== other)
    return chosen(
      "correlation",
      `${both} name different measurements, and have as many values`,
      "If they are two groups",
      "two-sample",
    );
  if (!areRelated(columns)) return undefined;
  return chosen(
    "two-sample",
    "there are two columns of values",
    "But they go together row by row: if each row is one subject",
    "paired or correlation",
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
          : choices.some((word) => word.split(":")[0] === String(value).split(":")[0]);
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
