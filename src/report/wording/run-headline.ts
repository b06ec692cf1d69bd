/** The opening of a test of runs, which has no one estimate to lead with. */
import { counted, formatCount, formatNumber } from "../../common/format";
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
  const { null: expected = 0 } = meaning;
  const quantity = sides ? `mean of ${sides.level} less that of ${sides.reference}` : "mean";
  const way = (isUp: boolean): string =>
    sides && expected === 0
      ? `the mean is ${isUp ? "higher" : "lower"} for ${sides.level} than for ${sides.reference}`
      : `the ${quantity} is ${isUp ? "above" : "below"} ${formatNumber(expected)}`;
  const differs =
    sides && expected === 0
      ? `${sides.level} and ${sides.reference} differ`
      : `the ${quantity} is not ${formatNumber(expected)}`;
  const sought = alternative === "two-sided" ? differs : way(alternative === "greater");
  const over = `Over the ${formatCount(responses)} responses in order, a ${alternative === "two-sided" ? "" : "one-sided "}test of cluster mass`;
  const told = ({ from, to, mass, p }: Run): string =>
    `${from === to ? `at ${from}` : `from ${from} to ${to}`}${alternative === "two-sided" ? `, where ${way(mass > 0)}` : ""} (${plainP(p, alpha)})`;
  const largest = runs.toSorted((a, b) => Math.abs(b.mass) - Math.abs(a.mass));
  const found = largest.filter(({ reject }) => reject);
  if (found.length === 0)
    return `${over} finds no clear sign that ${sought}. ${runs.length > 0 ? `The largest run is ${told(largest[0])}.` : "No t passes the threshold, so there is no run."}`;
  const quoted = runs.filter((run) => found.slice(0, MOST_QUOTED).includes(run));
  return `${over} finds that ${sought}, in ${counted(found.length, "run")}${quoted.length < found.length ? ", of which the largest are" : ":"} ${quoted.map(told).join("; ")}. That shows that there is an effect, and not where it starts or ends.`;
}
