/** A tree fitted to named predictors. */
import { UsageError } from "../../common/errors";
import { counted, formatNumber, listed } from "../../common/format";
import { reportProgress } from "../../engine/progress";
import { type Random, sequence } from "../../engine/random/generator";
import type { Predictor } from "../../frame/variables";
import { sum } from "../../math/moments";
import type { Node, Problem } from "./cart";
import { crossValidate, type Validated } from "./pruning";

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

export const FOLDS = 10;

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

export function questionAt({ column, threshold, levels = [] }: TreeNode): string {
  return threshold === undefined
    ? `${column} is ${listed(levels, "or", 3)}`
    : `${column} < ${formatNumber(threshold, 15)}`;
}

function addGains(gains: number[], { split }: Node): number[] {
  if (!split) return gains;
  gains[split.feature] += split.gain;
  return addGains(addGains(gains, split.left), split.right);
}

export interface FittedTree extends Omit<Validated, "tree"> {
  root: TreeNode;
  /** Each predictor's share of what the splits gain. */
  importance: number[];
}

export function fitTree(response: Predictor, predictors: Predictor[], minLeaf: number, random: Random): FittedTree {
  const { values: y, levels: classes = 0 } = encode(response);
  if (y.length < 2 * minLeaf)
    throw new UsageError(
      `${counted(y.length, "row")} cannot be split into two leaves of ${minLeaf}. Lower --min-leaf, or give more rows.`,
    );
  if (y.every((value) => value === y[0]))
    throw new UsageError(
      `"${response.name}" is the same in every row, so there is nothing to predict. Choose another response.`,
    );
  if (classes > 100)
    throw new UsageError(
      `"${response.name}" has ${counted(classes, "label")}, past the limit of 100 for a response. Pool some.`,
    );
  const problem: Problem = { features: predictors.map(encode), y, classes: classes || undefined, minLeaf };
  const folds = sequence(y.length).map((row) => row % FOLDS);
  random.shuffle(folds);
  const { tree, ...validated } = crossValidate(problem, folds, (done, total) =>
    reportProgress("Cross-validating", done, total),
  );
  const gains = addGains(
    predictors.map(() => 0),
    tree,
  );
  return {
    ...validated,
    root: named(tree, response, predictors),
    importance: gains.map((gain) => gain / (sum(gains) || 1)),
  };
}
