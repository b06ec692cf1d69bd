import { UsageError } from "../common/errors";
import { formatCount } from "../common/format";
import type { Column } from "../data/dataset";
import type { Pair } from "../engine/measures/association";
import type { SharedContext } from "../inference/settings";
import { xThenY } from "./predictors";
import { freeColumns, predictorsOf, rolesOf } from "./roles";

const MOST_PAIRS = 50_000;

/** Each response with each predictor or, with no `~` and more than two columns, every pair. */
export function choosePairs(context: SharedContext): { columns: Column[]; pairs: Pair[] } {
  const roles = rolesOf(context);
  const loose = roles?.terms
    ? []
    : (roles?.responses ??
      freeColumns(context).filter(({ kind }) => kind === "numbers" || context.data.shape === "lists"));
  const sides =
    loose.length > 2
      ? undefined
      : loose.length === 2
        ? { responses: [loose[1]], terms: [[loose[0]]], factors: [] }
        : xThenY(context, "correlation");
  if (sides?.terms?.some((term) => term.length > 1))
    throw new UsageError("correlation takes no interactions. Join the columns with +.");
  const [ys, xs] = sides ? [sides.responses, predictorsOf(sides)] : [loose, loose];
  const count = sides ? ys.length * xs.length : (loose.length * (loose.length - 1)) / 2;
  if (count > MOST_PAIRS)
    throw new UsageError(
      `${formatCount(count)} pairs are past the limit of ${formatCount(MOST_PAIRS)}. Pick fewer with a formula such as . ~ x.`,
    );
  if (!sides)
    return { columns: loose, pairs: loose.flatMap((_, x) => loose.slice(x + 1).map((_, k): Pair => [x, x + 1 + k])) };
  return { columns: [...xs, ...ys], pairs: ys.flatMap((_, y) => xs.map((_, x): Pair => [x, xs.length + y])) };
}
