/** Classification and regression trees (Breiman, Friedman, Olshen and Stone). */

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

export function goesLeft({ features }: Problem, rule: Rule, row: number): boolean {
  const value = features[rule.feature].values[row];
  return "threshold" in rule ? value < rule.threshold : rule.labels.has(value);
}

/** The sum of y less `middle`, or the count of each class. */
function add(totals: Float64Array, { y, classes }: Problem, row: number, middle: number): void {
  if (classes) totals[y[row]]++;
  else totals[0] += y[row] - middle;
}

/** The best cut of rows in this order, between different keys. Its gain is the fall in squares, or in Gini impurity. */
function bestCut(
  problem: Problem,
  rows: Int32Array,
  key: (row: number) => number,
  totals: Float64Array,
  middle: number,
): { gain: number; count: number } {
  const left = new Float64Array(totals.length);
  const best = { gain: 0, count: 0 };
  for (let count = 1; count <= rows.length - problem.minLeaf; count++) {
    add(left, problem, rows[count - 1], middle);
    if (count < problem.minLeaf || key(rows[count - 1]) === key(rows[count])) continue;
    let gain = 0;
    for (let k = 0; k < totals.length; k++)
      gain += left[k] ** 2 / count + (totals[k] - left[k]) ** 2 / (rows.length - count) - totals[k] ** 2 / rows.length;
    if (gain > best.gain * (1 + 1e-12)) [best.gain, best.count] = [gain, count];
  }
  return best;
}

/** Labels are put in order of their mean response, or of their share of the commonest class, and cut like numbers. */
function inLabelOrder(
  { y, classes }: Problem,
  { values, levels = 0 }: Feature,
  rows: Int32Array,
  prediction: number,
): Int32Array {
  const [sums, sizes] = [new Float64Array(levels), new Float64Array(levels)];
  for (const row of rows) {
    sums[values[row]] += classes ? Number(y[row] === prediction) : y[row];
    sizes[values[row]]++;
  }
  return rows
    .slice()
    .sort((a, b) => sums[values[a]] / sizes[values[a]] - sums[values[b]] / sizes[values[b]] || values[a] - values[b]);
}

/** `sorted` has the node's rows once for each feature, in that feature's order. */
export function grow(problem: Problem, sorted: Int32Array[], depth = 0): Node {
  const { features, y, classes } = problem;
  const [rows] = sorted;
  const middle = classes ? 0 : y[rows[0]] + rows.reduce((total, row) => total + y[row] - y[rows[0]], 0) / rows.length;
  const totals = new Float64Array(classes ?? 1);
  for (const row of rows) add(totals, problem, row, middle);
  const prediction = classes ? totals.indexOf(Math.max(...totals)) : middle;
  const risk = classes
    ? rows.length - totals[prediction]
    : rows.reduce((total, row) => total + (y[row] - middle) ** 2, 0);
  const node: Node = { size: rows.length, prediction, risk, price: Infinity };
  if (risk === 0 || depth === DEEPEST) return node;

  let [rule, gain]: [Rule | undefined, number] = [undefined, 1e-12 * risk];
  for (const [feature, { values, levels }] of features.entries()) {
    const ordered = levels ? inLabelOrder(problem, features[feature], rows, prediction) : sorted[feature];
    const cut = bestCut(problem, ordered, (row) => values[row], totals, middle);
    if (!(cut.gain > gain * (1 + 1e-12))) continue;
    gain = cut.gain;
    const [below, above] = [values[ordered[cut.count - 1]], values[ordered[cut.count]]];
    const midway = Number(((below + above) / 2).toPrecision(15));
    rule = levels
      ? { feature, labels: new Set(Array.from(ordered.subarray(0, cut.count), (row) => values[row])) }
      : { feature, threshold: midway > below && midway <= above ? midway : above };
  }
  const chosen = rule;
  if (!chosen) return node;
  const [left, right] = [true, false].map((side) =>
    grow(
      problem,
      sorted.map((list) => list.filter((row) => goesLeft(problem, chosen, row) === side)),
      depth + 1,
    ),
  );
  return { ...node, split: { ...chosen, gain, left, right } };
}
