/** Cases with a truth of two classes, and some scores that are meant to tell them apart. */
import { TooFewCases, UsageError } from "../../common/errors";
import { quoted } from "../../common/format";
import { type Outcomes, readOutcomes } from "../../frame/models/outcomes";
import { xThenY } from "../../frame/models/predictors";
import { predictorsOf } from "../../frame/roles";
import type { Roles, Source } from "../../frame/source";
import type { Predictor, Variable } from "../../frame/variables";
import { sum } from "../../math/moments";
import type { Column } from "../../table/dataset";
import { inFormula } from "../../table/expression/syntax";

export interface Scores extends Omit<Outcomes, "terms"> {
  scores: Variable[];
}

const classesIn = (column: Column): number => (column.whole ?? column).labels().levels.length;

/** Of two columns with no formula, the one with two classes is the truth. */
function rolesOfScores(source: Source): Roles {
  const roles = xThenY(source);
  if (roles.terms!.some((term) => term.length > 1))
    throw new UsageError("roc takes no interactions. Join the scores with +.");
  const [truth] = roles.responses;
  const scores = predictorsOf(roles);
  const isTurned =
    truth.kind === "numbers" && classesIn(truth) > 2 && scores.length === 1 && classesIn(scores[0]) === 2;
  if (!isTurned || (source.formula !== undefined && source.options.event !== undefined && scores[0].kind === "numbers"))
    return { ...roles, covariates: scores, used: [] };
  if (source.formula?.includes("~"))
    throw new UsageError(
      `The truth goes before the ~, and "${truth.name}" has more than two classes. Write ${inFormula(scores[0].name)} ~ ${roles.responses.map(({ name }) => inFormula(name)).join(" + ")}.`,
    );
  return { responses: scores, terms: [[truth]], factors: [], covariates: [truth], used: [] };
}

function asScore(predictor: Predictor): Variable {
  if ("values" in predictor) return predictor;
  throw new UsageError(
    `"${predictor.name}" has the labels ${quoted(predictor.levels)}, and a score must have an order. List them from the lowest with --order; for a test that says only yes or no, use screening.`,
  );
}

export function readScores(source: Source): Scores {
  const options = { ...source.options, reference: undefined };
  const { terms, ...outcomes } = readOutcomes({ ...source, options, roles: rolesOfScores(source) });
  const { name, event, events } = outcomes;
  if (Math.min(sum(events), events.length - sum(events)) < 2)
    throw new TooFewCases(
      `Only one case ${sum(events) < 2 ? "has" : "lacks"} "${event}" in "${name}", so nothing shows how the scores of that class vary.`,
      "Each class needs at least 2 cases.",
    );
  return { ...outcomes, scores: terms.flat().map(asScore) };
}
