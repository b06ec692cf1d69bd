/** Ways to read the values of a draw. */
import { once } from "../../common/records";
import { positionsOf } from "../../math/order";
import type { Draw } from "../schemes/scheme";
import type { Measure } from "./measure";
import type { Sorted } from "./shapes";

export function drawLength({ ends }: Draw): number {
  return ends[ends.length - 1];
}

/** Sets how often each row is drawn, and returns the total. */
export function countDrawn(times: Int32Array | Float64Array, draw: Draw): number {
  const { rows } = draw;
  const length = drawLength(draw);
  times.fill(0);
  for (let i = 0; i < length; i++) times[rows[i]]++;
  return length;
}

export function groupStart(ends: Int32Array, group: number): number {
  return group === 0 ? 0 : ends[group - 1];
}

/** Returns a function that copies a stretch of a draw's weighted values to the start of a buffer, which it reuses. */
export function gatherer(): (values: Float64Array, draw: Draw, from?: number, to?: number) => Float64Array {
  let buffer = new Float64Array(0);
  return (values, draw, from = 0, to = drawLength(draw)) => {
    const { rows, weights } = draw;
    if (buffer.length < to - from) buffer = new Float64Array(rows.length);
    const into = buffer;
    if (weights) for (let i = from; i < to; i++) into[i - from] = weights[i] * values[rows[i]];
    else for (let i = from; i < to; i++) into[i - from] = values[rows[i]];
    return into;
  };
}

/** Returns a function that gives one group of a draw's weighted values in order, by counting where it can. It reuses its buffer. */
export function sorter(values: Float64Array): (draw: Draw, group: number) => Float64Array {
  const gather = gatherer();
  const table = once(() => {
    const sorted = values.slice().sort();
    return { sorted, positions: positionsOf(values, sorted), counts: new Int32Array(values.length) };
  });
  let buffer = new Float64Array(0);
  return (draw, group) => {
    const { rows, ends } = draw;
    const start = groupStart(ends, group);
    if (draw.weights)
      return gather(values, draw, start, ends[group])
        .subarray(0, ends[group] - start)
        .sort();
    if (buffer.length < rows.length + 3) buffer = new Float64Array(rows.length + 3);
    const { sorted, positions, counts } = table();
    const into = buffer;
    for (let i = start; i < ends[group]; i++) counts[positions[rows[i]]]++;
    for (let k = 0, length = 0; k < counts.length; counts[k++] = 0) {
      // Few values come more than three times, so writing that many and keeping some saves a branch.
      into[length] = into[length + 1] = into[length + 2] = sorted[k];
      for (let copy = 3; copy < counts[k]; copy++) into[length + copy] = sorted[k];
      length += counts[k];
    }
    return into.subarray(0, ends[group] - start);
  };
}

/** The measure that has this shape. */
export function ofSortedGroups(shape: Sorted): Measure {
  const sorters = shape.columns.map((values) => [sorter(values), sorter(values)]);
  return {
    width: sorters.length,
    cost: (6 + shape.cost) * sorters.length,
    shape,
    evaluate(draw, out, at) {
      sorters.forEach(([first, second], c) => {
        out[at + c] = shape.fromSorted(first(draw, 0), draw.ends.length > 1 ? second(draw, 1) : undefined, c);
      });
    },
  };
}
