/** The one table of coefficients: its rows, what each means, and which of them lead. */
import { roundStep } from "../common/format";
import { type Change, isSlope, type Meaning, noEffect, type Proviso } from "../frame/meaning";
import type { Predictor } from "../frame/variables";
import { spreadOf } from "../statistics/ties";
import { logarithmName } from "../table/expression/logarithm";
import type { Contents, Family, Fit } from "./families/family";
import type { ModelFrame } from "./model-frame";
import { type ColumnPart, columnsOf, contains, termName } from "./model-matrix";

export interface CoefficientRow extends Contents {
  term: string;
  meaning: Meaning;
  /** Set for a joint row. */
  overall?: boolean;
}

export interface Model<Fitted extends Fit = Fit> {
  frame: ModelFrame;
  fit: Fitted;
  rows: CoefficientRow[];
}

/** A row that tests some of the frame's terms together. */
export interface JointRow {
  term: string;
  terms: number[];
}

export function wholeModel({ terms }: ModelFrame, term = "(model)"): JointRow {
  return { term, terms: [...terms.keys()] };
}

/** A row for each term of several columns, and one for them all. */
function usualJointRows(frame: ModelFrame): JointRow[] {
  const { terms, columns } = frame;
  const ofTerms = terms.flatMap((term, index) =>
    terms.length > 1 && columnsOf(columns, (each) => each === index).length > 1
      ? { term: termName(term), terms: [index] }
      : [],
  );
  return columns.length > 1 ? [...ofTerms, wholeModel(frame)] : [];
}

/** Whether two of the model's predictors come from one column, as x and its square do. Neither can change alone. */
function isEntangled(predictor: Predictor, all: readonly Predictor[]): boolean {
  const sourcesOf = (each: Predictor): string[] => ("values" in each && each.sources) || [each.name];
  return all.some(
    (other) => other !== predictor && sourcesOf(other).some((name) => sourcesOf(predictor).includes(name)),
  );
}

/** A ratio is told for a round step where the predictor's SD is outside these, since one unit is then next to nothing, or vast. */
const HANDY_SPREADS = [0.1, 100];

export function changeOf({ predictor, level, reference }: ColumnPart): Change {
  if (!("values" in predictor)) return { term: predictor.name, level, reference };
  const { name, values, log } = predictor;
  if (log) return { term: log.of, termBase: log.base, per: 1 };
  const least = values.reduce((a, b) => Math.min(a, b));
  // Codes such as 0 and 1 are two groups.
  if (values.every((value) => value === least || value === least + 1))
    return { term: name, level: String(least + 1), reference: String(least), per: 1 };
  const spread = spreadOf(predictor);
  const isHandy = spread >= HANDY_SPREADS[0] && spread < HANDY_SPREADS[1];
  return { term: name, per: 1, step: isHandy ? undefined : roundStep(spread) };
}

/** Where a predictor's columns are 0. */
function baselineOf(predictor: Predictor): Proviso {
  if (!("values" in predictor)) return { term: predictor.name, level: predictor.levels[0] };
  const { name, values } = predictor;
  return {
    term: name,
    value: 0,
    isBeyondData: values.every((value) => value > 0) || values.every((value) => value < 0),
  };
}

type Form = Omit<Meaning, "measure" | "scale">;

function formOfColumn({ terms, columns, hasIntercept }: ModelFrame, index: number, unit = 1): Form {
  const { name, parts, term } = columns[index];
  const own = terms[term];
  const predictors = [...new Set(terms.flat())];
  const changed = parts.filter(({ level, reference }) => level === undefined || reference !== undefined);
  const levels = parts
    .filter((part) => !changed.includes(part))
    .map(({ predictor, level }) => ({ term: predictor.name, level }));
  // With no intercept, each level of the first factor has one of its own.
  if (changed.length === 0 && !hasIntercept)
    return {
      kind: "value",
      given: [...levels, ...predictors.filter((predictor) => !own.includes(predictor)).map(baselineOf)],
    };
  if (changed.length === 0 || own.some((predictor) => isEntangled(predictor, predictors)))
    return { kind: "coefficient", term: name, per: unit };

  // A larger term moves this effect wherever its other predictors are not at their baselines.
  const larger = columns.filter((other) => other.term !== term && contains(terms[other.term], own));
  const moderators = new Set(
    larger.flatMap((other) => terms[other.term]).filter((predictor) => !own.includes(predictor)),
  );
  const given = [...levels, ...Array.from(moderators, baselineOf)];
  const changes = changed.map(changeOf);
  const measured = changes.find(isSlope);
  if (measured) measured.per = unit;
  const [first, ...modifiers] = changes;
  return {
    kind: modifiers.length > 0 ? "interaction" : "effect",
    ...first,
    modifiers: modifiers.length > 0 ? modifiers : undefined,
    given,
    adjustedFor: predictors
      .filter((predictor) => !own.includes(predictor) && !moderators.has(predictor))
      .map((other) => other.name),
  };
}

function meaningOfJoint(frame: ModelFrame, family: Family, tested: readonly number[]): Meaning {
  const { terms, outcome } = frame;
  const own = terms.filter((_, index) => tested.includes(index));
  const isPartial = own.length < terms.length;
  const predictors = [...new Set(own.flat())];
  const names = (all: readonly Predictor[]): string[] => all.map(({ name }) => name);
  const form = {
    ...outcome,
    together: isPartial
      ? own.map((term) => (term.length > 1 ? `the interaction ${termName(term)}` : term[0].name))
      : names(predictors),
    adjustedFor: terms.filter((term) => !own.includes(term)).map(termName),
  };
  if (!family.explainsVariation) return { ...form, kind: "joint", measure: family.measure, scale: family.scale };
  // It is the variation in the logarithms that is accounted for.
  const response = outcome.base ? `${logarithmName(outcome.base)}(${outcome.response})` : outcome.response;
  return {
    ...form,
    kind: "variation",
    measure: isPartial ? "partial R²" : "R²",
    scale: "difference",
    base: undefined,
    response,
    isShare: true,
  };
}

export function fitModel<Fitted extends Fit>(
  frame: ModelFrame,
  family: Family<Fitted>,
  joint = usualJointRows(frame),
): Model<Fitted> {
  const { terms, columns, outcome, hasIntercept } = frame;
  const fit = family.fit(frame);
  const shared = { measure: family.measure, scale: family.scale, ...outcome };
  const origin = frame.throughOrigin && { throughOrigin: true };
  const intercept: CoefficientRow = {
    term: "(intercept)",
    role: "intercept",
    columns: [],
    meaning: { kind: "value", ...shared, given: [...new Set(terms.flat())].map(baselineOf) },
  };
  const coefficients = columns.map(({ name }, k): CoefficientRow => ({
    term: name,
    role: "coefficient",
    columns: [k],
    meaning: { ...shared, ...origin, ...formOfColumn(frame, k, fit.units?.[k]), null: noEffect(family.scale) },
  }));
  const joints = joint.map(({ term, terms: tested }): CoefficientRow => ({
    term,
    role: "joint",
    overall: true,
    columns: columnsOf(columns, (each) => tested.includes(each)),
    meaning: { ...meaningOfJoint(frame, family, tested), ...origin },
  }));
  const { strata } = frame.design;
  if (frame.hasBaselines && strata)
    for (const { meaning } of [...coefficients, ...joints])
      meaning.adjustedFor = [...(meaning.adjustedFor ?? []), strata.name];
  return { frame, fit, rows: [...(hasIntercept ? [intercept] : []), ...coefficients, ...joints] };
}

/** A term with more columns than this is told by its joint row, if it has one. */
const MOST_OF_A_TERM = 3;

/** Interactions first, and then the formula's order. An effect that holds only beyond the data is left to the table. */
export function leadingRows({ frame, rows }: Model): number[] {
  const { terms, columns } = frame;
  const byOrder = [...terms.keys()].sort((a, b) => terms[b].length - terms[a].length);
  const all = [...rows.keys()];
  const isBare = (k: number): boolean => rows[k].meaning.kind === "coefficient";
  const leads = byOrder.flatMap((term) => {
    const own = columnsOf(columns, (each) => each === term);
    const joint = all.find((k) => rows[k].role === "joint" && rows[k].columns.join() === own.join());
    if (joint !== undefined && own.length > MOST_OF_A_TERM) return [joint];
    return all.filter((k) => rows[k].role === "coefficient" && own.includes(rows[k].columns[0]));
  });
  const within = leads.filter((k) => !rows[k].meaning.given?.some(({ isBeyondData }) => isBeyondData));
  // Coefficients that are no effects by themselves say less than the model as a whole does.
  const whole = all.filter(
    (k) => rows[k].role === "joint" && rows[k].columns.length === columns.length && !frame.throughOrigin,
  );
  return within.every(isBare) ? [...whole, ...within] : [...within.filter((k) => !isBare(k)), ...within.filter(isBare)];
}
