/** Wide tables that have a group on each row, and not in each column. */
import { UsageError } from "../../common/errors";
import { quoted } from "../../common/format";
import { summaryNamed } from "../../read/layout/summary-labels";
import { heightOf, numberColumn } from "../../table/columns";
import type { Column, Dataset } from "../../table/dataset";
import { loosely } from "../../table/names";
import type { Source } from "../source";

const GROUPS =
  /^(groups?|grp|treatments?|trt|conditions?|arms?|genotypes?|strains?|diets?|doses?|variety|species|methods?|drugs?)$/;
const SUBJECTS =
  /^(.*id|subjects?|participants?|patients?|names?|person|students?|animal|mouse|rat|plant|block|row|judge|rater|year|day|week|time)$/;
const REPLICATES =
  /^(r|reps?|replicates?|replications?|repeats?|obs|observations?|values?|samples?|subjects?|mouse|rat|animal|plant|plot|column)$/;

/** What is left of the names without their numbers, if they count 1, 2, 3 and are otherwise alike. */
function stemOf(columns: readonly Column[]): string | undefined {
  const parts = columns.map(({ name }) => /^(\D*?)[_.#-]?0*(\d+)$/.exec(loosely(name)));
  return parts.every((part, k) => part?.[1] === parts[0]?.[1] && Number(part?.[2]) === k + 1)
    ? parts[0]?.[1]
    : undefined;
}

/** The table without the columns that sum up each row, such as Mean and SD, which are no values of its group. */
export function withoutRowSummaries(data: Dataset): { table: Dataset; left: string[] } {
  const named = data.columns.slice(1).filter(({ name }) => summaryNamed(name));
  // Alone, a name such as SD or M could be anything.
  const left = named.some(({ name }) => summaryNamed(name)?.isPlain) ? named : [];
  const table = { ...data, columns: data.columns.filter((column) => !left.includes(column)) };
  return { table, left: left.map(({ name }) => name) };
}

/** Whether the rows are the groups. Where the names leave it open it `asks`, or else takes the columns as usual. */
export function hasGroupsOnRows({ data: { shape, columns } }: Source, asks: boolean): boolean {
  const [first, ...rest] = columns;
  if (
    shape !== "table" ||
    rest.length < 3 ||
    first.length < 2 ||
    first.length > 50 ||
    rest.some(({ kind }) => kind !== "numbers")
  )
    return false;
  const heading = first.isIndex ? "" : loosely(first.name);
  const stem = stemOf(rest);
  const isLabels = first.kind === "labels" || GROUPS.test(heading);
  if (!isLabels || SUBJECTS.test(heading) || first.labels().levels.length < first.length) return false;
  if (stem !== undefined && REPLICATES.test(stem)) return true;
  if (!asks || !(GROUPS.test(heading) || (stem !== undefined && rest.length > first.length) || first.length === 2))
    return false;
  throw new UsageError(
    `The groups could be the rows, ${quoted(first.labels().levels)}, or the columns, ${quoted(rest.map(({ name }) => name))}. Say which with --layout rows or --layout columns.`,
  );
}

/** Each row as a list, named by its first cell. */
export function rowsAsLists(data: Dataset): Dataset {
  const height = heightOf(data, "--layout rows");
  const [first, ...rest] = data.columns;
  const { codes, levels } = first.labels();
  if (rest.length === 0 || levels.length < height)
    throw new UsageError(
      "--layout rows needs a table whose first column gives each row a name of its own. Name the rows, or leave it out.",
    );
  const cells = rest.map((column) => column.numbers());
  const columns = Array.from(codes, (code, row) => {
    const values = Float64Array.from(cells, (column) => column[row]);
    const filled = values.findLastIndex((value) => !Number.isNaN(value)) + 1;
    return { ...numberColumn(levels[code], values, () => first.place(row)), filled };
  });
  return { ...data, shape: "lists", columns, headings: rest.map(({ name }) => name) };
}
