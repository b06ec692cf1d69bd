/** Rows that share a subject, where the analysis was not told of it and takes them as independent. */
import { counted } from "../common/format";
import type { Decision } from "../guess/guess";
import { profileOf } from "../guess/profile";
import { namesIds, says } from "../guess/vocabulary";
import { quote } from "../options/option";
import { labelsAt } from "../table/columns";
import type { Column } from "../table/dataset";
import { loosely } from "../table/names";
import type { Cases } from "./cases";
import type { Prepared, Source } from "./source";
import type { Factor } from "./variables";

/** With fewer labels than this, a column such as "student" is likelier to say yes or no. */
const FEWEST_SUBJECTS = 3;

function namesSubjects(column: Column, { averagedBy }: Prepared): boolean {
  const isNamed =
    averagedBy?.join() === column.name || namesIds(column.name) || says(column.name, "subject", "cluster");
  // Under a name such as "child" or "fish", numbers that include 0 are likelier to count them.
  const isNumbered = (): boolean =>
    profileOf(column).isWhole && (namesIds(column.name) || !column.numbers().includes(0));
  return (
    isNamed &&
    !column.isIndex &&
    (column.kind === "labels" || isNumbered()) &&
    profileOf(column).distinct >= FEWEST_SUBJECTS
  );
}

/** What to do about subjects, which may each have one row in every level of `crossed`. */
function adviceFor(source: Source, name: string, crossed: Factor | undefined, isNested: boolean): string {
  const word = quote(name);
  if (crossed && source.offers("id") && source.analysis !== "paired")
    return `If they are the same in each, add --id ${word}.`;
  if (crossed?.levels.length === 2 && source.analysis === "two-sample")
    return `If they are the same in both, use paired with --id ${word}.`;
  const mayAverage = source.offers("transform") && !source.data.averagedBy && !crossed;
  if (source.offers("cluster"))
    return `To allow for that, add --cluster ${word}${mayAverage && isNested ? `, or --average-by ${word}` : ""}.`;
  return "Keep one row for each, or sum up each one's rows first.";
}

/** `rows` gives the table's row for each case. */
export function guessRepeated(
  source: Source,
  { variables, factors }: Pick<Cases, "variables" | "factors">,
  rows: () => Int32Array,
): Decision | undefined {
  const { data, options } = source;
  const isTold = options.id !== undefined || options.cluster !== undefined || options.blockLength !== undefined;
  if (isTold || data.isExpanded || data.counts !== undefined || !source.offers("alpha")) return undefined;
  const named = [
    ...[...variables, ...factors].map(({ name }) => name),
    ...variables.flatMap(({ sources = [] }) => sources),
    // The columns of a wide table are the levels of its groups.
    ...factors.flatMap(({ levels }) => levels.slice(0, data.columns.length)),
    ...(options.strata ?? []),
  ];
  const used = new Set(named.map(loosely));

  for (const column of data.columns) {
    if (used.has(loosely(column.name)) || !namesSubjects(column, data) || rows().some((row) => row >= column.length))
      continue;
    const { codes, levels } = labelsAt(column.labels(), rows());
    const size = codes.filter((code) => code >= 0).length;
    const cellsWith = (factor: Factor): number =>
      new Set(codes.map((code, row) => code * factor.levels.length + factor.codes[row])).size;
    const isGroupsAgain = factors.some((factor) => cellsWith(factor) === factor.levels.length);
    if (levels.length === size || levels.length < FEWEST_SUBJECTS || isGroupsAgain) continue;
    const crossed = factors.find((factor) => variables.length > 0 && cellsWith(factor) === size);
    return {
      topic: "subjects",
      sureness: "doubtful",
      finding: `The ${counted(size, crossed ? "value" : "row")} were taken as independent, but may not be`,
      evidence: `they come from ${counted(levels.length, "label")} of "${column.name}"${crossed ? ", which recur in the groups" : ""}`,
      override: adviceFor(
        source,
        column.name,
        crossed,
        factors.every((factor) => cellsWith(factor) === levels.length) &&
          (factors.length > 0 || variables.length === 1),
      ),
    };
  }
  return undefined;
}
