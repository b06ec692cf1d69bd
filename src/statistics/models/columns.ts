/** The columns of a linear model, from the terms of a formula. */
import { UsageError } from "../../common/errors";
import { formatCount } from "../../common/format";
import type { Predictor } from "../../frame/variables";

export interface ModelColumn {
  name: string;
  values: Float64Array;
  /** Its index among the terms. */
  term: number;
}

/** Past these a fit takes minutes or gigabytes. */
const MOST_COLUMNS = 500;
const MOST_ENTRIES = 1e8;

export function termName(term: readonly { name: string }[]): string {
  return term.map(({ name }) => name).join(":");
}

export function contains<Item>(term: readonly Item[], part: readonly Item[]): boolean {
  return part.every((item) => term.includes(item));
}

type Coding = "treatment" | "sum" | "indicator";

function code(predictor: Predictor, coding: Coding): Omit<ModelColumn, "term">[] {
  if ("values" in predictor) return [{ name: predictor.name, values: predictor.values }];
  const { name, codes, levels } = predictor;
  const columns = levels.map((label, level) => ({
    name: `${name}[${label}]`,
    values: new Float64Array(codes.length).map((_, row) =>
      codes[row] === level ? 1 : coding === "sum" && codes[row] === 0 ? -1 : 0,
    ),
  }));
  return coding === "indicator" ? columns : columns.slice(1);
}

/** As in R, a factor gets a column for every level in a term whose margin without it is not in the model. With no intercept, so does the first factor. */
export function modelColumns(
  terms: readonly Predictor[][],
  size: number,
  coding: Exclude<Coding, "indicator">,
  throughOrigin = false,
): ModelColumn[] {
  const single = terms.flat().find((predictor) => "levels" in predictor && predictor.levels.length < 2);
  if (single)
    throw new UsageError(
      `"${single.name}" is the same in every row, so it has no effect to estimate. Take it out of the formula.`,
    );
  const widthOf = (predictor: Predictor): number => ("levels" in predictor ? predictor.levels.length - 1 : 1);
  const count = terms.reduce(
    (total, term) => total + term.reduce((product, predictor) => product * widthOf(predictor), 1),
    0,
  );
  if (count > MOST_COLUMNS || count * size > MOST_ENTRIES) {
    throw new UsageError(
      `The model would have ${formatCount(count)} columns for ${formatCount(size)} rows, past the limit of ${MOST_COLUMNS} columns or ${formatCount(MOST_ENTRIES)} entries. Drop some terms, or move a column of blocks to --strata.`,
    );
  }
  const standIn = throughOrigin ? terms.flat().find((predictor) => "levels" in predictor) : undefined;
  const standsAt = terms.findIndex((term) => standIn !== undefined && term.includes(standIn));
  return terms.flatMap((term, index) => {
    const parts = term.map((predictor) => {
      const margin = term.filter((other) => other !== predictor);
      const covered = margin.length === 0 || terms.slice(0, index).some((earlier) => contains(earlier, margin));
      return code(predictor, covered && !(index === standsAt && predictor === standIn) ? coding : "indicator");
    });
    const product = parts.reduce((so, next) =>
      next.flatMap((b) =>
        so.map((a) => ({ name: `${a.name}:${b.name}`, values: a.values.map((value, row) => value * b.values[row]) })),
      ),
    );
    return product.map((column) => ({ ...column, term: index }));
  });
}

/** The indices of the columns whose terms are `wanted`. */
export function columnsOf(columns: readonly Pick<ModelColumn, "term">[], wanted: (term: number) => boolean): number[] {
  return columns.flatMap(({ term }, index) => (wanted(term) ? [index] : []));
}
