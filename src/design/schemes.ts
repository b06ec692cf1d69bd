/** The schemes that can serve each hypothesis, best first. */
import { counted } from "../common/format";
import { arrange, isPlain, layoutOfSizes } from "../engine/layout";
import type { SchemeSpec } from "../engine/schemes";
import { scaleSizes } from "../math/algebra/wavelets";
import { sum } from "../math/moments";
import type { Hypothesis } from "../statistics/hypothesis";
import type { Drawing } from "../statistics/statistic";
import {
  type Allowances,
  BLOCKS,
  CLUSTERS,
  NO_SQUARE,
  refusing,
  SQUARE_TAKEN_OUT,
  STRATA,
  SUBJECTS,
} from "./allowances";
import type { Design } from "./design";

export interface SchemeRecord<Served = unknown> {
  /** What `--scheme` calls it. */
  way: "shuffle" | "bootstrap" | "wavelet" | "counts";
  /** What one draw gives, in the plural. */
  outcomes: string;
  /** The start of the method's sentence. */
  how: string | ((hypothesis: Served) => string);
  parts: Allowances;
  /** Absent where it suits any design that its `parts` allow. */
  suits?(design: Design, hypothesis: Served): boolean;
  instead?: Drawing["instead"];
  /** What it supposes beyond the hypothesis, for the checks. */
  supposes?: "symmetry";
  /** For a bootstrap under the null: how many units it takes to trust it with a statistic that is not studentized. */
  trustedFrom?: number;
  spec: (design: Design, hypothesis: Served) => SchemeSpec;
}

const WHOLE_UNITS: Allowances = {
  strata: STRATA.within,
  clusters: CLUSTERS.whole,
  blocks: BLOCKS.disjoint,
  square: NO_SQUARE,
  subjects: SUBJECTS.whole,
};
const FIXED_ROWS =
  "clusters of rows cannot be shuffled against fixed rows. Use --strata in place of --cluster, or give one row for each cluster";
const ONE_BY_ONE = "residuals in clusters or blocks cannot be drawn one by one";
const IN_THE_MODEL = {
  refuses: "each stratum's own level must be part of the model. Put its column in the formula, as a factor",
};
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
  parts: {
    strata: STRATA.inPlace,
    clusters: CLUSTERS.oneSign,
    blocks: BLOCKS.disjoint,
    square: NO_SQUARE,
    subjects: SUBJECTS.oneSign,
  },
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

const shuffleRegressors: SchemeRecord = { ...reorder, how: "shuffling what the other terms leave of each term" };

const flipScores: SchemeRecord = {
  ...flipResiduals,
  how: "flipping the sign of each term's score",
  parts: flipSigns.parts,
};

const shuffleSubjects: SchemeRecord = {
  way: "shuffle",
  outcomes: "shuffles",
  how: `shuffling, in each term's own error stratum, ${RESIDUALS}`,
  parts: {
    ...refusing("--id already says which rows belong together"),
    strata: STRATA.within,
    subjects: { does: ({ count, name }) => `among or within the ${counted(count, "subject")} of ${name}` },
  },
  spec: ({ layout, subjects }) => ({ kind: "subjects", layout, levels: subjects!.levels }),
};

const shuffleWavelets: SchemeRecord = {
  way: "wavelet",
  outcomes: "wavelet shuffles",
  how: "shuffling the responses' wavelet coefficients within each scale, with random signs",
  instead: "wavelets",
  parts: {
    ...refusing("wavelets need one unbroken series"),
    blocks: { does: () => "which keeps their autocorrelation without blocks" },
  },
  spec({ layout }) {
    const strata = Int32Array.from(scaleSizes(layout.size).flatMap((size, scale) => Array<number>(size).fill(scale)));
    return { kind: "wavelets", scales: arrange({ size: strata.length, strata }).layout };
  },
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

/** For strata that are too small to vary within themselves as they should. */
const drawStrata: SchemeRecord = {
  ...drawCases,
  how: "whole strata drawn with replacement",
  instead: "strata",
  parts: { ...refusing(ONE_BY_ONE), strata: STRATA.whole },
  spec: ({ strata }) => ({ kind: "bootstrap", layout: layoutOfSizes([strata!.count]) }),
};

const drawRows: SchemeRecord = { ...drawCases, how: "the rows drawn with replacement" };

const addResiduals: SchemeRecord = {
  ...drawCases,
  how: "the residuals drawn with replacement and added to the fit",
  instead: "residuals",
  parts: { ...refusing(ONE_BY_ONE), strata: STRATA.takenOut, square: SQUARE_TAKEN_OUT, subjects: SUBJECTS.whole },
  spec: ({ layout }) => ({ kind: "bootstrap", layout: layoutOfSizes([layout.size]) }),
};

export const SCHEMES: { [Kind in Hypothesis["kind"]]: SchemeRecord<Hypothesis & { kind: Kind }>[] } = {
  "groups alike": [latinSquares, relabel, pool],
  symmetric: [flipSigns, drawMoved],
  "has the value": [drawMoved],
  "strays as its resamples do": [
    { ...drawMoved, how: "drawing with replacement and measuring each resample from the estimate" },
  ],
  // Strata with different chances make the count vary less than a binomial one.
  "has the share": [binomial, drawMoved, { ...binomial, parts: { ...COUNTED, strata: STRATA.cautious } }],
  unrelated: [{ ...reorder, how: ({ moved }) => `shuffling ${moved}` }],
  "all unrelated": [
    {
      ...reorder,
      how: ({ moved }) => `shuffling ${moved}`,
      parts: refusing("the columns are shuffled row by row"),
      spec({ layout: { size } }, { columns }) {
        const strata = new Int32Array(size * columns).map((_, place) => Math.floor(place / size));
        return { kind: "reorder", layout: arrange({ size: strata.length, strata }).layout };
      },
    },
  ],
  uncorrelated: [reorder, { ...flipResiduals, how: "flipping the responses about their means" }, shuffleWavelets],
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
    { ...shuffleResiduals, parts: { ...refusing(ONE_BY_ONE), strata: STRATA.takenOutAndWithin }, spec: relabel.spec },
    drawResiduals,
  ],
  "no effect in repeated measures": [shuffleSubjects],
  "no effect on the linear predictor": [shuffleRegressors, flipScores].map((scheme) => ({
    ...scheme,
    parts: { ...scheme.parts, strata: IN_THE_MODEL },
  })),
  "no effect within strata": [shuffleRegressors, flipScores],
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
      spec: (_, { counts, weights, width = counts.length }) => ({ kind: "multinomial", counts, width, weights }),
    },
  ],
  "either way round": [
    {
      ...drawByChances,
      outcomes: "swaps within pairs",
      how: "tossing a coin for the direction of each change",
      spec: (_, { pairs }) => ({ kind: "multinomial", counts: pairs, width: 2, weights: pairs.map(() => 1) }),
    },
  ],
  independent: [
    {
      way: "counts",
      outcomes: "arrangements",
      how: "dealing the counts into tables with the same margins",
      parts: { ...COUNTED, strata: STRATA.within },
      spec: (_, { table: { counts, width, stratumTables } }) =>
        stratumTables ? { kind: "strata", counts, width, stratumTables } : { kind: "margins", counts, width },
    },
  ],

  "cases as observed": [{ ...drawCases, how: ({ drawn }) => `${drawn} drawn with replacement` }],
  "groups or matched sets as observed": [
    // A bootstrap of n cases has (n − 1) / n of their variance, which for under 3 is too little.
    {
      ...drawStrata,
      suits: ({ layout }) => !layout.unitStarts && layout.strata >= 5 && layout.size < 3 * layout.cells.length,
    },
    drawCases,
  ],
  "rows or whole strata as observed": [
    // Rows drawn within strata of under 10 vary a tenth too little, and 20 strata are enough to be drawn themselves.
    {
      ...drawStrata,
      suits: ({ layout }) => layout.strata >= 20 || (layout.strata >= 5 && layout.size < 10 * layout.strata),
    },
    drawRows,
  ],
  "group means as observed": [
    {
      ...drawStrata,
      // With one value for each group in each stratum, only the strata vary.
      suits: ({ layout }) => layout.strata > 1 && layout.cells.length === layout.size,
      how: "whole blocks drawn with replacement",
    },
    drawCases,
  ],
  "cells as observed": [
    {
      ...drawCases,
      suits: ({ layout }) => layout.cells.every(({ start, end }) => end - start > 1),
      how: "each cell drawn with replacement",
      parts: { ...refusing(ONE_BY_ONE), strata: STRATA.takenOutAndWithin, subjects: SUBJECTS.whole },
    },
    addResiduals,
  ],
  "points as observed": [
    // A resample of few points often lacks those that pin a parameter down.
    { ...addResiduals, suits: ({ layout }, { parameters }) => isPlain(layout) && layout.size < 10 * parameters },
    drawRows,
  ],
  "counts as observed": [
    {
      ...drawStrata,
      // The rows of matched sets have too few cases to vary as they should.
      suits: (_, { table: { counts, width, stratumTables = [] } }) =>
        stratumTables.length >= 10 && sum(counts) * width < 8 * counts.length * stratumTables.length,
      parts: { ...COUNTED, strata: STRATA.whole },
    },
    {
      way: "bootstrap",
      outcomes: "resamples",
      how: ({ table }) => `${table.counts.length > table.width ? "each row's" : "the"} counts drawn afresh`,
      parts: { ...COUNTED, strata: STRATA.within },
      spec: (_, { table: { counts, width, stratumTables } }) => ({
        kind: "multinomial",
        counts: stratumTables?.flat() ?? counts,
        width,
      }),
    },
  ],
};
