/** Classification and regression trees (Breiman, Friedman, Olshen and Stone). */
import { dot } from "../../math/moments";

/** A predictor. With `levels`, its values are the codes of that many labels. */
export interface Feature {
  values: Float64Array;
  levels?: number;
}

export interface Problem {
  features: Feature[];
  /** Numbers or, with `classes`, the codes of that many labels. */
  y: Float64Array;
  classes?: number;
  minLeaf: number;
}

/** Rows go left if their value is below the threshold, or their label is in the set. */
export type Rule = { feature: number } & ({ threshold: number } | { labels: Set<number> });

export interface Node {
  size: number;
  prediction: number;
  /** The loss if this node were a leaf: the sum of squares, or the number misclassified. */
  risk: number;
  split?: Rule & { gain: number; left: Node; right: Node };
  /** The price per leaf at which pruning makes this node a leaf. */
  price: number;
}

const DEEPEST = 30;
/** A smaller node is too soon split to be worth reporting. */
const LARGE_NODE = 1000;

export function goesLeft({ features }: Problem, rule: Rule, row: number): boolean {
  const value = features[rule.feature].values[row];
  return "threshold" in rule ? value < rule.threshold : rule.labels.has(value);
}

/** What a node's cuts are judged against: the sum of y less `middle`, or the count of each class. */
interface Parent {
  totals: Float64Array;
  middle: number;
}

/** The best cut of rows in this order, between different values. Its gain is the fall in squares, or in Gini impurity. */
function bestCut(
  { y, classes, minLeaf }: Problem,
  rows: Int32Array,
  values: Float64Array,
  { totals, middle }: Parent,
): { gain: number; count: number } {
  const left = classes ? new Float64Array(classes) : undefined;
  const whole = dot(totals, totals);
  let gain = 0;
  let best = 0;
  let total = 0;
  let leftSquares = 0;
  let rightSquares = whole;
  for (let count = 1; count <= rows.length - minLeaf; count++) {
    const outcome = y[rows[count - 1]];
    if (left) {
      leftSquares += 2 * left[outcome] + 1;
      rightSquares -= 2 * (totals[outcome] - left[outcome]++) - 1;
    } else {
      total += outcome - middle;
      leftSquares = total * total;
      rightSquares = (totals[0] - total) * (totals[0] - total);
    }
    const found = leftSquares / count + rightSquares / (rows.length - count) - whole / rows.length;
    if (found > gain * (1 + 1e-12) && count >= minLeaf && values[rows[count - 1]] !== values[rows[count]]) {
      gain = found;
      best = count;
    }
  }
  return { gain, count: best };
}

/** Labels are put in order of their mean response, or of their share of the commonest class, and cut like numbers. The rows come in the order of their labels. */
function inLabelOrder({ y, classes }: Problem, { values }: Feature, rows: Int32Array, prediction: number): Int32Array {
  const runs: { start: number; end: number; mean: number }[] = [];
  for (let start = 0, end = 0; start < rows.length; start = end) {
    let total = 0;
    for (; end < rows.length && values[rows[end]] === values[rows[start]]; end++)
      total += classes ? Number(y[rows[end]] === prediction) : y[rows[end]];
    runs.push({ start, end, mean: total / (end - start) });
  }
  const ordered = new Int32Array(rows.length);
  let at = 0;
  for (const { start, end } of runs.sort((a, b) => a.mean - b.mean))
    for (let i = start; i < end; i++) ordered[at++] = rows[i];
  return ordered;
}

function leafOf({ y, classes }: Problem, rows: Int32Array): Parent & { node: Node } {
  const totals = new Float64Array(classes ?? 1);
  let middle = 0;
  let risk = 0;
  if (classes) for (let i = 0; i < rows.length; i++) totals[y[rows[i]]]++;
  else {
    for (let i = 0; i < rows.length; i++) middle += y[rows[i]] - y[rows[0]];
    middle = y[rows[0]] + middle / rows.length;
    for (let i = 0; i < rows.length; i++) {
      const gap = y[rows[i]] - middle;
      totals[0] += gap;
      risk += gap * gap;
    }
  }
  const prediction = classes ? totals.indexOf(Math.max(...totals)) : middle;
  if (classes) risk = rows.length - totals[prediction];
  return { totals, middle, node: { size: rows.length, prediction, risk, price: Infinity, split: undefined } };
}

/** Moves the marked rows to the front, and keeps the order on each side. */
function partition(rows: Int32Array, marks: Uint8Array, spare: Int32Array): void {
  let left = 0;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    rows[left] = spare[i - left] = row;
    left += marks[row];
  }
  for (let i = left; i < rows.length; i++) rows[i] = spare[i - left];
}

/** `sorted` has the rows once for each feature, in that feature's order. They are rearranged, node by node. `onShare` is told what share is in finished leaves. */
export function grow(problem: Problem, sorted: Int32Array[], onShare?: (share: number) => void): Node {
  const { features, y, minLeaf } = problem;
  const marks = new Uint8Array(y.length);
  const spare = new Int32Array(y.length);
  const growFrom = (start: number, end: number, depth: number): Node => {
    const parent = leafOf(problem, sorted[0].subarray(start, end));
    const { node } = parent;
    if (node.risk === 0 || depth === DEEPEST || node.size < 2 * minLeaf) return node;

    if (node.size > LARGE_NODE) onShare?.(start / sorted[0].length);
    const lists = sorted.map((all) => all.subarray(start, end));
    let best = { feature: -1, ordered: lists[0], gain: 1e-12 * node.risk, count: 0 };
    features.forEach(({ values, levels }, feature) => {
      const ordered = levels
        ? inLabelOrder(problem, features[feature], lists[feature], node.prediction)
        : lists[feature];
      const { gain, count } = bestCut(problem, ordered, values, parent);
      if (gain > best.gain * (1 + 1e-12)) best = { feature, ordered, gain, count };
    });
    const { feature, ordered, gain, count } = best;
    if (feature < 0) return node;
    const rule = ruleOf(problem, feature, ordered, count);
    for (let i = 0; i < ordered.length; i++) marks[ordered[i]] = i < count ? 1 : 0;
    for (const list of lists) if (list !== ordered) partition(list, marks, spare);
    node.split = {
      gain,
      left: growFrom(start, start + count, depth + 1),
      right: growFrom(start + count, end, depth + 1),
      ...rule,
    };
    return node;
  };
  return growFrom(0, sorted[0].length, 0);
}

/** The rule that sends the first `count` of these rows left. */
function ruleOf({ features }: Problem, feature: number, ordered: Int32Array, count: number): Rule {
  const { values, levels } = features[feature];
  if (levels) return { feature, labels: new Set(Array.from(ordered.subarray(0, count), (row) => values[row])) };
  const below = values[ordered[count - 1]];
  const above = values[ordered[count]];
  const midway = Number(((below + above) / 2).toPrecision(15));
  return { feature, threshold: midway > below && midway <= above ? midway : above };
}
