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
  const lasting = names.filter((name) => says(name, "lasting"));
  const varying = names.filter((name) => !lasting.includes(name)).map(inFormula);
  const inner = varying.length > 1 ? `/(${varying.join(" * ")})` : varying.map((name) => `/${name}`).join("");
  throw new UsageError(
    `The formula's Error() asks for other strata than those of repeated measures: here ${names.length > 0 ? quoted(names) : "nothing"} ${names.length > 1 ? "vary" : "varies"} within ${quoted(subjects)}. ` +
      `For repeated measures, write Error(${[...lasting, ...subjects].map(inFormula).join(":")}${inner}). For blocks, put ${inFormula(subjects[0])} itself in place of Error(). ` +
      "For a split plot, name the whole plots, as in block + Error(block:variety).",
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
