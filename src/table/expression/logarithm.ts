/** Expressions that are logarithms. */
import type { Expression } from "./syntax";

const LOG_BASES = new Map(Object.entries({ log: Math.E, log2: 2, log10: 10 }));

/** Where the whole expression is a logarithm: its base, and what it is of. */
export function logarithmIn(expression: Expression): { base: number; of: Expression } | undefined {
  if (expression.kind !== "call") return undefined;
  if (expression.name === "I") return logarithmIn(expression.inputs[0]);
  const base = LOG_BASES.get(expression.name);
  return base === undefined ? undefined : { base, of: expression.inputs[0] };
}

/** The function that takes logarithms to this base. */
export function logarithmName(base: number): string {
  return [...LOG_BASES].find(([, known]) => known === base)![0];
}
