/** The linear model of some groups' means, with any strata taken out. */
import { groupEnds, type Layout, strataOf } from "../../engine/layout";
import { forwardSubstitute } from "../../math/algebra/qr";
import type { Contrast } from "../../statistics/measures/of-means";
import { fitLinearModel, type LinearModel } from "./linear-model";

/** It has a column for each group after the first. */
export function modelOfGroups(values: Float64Array, layout: Layout): LinearModel {
  const ends = groupEnds(layout);
  const columns = Array.from(ends.subarray(1), (end, group) => new Float64Array(layout.size).fill(1, ends[group], end));
  return fitLinearModel(columns, values, strataOf(layout));
}

/** The contrast's estimate is `length` times the response's coordinate along `direction`. A group that the strata fix counts as 0. */
export function directionOf(
  { qr }: LinearModel,
  { groups, weights }: Contrast,
): { direction: Float64Array; length: number } {
  const solved = forwardSubstitute(
    qr.r,
    qr.kept.map((column) => weights[groups.indexOf(column + 1)] ?? 0),
  );
  const length = Math.hypot(...solved);
  return { direction: Float64Array.from(solved, (part) => part / length), length };
}
