/** Random allocations of units to groups. */
import { UsageError } from "../common/errors";
import { type Random, sequence } from "../engine/random/generator";
import { LatinWalk } from "../engine/schemes/latin";
import type { Units } from "../frame/values/units";

const LARGEST_SQUARE = 26;

export function groupNames([first, ...rest]: readonly string[] = ["2"]): string[] {
  const count = rest.length === 0 && /^\d+$/.test(first) ? Number(first) : undefined;
  if (rest.length > 0) return [first, ...rest];
  if (count === undefined || count < 2 || count > LARGEST_SQUARE)
    throw new UsageError(
      `--groups takes two or more names joined by commas, or a number from 2 to ${LARGEST_SQUARE}, not "${first}".`,
    );
  return Array.from({ length: count }, (_, k) => String.fromCharCode(65 + k));
}

export interface Allocated {
  unit: string;
  block?: string;
  group: string;
}

/** Each block gets the groups in turn, carrying on from the block before, so both the blocks and the whole are balanced. */
export function allocateEvenly({ units, blocks }: Units, groups: readonly string[], random: Random): Allocated[] {
  const members = new Map<string | undefined, number[]>();
  units.forEach((_, k) => members.get(blocks?.[k])?.push(k) ?? members.set(blocks?.[k], [k]));
  const turns = sequence(groups.length);
  random.shuffle(turns);
  const allocation: Allocated[] = [];
  let assigned = 0;
  for (const [block, list] of members) {
    const order = Int32Array.from(list);
    random.shuffle(order);
    for (const k of order)
      allocation[k] = {
        unit: units[k],
        ...(block !== undefined && { block }),
        group: groups[turns[assigned++ % groups.length]],
      };
  }
  return allocation;
}

export function randomSquare(groups: readonly string[], random: Random): string[][] {
  const side = groups.length;
  if (side > LARGEST_SQUARE)
    throw new UsageError(`${side} groups are past the limit of ${LARGEST_SQUARE} for a Latin square. Use fewer.`);
  const walk = new LatinWalk(side);
  for (let round = 0; round < 10; round++) walk.next(random);
  return groups.map((_, row) =>
    Array.from(walk.square.subarray(row * side, (row + 1) * side), (symbol) => groups[symbol]),
  );
}
