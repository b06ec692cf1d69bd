/** docs/reference.md, which `npm run reference` writes. */
import type { Analysis } from "../inference/analysis";
import { flagOf, type Option } from "../options/option";
import { READ_OPTIONS } from "../read";
import { afterwardsOf, analysisTables, exampleOf, optionRow, optionTable, toMarkdown, USAGE } from "./help-text";
import { allAnalyses, MAGIC_OPTIONS } from "./magic-options";

function wording(name: string, option: Option): string {
  return JSON.stringify(optionRow(name, option));
}

/** For each option that four or more analyses declare in the same words, the commonest such declaration. */
function sharedOptions(): Record<string, Option> {
  const declared = allAnalyses().flatMap(({ options }) => Object.entries(options));
  const wordings = declared.map(([name, option]) => wording(name, option));
  const uses = wordings.map((text) => wordings.filter((other) => other === text).length);
  const most = (name: string): number => Math.max(...uses.filter((_, index) => declared[index][0] === name));
  return Object.fromEntries(declared.filter(([name], index) => uses[index] > 3 && uses[index] === most(name)));
}

function section(analysis: Analysis, shared: Record<string, Option>): string {
  const { name, summary, data, options } = analysis;
  const isShared = ([key, option]: [string, Option]): boolean =>
    key in shared && wording(key, option) === wording(key, shared[key]);
  const own = Object.entries(options).filter((entry) => !isShared(entry));
  const flags = Object.entries(options).flatMap((entry) => (isShared(entry) ? [`\`${flagOf(entry[0])}\``] : []));
  return `## ${name}\n\n${toMarkdown([
    `${summary} ${data.forms}`,
    ...exampleOf(analysis),
    ...afterwardsOf(analysis),
    ...(own.length > 0 ? [optionTable(Object.fromEntries(own))] : []),
    ...(flags.length > 0 ? [`Shared options: ${flags.join(", ")}.`] : []),
  ])}`;
}

export function reference(): string {
  const shared = sharedOptions();
  const parts = [
    "# Reference",
    "<!-- Written by `npm run reference` from the declarations in src/analyses. Edit those, not this page. -->",
    `\`${USAGE}\` analyses the data below it, and \`%resample\` is the same with no data below. ` +
      "[The kernel](kernel.md) has the rules of the line. In the library, names are in camel case: " +
      "`twoSample(data, { blockLength: 7 })`. An option that an analysis does not list is an error.",
    toMarkdown(analysisTables()).replace(/^\| `([\w-]+)`/gm, "| [`$1`](#$1)"),
    "## Data in, results out",
    toMarkdown([optionTable({ ...MAGIC_OPTIONS, ...READ_OPTIONS })]),
    "## Shared options",
    toMarkdown([optionTable(shared)]),
    ...allAnalyses().map((analysis) => section(analysis, shared)),
  ];
  return `${parts.join("\n\n")}\n`;
}
