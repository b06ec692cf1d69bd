/** An estimate as a reader wants it: with logarithms undone, and for a rise in its predictor that means something. */
import { type Change, isSlope, type Meaning, noEffect, type Scale } from "../../frame/meaning";

export interface Retold {
  meaning: Meaning;
  /** From the row's own scale. It rises. */
  convert: (value: number) => number;
}

/** What a measure of logarithms becomes. Others are only said to be back-transformed. */
const UNLOGGED = new Map([
  ["mean", "geometric mean"],
  ["Hodges–Lehmann shift", "Hodges–Lehmann ratio"],
]);

export function withoutLogarithms(meaning: Meaning): Retold {
  const { scale, base, measure } = meaning;
  if (scale !== "log") return { meaning, convert: Number };
  return {
    meaning: { ...meaning, scale: "ratio", measure: UNLOGGED.get(measure) ?? `back-transformed ${measure}` },
    convert: (value) => base! ** value,
  };
}

/** A logarithm's natural step is a doubling. Any other step serves only a ratio, which per unit may be 1.00001 or vast. */
function inSteps(change: Change, scale: Scale): Change {
  const { per, step = per, termBase } = change;
  if (termBase !== undefined) return { ...change, per: Math.LN2 / Math.log(termBase) };
  return scale === "ratio" ? { ...change, per: step } : change;
}

export function retell(given: Meaning): Retold {
  // A slope that is tested against a value of its own, or is no effect by itself, is wanted as it is.
  if (
    given.kind === "coefficient" ||
    (isSlope(given) && (given.null ?? noEffect(given.scale)) !== noEffect(given.scale))
  )
    return { meaning: given, convert: Number };
  const { meaning, convert } = withoutLogarithms(given);
  const changes = [meaning, ...(meaning.modifiers ?? [])];
  const stepped = changes.map((change) => inSteps(change, meaning.scale));
  const times = stepped.reduce((product, { per = 1 }, k) => (product * per) / (changes[k].per ?? 1), 1);
  return {
    meaning: { ...meaning, per: stepped[0].per, modifiers: meaning.modifiers && stepped.slice(1) },
    convert(value) {
      if (given.scale === "ratio") return value ** times;
      return convert(value * times);
    },
  };
}
