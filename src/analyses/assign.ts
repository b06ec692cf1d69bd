import { UsageError } from "../common/errors";
import { counted, formatCount, listed } from "../common/format";
import type { Column } from "../data/dataset";
import { Random, sequence, streamFor } from "../engine/random/generator";
import { LatinWalk } from "../engine/schemes/latin";
import { combineLabels, findColumn, similarLabels } from "../frame/columns";
import { freeColumns, pickedColumns } from "../frame/roles";
import { type Context, defineAnalysis } from "../inference/analysis";
import type { Findings } from "../inference/result";
import { choice, integer, names, type ValuesOf } from "../options/option";
import { DEPENDENCE_OPTIONS, seed } from "../options/shared";

const MOST_UNITS = 100_000;
const LARGEST_SQUARE = 26;

const options = {
  groups: names("A,B,…", { summary: "The names of the groups, or how many there are.", default: "2" }),
  n: integer(1, MOST_UNITS, { summary: "How many units to allocate, where no list of them is given." }),
  strata: { ...DEPENDENCE_OPTIONS.strata, summary: "Balances the groups within each level of these columns." },
  blockLength: {
    ...DEPENDENCE_OPTIONS.blockLength,
    summary: "Balances the groups within each run of this many units.",
  },
  design: choice(["balanced", "latin"], {
    summary: "latin lays the groups out in a random Latin square.",
    default: "balanced",
  }),
  seed,
};

type AssignContext = Context<ValuesOf<typeof options>>;

export interface Allocation {
  allocation: { unit: string; block?: string; group: string }[];
  square?: string[][];
}

function groupNames([first, ...rest]: readonly string[] = ["2"]): string[] {
  const count = rest.length === 0 && /^\d+$/.test(first) ? Number(first) : undefined;
  if (rest.length > 0) return [first, ...rest];
  if (count === undefined || count < 2 || count > LARGEST_SQUARE)
    throw new UsageError(
      `--groups takes two or more names joined by commas, or a number from 2 to ${LARGEST_SQUARE}, not "${first}".`,
    );
  return Array.from({ length: count }, (_, k) => String.fromCharCode(65 + k));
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
function readUnits(context: AssignContext): { units: string[]; blocks?: string[] } {
  const { n, strata, blockLength } = context.options;
  let units: string[];
  if (context.data.columns.length > 0) {
    context.forbid(["n"], "the data already list the units");
    const [column, ...others] = pickedColumns(context) ?? freeColumns(context);
    if (others.length > 0 && context.data.shape === "lists")
      throw new UsageError(
        "assign takes one list of units. For blocks, give a table and name its column of blocks with --strata.",
      );
    if (others.length > 0) context.note(`The units are named by the column "${column.name}".`);
    if (column.length > MOST_UNITS)
      throw new UsageError(
        `${counted(column.length, "unit")} are past the limit of ${formatCount(MOST_UNITS)}. Allocate them in parts.`,
      );
    units = cellsOf(column);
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
  context.forbid(["blockLength"], "--strata already gives the blocks");
  const columns = strata.map((name) => findColumn(context.data, name));
  for (const column of columns) {
    if (cellsOf(column).length !== units.length)
      throw new UsageError(
        `"${column.name}" must have one label for each of the ${counted(units.length, "unit")}. Put the data in a table.`,
      );
    const similar = similarLabels(column);
    if (similar) context.warn(similar.code, similar.message);
  }
  const { codes, levels } = combineLabels(columns.map((column) => column.labels()));
  return { units, blocks: Array.from(codes, (code) => levels[code]) };
}

/** Each block gets the groups in turn, carrying on from the block before, so both the blocks and the whole are balanced. */
function balanced(context: AssignContext, groups: string[], random: Random): Findings<Allocation> {
  const { units, blocks } = readUnits(context);
  const members = new Map<string | undefined, number[]>();
  units.forEach((_, k) => members.get(blocks?.[k])?.push(k) ?? members.set(blocks?.[k], [k]));
  const turns = sequence(groups.length);
  random.shuffle(turns);
  const allocation: Allocation["allocation"] = [];
  let dealt = 0;
  for (const [block, list] of members) {
    const order = Int32Array.from(list);
    random.shuffle(order);
    for (const k of order)
      allocation[k] = {
        unit: units[k],
        ...(block !== undefined && { block }),
        group: groups[turns[dealt++ % groups.length]],
      };
  }
  const rows = groups.map((term) => ({ term, estimate: allocation.filter(({ group }) => group === term).length }));
  return {
    rows,
    estimand: "units",
    headline: `${counted(units.length, "unit")} allocated at random to ${listed(groups)}, as evenly as can be${blocks ? ` within each of ${counted(members.size, "block")}` : ""}.`,
    tables: [
      {
        title: "Allocation",
        columns: Object.keys(allocation[0]),
        rows: allocation.map((entry) => Object.values(entry)),
        verbatim: true,
      },
    ],
    details: { allocation },
  };
}

function latin(context: AssignContext, groups: string[], random: Random): Findings<Allocation> {
  context.forbid(["n", "strata", "blockLength"], "--groups alone sets a Latin square");
  const side = groups.length;
  if (context.data.columns.length > 0)
    throw new UsageError("A Latin square takes no data: --groups alone sets it. Take the data out.");
  if (side > LARGEST_SQUARE)
    throw new UsageError(`${side} groups are past the limit of ${LARGEST_SQUARE} for a Latin square. Use fewer.`);
  const walk = new LatinWalk(side);
  for (let round = 0; round < 10; round++) walk.next(random);
  const square = groups.map((_, row) =>
    Array.from(walk.square.subarray(row * side, (row + 1) * side), (symbol) => groups[symbol]),
  );
  context.draw({ kind: "grid", title: "The square", cells: square });
  return {
    rows: groups.map((term) => ({ term, estimate: side })),
    estimand: "units",
    headline: `A random ${side}×${side} Latin square: each group comes once in every row and once in every column.`,
    tables: [
      {
        title: "Allocation",
        columns: ["row", ...groups.map((_, k) => `column ${k + 1}`)],
        rows: square.map((cells, row) => [row + 1, ...cells]),
        verbatim: true,
      },
    ],
    details: {
      square,
      allocation: square.flatMap((cells, row) =>
        cells.map((group, column) => ({ unit: `row ${row + 1}, column ${column + 1}`, group })),
      ),
    },
  };
}

export const assign = defineAnalysis({
  name: "assign",
  summary: "Who gets which treatment, at random and in balance?",
  data: { need: "optional", forms: "It takes a list or table of units, or no data and --n." },
  example: "%resample assign --n 12 --groups placebo,drug --block-length 4",
  options,
  run(context) {
    context.note(
      "The same seed gives the same allocation, so for a real study use --seed random, once, and keep the result.",
    );
    const random = new Random(context.seed, streamFor("other", context.nextPart("other")));
    return (context.options.design === "latin" ? latin : balanced)(context, groupNames(context.options.groups), random);
  },
});
