import { distance } from "fastest-levenshtein";

/** A mistake in what the user asked for. Its message names the place, the cause and the fix, and needs no stack trace. */
export class UsageError extends Error {
  override readonly name = "UsageError";
}

/** Data that are sound, but too few to analyse. Under `--by`, that costs the other levels nothing. */
export class TooFewCases extends UsageError {
  /** The `fix` is for where all the data are so few. */
  constructor(
    readonly shortage: string,
    fix: string,
  ) {
    super(`${shortage} ${fix}`);
  }
}

/** ` Did you mean "score"?` when a candidate is a slip of the fingers away from `typed`, otherwise "". */
export function didYouMean(typed: string, candidates: readonly string[]): string {
  const wanted = typed.toLowerCase();
  let best: string | undefined;
  let least = Math.max(2, Math.floor(wanted.length / 3)) + 1;
  for (const candidate of candidates) {
    const known = candidate.toLowerCase();
    const edits = wanted.length >= 3 && known.startsWith(wanted) ? 1 : distance(wanted, known);
    if (edits < least && edits < Math.max(wanted.length, known.length)) {
      best = candidate;
      least = edits;
    }
  }
  return best === undefined ? "" : ` Did you mean "${best}"?`;
}
