/** The times at which events came, in order, and the stretch of them that each case was at risk for. */
import { sequence } from "../../engine/random/generator";

/** Slots run through the strata, and through time in each. The first of a stratum only opens it, and each other is a time with an ending. */
export interface Timeline {
  /** For each row: it was at risk in the slots after its `starts`, up to and including its `slots`. */
  starts: Int32Array;
  slots: Int32Array;
  /** For each slot: 1 if it opens a stratum, and otherwise its time. */
  opens: Uint8Array;
  times: Float64Array;
}

/** `endings` has 1 where a time ended in an event, and 0 where it was censored. */
export function timelineOf(
  times: Float64Array,
  endings: Float64Array,
  strata: Int32Array,
  entries?: Float64Array,
): Timeline {
  const order = sequence(times.length).sort(
    (a, b) => strata[a] - strata[b] || times[a] - times[b] || endings[b] - endings[a],
  );
  const starts = new Int32Array(times.length);
  const slots = new Int32Array(times.length);
  const moments: number[] = [];
  let opening = 0;
  order.forEach((row, k) => {
    if (k === 0 || strata[row] !== strata[order[k - 1]]) opening = moments.push(-Infinity) - 1;
    if (endings[row] === 1 && times[row] !== moments[moments.length - 1]) moments.push(times[row]);
    slots[row] = moments.length - 1;
    starts[row] = entries ? lastSlotBy(moments, entries[row], opening) : opening;
  });
  const opens = Uint8Array.from(moments, (time) => Number(time === -Infinity));
  return { starts, slots, opens, times: Float64Array.from(moments) };
}

/** The last slot whose time is at most `time`, in the stratum that `opening` opens, which must be the last. */
export function lastSlotBy(times: ArrayLike<number>, time: number, opening = 0): number {
  let low = opening;
  for (let high = times.length; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (times[middle] <= time) low = middle;
    else high = middle;
  }
  return low;
}
