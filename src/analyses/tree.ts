import { UsageError } from "../common/errors";
import { counted, formatNumber, formatPercent, listed } from "../common/format";
import { reportProgress } from "../engine/progress";
import { Random, sequence, streamFor } from "../engine/random/generator";
import { readPredictors } from "../frame/predictors";
import { defineAnalysis } from "../inference/analysis";
import type { Branch } from "../inference/figures";
import { integer } from "../options/option";
import { by, seed, transform } from "../options/shared";
import type { Node, Problem } from "../statistics/models/cart";
import { crossValidate } from "../statistics/models/pruning";
import type { Predictor } from "./models/columns";

/** A leaf has only `size` and `prediction`. Rows go left if `column` is below `threshold`, or is one of `levels`. */
export interface TreeNode {
  size: number;
  prediction: number | string;
  column?: string;
  threshold?: number;
  levels?: string[];
  left?: TreeNode;
  right?: TreeNode;
}

const FOLDS = 10;
const DEEPEST_DRAWN = 4;

function encode(predictor: Predictor): { values: Float64Array; levels?: number } {
  return "values" in predictor
    ? { values: predictor.values }
    : { values: Float64Array.from(predictor.codes), levels: predictor.levels.length };
}

function named({ size, prediction, split }: Node, response: Predictor, predictors: readonly Predictor[]): TreeNode {
  const node = { size, prediction: "levels" in response ? response.levels[prediction] : prediction };
  if (!split) return node;
  const predictor = predictors[split.feature];
  const rule =
    "threshold" in split
      ? { threshold: split.threshold }
      : { levels: ("levels" in predictor ? predictor.levels : []).filter((_, code) => split.labels.has(code)) };
  return {
    ...node,
    column: predictor.name,
    ...rule,
    left: named(split.left, response, predictors),
    right: named(split.right, response, predictors),
  };
}

function question({ column, threshold, levels = [] }: TreeNode): string {
  return threshold === undefined
    ? `${column} is ${listed(levels, "or", 3)}`
    : `${column} < ${formatNumber(threshold, 15)}`;
}

function branchOf(node: TreeNode, depth = 0): Branch {
  const { size, prediction, left, right } = node;
  if (left && right && depth < DEEPEST_DRAWN)
    return { label: question(node), size, left: branchOf(left, depth + 1), right: branchOf(right, depth + 1) };
  return {
    label: `${typeof prediction === "number" ? formatNumber(prediction) : prediction}${left ? " …" : ""}`,
    size,
  };
}

function addGains(gains: number[], { split }: Node): number[] {
  if (!split) return gains;
  gains[split.feature] += split.gain;
  return addGains(addGains(gains, split.left), split.right);
}

export const tree = defineAnalysis({
  name: "tree",
  summary: "Which yes-or-no questions about the predictors best predict the response?",
  data: {
    need: "required",
    forms: "It takes a formula such as y ~ a + b or y ~ . The response may be numbers or labels.",
  },
  example: "%%resample tree --min-leaf 3\ndose: 1 2 3 4 5 6 7 8 9 10 11 12\nyield: 4 5 4 6 5 4 11 12 10 12 11 13",
  options: {
    minLeaf: integer(1, 1e9, { summary: "The fewest rows that a leaf may have.", default: "5" }),
    transform: { ...transform, summary: `${transform.summary} It applies to the response.` },
    by,
    seed,
  },
  run(context) {
    const { minLeaf = 5 } = context.options;
    const { cases, response, terms } = readPredictors(context, "tree", true);
    if (terms.some((term) => term.length > 1))
      throw new UsageError("A tree finds interactions by itself. Join the predictors with +.");
    if ("levels" in response) context.forbid(["transform"], "the response is labels");
    if (cases.size < 2 * minLeaf)
      throw new UsageError(
        `${counted(cases.size, "row")} cannot be split into two leaves of ${minLeaf}. Lower --min-leaf, or give more rows.`,
      );
    const predictors = terms.flat();
    const { values: y, levels: classes } = encode(response);
    if (y.every((value) => value === y[0]))
      throw new UsageError(
        `"${response.name}" is the same in every row, so there is nothing to predict. Choose another response.`,
      );
    if ((classes ?? 0) > 100)
      throw new UsageError(
        `"${response.name}" has ${counted(classes ?? 0, "label")}, past the limit of 100 for a response. Pool some.`,
      );
    const problem: Problem = { features: predictors.map(encode), y, classes, minLeaf };

    const folds = sequence(cases.size).map((row) => row % FOLDS);
    new Random(context.seed, streamFor("other", context.nextPart("other"))).shuffle(folds);
    const {
      tree: fitted,
      path,
      chosen,
    } = crossValidate(problem, folds, (done, total) => reportProgress("Cross-validating", done, total));
    const root = named(fitted, response, predictors);
    const gains = addGains(
      predictors.map(() => 0),
      fitted,
    );
    const total = gains.reduce((a, b) => a + b);
    const rows = predictors.map(({ name }, k) => ({ term: name, estimate: total > 0 ? gains[k] / total : 0 }));

    context.note(
      `The tree was grown to leaves of at least ${counted(minLeaf, "row")}, then pruned to the smallest one within a standard error of the best in ${Math.min(FOLDS, cases.size)}-fold cross-validation.`,
    );
    context.note(
      "A predictor's importance is its share of what the splits gain. One that is much like another may get none, and a few rows more or less can change the tree.",
    );
    context.draw({ kind: "tree", title: `Predicting ${response.name}`, root: branchOf(root) });
    const bars = rows.map(({ term, estimate }) => ({ label: term, value: estimate })).sort((a, b) => b.value - a.value);
    if (total > 0 && rows.length > 1)
      context.draw({ kind: "bars", title: "Importance", axis: "share of the gain", bars: bars.slice(0, 40) });
    const { leaves, error } = path[chosen];
    const headline = root.left
      ? `A tree with ${leaves} leaves, which first asks whether ${question(root)}, has ${formatPercent(error, 2)} of the ${classes ? "mistakes" : "squared error"} of using no predictor, on rows that it has not seen.`
      : `No split predicts ${response.name} clearly better, on rows that it has not seen, than using no predictor at all.`;
    return {
      rows,
      headline,
      estimand: "importance",
      details: { tree: root, leaves, crossValidation: path.slice(0, Math.max(20, chosen + 1)) },
    };
  },
});
