/** Two lines of counts may be two outcomes, or the trials beside the events among them. */
import { UsageError } from "../../common/errors";
import { type Decision, type Hearing, settle } from "../../guess/guess";
import { says } from "../../guess/vocabulary";
import { inFormula } from "../../table/expression/syntax";
import type { CountTable } from "./margins";

/** Without a start such as "number of". */
const bare = (label: string): string => label.replace(/^(?:number[ _]?of|no\.? ?of|num_?|n_|#(?: ?of)?)(?=.)/i, "");

/** The formula's trials may be the other outcome, as in cases / controls. */
export function guessOtherOutcome(events: string, trials: string): Decision | undefined {
  if (!says(bare(trials), "otherOutcome")) return undefined;
  return {
    topic: "trials",
    sureness: "doubtful",
    finding: `"${trials}" was taken as the trials, but may be the other outcome`,
    evidence: "it is named as one",
    override: `If it does not include "${events}", write cbind(${inFormula(events)}, ${inFormula(trials)}).`,
  };
}

/** Events beside the trials, in the other column, become events beside the rest. */
export function withRestOfTrials({ rowLabels, columnLabels, counts }: CountTable, trials: number): CountTable {
  const events = columnLabels[1 - trials];
  const over = counts.findIndex((row) => row[1 - trials] > row[trials]);
  if (over >= 0)
    throw new UsageError(
      `"${rowLabels[over]}" has more "${events}" than "${columnLabels[trials]}", so they are not events and trials. Check the counts.`,
    );
  return {
    rowLabels,
    columnLabels: [events, `not ${events}`],
    counts: counts.map((row) => [row[1 - trials], row[trials] - row[1 - trials]]),
  };
}

/** Which of two columns holds trials, if the numbers allow it and the names say so. It is not `sure` if they only suggest it. */
function findTrials({ columnLabels, counts }: CountTable): { trials: number; sure: boolean } | undefined {
  if (columnLabels.length !== 2) return undefined;
  const candidates = [1, 0].filter((c) => counts.every((row) => !(row[1 - c] > row[c])));
  for (const trials of candidates) {
    const large = bare(columnLabels[trials]);
    const small = bare(columnLabels[1 - trials]);
    // Beside most other letters, n is no, north or normal. R may be the events, or resistant.
    if (/^n$/i.test(large) && /^[^xrk]$/i.test(small)) continue;
    if (large === "N" && small === "R") return { trials, sure: false };
    if (says(large, "total", "trials") || (says(large, "population") && says(small, "events", "outcome")))
      return { trials, sure: true };
    const isOutcome =
      [large, small].some((name) => says(name, "otherOutcome", "negation")) || says(large, "events", "outcome");
    if (isOutcome || /^(?:row|column|list|class) ?\d+$/.test(large)) continue;
    const isFixed =
      counts.length > 1 &&
      counts.every((row) => row[trials] === counts[0][trials]) &&
      counts.some((row) => row[1 - trials] !== counts[0][1 - trials]);
    if (says(large, "population") || says(small, "events") || isFixed) return { trials, sure: false };
  }
  return undefined;
}

/**
 * The table with the rest in place of any trials. `ask` is given the two names where
 * both readings are possible; with no `ask`, those are two outcomes.
 */
export function withoutTrials(
  remarks: Hearing,
  table: CountTable,
  ask?: (events: string, trials: string) => void,
): CountTable {
  const found = findTrials(table);
  if (!found) return table;
  const trials = table.columnLabels[found.trials];
  const events = table.columnLabels[1 - found.trials];
  if (!found.sure) return (ask?.(events, trials), table);
  settle(remarks, {
    topic: "trials",
    sureness: "sure",
    finding: `"${trials}" was taken as the trials and "${events}" as the events among them, so the other outcome is the rest`,
    evidence: "the names say so, and the numbers allow it",
  });
  return withRestOfTrials(table, found.trials);
}
