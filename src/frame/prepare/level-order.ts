/** Labels in an order, which `--order` gives or their source declares, and the scores that follow from it. */
import { didYouMean, UsageError } from "../../common/errors";
import { quoted } from "../../common/format";
import { once } from "../../common/records";
import type { Remarks } from "../../common/remarks";
import { profileOf } from "../../guess/profile";
import { isBareNumber, sortedBy } from "../../table/columns";
import type { Column, Dataset } from "../../table/dataset";
import { loosely } from "../../table/names";
import type { Prepared, Source } from "../source";

/** Each label's place in the order, whatever its case. One that is not in it comes last. */
export function rankIn(order: readonly string[]): (label: string) => number {
  const exact = new Map(order.map((label, place) => [label, place]));
  const loose = new Map(order.map((label, place) => [loosely(label), place]));
  return (label) => exact.get(label) ?? loose.get(loosely(label)) ?? order.length;
}

/** The places of these labels, with those that the order names sorted among themselves. */
export function placesInOrder(labels: readonly string[], order: readonly string[]): number[] {
  const ranks = labels.map(rankIn(order));
  const named = [...labels.keys()].filter((place) => ranks[place] < order.length).sort((a, b) => ranks[a] - ranks[b]);
  let next = 0;
  return ranks.map((rank, place) => (rank < order.length ? named[next++] : place));
}

/** The column, scoring 1, 2, 3 along the `scale` where numbers are needed. */
function withScores(remarks: Remarks, column: Column, scale: readonly string[]): Column {
  const numbers = (): Float64Array => {
    const { codes, levels } = column.labels();
    const ranks = levels.map(rankIn(scale));
    const stray = ranks.indexOf(scale.length);
    if (stray >= 0)
      throw new UsageError(
        `"${levels[stray]}" (${column.place(codes.indexOf(stray))}, in "${column.name}") has no score, since --order does not list it. List it there, or name it with --missing.`,
      );
    remarks.note(`Labels were scored 1, 2, 3 and so on, in the order ${quoted(scale)}.`);
    return Float64Array.from(codes, (code) => ranks[code] + 1);
  };
  const reread: Column["reread"] = (labels, place) =>
    withScores(remarks, { ...column, length: labels.codes.length, labels: () => labels, place }, scale);
  return { ...column, numbers, reread };
}

/** A factor of words, whose levels were put in order, scores as if `--order` had listed them. */
export function withDeclaredScores(source: Source): Dataset {
  const { data } = source;
  const isRanked = ({ valueLabels, declared, unit }: Column): boolean =>
    !valueLabels && declared?.isOrder === true && !declared.levels.every(isBareNumber) && !unit?.();
  const columns = data.columns.map((column) =>
    isRanked(column) ? withScores(source, column, column.declared!.levels) : column,
  );
  return { ...data, columns };
}

const inOrder = (column: Column, order: readonly string[]): Column => ({
  ...column,
  labels: once(() => sortedBy(column.labels(), rankIn(order))),
});

/** With each factor's levels as they were declared, and not as they first come. */
export function inDeclaredOrder(data: Prepared): Prepared {
  const columns = data.columns.map((column) =>
    column.declared?.isOrder ? inOrder(column, column.declared.levels) : column,
  );
  return { ...data, columns };
}

/** Numbers too may be labels, if they are few. */
function labelsToOrder(column: Column, order: readonly string[]): string[] {
  const mayHold = column.kind === "labels" || (order.some(isBareNumber) && profileOf(column).distinct <= 1000);
  return mayHold ? column.labels().levels : [];
}

/** A label that no row has may be an answer that no one gave. One that is nearly another is a slip. */
export function checkOrder(source: Source, order: readonly string[]): void {
  const { columns, headings = [] } = source.data;
  const labels = [
    ...columns.flatMap((column) => labelsToOrder(column, order)),
    ...columns.map(({ name }) => name),
    ...headings,
  ];
  const found = new Set(labels.map(rankIn(order)));
  const absent = order.filter((_, place) => !found.has(place));
  const unlisted = labels
    .filter((label) => rankIn(order)(label) === order.length && !isBareNumber(label))
    .slice(0, 1000);
  const slip = absent.find((label) => label.length > 2 && didYouMean(label, unlisted));
  if (slip !== undefined || absent.length === order.length)
    throw new UsageError(
      `--order lists "${slip ?? order[0]}", which is no label here.${didYouMean(slip ?? order[0], unlisted) || " Check it against the data."}`,
    );
  if (absent.length > 0) source.note(`No row has ${quoted(absent, "or")}, which --order lists.`);
}

export function applyOrder(source: Source, order: readonly string[]): Dataset {
  const { data } = source;
  const rank = rankIn(order);
  const labels = data.columns.map((column) => labelsToOrder(column, order));

  const held = labels.map((levels) => new Set(levels.map(rank).filter((place) => place < order.length)));
  const columns = data.columns.map((column, c) => {
    if (held[c].size === 0) return column;
    // One list may give the orders of several columns, which then have no label in common.
    const foreign = new Set(
      held.filter((other) => ![...other].some((place) => held[c].has(place))).flatMap((other) => [...other]),
    );
    const spelt = new Map(labels[c].map((label) => [rank(label), label]));
    const scale = order.flatMap((label, place) =>
      foreign.has(place) && !held[c].has(place) ? [] : (spelt.get(place) ?? label),
    );
    const ordered = { ...inOrder(column, order), declared: { levels: scale, isOrder: true } };
    return column.kind === "labels" ? withScores(source, ordered, scale) : ordered;
  });
  return { ...data, columns };
}

/** Lists, and the columns of a wide table, are labels too. */
export function withColumnsInOrder(data: Prepared, order: readonly string[]): Prepared {
  const places = placesInOrder(
    data.columns.map(({ name }) => name),
    order,
  );
  return { ...data, columns: places.map((place) => data.columns[place]) };
}
