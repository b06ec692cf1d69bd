import { didYouMean, UsageError } from "../common/errors";
import { formatNumber, listed, toNumber } from "../common/format";
import { constantIn, constantsIn } from "../table/expression/constants";

/** Finds a variable of the notebook by name. In the library there is none to find. */
export type Lookup = (name: string) => unknown;

/**
 * The one declaration of an option. Its parsing, checking, completion, help, reference entry and library type follow.
 * `Value` is what an analysis gets, and `Input` what the library accepts; the magic always passes text.
 */
export interface Option<Value = unknown, Input = unknown> {
  /** One sentence. */
  summary: string;
  /** Stands for the value in help: "N", "COL". */
  placeholder: string;
  /** The default, as help words it. */
  default?: string;
  /** Set where the analysis cannot run without it. */
  required?: boolean;
  /** Set where `%resample config` does not reach it. */
  cellOnly?: boolean;

  /** What the flag means with no value after it. */
  alone?: string;
  /** The words it takes. One with a colon takes a number after it: "quantile:Q". */
  choices?: readonly string[];
  /** Which of the user's names Tab offers. "columns" is a list joined by commas; "function" is a variable. */
  completes?: "column" | "columns" | "label" | "condition" | "expression" | "variable" | "function" | "path";
  /** Checks a value, or throws a UsageError that names `flag`. */
  parse(input: Input | string, flag: string, lookup?: Lookup): Value;
}

/** Options by their name in the library, in camel case. */
export type Options = Readonly<Record<string, Option>>;
type Needed<O> = { [Name in keyof O]: O[Name] extends { required: true } ? Name : never }[keyof O];
type Optional<All, Kept extends keyof All> = Partial<All> & Pick<All, Kept>;
export type ValuesOf<O> = Optional<
  { [Name in keyof O]: O[Name] extends Option<infer Value, unknown> ? Value : never },
  Needed<O>
>;
export type InputsOf<O> = Optional<
  { [Name in keyof O]: O[Name] extends Option<unknown, infer Input> ? Input : never },
  Needed<O>
>;
export type Help = Pick<Option, "summary" | "default">;

/** "blockLength" is "--block-length". */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** For an option that shares its name with other analyses' own. A notebook that sets a default for those does not mean this one. */
export function cellOnly<Declared extends Option>(option: Declared): Declared {
  return { ...option, cellOnly: true, summary: `${option.summary} It takes no default from config.` };
}

/** The options that a notebook's defaults reach. */
export function takingDefaults(declared: Options): Options {
  return Object.fromEntries(Object.entries(declared).filter(([, option]) => !option.cellOnly));
}

/** The most options that an error lists. */
const FEW_OPTIONS = 6;

/** What follows the news that there is no such option. */
export function hintAtOption(flag: string, declared: Options, owner: string): string {
  const flags = Object.keys(declared).map(flagOf);
  const help = owner.startsWith("%") ? "%resample help" : `%resample help ${owner}`;
  const listing = flags.length <= FEW_OPTIONS ? ` It takes ${listed(flags)}.` : ` ${help} lists its options.`;
  return didYouMean(flag, flags) || listing;
}

/** Checks each given value against its declaration. `owner` names what takes the options, for the error. */
export function parseOptions<O extends Options>(
  declared: O,
  given: Readonly<Record<string, unknown>>,
  owner: string,
  lookup?: Lookup,
): ValuesOf<O> {
  const values: Record<string, unknown> = {};
  for (const [name, input] of Object.entries(given)) {
    if (input === undefined) continue;
    const flag = flagOf(name);
    if (!Object.hasOwn(declared, name))
      throw new UsageError(`${owner} has no option ${flag}.${hintAtOption(flag, declared, owner)}`);
    values[name] = declared[name].parse(input, flag, lookup);
  }
  for (const [name, { required, placeholder, summary }] of Object.entries(declared)) {
    if (required && !(name in values))
      throw new UsageError(`${owner} needs ${flagOf(name)} ${placeholder}. ${summary}`);
  }
  return values as ValuesOf<O>;
}

export function refuse(flag: string, input: unknown, wanted: string, hint = ""): never {
  const shown = typeof input === "string" ? `"${input}"` : typeof input === "number" ? String(input) : typeof input;
  throw new UsageError(`${flag} takes ${wanted}, not ${shown}.${hint}`);
}

export function choice<Word extends string>(choices: readonly Word[], help: Help): Option<Word, Word> {
  return {
    ...help,
    placeholder: "NAME",
    choices,
    parse(input, flag) {
      const word = choices.find((known) => known === String(input).toLowerCase());
      return word ?? refuse(flag, input, listed(choices, "or", 30), didYouMean(String(input), choices));
    },
  };
}

/** One or more of the words, joined by commas. */
export function someOf<Word extends string>(
  choices: readonly Word[],
  help: Help,
): Option<Word[], Word | `${Word},${string}` | readonly Word[]> {
  const word = choice(choices, help);
  const list = names("A,B", help);
  return {
    ...word,
    placeholder: "NAME,…",
    parse: (input, flag) => [...new Set(list.parse(input, flag).map((each) => word.parse(each, flag)))],
  };
}

export function number(help: Help): Option<number, number> {
  return {
    ...help,
    placeholder: "X",
    parse(input, flag) {
      const value = constantIn(input);
      return Number.isFinite(value)
        ? value
        : refuse(flag, input, "a number such as 2.5, 1/3 or log(1.25), with no commas");
    },
  };
}

export function integer(least: number, most: number, help: Help): Option<number, number> {
  return {
    ...help,
    placeholder: "N",
    parse(input, flag) {
      const value = toNumber(input);
      if (value > most) refuse(flag, input, `at most ${formatNumber(most)}, its limit`);
      return Number.isInteger(value) && value >= least ? value : refuse(flag, input, `a whole number from ${least} up`);
    },
  };
}

/** A share strictly between 0 and 1, for which 90, 90% and 0.9 are the same. */
export function share(help: Help): Option<number, number | `${number}%`> {
  return {
    ...help,
    placeholder: "X",
    parse(input, flag) {
      const percent = typeof input === "string" && input.endsWith("%");
      const value = constantIn(percent ? input.slice(0, -1) : input);
      const part = percent || value > 1 ? Number((value / 100).toPrecision(15)) : value;
      return part > 0 && part < 1 ? part : refuse(flag, input, "a share between 0 and 1, such as 0.9 or 90%");
    },
  };
}

export function text(placeholder: string, help: Help & Pick<Option, "completes">): Option<string, string> {
  return {
    ...help,
    placeholder,
    parse(input: unknown, flag) {
      const given = typeof input === "number" ? String(input) : input;
      return typeof given === "string" && given !== "" ? given : refuse(flag, input, "a name");
    },
  };
}

/** Splits at commas outside backticks, and drops the backticks. */
export function splitNames(list: string): string[] {
  return (list.match(/(`[^`]*`|[^,])+/g) ?? []).map((name) => name.trim().replace(/^`(.*)`$/s, "$1"));
}

/** Names joined by commas. Backticks quote a name that has a comma in it. */
export function names(
  placeholder: string,
  help: Help & Pick<Option, "completes">,
): Option<string[], string | readonly string[]> {
  return {
    ...help,
    placeholder,
    parse(input: unknown, flag) {
      const items: unknown[] = typeof input === "string" ? splitNames(input) : Array.isArray(input) ? input : [];
      const valid = items.length > 0 && items.every((item) => typeof item === "string" && item !== "");
      if (!valid || new Set(items).size < items.length) refuse(flag, input, "different names joined by commas");
      return items as string[];
    },
  };
}

/** Numbers joined by commas. Each may be an expression, such as 1/3. */
export function numbers(placeholder: string, help: Help): Option<number[], number | readonly number[]> {
  return {
    ...help,
    placeholder,
    parse(input, flag) {
      const values = constantsIn(input).map(({ value }) => value);
      return values.length > 0 ? values : refuse(flag, input, "numbers joined by commas");
    },
  };
}

/** One of a table's keys, which stands for what the table holds there. */
export function oneOf<Table extends object>(table: Table, help: Help): Option<Table[keyof Table], keyof Table> {
  const words = choice(Object.keys(table), help);
  return { ...words, parse: (input, flag) => table[words.parse(input as string, flag) as keyof Table] };
}

/** Cells of the data, as numbers or text, joined by commas. */
export function cells(
  placeholder: string,
  help: Help,
): Option<string[], string | number | readonly (string | number)[]> {
  const list = names(placeholder, help);
  return {
    ...list,
    parse: (input, flag) => list.parse(typeof input === "string" ? input : [input].flat().map(String), flag),
  };
}

/** `value` as one word of the magic's line. */
export function quote(value: string): string {
  if (/^[^\s"'`“‘#][^\s`]*$/.test(value) && !value.startsWith("--")) return value;
  return value.includes('"') ? `'${value}'` : `"${value}"`;
}

/** Yes or no. In the magic, the flag alone is yes. */
export function toggle(help: Help): Option<boolean, boolean | "yes" | "no"> {
  const words = choice(["yes", "no"], help);
  return {
    ...words,
    placeholder: "[yes|no]",
    alone: "yes",
    parse: (input, flag) => (typeof input === "boolean" ? input : words.parse(input, flag) === "yes"),
  };
}
