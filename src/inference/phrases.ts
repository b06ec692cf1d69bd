/** Ways to say an estimate in the user's words. */
import { listed } from "../common/format";
import { combineLabels } from "../frame/columns";
import type { Factored } from "../frame/factors";
import type { LabelledCounts } from "../frame/tables";
import type { Factor } from "../frame/variables";
import type { Comparison } from "../statistics/groups/comparison";
import type { Context } from "./context";
import { spelledOut } from "./pictures/parts";
import type { Phrase } from "./result";

/** A column's name, on the scale that `--transform` put it on. A bare list has no name. */
export function scaleName({ options: { transform } }: Context, name: string): string {
  return transform === undefined ? name : `${transform}${name && `(${name})`}`;
}

function inRespectOf(summary: string, name: string): string {
  return name && summary.includes(" ") ? ` in the ${summary} of ${name}` : ` in ${summary} ${name}`.trimEnd();
}

/** A factor's levels, with its name before any that is a bare number. */
export function levelNames({ name, levels }: Pick<Factor, "name" | "levels">): string[] {
  return levels.map((level) => spelledOut(level, name || "group"));
}

/** For what is said of the cells: "drug 2, sex 2", where "2, 2" would say nothing. */
export function withLevelNames(cases: Factored): Factored {
  const factors = cases.factors.map((factor) => ({ ...factor, levels: levelNames(factor) }));
  const isCrossing = factors.length > 0 && cases.covariates.length === 0 && !cases.square;
  return { ...cases, factors, cells: isCrossing ? combineLabels(factors) : cases.cells };
}

/** "drug is 12.97 higher than placebo in median score". A plain mean of nameless values goes without saying. */
export function higherThan(second: string, first: string, summary: string, name: string): Phrase {
  return {
    before: `${second} is`,
    signs: ["higher", "lower"],
    after: `than ${first}${summary === "mean" && !name ? "" : inRespectOf(summary, name)}`,
  };
}

export function comparisonPhrase(stat: Comparison, second: string, first: string, name: string): Phrase {
  const summary = stat.like?.label;
  if (summary && stat.null === 1)
    return { before: `${second} is`, after: `times ${first}${inRespectOf(summary, name)}` };
  if (summary && stat.label.startsWith("difference")) return higherThan(second, first, summary, name);
  return {
    before: `For ${second} against ${first}${name && ` in ${name}`}, the ${stat.label.replace(/^the /, "")} is`,
  };
}

/** "fertiliser accounts for 52% of the variation in yield". */
export function accountsFor(subject: string, name: string): Phrase {
  return { before: subject, after: `of the variation${name && ` in ${name}`}`, percent: true };
}

/** Of the dropped terms, if any; of the slope of a lone column; or else of the whole model. */
export function regressionPhrase(response: string, columns: readonly string[], dropped: readonly string[]): Phrase {
  if (dropped.length > 0) {
    const before = `${listed(dropped)} ${dropped.length > 1 ? "account" : "accounts"} for`;
    return { before, after: `of the variation in ${response} that the other terms leave`, percent: true };
  }
  if (columns.length > 1) return accountsFor("The model accounts for", response);
  return { before: `${response} is`, signs: ["higher", "lower"], after: forColumn(columns[0]) };
}

/** What a coefficient is for: "where arm is drug", "for each unit more of dose". */
export function forColumn(name: string): string {
  const [, factor, level] = /^(.+)\[(.+)\]$/.exec(name) ?? [];
  return level ? `where ${factor} is ${level}` : `for each unit more of ${name}`;
}

export const ASSOCIATION: Phrase = {
  before: "The link between the rows and the columns, as Cramér's V from 0 to 1, is",
};

const atTheSame = (strata?: { name: string }): string => (strata ? ` at the same ${strata.name}` : "");

export function oddsPhrase({ rowLabels: [first, second], columnLabels: [event], strata }: LabelledCounts): Phrase {
  return {
    before: `The odds of "${event}" in "${first}" are`,
    after: `times those in "${second}"${atTheSame(strata)}`,
  };
}

export function riskPhrase({ rowLabels: [first, second], columnLabels: [event], strata }: LabelledCounts): Phrase {
  return { before: `The risk of "${event}" in "${first}" is`, after: `times that in "${second}"${atTheSame(strata)}` };
}

/** The table with each bare number named after the column that it was tallied from, or else as a row or a column. */
export function withNames(table: LabelledCounts): LabelledCounts {
  const { rowLabels, columnLabels, strata, tallied: [down = "row", across = "column"] = [] } = table;
  return {
    ...table,
    rowLabels: levelNames({ name: down, levels: rowLabels }),
    columnLabels: levelNames({ name: across, levels: columnLabels }),
    strata: strata && { ...strata, labels: levelNames({ name: strata.name, levels: strata.labels }) },
  };
}
