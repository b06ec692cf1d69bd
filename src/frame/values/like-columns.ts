/** Columns that all measure the same cases in the same way: raters, items, species or times. */
import { UsageError } from "../../common/errors";
import { counted, quoted } from "../../common/format";
import { type Decision, settle } from "../../guess/guess";
import { namesRows, profileOf } from "../../guess/profile";
import { namesIds, says } from "../../guess/vocabulary";
import type { Column } from "../../table/dataset";
import { inFormula } from "../../table/expression/syntax";
import { sayRead } from "../account";
import { type Cases, readCases, transformed } from "../cases";
import { freeColumns, rolesOf } from "../roles";
import type { Source } from "../source";
import { guessNumbering, guessPerhapsNumbering } from "./grouping";

/** Whole numbers under a name such as subject or plot, where few other columns have such a name. */
function guessLabelsAmong(column: Column, all: readonly Column[]): Decision | undefined {
  const isNamedSo = ({ name }: Column): boolean => namesIds(name) || says(name, "subject", "cluster", "treatment");
  if (
    all.length < 3 ||
    !isNamedSo(column) ||
    all.filter(isNamedSo).length > all.length / 2 ||
    !profileOf(column).isWhole
  )
    return undefined;
  return {
    topic: "groups",
    sureness: "doubtful",
    finding: `"${column.name}" was analysed with the other columns, but may be labels`,
    evidence: "its name says so",
    override: `To leave it out, write . - ${inFormula(column.name)} in the formula.`,
  };
}

/** Where the formula has a dot, or there is none, a column that only names or numbers the rows is not among them. */
export function withoutRowNames(source: Source, columns: readonly Column[]): Column[] {
  if (source.formula?.trim() && !/(?:^|[\s+])\.(?:$|[\s+~-])/.test(source.formula)) return [...columns];
  const [first] = source.data.columns;
  const kept = columns.filter((column) => {
    if (namesRows(column) && columns.length > 2) return false;
    const others = columns.filter((other) => other !== column);
    return column.kind === "labels" || !settle(source, guessNumbering(column, others, column === first));
  });
  if (kept.length > 2 && kept[0] === first && first.kind === "numbers") settle(source, guessPerhapsNumbering(kept));
  for (const column of kept) settle(source, guessLabelsAmong(column, kept));
  return kept;
}

/** One group's several responses, a column for each. */
export function readResponses(source: Source): Cases {
  const roles = rolesOf(source);
  if (roles?.terms)
    throw new UsageError(`${source.analysis} takes no groups. Take out the ~ and what follows it, or use two-sample.`);
  const columns = withoutRowNames(source, roles?.responses ?? freeColumns(source));
  const cases = readCases(source, columns, []);
  const what = `${counted(cases.size, "row")} of ${quoted(columns.map(({ name }) => name))}`;
  sayRead(source, cases, what, { size: cases.size, unit: "case" });
  return { ...cases, variables: cases.variables.map((variable) => transformed(source, variable)) };
}
