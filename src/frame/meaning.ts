/** What an estimate is, as data. The frame settles it once, and only `report` puts it in words. */
import { labelOf, type Scaled } from "./variables";

/** No effect is 0 for a difference and 1 for a ratio. A "log" estimate is of logarithms, and is told with those undone. */
export type Scale = "difference" | "ratio" | "log";

export function noEffect(scale: Scale): 0 | 1 {
  return scale === "ratio" ? 1 : 0;
}

/** A change in a predictor: from the `reference` to the `level`, or else up by some amount. */
export interface Change {
  /** The predictor's column. Groups that were given as lists have none. */
  term?: string;
  level?: string;
  reference?: string;
  /** Set for a measurement: the rise in it that the estimate is for. That is 1, unless a ratio would overflow. */
  per?: number;
  /** A round rise of about the measurement's own spread, where 1 is far from that. */
  step?: number;
  /** Set where the measurement is the logarithm of `term`. */
  termBase?: number;
}

/** Whether it is a rise in a measurement, and not a step between two levels. */
export function isSlope({ per, level }: Change): boolean {
  return per !== undefined && level === undefined;
}

/** Where an effect holds: at a level or a value of another predictor or, with neither, over all of them. */
export interface Proviso {
  term: string;
  level?: string;
  value?: number;
  /** Set where the data do not reach that value. */
  isBeyondData?: boolean;
}

export type Kind =
  /** The measure itself: a mean, a share, an intercept. */
  | "value"
  /** How the measure differs with the change. */
  | "effect"
  /** The measure of the differences within pairs. */
  | "paired"
  /** A share at a second labelling, against that at the first. */
  | "relabelled"
  /** The average change from each of some ordered classes to the next. */
  | "trend"
  /** A weighted sum of the groups' measures, which `term` spells out. */
  | "contrast"
  /** How the effect differs with the `modifiers`. */
  | "interaction"
  /** A coefficient that is no effect by itself, such as that of a square. */
  | "coefficient"
  /** A statistic of two groups together, such as Cohen's d. */
  | "index"
  /** A statistic of two columns together, such as a correlation. */
  | "association"
  /** How much of the response's variation a term accounts for. */
  | "variation"
  /** How well the test in `term` finds the event or, with a `level`, how much better than the `reference` that test does. */
  | "accuracy"
  /** How closely the raters, or the items of a scale, go `together`. */
  | "agreement"
  /** A parameter of the curve of the response against `term`. */
  | "parameter"
  /** The value of `term` at which the event has some `chance`. */
  | "dose"
  /** The part of an effect that runs `through` some mediators, or the part that does not, or the whole. */
  | "path"
  /** No estimate: a test of several effects together. */
  | "joint";

export interface Meaning extends Change {
  kind: Kind;
  /** "mean", "odds", "hazard", "Cohen's d". */
  measure: string;
  scale: Scale;
  /** Of the logarithms, on the log scale. */
  base?: number;
  /** The estimate's value under the null hypothesis. */
  null?: number;
  /** The estimate's values that a test of equivalence sets it between. */
  margins?: [low: number, high: number];
  /** Absent for values with no name. On the log scale, it is what the logarithms are of. */
  response?: string;
  /** The label of the response that is counted. */
  event?: string;
  modifiers?: Change[];
  /** For a row of several terms: all of them. */
  together?: string[];
  given?: Proviso[];
  adjustedFor?: string[];
  /** The factors whose levels count equally in an adjusted mean. */
  averagedOver?: string[];
  /** For a share that has or has not had an event: the time, and the column of times. */
  until?: { time: number; name: string };
  /** The labels of the endings that rule the event out. */
  competing?: string[];
  chance?: number;
  through?: string[];
  /** The terms that sums of squares of type 1 take after this one. */
  takenBefore?: string[];
  /** The strata that the test keeps apart, and the estimate does not. */
  pooledOver?: string;
  /** Set for a model with no intercept. */
  throughOrigin?: boolean;
  /** The measure that the row's test is of, where that is another. */
  tested?: string;
  /** Set where it is a share of something, and reads best in per cent. */
  isShare?: boolean;
  /** Set where a share of variation is of all of it, and not of what the other terms leave. */
  isOfWhole?: boolean;
  /** Set where an infinite time is one that the study did not reach. */
  isCensored?: boolean;
}

/** Logarithms can be undone only for a measure that moves with the values, as a mean or a median does. */
export function responseOf(variable: Scaled, isLocation = true): Pick<Meaning, "response" | "scale" | "base"> {
  const { log } = variable;
  if (log && isLocation) return { response: log.of || undefined, scale: "log", base: log.base };
  return { response: labelOf(variable) || undefined, scale: "difference" };
}
