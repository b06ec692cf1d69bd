/** Tables of counts in strata. They are read as one tall table, with a row for each group in each stratum, and then taken apart. */
import { UsageError } from "../../common/errors";
import { findColumn, heightOf } from "../../table/columns";
import type { Column } from "../../table/dataset";
import type { Source } from "../source";
import { type CountTable, namesTotal } from "./margins";

export interface Stacking {
  /** Makes the column that labels the tall table's rows, from the one of groups. */
  stack: (groups: Column) => Column;
  /** The pooled table, with the table of each stratum. */
  split(tall: CountTable): CountTable & { stratumTables: number[][]; strata: { name: string; labels: string[] } };
}

export function stackingOf(source: Source, names: readonly string[]): Stacking {
  const columns = names.map((name) => findColumn(source.data, name));
  const name = columns.map((column) => column.name).join(" and ");
  const parts = new Map<string, [stratum: string, group: string]>();
  const stack = (groups: Column): Column => {
    if (columns.includes(groups))
      throw new UsageError(`"${groups.name}" is both analysed and named by --strata. Use it for one or the other.`);
    heightOf({ ...source.data, columns: [groups, ...columns] }, "--strata");
    const all = [groups, ...columns].map((column) => column.labels());
    const places = new Map<string, number>();
    const codes = all[0].codes.map((_, row) => {
      if (all.some((each) => each.codes[row] < 0)) return -1;
      const [group, ...strata] = all.map((each) => each.levels[each.codes[row]]);
      const label = `${group} (${strata.map((stratum) => stratum.replace(/[(,]/g, "$&$&")).join(", ")})`;
      if (!places.has(label)) parts.set(label, [strata.join(", "), group]);
      return places.get(label) ?? places.set(label, places.size).get(label)!;
    });
    return { ...groups, whole: undefined, labels: () => ({ codes, levels: [...places.keys()] }) };
  };
  const split: Stacking["split"] = (tall) => {
    const stray = tall.rowLabels.find((label) => !parts.has(label));
    if (stray !== undefined)
      throw new UsageError(
        `--strata needs a label of "${name}" and one of the group beside every count, and "${stray}" lacks one. Give a table with a column for each.`,
      );
    const rows = tall.rowLabels.map((label) => parts.get(label)!);
    if (rows.some((labels) => labels.some(namesTotal)))
      throw new UsageError(
        "With --strata, rows of totals cannot be told from the others. Leave them out, in the data or with --where.",
      );
    const [labels, rowLabels] = [0, 1].map((side) => [...new Set(rows.map((row) => row[side]))]);
    const width = tall.columnLabels.length;
    const stratumTables = new Map(labels.map((label) => [label, Array<number>(rowLabels.length * width).fill(0)]));
    const counts = rowLabels.map(() => Array<number>(width).fill(0));
    rows.forEach(([stratum, group], k) =>
      tall.counts[k].forEach((count, c) => {
        stratumTables.get(stratum)![rowLabels.indexOf(group) * width + c] += count;
        counts[rowLabels.indexOf(group)][c] += count;
      }),
    );
    return { ...tall, rowLabels, counts, stratumTables: [...stratumTables.values()], strata: { name, labels } };
  };
  return { stack, split };
}
