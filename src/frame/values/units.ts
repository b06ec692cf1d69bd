/** The units that are to be allocated to groups. */
import { UsageError } from "../../common/errors";
import { counted, formatCount } from "../../common/format";
import type { SharedValues } from "../../options/shared";
import { combineLabels, findColumn, similarLabels } from "../../table/columns";
import type { Column } from "../../table/dataset";
import { freeColumns, pickedColumns } from "../roles";
import type { Source } from "../source";

export const MOST_UNITS = 100_000;

export interface Units {
  units: string[];
  blocks?: string[];
}

function cellsOf(column: Column): string[] {
  const { codes, levels } = column.labels();
  const gap = codes.indexOf(-1);
  if (gap >= 0)
    throw new UsageError(
      `There is no label at ${column.place(gap)}${column.name && ` in "${column.name}"`}. Every unit needs one.`,
    );
  return Array.from(codes, (code) => levels[code]);
}

/** The name of each unit, and its block if there are blocks. */
export function readUnits(source: Source<SharedValues & { n?: number; blockLength?: number }>): Units {
  const { n, strata, blockLength } = source.options;
  let units: string[];
  if (source.data.columns.length > 0) {
    source.forbid(["n"], "the data already list the units");
    const [column, ...others] = pickedColumns(source) ?? freeColumns(source);
    if (others.length > 0 && source.data.shape === "lists")
      throw new UsageError(
        "assign takes one list of units. For blocks, give a table and name its column of blocks with --strata.",
      );
    if (column.length > MOST_UNITS)
      throw new UsageError(
        `${counted(column.length, "unit")} are past the limit of ${formatCount(MOST_UNITS)}. Allocate them in parts.`,
      );
    units = cellsOf(column);
    source.account(`Read ${counted(units.length, "unit")}${column.name && `, named by "${column.name}"`}.`);
  } else if (n === undefined)
    throw new UsageError(
      "assign needs the units: list them below the %%resample line, or give their number, as in --n 20.",
    );
  else units = Array.from({ length: n }, (_, k) => String(k + 1));

  if (strata === undefined)
    return {
      units,
      blocks: blockLength === undefined ? undefined : units.map((_, k) => String(Math.floor(k / blockLength) + 1)),
    };
  source.forbid(["blockLength"], "--strata already gives the blocks");
  const columns = strata.map((name) => findColumn(source.data, name));
  for (const column of columns) {
    if (cellsOf(column).length !== units.length)
      throw new UsageError(
        `"${column.name}" must have one label for each of the ${counted(units.length, "unit")}. Put the data in a table.`,
      );
    const similar = similarLabels(column);
    if (similar) source.warn(similar.code, similar.message);
  }
  const { codes, levels } = combineLabels(columns.map((column) => column.labels()));
  return { units, blocks: Array.from(codes, (code) => levels[code]) };
}
