/** Which side of a table is the truth, and which the test. */
import { type CountTable, transposed } from "../../frame/counts/margins";
import type { Source } from "../../frame/source";
import { quote, text } from "../../options/option";
import type { SharedValues } from "../../options/shared";
import { findName, loosely } from "../../table/names";

export const truth = text("COL", {
  summary: "The column that is the truth, where the other is the test. For a table of counts, it is rows or columns.",
  default: "the one whose name says so; for a table of counts, the rows",
  completes: "column",
});

const TRUTH =
  /disease|truth|actual|gold|reference|condition|diagnos|infect|confirmed|biopsy|observed|^(true|real|outcome|status|ill|sick)(?![a-z])/;
const TEST = /test(?!i|o)|screen|predict|assay|rapid|marker|flag|classif|detect|^results?$/;
const TEST_LABEL = /^(test)?(\+|-|pos|neg|positive|negative)$/;
const TRUTH_LABEL = /disease|infected|^(ill|sick|healthy|well|present|absent|cases?)$/;

/** Above 0 where a side looks like the truth, and below where it looks like the test. A name outweighs labels. */
function evidenceOf(name: string, labels: readonly string[]): number {
  const some = (pattern: RegExp): number => Number(labels.some((label) => pattern.test(loosely(label))));
  return (
    3 * (Number(TRUTH.test(loosely(name))) - Number(TEST.test(loosely(name)))) + some(TRUTH_LABEL) - some(TEST_LABEL)
  );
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
    source.warn(
      "order",
      `"${sides[0]}" was taken as the truth and "${sides[1]}" as the test, though their names do not say so. If it is the other way round, add --truth ${quote(sides[1])}.`,
    );
  else if (table.tallied ?? isTurned)
    source.note(
      `The names show the truth to be in ${table.tallied ? `"${sides[Number(isTurned)]}"` : "the columns"}; --truth overrides that.`,
    );
  return isTurned ? transposed(table) : table;
}
