/** A guess is a value. Detectors only return one, and `settle` alone decides what the user hears of it. */
import { UsageError } from "../common/errors";
import type { Remarks, WarningCode } from "../common/remarks";

/** What is guessed at, with the code of the warning that a doubt about it draws. */
const TOPICS = {
  format: "layout",
  encoding: "encoding",
  sheet: "layout",
  comments: "layout",
  extent: "layout",
  header: "no-header",
  headings: "layout",
  "row names": "layout",
  replicates: "layout",
  totals: "totals",
  commas: "layout",
  brackets: "brackets",
  units: "layout",
  missing: "missing-code",
  blanks: "layout",
  groups: "layout",
  counts: "layout",
  trials: "layout",
  order: "order",
  event: "order",
  subjects: "repeated",
  analysis: "layout",
} satisfies Record<string, WarningCode>;

/** What was decided, in words. Each is put together as "`finding`, since `evidence`. `override`" */
export interface Decision {
  topic: keyof typeof TOPICS;
  /**
   * - plain: no one would read it otherwise, so only `read` lists it.
   * - sure: several signs agree, or nothing hangs on it. It is a note.
   * - doubtful: the likelier reading. It is a warning.
   * - open: one sign, which would change the answer. It is refused.
   */
  sureness: "plain" | "sure" | "doubtful" | "open";
  /** A sentence with no stop: what was done or, if it is open, what the readings are. */
  finding: string;
  /** A clause. */
  evidence: string;
  /** A sentence with what to type for another reading or, if it is open, for each. */
  override?: string;
}

export interface Guess<Choice = void> extends Decision {
  choice: Choice;
}

/** Where guesses are settled. One that keeps `decisions` can list them later. */
export interface Hearing extends Remarks {
  readonly decisions?: Decision[];
}

export function inWords({ finding, evidence, override }: Decision): string {
  return `${finding}, since ${evidence}.${override ? ` ${override}` : ""}`;
}

/** The one policy. It returns the guess's choice, unless it refuses. */
export function settle<Choice>(hearing: Hearing, guess: Guess<Choice>): Choice;
export function settle<Choice>(hearing: Hearing, guess: Guess<Choice> | undefined): Choice | undefined;
export function settle(hearing: Hearing, decision: Decision | undefined): void;
export function settle(hearing: Hearing, guess: (Decision & { choice?: unknown }) | undefined): unknown {
  if (!guess) return undefined;
  const { choice, ...decision } = guess;
  const said = inWords(decision);
  if (decision.sureness === "open") throw new UsageError(said);
  if (decision.sureness === "doubtful") hearing.warn(TOPICS[decision.topic], said);
  if (decision.sureness === "sure") hearing.note(said);
  if (hearing.decisions?.every((known) => inWords(known) !== said)) hearing.decisions.push(decision);
  return choice;
}
