/** Ways to go through a job's whole null distribution, and what each would cost. */
import { asDecimals, greatestCommonDivisor } from "../../math/decimals";
import { sum } from "../../math/moments";
import { releaseKernels } from "../fast/kernels";
import type { ResampleJob } from "../job";
import { cellsByStratum, firstRow, groupEnds, type Layout, splitByGroup, unitCount } from "../layout";
import type { Measure } from "../measures/measure";
import { emptyTotals, entriesOf } from "../measures/totals";
import { reportProgress } from "../progress";
import { createScheme } from "../schemes";
import type { Enumeration } from "../schemes/scheme";
import { subsetSum, type SumPlan, tossedSum, totalOf } from "./lattice";

/** Takes `count` outcomes, row by row, with their weights unless they are equally likely. */
export type ExactConsumer = (values: Float64Array, count: number, weights?: Float64Array) => void;

export interface ExactRoute {
  /** Roughly the nanoseconds that it takes. */
  cost: number;
  /** The number of equally likely arrangements: Infinity if there are too many to say, or none such. */
  arrangements: number;
  run(consume: ExactConsumer): void;
}

/** `--exact auto` visits up to this many arrangements, and `--exact yes` up to 1,000 times as many. */
export const AUTO_ARRANGEMENTS = 1_000_000;

/** Estimated nanoseconds. Counting on a lattice must be cheap; visiting a million arrangements may take longer. */
const BUDGETS = {
  auto: { lattice: 3e8, visits: 1e10, arrangements: AUTO_ARRANGEMENTS },
  yes: { lattice: 6e10, visits: 6e10, arrangements: 1000 * AUTO_ARRANGEMENTS },
};
const LATTICE_MEMORY = 1.2e8;

/** The values as whole multiples of one `step`, if they are short decimals. */
function onLattice(values: Float64Array): { integers: Float64Array; step: number } | undefined {
  const decimals = asDecimals(values);
  if (!decimals) return undefined;
  const divisor = greatestCommonDivisor(decimals.integers) || 1;
  const integers = decimals.integers.map((integer) => integer / divisor);
  if (integers.some((integer) => Math.abs(integer) * integers.length > 2 ** 52)) return undefined;
  return { integers, step: divisor / 10 ** decimals.places };
}

/** The distribution of a whole-number sum, and how that sum gives the sum of each group. */
type GroupSums = SumPlan & { write(total: number, sums: Float64Array): void };

function flippedSums(layout: Layout, values: Float64Array): GroupSums | undefined {
  const lattice = onLattice(values);
  if (!lattice) return undefined;
  const sizes = new Float64Array(unitCount(layout)).map((_, unit) =>
    Math.abs(sum(lattice.integers, firstRow(layout, unit), firstRow(layout, unit + 1))),
  );
  const all = sum(sizes);
  return { ...tossedSum(sizes), write: (total, sums) => void (sums[0] = (2 * total - all) * lattice.step) };
}

function relabelledSums(layout: Layout, values: Float64Array): GroupSums | undefined {
  const lattice = layout.groups === 2 && !layout.unitStarts ? onLattice(values) : undefined;
  if (!lattice) return undefined;
  const { integers, step } = lattice;
  const ends = groupEnds(layout);
  const smaller = 2 * ends[0] <= ends[1] ? 0 : 1;
  const parts = cellsByStratum(layout).map((cells) => {
    const pool = new Float64Array(sum(cells.map(({ start, end }) => end - start)));
    cells.reduce((at, { start, end }) => (pool.set(integers.subarray(start, end), at), at + end - start), 0);
    const cell = cells.find(({ group }) => group === smaller);
    return subsetSum(pool, cell ? cell.end - cell.start : 0);
  });
  if (!parts.every((part) => part !== undefined)) return undefined;
  const all = sum(integers);
  return {
    ...totalOf(parts),
    write(total, sums) {
      sums[smaller] = total * step;
      sums[1 - smaller] = (all - total) * step;
    },
  };
}

function latticeRoute({
  scheme,
  measure: { shape, width },
}: ResampleJob): Omit<ExactRoute, "arrangements"> | undefined {
  if (
    shape?.kind !== "sums" ||
    entriesOf(shape) !== 1 ||
    width > 1 ||
    (scheme.kind !== "flip" && scheme.kind !== "relabel")
  )
    return undefined;
  const plan = (scheme.kind === "flip" ? flippedSums : relabelledSums)(scheme.layout, shape.columns[0]);
  if (!plan || plan.memory > LATTICE_MEMORY) return undefined;
  return {
    cost: plan.steps + 40 * plan.length,
    run(consume) {
      const chances = plan.chances();
      releaseKernels();
      const totals = emptyTotals(1, scheme.layout.groups);
      totals.sizes.set(splitByGroup(shape.columns[0], scheme.layout).map(({ length }) => length));
      const values = new Float64Array(chances.length);
      let count = 0;
      for (let k = 0; k < chances.length; k++) {
        if (chances[k] === 0) continue;
        plan.write(plan.first + k, totals.sums);
        shape.fromSums(totals, values, count);
        chances[count++] = chances[k];
      }
      consume(values, count, chances);
    },
  };
}

function visitAll(
  enumeration: Enumeration,
  measure: Measure,
  total: number,
  weighted: boolean,
  consume: ExactConsumer,
): void {
  const batch = Math.max(1, Math.min(1024, Math.floor(2 ** 19 / measure.width)));
  const values = new Float64Array(batch * measure.width);
  const weights = weighted ? new Float64Array(batch) : undefined;
  let count = 0;
  let done = 0;
  const flush = (): void => {
    consume(values, count, weights);
    reportProgress("Counting", (done += count), Math.max(done, total));
    count = 0;
  };
  enumeration.each((draw, weight) => {
    measure.evaluate(draw, values, count * measure.width);
    if (weights) weights[count] = weight;
    if (++count === batch) flush();
  });
  flush();
}

/** The cheapest exact route that `mode` allows, or else how many arrangements there are, if the scheme has a list of them. */
export function planExact(job: ResampleJob, mode: "auto" | "yes"): { route?: ExactRoute; arrangements?: number } {
  const { enumeration, observed } = createScheme(job.scheme);
  if (!enumeration) return {};
  const { measure } = job;
  const budget = BUDGETS[mode];
  const ofCounts = "counts" in job.scheme;
  const count = enumeration.count(budget.arrangements);
  const arrangements = enumeration.arrangements();
  const cost = count * (ofCounts ? 400 : observed.rows.length * (3 + measure.cost) + 5 * measure.width);
  // One free cell is cheap to run through however large the counts.
  const few =
    count <= budget.arrangements ||
    (ofCounts && observed.rows.length <= 4 && "width" in job.scheme && job.scheme.width === 2);

  const lattice = latticeRoute(job);
  if (lattice && lattice.cost <= (few ? cost : budget.lattice) && lattice.cost <= budget.visits)
    return { route: { ...lattice, arrangements } };
  if (!few || cost > budget.visits) return { arrangements: ofCounts ? count : arrangements };
  return { route: { cost, arrangements, run: (consume) => visitAll(enumeration, measure, count, ofCounts, consume) } };
}
