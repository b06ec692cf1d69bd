/** Which columns are the groups, where no formula says. */
import { UsageError } from "../../common/errors";
import { counted, quoted } from "../../common/format";
import { type Decision, type Guess, settle } from "../../guess/guess";
import { namesCodes, namesRows, profileOf } from "../../guess/profile";
import { says } from "../../guess/vocabulary";
import { quote } from "../../options/option";
import { servesAsNumbers } from "../../table/columns";
import type { Column, Dataset } from "../../table/dataset";
import { inFormula } from "../../table/expression/syntax";
import { loosely } from "../../table/names";
import { namesCounts } from "../prepare/counted";
import { freeColumns } from "../roles";
import type { Source } from "../source";

/** Either each column is a group, or the rows of the responses are grouped by a column of labels. */
export type Grouping = { columns: Column[] } | { responses: Column[]; factor: Column };

const joined = (columns: readonly Column[]): string => columns.map(({ name }) => inFormula(name)).join(" + ");

/** Numbers after the ~ are taken as labels, unless they have so many different values that they must be a measurement. */
export function guessMeasured(column: Column, otherwise: string): Decision | undefined {
  if (column.kind !== "numbers" || namesCodes(column)) return undefined;
  const { distinct, singles, isCodes, isBalanced } = profileOf(column);
  if ((isCodes && singles < distinct / 2) || (singles === 0 && isBalanced)) return undefined;
  const isOpen = distinct >= 6 && 4 * singles >= distinct;
  if (!isOpen && distinct <= 20) return undefined;
  return {
    topic: "groups",
    sureness: isOpen ? "open" : "doubtful",
    finding: `"${column.name}" ${isOpen ? "" : "was taken as labels, but "}may be a measurement`,
    evidence: `it has ${counted(distinct, "different number")}`,
    override: `If it is one, ${otherwise}; if they are labels, write factor(${inFormula(column.name)}).`,
  };
}

/** Whether two names are of a series, as a and b are, or g1 and g2. */
function areSiblings(one: Column, other: Column): boolean {
  const [first, second] = [one, other].map(({ name }) => loosely(name));
  return first.length === second.length && first.slice(0, -1) === second.slice(0, -1);
}

/** Whether whole numbers rise as IDs do: by one, or else too steadily for chance beside columns that do not. */
function risesAsIds(column: Column, others: readonly Column[]): boolean {
  const { step, isWhole, rises } = profileOf(column);
  const isTelling =
    others.length > 1 && (column.length > 4 || step !== undefined) && !others.every((other) => profileOf(other).rises);
  return step === 1 || (isWhole && rises && isTelling);
}

/** Beside a lone control, a name such as patient or treatment is the other group's. */
function isBesideControl(others: readonly Column[]): boolean {
  return others.length === 1 && says(others[0].name, "control");
}

/** Whether all its values lie to one side of all the others'. */
function standsApart(column: Column, others: readonly Column[]): boolean {
  const [low, high] = profileOf(column).range;
  return others.map((other) => profileOf(other).range).every(([least, most]) => high < least || low > most);
}

/** A column that only numbers the rows, where both its name and its values say so. */
export function guessNumbering(column: Column, others: readonly Column[], isFirst: boolean): Guess<true> | undefined {
  const isNumbering = namesCodes(column)
    ? profileOf(column).allDiffer && (isFirst || profileOf(column).isWhole)
    : says(column.name, "subject", "replicate", "numbering", "occasion", "cluster") &&
      !isBesideControl(others) &&
      risesAsIds(column, others);
  if (!isNumbering) return undefined;
  return {
    topic: "groups",
    sureness: "sure",
    choice: true,
    finding: `"${column.name}" only names the rows, and was not used`,
    evidence: "its name says so, and each row has a number of its own",
    override: `If it is a group, give the formula ${joined([column, ...others])}.`,
  };
}

/** A first column that may number the rows, where only its name or only its values say so. */
export function guessPerhapsNumbering([first, ...others]: readonly Column[]): Decision | undefined {
  const profile = profileOf(first);
  // Beside rat, mouse is a group.
  const isOneOfAKind = !others.some(({ name }) => says(name, "subject", "replicate"));
  const byName =
    says(first.name, "subject", "replicate") &&
    others.length > 1 &&
    isOneOfAKind &&
    profile.isWhole &&
    profile.allDiffer &&
    standsApart(first, others);
  const byShape =
    (first.length > 4 || (others.length > 1 && standsApart(first, others))) &&
    profile.numbersRows &&
    !others.some((other) => areSiblings(first, other) || profileOf(other).step === 1);
  if (!byName && !byShape) return undefined;
  return {
    topic: "groups",
    sureness: others.length > 1 ? "open" : "doubtful",
    finding: `"${first.name}" ${others.length > 1 ? "" : "was taken as a group, but "}may be just the rows' numbers`,
    evidence: byShape ? "it runs 1, 2, 3" : "its name says so",
    override: `Choose with a formula: ${joined(others)} to leave it out, or ${joined([first, ...others])} to take it as a group.`,
  };
}

/** Whether a column of numbers, beside the others, is codes for groups. */
function guessCodes(column: Column, others: readonly Column[]): Decision | undefined {
  const profile = profileOf(column);
  if (!profile.isWhole) return undefined;
  const isVaried = (times: number): boolean =>
    others.every((other) => new Set(other.numbers().subarray(0, 2000)).size > times * profile.distinct);
  const isNamed = says(column.name, "treatment", "subject", "replicate", "occasion") && !isBesideControl(others);
  const byBoth =
    isNamed && (profile.isCodes ? profile.recurs(2) : profile.isBalanced && profile.recurs(3)) && isVaried(1);
  if (!namesCodes(column) && !byBoth && !(profile.isCodes && profile.distinct > 1 && profile.recurs(3) && isVaried(2)))
    return undefined;
  const other = inFormula(others[0].name);
  return {
    topic: "groups",
    sureness: "open",
    finding: `"${column.name}" looks like labels, not measurements`,
    evidence: namesCodes(column) || byBoth ? "its name says so" : "it has only a few small whole numbers",
    override: `Choose with a formula: ${other} ~ ${inFormula(column.name)} to group by it, ${other} to leave it out, or ${joined([column, ...others])} to take each column as a group.`,
  };
}

/** Whether one of two columns says how often each value of the other occurred. */
function guessFrequencies(numbers: readonly Column[]): Decision | undefined {
  const tally =
    numbers.length === 2 ? numbers.find((column) => namesCounts(column) && profileOf(column).isCounts) : undefined;
  const tallied = tally && numbers.find((column) => column !== tally && profileOf(column).distinct === column.length);
  if (!tallied) return undefined;
  return {
    topic: "counts",
    sureness: "open",
    finding: `"${tally.name}" may be how often each value of "${tallied.name}" occurred`,
    evidence: "it is named as counts are",
    override: `If so, add --count ${quote(tally.name)}; if it is a measurement, choose with a formula: ${joined([tally])}, or ${joined([tallied, tally])}.`,
  };
}

/** The column that names a table's rows, if there is one. */
export function rowNamesOf({ columns }: Dataset): Column | undefined {
  return columns.find((column) => column.kind === "labels" && profileOf(column).distinct === column.length);
}

/** Whether the rows are ratings, and the numbers how many gave each. */
export function areRatingsTallied(data: Dataset, numbers: readonly Column[]): boolean {
  const names = numbers[0].length <= 12 ? (rowNamesOf(data)?.labels().levels ?? []) : [];
  const ratings = names.filter((name) => says(name, "rating", "quality")).length;
  return ratings > 1 && 2 * ratings > names.length && numbers.every((column) => profileOf(column).isCounts);
}

function guessRatings(data: Dataset, numbers: readonly Column[]): Decision | undefined {
  if (!areRatingsTallied(data, numbers)) return undefined;
  return {
    topic: "counts",
    sureness: "open",
    finding: "The numbers may be counts of ratings, and no measurements",
    evidence: "the rows are named as ratings are",
    override: `If so, use ${numbers.length > 1 ? "chi-squared" : "goodness-of-fit"}; if not, give the formula ${joined(numbers)}.`,
  };
}

/** The columns of a table that hold values: neither labels, nor the rows' numbers. */
export function valueColumns(source: Source, free: readonly Column[]): Column[] {
  const plain = free.filter(({ kind }) => kind === "numbers");
  const numbers = plain.length > 0 ? plain : free.filter((column) => servesAsNumbers(column) && !column.valueLabels);
  if (source.data.shape !== "table" || numbers.length < 2) return numbers;
  // Of thousands of columns, only the first few are looked at.
  return numbers.slice(0, 12).reduce((kept, column) => {
    const others = kept.filter((other) => other !== column);
    const isNumbering = others.length > 0 && settle(source, guessNumbering(column, others, column === free[0]));
    return isNumbering ? others : kept;
  }, numbers);
}

export function groupingOfTable(source: Source): Grouping {
  const { data } = source;
  const free = freeColumns(source);
  if (data.lineLength)
    settle(source, {
      topic: "header",
      sureness: data.lineLength <= 3 ? "doubtful" : "sure",
      finding: `The lines of ${data.lineLength} values were read as one list`,
      evidence: "they have no header",
      override: "If they are columns, add --header no.",
    });
  const asTable =
    data.shape === "table" ||
    (free.some(({ kind }) => kind === "labels") && free.every(({ length }) => length === free[0].length));
  const numbers = asTable ? valueColumns(source, free) : [];
  // Reading a column of words as numbers gives the error that names the word and its line.
  if (numbers.length === 0) return { columns: free };

  const labels = free.filter((column) => column.kind === "labels" && !numbers.includes(column));
  const factors = labels.filter((column) => !namesRows(column));
  if (factors.length === 1 && numbers.length === 1) return { responses: numbers, factor: factors[0] };
  if (factors.length > 0)
    throw new UsageError(
      `The columns ${quoted(free.map(({ name }) => name))} can be read in more than one way. Choose with a formula, such as ${joined([numbers[0]])} ~ ${joined([factors[0]])}.`,
    );

  if (numbers[0] === free[0] && numbers.length > 1 && !data.fromArrays) settle(source, guessPerhapsNumbering(numbers));
  settle(source, guessRatings(data, numbers));
  if (labels.length === 0) settle(source, guessFrequencies(numbers));
  for (const column of numbers.length > 1 && numbers.length <= 12 ? numbers : [])
    settle(
      source,
      guessCodes(
        column,
        numbers.filter((other) => other !== column),
      ),
    );
  if (labels.length > 0)
    source.note(`${quoted(labels.map(({ name }) => name))} only names the rows, and was not used.`);
  return { columns: numbers };
}
