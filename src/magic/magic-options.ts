import { ANALYSES } from "../analyses/registry";
import { UsageError } from "../common/errors";
import { listed } from "../common/format";
import { type Analysis, analysesTaking } from "../inference/analysis";
import { hintAtOption, type Option, type Options, refuse, text } from "../options/option";
import { READ_OPTIONS } from "../read";
import type { Given } from "./arguments";
import { extensionOf, SAVED_AS } from "./save";

/** What strict, asynchronous code cannot declare. */
const RESERVED = `arguments await break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function if implements import in instanceof interface let new null package private protected
  public return static super switch this throw true try typeof undefined var void while with yield`.split(/\s+/);

function isVariableName(name: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) && !RESERVED.includes(name);
}

const out: Option<string, string> = {
  summary: "Binds the result, with its type, to a variable for later cells. For read, it binds the data.",
  placeholder: "NAME",
  parse: (name, flag) => (isVariableName(name) ? name : refuse(flag, name, "a variable name such as result")),
};

const save: Option<string, string> = {
  summary:
    "Writes the table as .csv, the chart as .svg, .png or .pdf, the text as .md or .tex, all three as .docx, or the result as .json. For read, the table is the data. It may be repeated.",
  placeholder: "PATH",
  completes: "path",
  parse: (path, flag) =>
    SAVED_AS.includes(extensionOf(path)) ? path : refuse(flag, path, `a path that ends in ${listed(SAVED_AS, "or")}`),
};

/** The options that the magic handles itself. */
export const MAGIC_OPTIONS = {
  file: text("PATH", { summary: "Reads the data from a file, relative to the notebook.", completes: "path" }),
  data: text("NAME", {
    summary:
      "Takes the data from a variable: an array, a record of arrays, an array of records, or a table of Arquero, Arrow or Polars.",
    completes: "variable",
  }),
  out,
  save,
};

export function allAnalyses(): Analysis[] {
  return Object.values<Analysis>(ANALYSES);
}

export function analysisNamed(name: string | undefined): Analysis | undefined {
  return allAnalyses().find((analysis) => analysis.name === name?.toLowerCase());
}

/** All that a line may carry for an analysis or, before that is known, for any. */
export function optionsFor(analysis?: Analysis): Options {
  const own = (analysis ? [analysis] : allAnalyses().reverse()).map(({ options }) => options);
  return Object.assign({}, ...own, MAGIC_OPTIONS, analysis?.data.need === "none" ? {} : READ_OPTIONS) as Options;
}

/** The text of an option's value, once the option is known to be among `declared`. `owner` names what takes them. */
export function valueOf({ name, flag, value }: Given, declared: Options, owner: string): string {
  if (!Object.hasOwn(declared, name)) {
    const takers = analysesTaking(name);
    const hint =
      takers.length > 0 ? ` It is for ${listed(takers, "and", 6)}.` : hintAtOption(flag.raw, declared, owner);
    throw new UsageError(`${owner} has no option ${flag.raw}.${hint}`);
  }
  const { choices, placeholder, completes, alone } = declared[name];
  if (!value && alone) return alone;
  if (!value) {
    throw new UsageError(
      `${flag.raw} needs a value: ${choices ? listed(choices, "or", 30) : `${flag.raw} ${placeholder}`}.`,
    );
  }
  // A list of columns reads its own backticks.
  return completes === "columns" || completes === "expression" ? value.value : value.value.replace(/^`([^`]*)`$/, "$1");
}
