import { formatNumber } from "../../common/format";
import type { Branch, Canvas } from "../../figures/figures";
import { questionAt, type TreeNode } from "./fitted-tree";

const DEEPEST_DRAWN = 4;

function branchOf(node: TreeNode, depth = 0): Branch {
  const { size, prediction, left, right } = node;
  if (left && right && depth < DEEPEST_DRAWN)
    return { label: questionAt(node), size, left: branchOf(left, depth + 1), right: branchOf(right, depth + 1) };
  return {
    label: `${typeof prediction === "number" ? formatNumber(prediction) : prediction}${left ? " …" : ""}`,
    size,
  };
}

export function drawTree(
  canvas: Canvas,
  response: string,
  root: TreeNode,
  importance: { term: string; estimate: number }[],
): void {
  canvas.draw({ kind: "tree", title: `Predicting ${response}`, root: branchOf(root) });
  const bars = importance
    .map(({ term, estimate }) => ({ label: term, value: estimate }))
    .sort((a, b) => b.value - a.value);
  if (root.left && bars.length > 1)
    canvas.draw({ kind: "bars", title: "Importance", axis: "share of the gain", bars: bars.slice(0, 40) });
}
