import { logFactorial } from "../../math/probability/gamma";
import { marginsOf } from "../../math/tables";
import { LARGEST_BLOCK, type Sampler } from "../job";
import { doublesAt, integersAt, kernels, Workspace } from "./kernels";

/** The kernel keeps distributions of a bounded width, and its method suits counts that are not tiny. */
const MOST_COUNTS = 10_000;
const MOST_LINES = 40;
const LEAST_EXPECTED = 5;

/** Pearson's statistic on tables with the margins of `counts`. */
export function pearsonSampler(
  counts: readonly number[],
  width: number,
  expected: readonly number[],
): Sampler | undefined {
  const { rows, columns, total } = marginsOf(counts, width);
  if (total > MOST_COUNTS || rows.length + width > MOST_LINES || expected.some((count) => count < LEAST_EXPECTED))
    return undefined;
  const workspace = new Workspace();
  const [marginsAt, expectedAt, logsAt, outAt] = [
    rows.length + 2 * width,
    2 * counts.length,
    total + 1,
    LARGEST_BLOCK,
  ].map((length) => workspace.reserve(length));
  const keptBytes = (rows.length + width) * kernels().keptBytesPerCell();
  const keptAt = workspace.reserve(keptBytes / 8);
  return {
    width: 1,
    cost: 50 * (rows.length - 1) * (width - 1),
    fill(random, count, out) {
      if (workspace.enter(random)) {
        integersAt(marginsAt, rows.length + width).set([...rows, ...columns]);
        doublesAt(expectedAt, 2 * counts.length).set(expected.flatMap((value) => [value, 1 / value]));
        kernels().forgetKept(keptAt, rows.length + width);
        const logs = doublesAt(logsAt, total + 1);
        for (let k = 0; k <= total; k++) logs[k] = logFactorial(k);
      }
      kernels().pearsonOfTables(marginsAt, rows.length, width, total, expectedAt, logsAt, keptAt, count, outAt);
      out.set(doublesAt(outAt, count));
    },
  };
}
