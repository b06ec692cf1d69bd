/** How far raters agree on labels. */
import { UsageError } from "../../common/errors";
import { formatPercent, quoted } from "../../common/format";
import { designOf } from "../../design/design";
import { type Context, questionOf } from "../../inference/context";
import { MOST_ROWS } from "../../inference/pictures/picture-parts";
import type { Findings, Table } from "../../inference/result";
import { waldTest, zTest } from "../../math/formulas/classical";
import { sum } from "../../math/moments";
import { isBareNumber } from "../../table/columns";
import { answerIndex } from "./agreement-answer";
import { disagreements, kappaOf, kappaOfCases, kappaOfShuffles } from "./kappa";
import { type Raters, readRated } from "./raters";
import { type SharedLabels, sharedLabels } from "./shared-labels";

/** Two raters' table of ratings. For more, every pair of raters is counted both ways round. */
function drawRatings(context: Context, { labels, codes }: SharedLabels, names: readonly string[]): void {
  if (labels.length > MOST_ROWS / 2) return;
  const isPair = codes.length === 2;
  const counts = labels.map(() => labels.map(() => 0));
  codes.forEach((one, first) =>
    codes.forEach((other, second) => {
      if (isPair ? first < second : first !== second) one.forEach((code, row) => counts[code][other[row]]++);
    }),
  );
  const [down, across] = isPair ? names : ["one rater", "another rater"];
  const title = isPair ? "The table of ratings" : "The ratings of every pair of raters";
  context.draw({ kind: "ratings", title, down, across, labels, counts });
}

/** How well the raters agree on each label, against all the others. */
function tableOfLabels({ labels, codes }: SharedLabels): Table {
  const rows = labels.map((label, code) => {
    const isGiven = codes.map((rater) => rater.map((own) => Number(own === code)));
    const count = sum(isGiven.map((rater) => sum(rater)));
    return [label, count, count > 0 ? kappaOf({ codes: isGiven, apart: disagreements(2) }).estimate : null];
  });
  return { title: "Each label against the rest", columns: ["label", "times given", "its own kappa"], rows };
}

export function answerKappa(
  context: Context,
  raters: Raters,
  isWeighted: boolean,
): Findings<{ n: number; labels: string[]; agreed: number }> {
  const cases = readRated(context, raters, "rater", "labels");
  const design = designOf(context, cases);
  const shared = sharedLabels(context, cases.factors, raters.columns);
  const { labels, scores } = shared;
  if (isWeighted && !scores)
    throw new UsageError(
      `Weighted kappa needs the order of the labels ${quoted(labels)}. List them from one end of the scale with --order.`,
    );
  const codes = shared.codes.map((rater) => design.order.map((row) => rater[row]));
  const ratings = { codes, apart: disagreements(labels.length, isWeighted ? scores : undefined) };
  const { estimate, byChance, centre, variance, nullVariance } = kappaOf(ratings);
  const names = cases.factors.map(({ name }) => name);
  const question = questionOf(context);
  const formula = {
    ...waldTest(estimate, 0, variance, question, [-1, 1]),
    ...zTest(estimate, nullVariance, question.alternative),
  };

  const { rows, estimand } = answerIndex(context, design, {
    term: isWeighted ? "weighted kappa" : "kappa",
    measure: `${codes.length === 2 ? "Cohen's" : "Fleiss'"} ${isWeighted ? "quadratically weighted " : ""}kappa`,
    names: raters.areUnnamed ? undefined : names,
    columns: codes.length,
    moved: "each rater's labels among the cases",
    estimate,
    range: [-1, 1],
    ofCases: kappaOfCases(ratings),
    ofShuffles: kappaOfShuffles({ ...ratings, byChance }),
    test: { name: "kappa", measure: "a kappa", centre },
    formula: { name: "large-sample z", ...formula },
  });

  const exact = kappaOf({ codes, apart: disagreements(labels.length) });
  context.note(
    `${codes.length === 2 ? "The" : "On average, two"} raters gave the same label to ${formatPercent(1 - exact.seen, 3)} of the cases, where chance would give ${formatPercent(1 - exact.byChance, 3)}.`,
  );
  if (isWeighted)
    context.note(
      `A disagreement weighs as the square of its distance, ${labels.every(isBareNumber) && !context.options.order && !raters.areUnnamed ? "in the labels' own numbers" : `in steps along ${quoted(labels)}`}.`,
    );
  drawRatings(context, shared, names);
  return {
    rows,
    estimand,
    tables: labels.length > 2 && !isWeighted ? [tableOfLabels(shared)] : [],
    details: { n: cases.size, labels, agreed: 1 - exact.seen },
  };
}
