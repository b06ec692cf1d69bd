/** A response with two outcomes and its predictors, for logistic regression. */
import { TooFewCases, UsageError } from "../../common/errors";
import { quoted } from "../../common/format";
import { sum } from "../../math/moments";
import { quote } from "../../options/option";
import { numberColumn } from "../../table/columns";
import type { Column } from "../../table/dataset";
import type { Cases } from "../cases";
import { weightsIn } from "../counts/count-column";
import { eventFirst } from "../counts/event";
import { repeatRows } from "../prepare/counted";
import { rolesOf } from "../roles";
import type { Source } from "../source";
import type { Factor, Predictor } from "../variables";
import { readPredictors } from "./predictors";

export interface Outcomes {
  cases: Cases;
  name: string;
  event: string;
  /** 1 for each case with the event, and 0 for the others. */
  events: Float64Array;
  terms: Predictor[][];
}

const ALLOWED = { trials: true, boundTrials: true };

/** A table of events and trials, with a row for each trial. The events' column then says yes or no. */
function withRowForEachTrial(source: Source, [events]: Column[], trials: Column): Source {
  const counts = weightsIn(events);
  const totals = weightsIn(trials);
  const bad = totals.findIndex((total, row) => !(counts[row] <= total));
  if (bad >= 0)
    throw new UsageError(
      `At ${events.place(bad)}, "${events.name}" is missing or more than "${trials.name}". Each row needs its events and its trials.`,
    );
  // The formula names the column of trials, so a copy does the counting and it stays.
  const repeated = repeatRows(source.data, { ...trials });
  const values = new Float64Array(sum(totals));
  totals.reduce((start, total, row) => (values.fill(1, start, start + counts[row]), start + total), 0);
  // The predictors are found afresh among the repeated rows. The response is no longer any column of them.
  const expanded = { ...source, data: repeated };
  const outcome = numberColumn(events.name, values, (row) => repeated.columns[0].place(row));
  return { ...expanded, roles: { ...rolesOf(expanded, ALLOWED)!, responses: [outcome] } };
}

/** Which level is the event. `--event` may pick one of several, which then stands against the rest. */
function eventOf(source: Source, { name, levels }: Factor): number {
  if (levels.length < 2)
    throw new TooFewCases(
      `"${name}" is "${levels[0]}" in every row, so there is nothing to predict.`,
      "Both outcomes must occur.",
    );
  if (levels.length > 2 && source.options.event === undefined) {
    throw new UsageError(
      `${source.analysis} takes a response with 2 outcomes, but "${name}" has ${levels.length}: ${quoted(levels)}. For a measurement use regression; to set one outcome against the rest, add --event ${quote(levels[0])}.`,
    );
  }
  const table = { rowLabels: [name], columnLabels: levels, counts: [levels.map(() => 1)], tallied: { names: [name] } };
  return levels.indexOf(eventFirst(source, table).columnLabels[0]);
}

export function readOutcomes(given: Source): Outcomes {
  const { responses = [], trials } = rolesOf(given, ALLOWED) ?? {};
  if (trials) given.forbid(["event"], "events / trials already says which are the events");
  const source = trials ? withRowForEachTrial(given, responses, trials) : given;
  const { cases, response, terms } = readPredictors(source, { trials: true, responseAs: "labels" });
  const outcome = response as Factor;
  const code = eventOf(source, outcome);
  return {
    cases: { ...cases, factors: cases.factors.filter((factor) => factor !== outcome) },
    name: outcome.name,
    event: trials ? outcome.name : outcome.levels[code],
    events: Float64Array.from(outcome.codes, (each) => Number(each === code)),
    terms,
  };
}
