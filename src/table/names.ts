/** Finding a column, a label or a sheet by the name that the user typed. */
import { didYouMean, UsageError } from "../common/errors";
import { quoted } from "../common/format";

/** Without case, Unicode form or spacing. */
export function loosely(name: string): string {
  return name.normalize("NFKC").toLowerCase().replace(/\s+/g, "");
}

/** Each of these stands for the other. */
const ANSWERS = [
  ["yes", "true"],
  ["no", "false"],
];

/** The index of `typed` among `names`: an exact match, or else the one that matches loosely. `what` is "column" or "group". */
export function findName(names: readonly string[], typed: string, what: string): number {
  const exact = names.indexOf(typed);
  if (exact >= 0) return exact;
  const loose = names.filter((name) => loosely(name) === loosely(typed));
  const answer = ANSWERS.find((words) => words.includes(loosely(typed)));
  if (loose.length === 0 && answer) loose.push(...names.filter((name) => answer.includes(loosely(name))));
  if (loose.length === 1) return names.indexOf(loose[0]);
  if (loose.length > 1)
    throw new UsageError(`"${typed}" could be the ${what} ${quoted(loose, "or")}. Type it exactly.`);
  const known = names.filter((name) => name !== "");
  const hint = known.length === 0 ? " The data have no names." : ` The ${what}s are ${quoted(known)}.`;
  throw new UsageError(`No ${what} "${typed}".${didYouMean(typed, known) || hint}`);
}
