/** Wide tables that have a group on each row, and not in each column. */
import { UsageError } from "../../common/errors";
import { quoted } from "../../common/format";
import type { Guess } from "../../guess/guess";
import { profileOf } from "../../guess/profile";
import { namesIds, says } from "../../guess/vocabulary";
import { summaryNamed } from "../../read/layout/summary-labels";
import { heightOf, numberColumn } from "../../table/columns";
import type { Column, Dataset } from "../../table/dataset";
import { loosely } from "../../table/names";

/** What is left of the names without their numbers, if they count 1, 2, 3 and are otherwise alike. */
export function stemOf(columns: readonly Column[]): string | undefined {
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

const singular = (name: string): string => name.replace(/s$/, "");

function namesUnits(heading: string): boolean {
  return namesIds(heading) || says(singular(heading), "subject", "rowNumber", "occasion", "block");
}

function namesReplicates(stem: string): boolean {
  return says(stem, "unnamed") || (says(singular(stem), "replicate", "subject") && !says(stem, "retest"));
}

/** Whether the rows are the groups. Where the names leave it open it `asks`, or else takes the columns as usual. */
export function guessGroupsOnRows({ shape, columns }: Dataset, asks: boolean): Guess<true> | undefined {
  const [first, ...rest] = columns;
  if (
    shape !== "table" ||
    rest.length < 3 ||
    first.length < 2 ||
    first.length > 50 ||
    rest.some(({ kind }) => kind !== "numbers")
  )
    return undefined;
  const heading = first.isIndex ? "" : first.name;
  const stem = stemOf(rest);
  const namesGroups = says(heading, "treatment", "coded") && !namesUnits(heading);
  if (!(first.kind === "labels" || namesGroups) || namesUnits(heading) || profileOf(first).distinct < first.length)
    return undefined;
  const guess = { topic: "groups", choice: true } as const;
  if (stem !== undefined && namesReplicates(stem))
    return {
      ...guess,
      sureness: "sure",
      finding: `Each row was taken as a list, named by "${first.name}"`,
      evidence: "the columns are numbered replicates",
      override: "--layout columns takes the columns.",
    };
  const isNumbered = stem !== undefined && rest.length > first.length;
  if (!asks || !(namesGroups || isNumbered || first.length === 2)) return undefined;
  return {
    ...guess,
    sureness: "open",
    finding: `The groups could be the rows, ${quoted(first.labels().levels)}, or the columns, ${quoted(rest.map(({ name }) => name))}`,
    evidence: namesGroups ? `"${heading}" is a name for groups` : "there are fewer rows than columns",
    override: "Say which with --layout rows or --layout columns.",
  };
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
