/** Whether the subjects are laid out as the formula's Error() and the factors' names say. */
import { UsageError } from "../../common/errors";
import { quoted } from "../../common/format";
import type { Decision } from "../../guess/guess";
import { says } from "../../guess/vocabulary";
import { quote } from "../../options/option";
import { inFormula } from "../../table/expression/syntax";
import { rolesQuietly } from "../roles";
import type { Source } from "../source";
import type { Factor } from "../variables";

/** Each term within subjects is tested against its own error, so R's strata must ask for just that. */
export function checkErrorStrata(source: Source, within: readonly Factor[]): void {
  const [subjects, ...strata] = rolesQuietly(source)?.strataOfError ?? [];
  if (!subjects) return;
  const names = within.map(({ name }) => name);
  const typed = new Set(
    strata
      .filter((term) => subjects.every((name) => term.includes(name)))
      .map((term) =>
        term
          .filter((name) => !subjects.includes(name))
          .sort()
          .join(":"),
      ),
  );
  const wanted = names
    .reduce<string[][]>((all, name) => [...all, ...all.map((term) => [...term, name])], [[]])
    .slice(1)
    .map((term) => term.sort().join(":"));
  // R's last stratum, "Within", takes the one term that is left.
  if ([...typed].every((term) => wanted.includes(term)) && wanted.slice(0, -1).every((term) => typed.has(term))) return;
  const inner = names.map(inFormula).join(" * ");
  const own = `Error(${subjects.map(inFormula).join(":")}${names.length > 1 ? `/(${inner})` : names.length > 0 ? `/${inner}` : ""})`;
  throw new UsageError(
    `The formula's Error() asks for other strata than those of repeated measures, where ${names.length > 0 ? quoted(names) : "nothing"} varies within ${quoted(subjects)} and each term has its own error. For those, write ${own}. For a split plot, name the whole plots, as in block + Error(block:variety).`,
  );
}

/** Subjects 1, 2, 3 of one group may be other people than 1, 2, 3 of the next. */
export function guessNumberedAfresh(id: Factor, within: readonly Factor[]): Decision | undefined {
  const lasting = within.find(({ name }) => says(name, "lasting"));
  return (
    lasting && {
      topic: "subjects",
      sureness: "doubtful",
      finding: `Each subject was taken to be in every level of "${lasting.name}"`,
      evidence: `the labels of "${id.name}" recur in them`,
      override: `If subjects are numbered afresh in each, use --id ${quote(`${lasting.name},${id.name}`)}.`,
    }
  );
}
