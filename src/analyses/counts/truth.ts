/** Which side of a table is the truth, and which the test. */
import { UsageError } from "../../common/errors";
import { quoted } from "../../common/format";
import { type CountTable, transposed } from "../../frame/counts/margins";
import { namesCounts } from "../../frame/prepare/counted";
import { freeColumns, predictorsOf, rolesOf } from "../../frame/roles";
import type { Source } from "../../frame/source";
import { withoutRowNames } from "../../frame/values/like-columns";
import { settle } from "../../guess/guess";
import { profileOf } from "../../guess/profile";
import { says, type Sense, wordsIn } from "../../guess/vocabulary";
import { quote, text } from "../../options/option";
import type { SharedValues } from "../../options/shared";
import { findColumn } from "../../table/columns";
import type { Column } from "../../table/dataset";
import { findName, loosely } from "../../table/names";

export interface Tests {
  truth: Column;
  tests: Column[];
}

export const truth = text("COL", {
  summary: "The column that is the truth, where the others are tests. For a table of counts, it is rows or columns.",
  default: "the one whose name says so; for a table of counts, the rows",
  completes: "column",
});

/** Above 0 where a side looks like the truth, and below where it looks like the test. A name outweighs labels. */
function evidenceOf(name: string, labels: readonly string[]): number {
  const some = (sense: Sense): number => Number(labels.some((label) => says(label, sense)));
  const isTruth = says(name, "truth") || says(wordsIn(name)[0] ?? "", "truth");
  return 3 * (Number(isTruth) - Number(says(name, "test"))) + some("truthLabel") - some("testLabel");
}

/** With the truth in the rows. */
export function truthInRows(source: Source<SharedValues & { truth?: string }>, table: CountTable): CountTable {
  const { truth: named } = source.options;
  const sides = table.tallied?.names ?? ["rows", "columns"];
  if (named !== undefined) return findName(sides, named, "side") === 0 ? table : transposed(table);
  const down = evidenceOf(sides[0], table.rowLabels);
  const across = evidenceOf(sides[1], table.columnLabels);
  // A table of counts has the truth in its rows by rule, so both sides must speak against that.
  const isTurned = table.tallied ? across > down : across > 0 && down < 0;
  if (table.tallied && across === down)
    settle(source, {
      topic: "order",
      sureness: "doubtful",
      finding: `"${sides[0]}" was taken as the truth and "${sides[1]}" as the test`,
      evidence: "their names do not say which is which",
      override: `If it is the other way round, add --truth ${quote(sides[1])}.`,
    });
  else if (table.tallied ?? isTurned)
    settle(source, {
      topic: "order",
      sureness: "sure",
      finding: `The truth was taken to be in ${table.tallied ? `"${sides[Number(isTurned)]}"` : "the columns"}`,
      evidence: "the names show it",
      override: "--truth overrides that.",
    });
  return isTurned ? transposed(table) : table;
}

/** Whether these columns beside the truth hold counts: a table's two outcomes, or how many cases each row of a tally stands for. */
function areCounts(truth: Column, others: readonly Column[]): boolean {
  const numbers = others.filter(({ kind }) => kind === "numbers");
  return (
    truth.length <= 2 ||
    numbers.some((column) => namesCounts(column) || (others.length > 1 && !profileOf(column).isBinary))
  );
}

/** Where `--truth` names a column: that, and the tests, which are the formula's other columns or else the data's. */
export function testsBesideTruth(source: Source<SharedValues & { truth?: string }>): Tests | undefined {
  const { truth: named } = source.options;
  const isSide = named === undefined || ["rows", "columns"].includes(loosely(named));
  const roles = isSide ? undefined : rolesOf(source, { trials: true, labels: true });
  if (isSide || roles?.trials) return undefined;
  const picked = roles ? [...predictorsOf(roles), ...roles.responses] : freeColumns(source);
  const truth = picked.find(({ name }) => loosely(name) === loosely(named)) ?? findColumn(source.data, named);
  const tests = withoutRowNames(source, picked).filter((other) => other !== truth);
  if (roles ? truth.length <= 2 : areCounts(truth, tests)) return undefined;
  if (tests.length > 2 || tests.length === 0)
    throw new UsageError(
      `screening takes one test or two beside the truth, but there are ${tests.length}${tests.length > 0 ? `: ${quoted(tests.map(({ name }) => name))}` : ""}. Pick them with a formula, such as a + b.`,
    );
  return { truth, tests };
}
