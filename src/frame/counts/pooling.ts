/** Rows of counts that are added up must be alike. Users, litters or sites that differ make their cases depend on each other. */
import { formatNumber } from "../../common/format";
import { sum } from "../../math/moments";
import { chiSquaredAbove } from "../../math/probability/distributions";
import { marginsOf } from "../../math/tables";
import type { Source } from "../source";

/** A variance that is understated by less than this raises 5% of false alarms to no more than 6.6%. */
const SLIGHT = 1.13;

/**
 * How many times the rows' counts vary as much as independent cases would, and the chance of so much. Each row weighs as it does
 * in the total, and the degrees of freedom are Satterthwaite's.
 */
function dispersionOf(pools: readonly (readonly number[])[][]): { times: number; p: number } {
  let seen = 0;
  let expected = 0;
  let variance = 0;
  for (const pool of pools) {
    const { rows, columns, total } = marginsOf(pool.flat(), pool[0].length);
    const free = columns.filter(Boolean).length - 1;
    if (free < 1) continue;
    const shares = columns.map((count) => count / total);
    pool.forEach((row, r) => (seen += sum(shares.map((share, c) => share && (row[c] - rows[r] * share) ** 2 / share))));
    const [squares, cubes] = [2, 3].map((power) => sum(rows.map((size) => size ** power)));
    expected += free * (total - squares / total);
    variance += 2 * free * (squares - (2 * cubes) / total + (squares / total) ** 2);
  }
  if (!(expected > 0)) return { times: 1, p: 1 };
  const df = (2 * expected ** 2) / variance;
  return { times: seen / expected, p: chiSquaredAbove((df * seen) / expected, df) };
}

function adviceFor(source: Source, groups: number): string {
  const ways = [
    groups === 2 &&
      `use two-sample with ${source.formula?.includes("/") ? "the same formula" : "events / trials ~ group"}`,
    source.offers("cluster") && "name the column of units with --cluster",
  ].filter(Boolean);
  const ofUnits = `If each row is a user, a litter or another such unit, ${ways.join(", or ") || "analyse each row's own share"}.`;
  return source.offers("strata") && !source.options.strata && groups > 1
    ? `${ofUnits} If the rows are sites that every group has, name that column with --strata.`
    : ofUnits;
}

/** Each pool has the rows of counts that become one. */
export function warnOfUnlikeRows(source: Source, pools: readonly (readonly number[])[][]): void {
  if (source.options.cluster !== undefined) return;
  const { times, p } = dispersionOf(pools);
  if (times < SLIGHT || p > 0.1) return;
  source.warn(
    "dispersion",
    `The rows that were added up vary ${formatNumber(times, 2)} times as much as they would if every case were independent, so a p may be too small and an interval too narrow. ${adviceFor(source, pools.length)}`,
  );
}
