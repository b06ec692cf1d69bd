/** The jackknife of a shape of sums, which takes what is left out from the sums of the whole. */
import { sum } from "../../math/moments";
import { firstRow, groupEnds, type Layout } from "../layout";
import { groupStart } from "../measures/drawn";
import type { Sums, Totals } from "../measures/shapes";
import { emptyTotals, entriesOf, groupTotaller, Summands } from "../measures/totals";
import { reportProgress } from "../progress";
import { identityDraw } from "../schemes/scheme";
import { omissions, omitter } from "../schemes/with-replacement";

/** The most sums that it keeps. */
const MOST_KEPT = 2 ** 24;

/** Hands `visit` the totals less each omission. Returns false, having done nothing, if they would not fit. */
export function eachDeletion(layout: Layout, shape: Sums, visit: (totals: Totals, sample: number) => void): boolean {
  const all = omissions(layout);
  const entries = entriesOf(shape);
  if (all.length * entries > MOST_KEPT) return false;
  const summands = new Summands(shape, layout, "own");
  const spare = new Float64Array(layout.size);
  const owners = new Int32Array(layout.size).fill(all.length);
  all.forEach(({ units }, k) =>
    units.forEach((unit) => owners.fill(k, firstRow(layout, unit), firstRow(layout, unit + 1))),
  );

  // One more entry counts the rows.
  const stride = entries + 1;
  const ends = groupEnds(layout);
  const [plain, omitted] = [layout.groups, all.length + 1].map((count) => new Float64Array(count * stride));
  for (let entry = 0; entry < stride; entry++) {
    reportProgress("Jackknifing", entry, stride);
    const values = entry < entries ? summands.of(entry, spare) : spare.fill(1);
    for (let row = 0; row < layout.size; row++) omitted[owners[row] * stride + entry] += values[row];
    ends.forEach((end, group) => (plain[group * stride + entry] = sum(values, groupStart(ends, group), end)));
  }

  const totals = emptyTotals(stride, layout.groups);
  const rowByRow = groupTotaller(shape);
  const without = omitter(layout);
  const data = identityDraw(layout);
  ends.forEach((_, group) => rowByRow(data, group, totals));
  const sums = totals.sums.slice();
  const sizes = totals.sizes.slice();
  all.forEach((omission, k) => {
    const { group } = layout.cells[omission.sample];
    const at = group * stride;
    const whole = plain.subarray(group * stride, (group + 1) * stride);
    for (let entry = 0; entry < stride; entry++) totals.sums[at + entry] = whole[entry] - omitted[k * stride + entry];
    totals.sizes[group] = totals.sums[at + entries];
    if (!summands.settle(totals, group, whole)) rowByRow(without(omission), group, totals);
    visit(totals, omission.sample);
    totals.sums.set(sums.subarray(at, at + stride), at);
    totals.sizes[group] = sizes[group];
  });
  return true;
}
