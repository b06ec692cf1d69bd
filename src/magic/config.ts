import { UsageError } from "../common/errors";
import { flagOf, type Lookup, type Option, type Options, quote } from "../options/option";
import { READ_OPTIONS } from "../read";
import { type Arguments, byName } from "./arguments";
import type { Texts } from "./data-source";
import { allAnalyses, MAGIC_OPTIONS, optionsFor, valueOf } from "./magic-options";

export function configurable(): Options {
  return Object.fromEntries(Object.entries(optionsFor()).filter(([name]) => !Object.hasOwn(MAGIC_OPTIONS, name)));
}

export function asTyped(values: Texts): string {
  return Object.entries(values)
    .flatMap(([name, lines]) => lines.split("\n").map((value) => `${flagOf(name)} ${quote(value)}`))
    .join(" ");
}

/** Analyses may take different values for one option. A default must suit at least one. */
function check(name: string, value: string, lookup: Lookup): void {
  const declarations = [READ_OPTIONS as Options, ...allAnalyses().map(({ options }) => options)]
    .map((options): Option | undefined => options[name])
    .filter((option) => option !== undefined);
  const refusals = declarations.flatMap((option) => {
    try {
      option.parse(value, flagOf(name), lookup);
      return [];
    } catch (error) {
      return [error];
    }
  });
  if (refusals.length === declarations.length) throw refusals[0];
}

/** The defaults after `%resample config [reset] [--option value]...`. A line with a fault changes none. */
export function configure(defaults: Texts, { phrases, options }: Arguments, lookup: Lookup): Texts {
  const words = phrases.flatMap((phrase) => phrase.words.map(({ value }) => value)).slice(1);
  if (words.length > 1 || (words.length === 1 && words[0] !== "reset")) {
    throw new UsageError(`%resample config takes options, or the word reset, not "${words.join(" ")}".`);
  }

  const entries = options.map((given) => {
    if (Object.hasOwn(MAGIC_OPTIONS, given.name)) {
      throw new UsageError(`${given.flag.raw} belongs to one cell, so it cannot be a default.`);
    }
    const value = valueOf(given, configurable(), "%resample config");
    check(given.name, value, lookup);
    return [given.name, value] as const;
  });
  return { ...(words.length > 0 ? {} : defaults), ...byName(entries) };
}

export function describeConfig(defaults: Texts): string {
  return Object.keys(defaults).length > 0
    ? `Defaults for the analyses that take them: ${asTyped(defaults)}`
    : "No defaults are set. To set some: %resample config --level 90 --resamples 100000";
}
