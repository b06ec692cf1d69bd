import { UsageError } from "../../common/errors";
import { type Allocated, allocateEvenly, groupNames, randomSquare } from "../../design/allocate";
import { MOST_UNITS, readUnits } from "../../frame/values/units";
import { defineAnalysis } from "../../inference/analysis";
import { type Context, randomOf } from "../../inference/context";
import type { Findings } from "../../inference/result";
import { choice, integer, names, type ValuesOf } from "../../options/option";
import { DEPENDENCE_OPTIONS, rowsInBlock, seed } from "../../options/shared";
import { allocationHeadline, squareHeadline } from "../../report/wording/headlines";

const options = {
  groups: names("A,B,…", { summary: "The names of the groups, or how many there are.", default: "2" }),
  n: integer(1, MOST_UNITS, { summary: "How many units to allocate, where no list of them is given." }),
  strata: { ...DEPENDENCE_OPTIONS.strata, summary: "Balances the groups within each level of these columns." },
  blockLength: {
    ...rowsInBlock,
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
  allocation: Allocated[];
  square?: string[][];
}

function balanced(context: AssignContext, groups: string[]): Findings<Allocation> {
  const read = readUnits(context);
  const allocation = allocateEvenly(read, groups, randomOf(context));

  const rows = allocation.map((entry) => Object.values(entry) as string[]);
  return {
    rows: groups.map((term) => ({ term, estimate: allocation.filter(({ group }) => group === term).length })),
    estimand: "units",
    headline: allocationHeadline(allocation.length, groups, read.blocks && new Set(read.blocks).size),
    tables: [{ title: "Allocation", columns: Object.keys(allocation[0]), rows, verbatim: true }],
    details: { allocation },
  };
}

function latin(context: AssignContext, groups: string[]): Findings<Allocation> {
  context.forbid(["n", "strata", "blockLength"], "--groups alone sets a Latin square");
  if (context.data.columns.length > 0)
    throw new UsageError("A Latin square takes no data: --groups alone sets it. Take the data out.");
  const square = randomSquare(groups, randomOf(context));
  const side = groups.length;
  const allocation = square.flatMap((cells, row) =>
    cells.map((group, column) => ({ unit: `row ${row + 1}, column ${column + 1}`, group })),
  );
  const columns = ["row", ...groups.map((_, k) => `column ${k + 1}`)];
  context.draw({ kind: "grid", title: "The square", cells: square });
  return {
    rows: groups.map((term) => ({ term, estimate: side })),
    estimand: "units",
    headline: squareHeadline(side),
    tables: [{ title: "Allocation", columns, rows: square.map((cells, row) => [row + 1, ...cells]), verbatim: true }],
    details: { square, allocation },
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
    return (context.options.design === "latin" ? latin : balanced)(context, groupNames(context.options.groups));
  },
});
