/** The analysis of pairs of labels, for `mcnemar` and for `paired`. */
import { counted, formatPercent } from "../../common/format";
import { designOfCounts } from "../../design/design";
import type { Changes } from "../../frame/counts/paired-labels";
import type { Meaning } from "../../frame/meaning";
import { answer } from "../../inference/answer";
import { type Context, questionOf } from "../../inference/context";
import type { Findings } from "../../inference/result";
import { sum } from "../../math/moments";
import { marginsOf } from "../../math/tables";
import { joinFormulas } from "../../statistics/statistic";
import { warnOfSmallCounts } from "./count-checks";
import { drawCounts } from "./count-pictures";
import { changeInterval, estimateChanges, testChanges } from "./statistics/changes";

export interface ChangeDetails {
  n: number;
  labels: string[];
  /** Of two labels, the one whose share is estimated. */
  event?: string;
  /** Each label's share of the first members, and of the second. */
  shares: [first: number, second: number][];
}

export function answerChanges(context: Context, table: Changes): Findings<ChangeDetails> {
  const { labels, counts, width, sides = ["first", "second"] } = table;
  const { alternative, level } = questionOf(context);
  const isPair = width === 2;
  const { rows: before, columns: after, total } = marginsOf(counts, width);
  if (!isPair && alternative !== "two-sided")
    context.forbid(["alternative"], "changes among more than 2 labels have no one direction");
  const [estimated, terms] = isPair ? [1, [`${sides[1]} - ${sides[0]}`]] : [width, [...labels, "symmetry"]];
  const last = terms.length - 1;
  const { plan, formula } = testChanges(table, last, alternative);

  const [reference, second] = table.sides ?? [];
  const meaningOf = (event: string): Meaning => ({
    kind: "relabelled",
    measure: "share",
    scale: "difference",
    null: 0,
    event,
    level: second,
    reference,
  });
  const { rows, estimand } = answer(context, designOfCounts({ counts, width: counts.length }), {
    rows: terms.map((term, k) => ({ term, meaning: k < estimated ? meaningOf(labels[k]) : undefined })),
    test: plan,
    estimate: estimateChanges(table, estimated),

    formula: (row) =>
      joinFormulas(row === last ? formula : undefined, row < estimated ? changeInterval(table, row, level) : undefined),
    focus: last,
  });

  const shares = labels.map((_, k): [number, number] => [before[k] / total, after[k] / total]);
  const changed = total - sum(labels.map((_, k) => counts[k * (width + 1)]));
  const change = isPair
    ? `The share of "${labels[0]}" goes from ${formatPercent(shares[0][0])} to ${formatPercent(shares[0][1])}. `
    : "";
  context.note(
    `${change}The test rests on the ${counted(changed, "pair")} that changed, and asks whether each change is as likely as its reverse.`,
  );
  if (isPair) warnOfSmallCounts(context, [counts[1], counts[2]]);
  const cells = labels.flatMap((from, r) =>
    labels.map((to, c) => ({
      label: r === c ? `stayed ${from}` : `${from} to ${to}`,
      even: (counts[r * width + c] + counts[c * width + r]) / 2,
    })),
  );
  drawCounts(
    context,
    cells.map(({ label }) => label),
    counts,
    cells.map(({ even }) => even),
  );

  return {
    rows,
    estimand,
    leads: [last, ...(isPair ? [] : labels.keys())],
    focus: last,
    details: { n: total, labels, ...(isPair && { event: labels[0] }), shares },
  };
}
