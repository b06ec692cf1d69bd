/** Cost-complexity pruning of a tree, with the price of a leaf chosen by cross-validation. */
import { countBelow } from "../../math/order";
import { goesLeft, grow, type Node, type Problem } from "./cart";

/** As the price of a leaf passes `price`, the best subtree loses `leaves` and its risk rises by `risk`. */
interface Step {
  price: number;
  leaves: number;
  risk: number;
}

/** Sets each node's price from the bottom up, and returns the steps by which its subtree shrinks, cheapest first. */
function setPrices(node: Node): Step[] {
  if (!node.split) return [];
  const { left, right } = node.split;
  const steps = [...setPrices(left), ...setPrices(right)].sort((a, b) => a.price - b.price);
  const own = { leaves: 1, risk: node.risk - left.risk - right.risk };
  // Splits below that would outlast this one go with it.
  while (steps.length > 0 && steps[steps.length - 1].price >= own.risk / own.leaves) {
    const [{ leaves, risk }] = steps.splice(-1);
    own.leaves += leaves;
    own.risk += risk;
  }
  node.price = Math.max(0, own.risk / own.leaves);
  return [...steps, { ...own, price: node.price }];
}

export function pruned(node: Node, price: number): Node {
  if (!node.split || node.price <= price) return { ...node, split: undefined };
  return {
    ...node,
    split: { ...node.split, left: pruned(node.split.left, price), right: pruned(node.split.right, price) },
  };
}

export interface Validated {
  tree: Node;
  /** For each subtree, smallest first: its cross-validated loss and that loss's standard error, as shares of the root's risk. */
  path: { leaves: number; error: number; standardError: number }[];
  chosen: number;
}

/** The smallest subtree whose cross-validated loss is within one standard error of the least. `folds` has each row's fold. */
export function crossValidate(
  problem: Problem,
  folds: Int32Array,
  onFold: (done: number, total: number) => void,
): Validated {
  const { features, y, classes } = problem;
  const count = folds.reduce((most, fold) => Math.max(most, fold), 0) + 1;
  // Sorting takes about as long as growing one tree, and there is one for each fold and one for all the rows.
  const report = (done: number): void => onFold(done, count + 2);
  const sorted = features.map(({ values }, k) => {
    report(k / features.length);
    return folds.map((_, row) => row).sort((a, b) => values[a] - values[b]);
  });
  const full = grow(
    problem,
    sorted.map((rows) => rows.slice()),
    (share) => report(1 + share),
  );
  const steps = setPrices(full);
  const bounds = [...new Set([0, ...steps.map(({ price }) => price)])];
  // Each subtree is best over a range of prices, and stands for the geometric mean of its ends.
  const prices = bounds.map((price, k) =>
    k + 1 < bounds.length ? Math.sqrt(price) * Math.sqrt(bounds[k + 1]) : Infinity,
  );
  const losses = new Float64Array(prices.length + 1);
  const squares = new Float64Array(prices.length + 1);

  for (let fold = 0; fold < count; fold++) {
    const root = grow(
      problem,
      sorted.map((rows) => rows.filter((row) => folds[row] !== fold)),
      (share) => report(fold + 2 + share),
    );
    setPrices(root);
    const scale = y.length / root.size;
    folds.forEach((own, row) => {
      // Walking down, each node predicts for the prices from its own up to the least of its ancestors'. Sums of differences spread that over the range.
      for (let node = root, end = prices.length; own === fold && end > 0;) {
        const start = node.split ? Math.min(end, countBelow(prices, node.price * scale)) : 0;
        const loss = classes ? Number(y[row] !== node.prediction) : (y[row] - node.prediction) ** 2 / full.risk;
        losses[start] += loss;
        losses[end] -= loss;
        squares[start] += loss * loss;
        squares[end] -= loss * loss;
        end = start;
        if (node.split) node = goesLeft(problem, node.split, row) ? node.split.left : node.split.right;
      }
    });
    report(fold + 3);
  }

  const unit = classes ? full.risk : 1;
  let loss = 0;
  let square = 0;
  let next = 0;
  let leaves = steps.reduce((total, step) => total + step.leaves, 1);
  const path = bounds.map((bound, k) => {
    loss = loss + losses[k];
    square = square + squares[k];
    while (next < steps.length && steps[next].price <= bound) leaves -= steps[next++].leaves;
    return {
      leaves,
      error: loss / unit,
      standardError: Math.sqrt(Math.max(0, square - (loss * loss) / y.length)) / unit,
    };
  });
  path.reverse();
  const best = path.reduce((least, point) => (point.error < least.error ? point : least));
  const chosen = path.findIndex(({ error }) => error <= best.error + best.standardError);
  return { tree: pruned(full, bounds[bounds.length - 1 - chosen]), path, chosen };
}
