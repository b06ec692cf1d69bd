/** The opening of a test of runs, which has no one estimate to lead with. */
import { counted, formatCount, formatNumber, listed } from "../../common/format";
import type { Meaning } from "../../frame/meaning";
import type { QuotedP } from "../../inference/p-values";
import type { Alternative } from "../../math/formulas/classical";
import { plainP } from "../digits";
import { namesOfSides } from "./naming";

interface Run {
  from: string;
  to: string;
  mass: number;
  p: QuotedP;
  reject: boolean;
}

const MOST_QUOTED = 3;

/** `meaning` is that of any one response. */
export function runsHeadline(
  meaning: Meaning,
  responses: number,
  runs: readonly Run[],
  alpha: number,
  alternative: Alternative,
): string {
  const sides = meaning.level === undefined ? undefined : namesOfSides(meaning);
  const value = formatNumber(meaning.null ?? 0);
  const way = (isUp: boolean): string =>
    sides
      ? `${isUp ? "higher" : "lower"} for ${sides.level} than for ${sides.reference}${meaning.null ? `, less ${value}` : ""}`
      : `${isUp ? "above" : "below"} ${value}`;
  const difference = sides
    ? `a difference between ${sides.level} and ${sides.reference}`
    : `a mean other than ${value}`;
  const sought =
    alternative === "two-sided" ? difference : `a mean ${way(alternative === "greater")} (a one-sided test)`;
  const over = `Over the ${formatCount(responses)} responses in order, a test of runs by cluster mass`;
  const told = ({ from, to, mass, p }: Run): string =>
    `${from === to ? `at ${from}` : `from ${from} to ${to}`}, where the mean is ${way(mass > 0)} (${plainP(p, alpha)})`;
  const largest = runs.toSorted((a, b) => Math.abs(b.mass) - Math.abs(a.mass));
  const found = largest.filter(({ reject }) => reject);
  if (found.length === 0)
    return `${over} finds no clear sign of ${sought}. ${runs.length > 0 ? `The largest run is ${told(largest[0])}.` : "No t passes the threshold, so there is no run."}`;
  const quoted = runs.filter((run) => found.slice(0, MOST_QUOTED).includes(run));
  return `${over} finds ${sought} in ${counted(found.length, "run")}${quoted.length < found.length ? ", of which the largest are" : ":"} ${listed(quoted.map(told)).replaceAll("), ", "); ")}. That shows that there is an effect, and not where it starts or ends.`;
}
