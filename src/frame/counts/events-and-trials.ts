/** Two lines of counts may be two outcomes, or the trials beside the events among them. */
import { UsageError } from "../../common/errors";
import type { Remarks } from "../../common/remarks";
import { loosely } from "../../table/names";
import { type CountTable, namesTotal } from "./margins";

/** These say trials, whatever stands beside them. */
const TRIALS = /^(n|size|samplesize|trials?|attempts?|outof|atrisk|denominator|total.+|.+total)$/;
/** These are often trials, but could be one outcome among two. */
const POPULATIONS =
  /^(visitors?|visits?|users?|sessions?|impressions?|views?|pageviews|emails?|sent|recipients|patients|subjects|participants|people|persons|population|enrolled|randomi[sz]ed|tested|screened|examined|inspected|surveyed|respondents|applicants|seeds|sown|planted|shots|tosses|flips|samples?|all|overall)$/;
/** These are usually counted out of something. */
const EVENTS =
  /^(events?|success(es)?|conver(sions?|ted)|clicks?|clicked|opens?|opened|sign-?ups?|purchases?|orders?|sales|deaths|responders?|germinated|defect(s|ives?)|hits|goals)$/;
/** These are events beside trials, but as often one outcome beside another. */
const OUTCOMES =
  /^(cases|died|dead|killed|infected|ill|sick|cured|recovered|positives?|wins|heads|admitted|passed|correct|yes)$/;
/** These are the other outcome, whatever stands beside them. */
const OTHERS =
  /^((no|not|non|un).*|others?|rest|fail.*|controls?|alive|surviv.*|lived|well|healthy|clear|negatives?|miss(es)?|loss(es)?|lost|tails|rejected|incorrect|wrong|good|ok|bounce[ds]?|absent|false|0|censored)$/;

const plainly = (label: string): string => loosely(label).replace(/^(numberof|no\.?of|num_?|n_|#(of)?)|[_.:]/g, "");

export function namesTrials(label: string): boolean {
  return namesTotal(label) || TRIALS.test(plainly(label));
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
    const large = plainly(columnLabels[trials]);
    const small = plainly(columnLabels[1 - trials]);
    // Beside most other letters, n is no, north or normal.
    if (large === "n" && /^[^xrk]$/.test(small)) continue;
    const isEvent = EVENTS.test(small) || OUTCOMES.test(small);
    if (namesTrials(columnLabels[trials]) || (POPULATIONS.test(large) && isEvent)) return { trials, sure: true };
    if (
      OTHERS.test(large) ||
      OTHERS.test(small) ||
      EVENTS.test(large) ||
      OUTCOMES.test(large) ||
      /^(row|column|list|class)\d+$/.test(large)
    )
      continue;
    const isFixed =
      counts.length > 1 &&
      counts.every((row) => row[trials] === counts[0][trials]) &&
      counts.some((row) => row[1 - trials] !== counts[0][1 - trials]);
    if (POPULATIONS.test(large) || EVENTS.test(small) || isFixed) return { trials, sure: false };
  }
  return undefined;
}

/**
 * The table with the rest in place of any trials. `ask` is given the two names where
 * both readings are possible; with no `ask`, those are two outcomes.
 */
export function withoutTrials(
  remarks: Remarks,
  table: CountTable,
  ask?: (events: string, trials: string) => void,
): CountTable {
  const found = findTrials(table);
  if (!found) return table;
  const trials = table.columnLabels[found.trials];
  const events = table.columnLabels[1 - found.trials];
  if (!found.sure) return (ask?.(events, trials), table);
  remarks.note(
    `"${trials}" was taken as the trials and "${events}" as the events among them, so the other outcome is the rest.`,
  );
  return withRestOfTrials(table, found.trials);
}
