/** The raters' labels, as codes of one list. */
import { UsageError } from "../../common/errors";
import { counted, quoted, toNumber } from "../../common/format";
import type { Source } from "../../frame/source";
import type { Factor } from "../../frame/variables";
import { inNumberOrder, numbersInLabels } from "../../guess/label-order";
import { sum } from "../../math/moments";
import { isBareNumber, levelSizes } from "../../table/columns";
import type { Column } from "../../table/dataset";
import { loosely } from "../../table/names";

export interface SharedLabels {
  labels: string[];
  /** For each rater and case. */
  codes: Int32Array[];
  /** Where each label lies on the scale, if they have an order. */
  scores?: number[];
}

/** More labels than this are measurements or free text. */
const MOST_LABELS = 100;
/** A rater may never need a rare label. Two who each give this share of cases a label that the other never uses have two vocabularies. */
const FOREIGN = 0.2;

/** 1 and 1.0 are one label. */
const spelt = (label: string): string => (isBareNumber(label) ? String(toNumber(label)) : label);

function checkVocabularies(source: Source, one: Factor, other: Factor, declared: readonly string[]): void {
  const [own, theirs] = [one, other].map((rater, k) => {
    const known = [...[other, one][k].levels, ...declared];
    const isLone = rater.levels.map((label) => !known.includes(label));
    const share = sum(levelSizes(rater).filter((_, code) => isLone[code])) / rater.codes.length;
    return { labels: rater.levels.filter((_, code) => isLone[code]), share };
  });
  if (own.labels.length === 0 || theirs.labels.length === 0) return;
  const seen = `Only "${one.name}" uses ${quoted(own.labels)}, and only "${other.name}" uses ${quoted(theirs.labels)}`;
  const fix = "Give the raters the same labels or, if these are all different classes, list every label with --order.";
  const isMisspelt = own.labels.some((label) => theirs.labels.map(loosely).includes(loosely(label)));
  const least = Math.min(own.share, theirs.share);
  // On a scale of numbers, a harsh rater and a kind one each have an end to themselves.
  const areNumbers = [...own.labels, ...theirs.labels].every(isBareNumber);
  if (isMisspelt || least >= (areNumbers ? 1 : FOREIGN))
    throw new UsageError(`${seen}, so they have different labels and cannot agree on those cases. ${fix}`);
  source.warn("similar-labels", `${seen}, which counts as disagreement. ${fix}`, areNumbers ? "note" : "warning");
}

export function sharedLabels(source: Source, given: readonly Factor[], columns: readonly Column[]): SharedLabels {
  const raters = given.map((rater) => ({ ...rater, levels: rater.levels.map(spelt) }));
  const single = raters.find(({ levels }) => new Set(levels).size < 2);
  if (single)
    throw new UsageError(
      `"${single.name}" gives every case the one label "${single.levels[0]}", so none of its agreement can be more than chance. Check the data, or leave that rater out.`,
    );
  const used = [...new Set(raters.flatMap(({ levels }) => levels))];
  if (used.length > MOST_LABELS)
    throw new UsageError(
      `The raters use ${counted(used.length, "different label")}, past the limit of ${MOST_LABELS} for kappa. For measurements, use --stat icc.`,
    );
  const orders = [source.options.order, ...columns.map(({ declared }) => declared?.isOrder && declared.levels)];
  const declared = orders
    .map((order) => (order || []).map(spelt))
    .find((order) => used.every((label) => order.includes(label)));
  for (const other of raters.slice(1)) checkVocabularies(source, raters[0], other, declared ?? []);

  const labels = declared ?? inNumberOrder(used).map((place) => used[place]);
  const isOrdered = declared !== undefined || labels.length === 2 || numbersInLabels(labels) !== undefined;
  const areNumbers = !declared && labels.every(isBareNumber);
  return {
    labels,
    codes: raters.map(({ codes, levels }) => {
      const places = levels.map((label) => labels.indexOf(label));
      return codes.map((code) => places[code]);
    }),
    scores: isOrdered ? labels.map((label, place) => (areNumbers ? toNumber(label) : place + 1)) : undefined,
  };
}
