/** Ways to say an estimate in the user's words. */
import { listed } from "../common/format";
import type { LabelledCounts } from "../frame/tables";
import type { Comparison } from "../statistics/groups/comparison";
import type { Context } from "./context";
import { spelledOut } from "./pictures/parts";
import type { Phrase } from "./result";

/** A column's name, on the scale that `--transform` put it on. A bare list has no name. */
export function scaleName({ options: { transform } }: Context, name: string): string {
  return transform === undefined ? name : `${transform}${name && `(${name})`}`;
}

/** "drug is 12.97 higher than placebo in median score". A plain mean of nameless values goes without saying. */
export function higherThan(second: string, first: string, summary: string, name: string): Phrase {
  const respect = summary === "mean" && !name ? "" : ` in ${summary} ${name}`.trimEnd();
  return { before: `${second} is`, signs: ["higher", "lower"], after: `than ${first}${respect}` };
}

export function comparisonPhrase(stat: Comparison, second: string, first: string, name: string): Phrase {
  const summary = stat.like?.label;
  if (summary && stat.null === 1)
    return { before: `${second} is`, after: `times ${first} in ${summary} ${name}`.trimEnd() };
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
  const [, factor, level] = /^(.+)\[(.+)\]$/.exec(columns[0]) ?? [];
  const after = level ? `where ${factor} is ${level}` : `for each unit more of ${columns[0]}`;
  return { before: `${response} is`, signs: ["higher", "lower"], after };
}

export const ASSOCIATION: Phrase = {
  before: "The link between the rows and the columns, as Cramér's V from 0 to 1, is",
};

function sidesOf({ rowLabels, columnLabels }: LabelledCounts): [event: string, first: string, second: string] {
  return [spelledOut(columnLabels[0], "column"), spelledOut(rowLabels[0], "row"), spelledOut(rowLabels[1], "row")];
}

export function oddsPhrase(table: LabelledCounts): Phrase {
  const [event, first, second] = sidesOf(table);
  return { before: `The odds of "${event}" in "${first}" are`, after: `times those in "${second}"` };
}

export function riskPhrase(table: LabelledCounts): Phrase {
  const [event, first, second] = sidesOf(table);
  return { before: `The risk of "${event}" in "${first}" is`, after: `times that in "${second}"` };
}
