/**
 * Repeated measures, taken apart as R's aov does with Error(). Each set of factors within subjects has an error stratum:
 * what is left of each subject's values once they are centred along those factors and averaged along the others.
 * In a stratum, the conditions are like responses of one model of the subjects, whose sums of squares are pooled.
 */
import { UsageError } from "../../../common/errors";
import type { Remarks } from "../../../common/remarks";
import { gather } from "../../../engine/layout";
import { sequence } from "../../../engine/random/generator";
import type { Subjects } from "../../../frame/values/subjects";
import type { Factor, Predictor } from "../../../frame/variables";
import { deviations, dot, sum } from "../../../math/moments";
import { checkCells, isAdjustedFor, type SquaresType } from "../../../models/linear/factorial";
import { fitLinearModel, type LinearModel, type Subspace, subspace } from "../../../models/linear/linear-model";
import { columnsOf, contains, modelColumns, termName } from "../../../models/model-matrix";
import { inFormula } from "../../../table/expression/syntax";
import type { Variation } from "./variance";

export interface ErrorStratum extends Variation {
  /** The same model, fitted to each condition. */
  models: LinearModel[];
  /** How many contrasts among the conditions it has. */
  contrasts: number;
  /** Greenhouse and Geisser's: 1 where all contrasts vary alike, and down to 1 over their number. */
  epsilon: number;
}

export interface StratifiedTerm extends Variation {
  error: ErrorStratum;
  space: Subspace;
  /** Set unless it is wholly within subjects. */
  comparesSubjects: boolean;
}

/** Each subject's values, centred along the factors that are `kept` and averaged along the rest. */
function projected(values: Float64Array, within: readonly Factor[], kept: readonly Factor[]): Float64Array {
  return within.reduceRight(
    ({ values, stride }, factor) => {
      const span = stride * factor.levels.length;
      const lines = sequence(values.length).map((i) => Math.floor(i / span) * stride + (i % stride));
      const centred = deviations(values, lines);
      return { values: kept.includes(factor) ? centred : values.map((value, i) => value - centred[i]), stride: span };
    },
    { values, stride: 1 },
  ).values;
}

function epsilonOf(models: readonly LinearModel[], contrasts: number): number {
  const trace = sum(models.map(({ residualSquares }) => residualSquares));
  const squares = sum(models.map((a) => sum(models.map((b) => dot(a.residuals, b.residuals) ** 2))));
  return contrasts > 1 && trace > 0 ? Math.min(1, (trace * trace) / (contrasts * squares)) : 1;
}

/** A term with a factor within subjects spans one stratum only if the model has it without each of its factors too. */
function checkMargins({ terms, within }: Subjects): void {
  for (const term of terms.filter((each) => each.length > 1 && within.some((factor) => each.includes(factor)))) {
    const lacking = term
      .map((left) => term.filter((other) => other !== left))
      .find((margin) => !terms.some((other) => other.length === margin.length && contains(other, margin)));
    if (lacking)
      throw new UsageError(
        `In repeated measures, "${termName(term)}" needs "${termName(lacking)}" in the formula too. Write ${term.map(({ name }) => inFormula(name)).join(" * ")}.`,
      );
  }
}

/** The terms, in the formula's order. `values` are in the layout's. */
export function fitErrorStrata(
  remarks: Remarks,
  subjects: Subjects,
  values: Float64Array,
  order: Int32Array,
  type: SquaresType,
): StratifiedTerm[] {
  const { terms, within, size, strata, conditions } = subjects;
  checkMargins(subjects);
  const insideOf = (term: readonly Predictor[]): Factor[] => within.filter((factor) => term.includes(factor));
  const keys = terms.map((term) => within.map((factor) => Number(term.includes(factor))).join(""));
  const found: StratifiedTerm[] = [];
  for (const key of new Set(keys)) {
    const members = [...terms.keys()].filter((index) => keys[index] === key);
    const inside = insideOf(terms[members[0]]);
    const parts = members.map((index) => terms[index].filter((predictor) => !inside.includes(predictor as Factor)));
    // The mean of a stratum within subjects is its own term. Between subjects it is only allowed for, as any strata are.
    const modelled = [
      [],
      ...(inside.length === 0 && strata && strata.levels.length > 1 ? [[strata]] : []),
      ...parts.filter(({ length }) => length > 0),
    ];
    const first = modelled.length - parts.length;
    checkCells(remarks, modelled, type);
    const columns = [
      { values: new Float64Array(size).fill(1), term: 0 },
      ...modelColumns(modelled.slice(1), size, "sum").map(({ values, term }) => ({
        values: gather(values, order),
        term: term + 1,
      })),
    ];
    const own = projected(values, within, inside);
    // What is left of values that the other strata account for is rounding.
    if (dot(own, own) < 1e-26 * dot(values, values)) own.fill(0);
    const models = conditions.map((_, k) =>
      fitLinearModel(
        columns.map((column) => column.values),
        new Float64Array(size).map((_, s) => own[s * conditions.length + k]),
        undefined,
        false,
      ),
    );
    const contrasts = inside.reduce((product, { levels }) => product * (levels.length - 1), 1);
    const name = [subjects.id, ...inside].map((factor) => factor.name).join(":");
    if (models[0].residualDf < 1)
      throw new UsageError(
        `With so few subjects in each group, nothing is left of "${name}" to measure chance by. Give more subjects, or drop a term.`,
      );
    const error = {
      term: `error: ${name}`,
      df: contrasts * models[0].residualDf,
      squares: sum(models.map(({ residualSquares }) => residualSquares)),
      models,
      contrasts,
      epsilon: epsilonOf(models, contrasts),
    };
    members.forEach((index, m) => {
      const place = parts[m].length === 0 ? 0 : modelled.indexOf(parts[m]);
      const isGiven = (other: number): boolean => other < first || isAdjustedFor(type, modelled, place, other);
      const spaces = models.map((model) =>
        subspace(
          model,
          columnsOf(columns, isGiven),
          columnsOf(columns, (other) => other === place),
        ),
      );
      const [space] = spaces;
      const term = termName(terms[index]);
      if (space.directions.length === 0)
        throw new UsageError(
          `"${term}" adds nothing to the other terms${strata ? " and the strata" : ""}: they already tell its levels apart. Drop it, or one of them.`,
        );
      found[index] = {
        term,
        df: contrasts * space.directions.length,
        squares: sum(spaces.map(({ squares }) => squares)),
        error,
        space,
        comparesSubjects: place > 0,
      };
    });
  }
  return found;
}
