/** The linear model of some groups' means, with any strata taken out. */
import { groupEnds, type Layout, strataOf } from "../../engine/layout";
import type { Contrast } from "../../statistics/measures/of-means";
import { fitLinearModel, type Line, type LinearModel, lineOf } from "./linear-model";

/** It has a column for each group after the first. */
export function modelOfGroups(values: Float64Array, layout: Layout): LinearModel {
  const ends = groupEnds(layout);
  const columns = Array.from(ends.subarray(1), (end, group) => new Float64Array(layout.size).fill(1, ends[group], end));
  return fitLinearModel(columns, values, strataOf(layout));
}

/** A group that the strata fix counts as 0. */
export function directionOf(model: LinearModel, { groups, weights }: Contrast): Line {
  return lineOf(
    model,
    model.qr.kept.map((column) => weights[groups.indexOf(column + 1)] ?? 0),
  );
}
