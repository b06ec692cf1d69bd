import { TooFewCases, UsageError } from "../../common/errors";
import { counted, formatCount, quoted } from "../../common/format";
import type { Column } from "../../table/dataset";
import { sayRead } from "../account";
import { type Cases, readCases, transformed } from "../cases";
import { xThenY } from "../models/predictors";
import type { Member } from "../prepare/incomplete";
import { freeColumns, predictorsOf, rolesOf } from "../roles";
import type { Source } from "../source";

/** Indices into a list of columns. */
export type Pair = [x: number, y: number];

const MOST_PAIRS = 50_000;

/** Each response with each predictor or, with no `~` and more than two columns, every pair. */
function choosePairs(source: Source): { columns: Column[]; pairs: Pair[] } {
  const roles = rolesOf(source);
  const loose = roles?.terms
    ? []
    : (roles?.responses ??
      freeColumns(source).filter(({ kind }) => kind === "numbers" || source.data.shape === "lists"));
  const sides =
    loose.length > 2
      ? undefined
      : loose.length === 2
        ? { responses: [loose[1]], terms: [[loose[0]]], factors: [] }
        : xThenY(source);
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

export function readColumnPairs(source: Source): Cases & { pairs: Pair[] } {
  const { columns, pairs } = choosePairs(source);
  const cases = readCases(source, columns, []);
  if (cases.size < 3)
    throw new TooFewCases(
      `With ${counted(cases.size, "pair")} of values a correlation is ±1 or undefined, whatever they are.`,
      "Give at least 3.",
    );
  const variables = cases.variables.map((variable) => transformed(source, variable));
  const constant = variables.find(({ values }) => values.every((value) => value === values[0]));
  if (constant)
    throw new UsageError(
      `"${constant.name}" is the same in every row, so it has no correlation with anything. Take it out.`,
    );
  const [xs, ys] = [0, 1].map((side) => quoted([...new Set(pairs.map((pair) => variables[pair[side]].name))]));
  const isEvery = pairs.length > 1 && pairs.some(([x]) => x === pairs[0][1]);
  sayRead(
    source,
    cases,
    `${counted(cases.size, "row")}, with ${isEvery ? `every pair of ${quoted(variables.map(({ name }) => name))}` : `${xs} as x and ${ys} as y`}`,
    { size: cases.size, unit: "case" },
  );
  return { ...cases, variables, pairs };
}

export function eachPair(source: Source): Member[] {
  const { columns, pairs } = choosePairs({ ...source, note: () => undefined });
  return pairs.map(([x, y]) => ({
    name: `${columns[y].name} ~ ${columns[x].name}`,
    roles: { responses: [columns[y]], terms: [[columns[x]]], factors: [], covariates: [], used: [] },
  }));
}
