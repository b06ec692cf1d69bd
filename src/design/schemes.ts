/** The schemes that can serve each hypothesis, best first. */
import { layoutOfSizes } from "../engine/layout";
import type { SchemeSpec } from "../engine/schemes";
import type { Hypothesis } from "../statistics/hypothesis";
import type { Drawing } from "../statistics/statistic";
import type { Design } from "./design";
import { BLOCKS, CLUSTERS, NO_SQUARE, refusing, SQUARE_TAKEN_OUT, STRATA, type Treatments } from "./treatments";

export interface SchemeRecord<Served = unknown> {
  /** What `--scheme` calls it. */
  way: "shuffle" | "bootstrap" | "counts";
  /** What one draw gives, in the plural. */
  outcomes: string;
  /** The start of the method's sentence. */
  how: string | ((hypothesis: Served) => string);
  parts: Treatments;
  /** Absent where it suits any design that its `parts` allow. */
  suits?(design: Design): boolean;
  instead?: Drawing["instead"];
  /** What it supposes beyond the hypothesis, for the checks. */
  supposes?: "symmetry";
  /** For a bootstrap under the null: how many units it takes to trust it with a statistic that is not studentized. */
  trustedFrom?: number;
  spec: (design: Design, hypothesis: Served) => SchemeSpec;
}

const WHOLE_UNITS: Treatments = {
  strata: STRATA.within,
  clusters: CLUSTERS.whole,
  blocks: BLOCKS.disjoint,
  square: NO_SQUARE,
};
const FIXED_ROWS =
  "clusters of rows cannot be shuffled against fixed rows. Use --strata in place of --cluster, or give one row for each cluster";
const ONE_BY_ONE = "residuals in clusters or blocks cannot be drawn one by one";
const ONE_FACTOR =
  "anova keeps rows together only for one factor with no strata. Use regression, which takes labels as predictors";
const COUNTED = refusing("counted cases are taken to be independent");
const RESIDUALS = "the residuals of the model without each term";
const UNDER_NULL = { way: "bootstrap", outcomes: "resamples under the null", trustedFrom: 20 } as const;

const relabel: SchemeRecord = {
  way: "shuffle",
  outcomes: "relabellings",
  how: "shuffling the group labels",
  parts: WHOLE_UNITS,
  spec: ({ layout }) => ({ kind: "relabel", layout }),
};

const latinSquares: SchemeRecord = {
  way: "shuffle",
  outcomes: "Latin squares",
  how: "laying the treatments out in other Latin squares",
  suits: ({ square }) => square !== undefined,
  parts: { ...refusing("--latin already says how the test shuffles"), square: SQUARE_TAKEN_OUT },
  spec: ({ square }) => ({ kind: "latin", square: square!.square, plots: square!.plots }),
};

const pool: SchemeRecord = {
  ...UNDER_NULL,
  how: "pooling the groups and drawing with replacement",
  parts: WHOLE_UNITS,
  spec: ({ layout }) => ({ kind: "pooled", layout }),
};

const flipSigns: SchemeRecord<{ size?: number }> = {
  way: "shuffle",
  outcomes: "sign flips",
  how: "flipping the sign of each difference from the null value",
  supposes: "symmetry",
  parts: { strata: STRATA.inPlace, clusters: CLUSTERS.oneSign, blocks: BLOCKS.disjoint, square: NO_SQUARE },
  spec: ({ layout }, { size = layout.size }) => ({
    kind: "flip",
    layout: size === layout.size ? layout : layoutOfSizes([size]),
  }),
};

const drawCases: SchemeRecord = {
  way: "bootstrap",
  outcomes: "resamples",
  how: "each group drawn with replacement",
  parts: { ...WHOLE_UNITS, blocks: BLOCKS.asAsked },
  spec: ({ layout }) => ({ kind: "bootstrap", layout }),
};

const drawMoved: SchemeRecord = {
  ...drawCases,
  ...UNDER_NULL,
  trustedFrom: 50,
  how: "moving the data to fit the null and drawing with replacement",
};

const reorder: SchemeRecord = {
  way: "shuffle",
  outcomes: "shuffles",
  how: "shuffling the responses",
  parts: { ...WHOLE_UNITS, clusters: { refuses: FIXED_ROWS } },
  spec: ({ layout }) => ({ kind: "reorder", layout }),
};

/** Clusters may differ in size, so their values cannot change places; they can change sign. */
const flipResiduals: SchemeRecord = {
  way: "shuffle",
  outcomes: "sign flips",
  how: `flipping the signs of ${RESIDUALS}`,
  parts: { ...flipSigns.parts, strata: STRATA.takenOut },
  spec: ({ layout }) => ({ kind: "flip", layout }),
};

const shuffleResiduals: SchemeRecord = {
  ...reorder,
  how: `shuffling ${RESIDUALS} (Freedman–Lane)`,
  parts: { ...reorder.parts, strata: STRATA.takenOutAndWithin },
};

const drawResiduals: SchemeRecord = {
  ...pool,
  how: `drawing ${RESIDUALS} with replacement`,
  parts: { ...refusing(ONE_BY_ONE), strata: STRATA.takenOutAndWithin },
};

const drawByChances = {
  way: "counts",
  outcomes: "samples",
  how: "drawing samples with the chances that the null gives",
  parts: COUNTED,
} as const;

const binomial: SchemeRecord<{ count: number; chance: number }> = {
  ...drawByChances,
  outcomes: "outcomes",
  spec: ({ layout }, { count, chance }) => ({
    kind: "multinomial",
    counts: [count, layout.size - count],
    width: 2,
    weights: [chance, 1 - chance],
  }),
};

export const SCHEMES: { [Kind in Hypothesis["kind"]]: SchemeRecord<Hypothesis & { kind: Kind }>[] } = {
  "groups alike": [latinSquares, relabel, pool],
  symmetric: [flipSigns, drawMoved],
  "has the value": [drawMoved],
  // Strata with different chances make the count vary less than a binomial one.
  "has the share": [binomial, drawMoved, { ...binomial, parts: { ...COUNTED, strata: STRATA.cautious } }],
  unrelated: [{ ...reorder, how: ({ moved }) => `shuffling ${moved}` }],
  uncorrelated: [reorder, { ...flipResiduals, how: "flipping the responses about their means" }],
  "no slope": [shuffleResiduals, flipResiduals, drawResiduals],
  // Shuffling leaves the mean of the residuals as it is, and with no intercept that mean is evidence.
  "no slope, through the origin": [
    {
      ...flipResiduals,
      parts: {
        ...flipResiduals.parts,
        strata: { refuses: "a model with no intercept has no means to take out. Put the strata in the formula" },
      },
    },
  ],
  "no effect of a factor": [
    { ...shuffleResiduals, parts: { ...refusing(ONE_FACTOR), strata: STRATA.takenOutAndWithin }, spec: relabel.spec },
    drawResiduals,
  ],
  "no effect, whatever the spreads": [
    {
      ...flipResiduals,
      outcomes: "wild resamples",
      how: "giving the residuals random signs, which keeps each one's spread where it was (the wild bootstrap)",
      parts: { ...flipResiduals.parts, square: SQUARE_TAKEN_OUT },
      spec: ({ layout }) => ({ kind: "wild", layout }),
    },
  ],
  "given chances": [
    {
      ...drawByChances,
      spec: (_, { counts, weights }) => ({ kind: "multinomial", counts, width: counts.length, weights }),
    },
  ],
  independent: [
    {
      way: "counts",
      outcomes: "arrangements",
      how: "dealing the counts into tables with the same margins",
      parts: COUNTED,
      spec: (_, { table: { counts, width } }) => ({ kind: "margins", counts, width }),
    },
  ],

  "cases as observed": [{ ...drawCases, how: ({ drawn }) => `${drawn} drawn with replacement` }],
  "group means as observed": [
    {
      ...drawCases,
      // With one value for each group in each stratum, only the strata vary.
      suits: ({ layout }) => layout.strata > 1 && layout.cells.length === layout.size,
      how: "whole blocks drawn with replacement",
      instead: "strata",
      parts: { ...refusing(ONE_BY_ONE), strata: STRATA.whole },
      spec: ({ layout }) => ({ kind: "bootstrap", layout: layoutOfSizes([layout.strata]) }),
    },
    drawCases,
  ],
  "cells as observed": [
    {
      ...drawCases,
      suits: ({ layout }) => layout.cells.every(({ start, end }) => end - start > 1),
      how: "each cell drawn with replacement",
      parts: { ...refusing(ONE_FACTOR), strata: STRATA.takenOutAndWithin },
    },
    {
      ...drawCases,
      how: "the residuals drawn with replacement and added to the fit",
      instead: "residuals",
      parts: { ...refusing(ONE_FACTOR), strata: STRATA.takenOut, square: SQUARE_TAKEN_OUT },
      spec: ({ layout }) => ({ kind: "bootstrap", layout: layoutOfSizes([layout.size]) }),
    },
  ],
  "counts as observed": [
    {
      way: "bootstrap",
      outcomes: "resamples",
      how: ({ table }) => `${table.counts.length > table.width ? "each row's" : "the"} counts drawn afresh`,
      parts: COUNTED,
      spec: (_, { table: { counts, width } }) => ({ kind: "multinomial", counts, width }),
    },
  ],
};
