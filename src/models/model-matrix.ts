/** The columns of a linear model, from the terms of a formula. */
import { UsageError } from "../common/errors";
import { formatCount } from "../common/format";
import type { Predictor } from "../frame/variables";
import { centre } from "../math/decimals";
import { deviations, mean } from "../math/moments";

/** A measurement, or one level of a factor. */
export interface ColumnPart {
  predictor: Predictor;
  level?: string;
  /** Absent where each level has a column of its own, so that none is compared with another. */
  reference?: string;
}

export interface ModelColumn {
  name: string;
  values: Float64Array;
  /** Its index among the terms. */
  term: number;
  /** What it is the product of. */
  parts: ColumnPart[];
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

/** Whether moving a covariate's zero leaves the model as it is: every term that has it is in the model without it too. */
export function canCentre(terms: readonly Predictor[][], covariate: Predictor): boolean {
  return terms
    .filter((term) => term.length > 1 && term.includes(covariate))
    .every((term) =>
      terms.some((other) => other.length === term.length - 1 && !other.includes(covariate) && contains(term, other)),
    );
}

function code(predictor: Predictor, coding: Coding, isCentred: boolean): Omit<ModelColumn, "term">[] {
  const { name } = predictor;
  if ("values" in predictor)
    return [
      {
        name,
        values: isCentred ? deviations(centre(predictor.values).values) : predictor.values,
        parts: [{ predictor }],
      },
    ];
  const { codes, levels } = predictor;
  const columns = levels.map((label, level) => ({
    name: `${name}[${label}]`,
    values: new Float64Array(codes.length).map((_, row) =>
      codes[row] === level ? 1 : coding === "sum" && codes[row] === 0 ? -1 : 0,
    ),
    parts: [{ predictor, level: label, reference: coding === "indicator" ? undefined : levels[0] }],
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
      // Sums of squares of type 3 test a factor where the covariates' columns are 0, which should be their means.
      const isCentred = coding === "sum" && "values" in predictor && canCentre(terms, predictor);
      return code(
        predictor,
        covered && !(index === standsAt && predictor === standIn) ? coding : "indicator",
        isCentred,
      );
    });
    const product = parts.reduce((so, next) =>
      next.flatMap((b) =>
        so.map((a) => ({
          name: `${a.name}:${b.name}`,
          values: a.values.map((value, row) => value * b.values[row]),
          parts: [...a.parts, ...b.parts],
        })),
      ),
    );
    return product.map((column) => ({ ...column, term: index }));
  });
}

/** The indices of the columns whose terms are `wanted`. */
export function columnsOf(columns: readonly Pick<ModelColumn, "term">[], wanted: (term: number) => boolean): number[] {
  return columns.flatMap(({ term }, index) => (wanted(term) ? [index] : []));
}

/** A level for each factor, and a value for each measurement. */
export type Setting = ReadonlyMap<Predictor, string | number>;

/**
 * The columns' values at a setting, under treatment coding. A factor that it leaves out is averaged equally over its levels, and
 * a measurement is at its mean.
 */
export function rowAt(columns: readonly ModelColumn[], setting: Setting): number[] {
  const valueOf = ({ predictor, level }: ColumnPart): number => {
    const given = setting.get(predictor);
    if ("values" in predictor) return Number(given ?? mean(predictor.values));
    return given === undefined ? 1 / predictor.levels.length : Number(given === level);
  };
  return columns.map(({ parts }) => parts.reduce((product, part) => product * valueOf(part), 1));
}
