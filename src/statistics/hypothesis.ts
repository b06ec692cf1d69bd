import type { Counts } from "../math/tables";

/** What an analysis may suppose about its data. It says nothing of how to draw: design/resolve.ts works that out. */
export type Hypothesis = Supposition & {
  /** The name of a test that has no bootstrap form, as those of ranks and signs have none. */
  onlyShuffled?: string;
};

type Supposition =
  /** Any unit might as well have been in another group. */
  | { kind: "groups alike" }
  /** The values lie evenly about the null value. `size` is how many count, if those that equal it were left out. */
  | { kind: "symmetric"; size?: number }
  /** The statistic's true value is the null value, whatever the shape of the data. */
  | { kind: "has the value" }
  /** The same, where the data cannot be moved to fit it. A resample then strays from the estimate as that does from the truth. */
  | { kind: "strays as its resamples do" }
  /** Each case had this `chance` to be among the `count`: to show a label, or to lie above a quantile. */
  | { kind: "has the share"; count: number; chance: number }
  /** These columns, in words, have nothing to do with the others. */
  | { kind: "unrelated"; moved: string }
  /** None of so many columns has anything to do with another. A draw lists the rows of each column in turn. */
  | { kind: "all unrelated"; columns: number; moved: string }
  /** The products of two centred columns have a mean of 0. */
  | { kind: "uncorrelated" }
  /** Each term of a model adds nothing to the others. */
  | { kind: "no slope" }
  | { kind: "no slope, through the origin" }
  /** The same for a model whose cells are the design's groups. */
  | { kind: "no effect of a factor" }
  /** The same where each row is a subject, measured under every combination of the levels of some factors. */
  | { kind: "no effect in repeated measures" }
  /** Each term of a generalised linear model adds nothing to the others. */
  | { kind: "no effect on the linear predictor" }
  /** The same where each stratum has a baseline of its own. */
  | { kind: "no effect within strata" }
  /** A term or a contrast is 0, and each unit's error may have a spread of its own. */
  | { kind: "no effect, whatever the spreads" }
  /** Each case falls in a class with a chance in proportion to its weight. With a `width`, each row of a table is a sample. */
  | { kind: "given chances"; counts: number[]; weights: number[]; width?: number }
  /** Each pair of counts is of changes in one direction and in the other, which are equally likely. */
  | { kind: "either way round"; pairs: number[] }
  /** The rows and columns of a table of counts are independent. */
  | { kind: "independent"; table: Counts }
  // For an interval: the data stand for their population.
  /** `drawn` is what is resampled, in words: "the pairs". */
  | { kind: "cases as observed"; drawn: string }
  | { kind: "group means as observed" }
  | { kind: "groups or matched sets as observed" }
  | { kind: "rows or whole strata as observed" }
  | { kind: "cells as observed" }
  /** For a curve with this many parameters. */
  | { kind: "points as observed"; parameters: number }
  | { kind: "counts as observed"; table: Counts };
