import { once } from "../common/records";
import { sum } from "../math/moments";

/** How far one stage of the work has come. `total` is a cap where the stage may stop early. */
export interface Progress {
  /** What is being done: "Shuffling". */
  stage: string;
  done: number;
  total: number;
  /** The shares of the whole request that are done before and after the part that this stage is in, as far as that can be foreseen. */
  span(): Span;
}

export type Span = [from: number, to: number];

export type ProgressListener = (progress: Progress) => void;

let listener: ProgressListener | undefined;

const WHOLE = (): Span => [0, 1];
let span = WHOLE;

/** Sets the one listener, which is called on the working thread after every block of work and must be quick. */
export function onProgress(next: ProgressListener | undefined): void {
  listener = next;
  // An interrupt runs no `finally`.
  span = WHOLE;
}

export function reportProgress(stage: string, done: number, total: number): void {
  listener?.({ stage, done, total, span });
}

/** As `items.map`, for slow items that take about the same time each. */
export function mapReporting<Item, Found>(
  stage: string,
  items: readonly Item[],
  run: (item: Item, k: number) => Found,
): Found[] {
  return items.map((item, k) => (reportProgress(stage, k, items.length), run(item, k)));
}

/** Runs one part of the work in hand. `within` gives its span there, and is asked only if the listener asks. */
export function inPart<Found>(within: () => Span, run: () => Found): Found {
  const outer = span;
  span = once(() => {
    const [from, to] = outer();
    return within().map((share) => from + share * (to - from)) as Span;
  });
  try {
    return run();
  } finally {
    span = outer;
  }
}

/** Runs a part for each item, whose time is in proportion to its weight. */
export function inParts<Item, Found>(
  items: readonly Item[],
  weightOf: (item: Item, k: number) => number,
  run: (item: Item, k: number) => Found,
): Found[] {
  const weights = once(() => items.map(weightOf));
  const upTo = (k: number): number => sum(weights(), 0, k) / sum(weights());
  return items.map((item, k) =>
    inPart(
      () => [upTo(k), upTo(k + 1)],
      () => run(item, k),
    ),
  );
}
