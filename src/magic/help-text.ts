/** Help, written from the declarations of the analyses and their options. */
import { QUESTIONS } from "../analyses/registry";
import { didYouMean, UsageError } from "../common/errors";
import type { Analysis } from "../inference/analysis";
import { flagOf, type Option, type Options } from "../options/option";
import { READ_OPTIONS } from "../read";
import { splitArguments } from "./arguments";
import type { Call } from "./cell";
import { allTerms, cellFor, leadsFor } from "./glossary";
import { allAnalyses, analysisNamed, MAGIC_OPTIONS, optionsFor } from "./magic-options";

export type Help = Record<"text/markdown" | "text/plain", string>;

/** A paragraph, a cell to copy, or a table whose first column is code. */
export type Block = string | { cell: string; language?: "ts" } | { title?: string; head: string[]; rows: string[][] };

export const USAGE = "%%resample [ANALYSIS] [FORMULA] [--option value]...";

/** Backticks stay, so that a declaration can mark code. */
function escape(text: string): string {
  const plain = (part: string): string => part.replace(/[\\*_<$~]/g, "\\$&");
  return text.replace(/`[^`]*`|[^`]+/g, (part) => (part.startsWith("`") ? part : plain(part)));
}

export function toMarkdown(blocks: readonly Block[]): string {
  const row = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;
  const write = (block: Block): string => {
    if (typeof block === "string") return escape(block);
    if ("cell" in block) return `\`\`\`${block.language ?? ""}\n${block.cell.trimEnd()}\n\`\`\``;
    const rows = block.rows.map(([code, ...rest]) => row([`\`${code}\``, ...rest.map(escape)]));
    const title = block.title ? `**${escape(block.title)}**\n\n` : "";
    return title + [row(block.head), row(block.head.map(() => ":--")), ...rows].join("\n");
  };
  return blocks.map(write).join("\n\n");
}

function toPlain(block: Block): string {
  if (typeof block === "string") return block.replaceAll("`", "");
  if ("cell" in block) return block.cell.trimEnd();
  const width = Math.max(...block.rows.map(([code]) => code.length));
  const line = ([code, meaning, fallback]: string[]): string =>
    `  ${code.padEnd(width)}  ${meaning}${fallback ? ` Default: ${fallback}.` : ""}`.replaceAll("`", "");
  return [...(block.title ? [block.title] : []), ...block.rows.map(line)].join("\n");
}

function help(...blocks: Block[]): Help {
  return { "text/markdown": toMarkdown(blocks), "text/plain": blocks.map(toPlain).join("\n\n") };
}

export function optionRow(name: string, { placeholder, summary, choices, default: fallback }: Option): string[] {
  const takes = placeholder === "NAME" ? "Takes" : "Its words:";
  const words = choices ? ` ${takes} ${choices.map((word) => `\`${word}\``).join(", ")}.` : "";
  return [`${flagOf(name)} ${placeholder}`, summary + words, fallback ?? ""];
}

export function optionTable(options: Options): Block {
  const rows = Object.entries(options).map(([name, option]) => optionRow(name, option));
  return { head: ["Option", "Meaning", "Default"], rows };
}

export function exampleOf({ setup, example }: Analysis): Block[] {
  return setup
    ? [{ cell: setup, language: "ts" }, "Then, in a cell of its own:", { cell: example }]
    : [{ cell: example }];
}

export function afterwardsOf({ afterwards }: Analysis): Block[] {
  return afterwards ? [afterwards.text, { cell: afterwards.code, language: "ts" }] : [];
}

/** A table of analyses under each question that they answer. */
export function analysisTables(): Block[] {
  return Object.entries<readonly Analysis[]>(QUESTIONS).map(([title, analyses]) => ({
    title,
    head: ["Analysis", "It answers"],
    rows: analyses.map(({ name, summary }) => [name, summary]),
  }));
}

export function overview(): Help {
  return help(
    `\`${USAGE}\` analyses the data below it. \`%resample\` is the same with no data below. To try it, run this cell:`,
    { cell: analysisNamed("two-sample")!.example },
    "Without an analysis, one is chosen from the data, and the result says why. " +
      "A formula picks the columns of a table: `score ~ group`.",
    ...analysisTables(),
    "These options are for every analysis:",
    optionTable({ ...MAGIC_OPTIONS, ...READ_OPTIONS }),
    "`%resample help ANALYSIS` gives an analysis's options and an example, and it knows the usual names of methods too, " +
      "such as `t-test` or `2x2`. `%resample config --level 90` sets defaults for the notebook, and `%resample config reset` drops them. Tab completes, and Shift-Tab explains.",
  );
}

export function analysisHelp(analysis: Analysis): Help {
  const { name, summary, data, options } = analysis;
  return help(
    `\`${name}\`: ${summary}`,
    data.forms,
    ...exampleOf(analysis),
    ...afterwardsOf(analysis),
    optionTable(options),
    "`%resample help` has the options for reading data, and for keeping the result.",
  );
}

/** For an analysis, or for a word by which people know a method. */
export function topicHelp(topic: string): Help {
  const analysis = analysisNamed(topic.replaceAll(" ", "-").replace(/-test$/i, ""));
  if (analysis) return analysisHelp(analysis);
  const leads = leadsFor(topic);
  if (!leads) {
    const hint = didYouMean(topic, [...allAnalyses().map(({ name }) => name), ...allTerms()]);
    throw new UsageError(`There is no help on "${topic}".${hint || " %resample help lists the analyses by question."}`);
  }
  return help(
    ...leads.flatMap((lead) => [`${lead[0]}: \`${lead[1]}\``, { cell: cellFor(lead) }]),
    `Copy a cell to run it, and put in your own data. \`%resample help ${leads[0][1].split(" ")[0]}\` has the options.`,
  );
}

/** What Shift-Tab shows at `cursor`, counted from the start of the call's text: the option there, or the analysis. */
export function helpAt(call: Call, cursor: number): Help {
  const { phrases, options } = splitArguments(call.text);
  const words = phrases[0]?.words.map(({ raw }) => raw) ?? [];
  const analysis = analysisNamed(words[0] === "help" ? words[1] : words[0]);
  const given = options.find(({ flag, value }) => flag.start <= cursor && cursor <= (value?.end ?? flag.end + 1));
  const declared = optionsFor(analysis);
  if (!given || !Object.hasOwn(declared, given.name)) return analysis ? analysisHelp(analysis) : overview();
  const [usage, meaning, fallback] = optionRow(given.name, declared[given.name]);
  const taker = analysis ?? allAnalyses().find(({ options }) => Object.hasOwn(options, given.name));
  return help(`\`${usage}\`: ${meaning}${fallback && ` Default: ${fallback}.`}`, ...(taker ? exampleOf(taker) : []));
}
