/** Numbers as options take them: 0.5, 1/3, log(1.25). */
import { UsageError } from "../../common/errors";
import { toNumber } from "../../common/format";
import { Evaluator } from "./evaluate";
import { logarithmIn } from "./logarithm";
import type { Scope } from "./scope";
import { type Expression, parseExpressions } from "./syntax";
import { PLAIN_CUTS } from "./tokens";

export interface Constant {
  value: number;
  /** Set where it was written as a logarithm, to this base. */
  base?: number;
}

/** The numbers in a list joined by commas. None, unless each is a finite number. */
export function constantsIn(input: unknown): Constant[] {
  if (typeof input !== "string") {
    const values = [input].flat().map(toNumber);
    return values.every(Number.isFinite) ? values.map((value) => ({ value })) : [];
  }
  const fail = (cause: string): never => {
    throw new UsageError(cause);
  };
  const scope: Scope = {
    column: fail,
    hasColumn: () => false,
    whole: (expression) => Float64Array.of(valueOf(expression)),
    fail,
  };
  const valueOf = (expression: Expression): number => new Evaluator(scope).number(expression)(0);
  try {
    const constants = parseExpressions(input, ",", { cuts: PLAIN_CUTS, isName: () => false }, fail).map(
      (expression) => ({
        value: valueOf(expression),
        base: logarithmIn(expression.kind === "negative" ? expression.inner : expression)?.base,
      }),
    );
    return constants.every(({ value }) => Number.isFinite(value)) ? constants : [];
  } catch (error) {
    if (error instanceof UsageError) return [];
    throw error;
  }
}

/** NaN for anything but one number. */
export function constantIn(input: unknown): number {
  const constants = Array.isArray(input) ? [] : constantsIn(input);
  return constants.length === 1 ? constants[0].value : NaN;
}
