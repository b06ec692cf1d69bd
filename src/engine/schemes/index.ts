import type { Layout } from "../layout";
import { multinomial, sameMargins } from "./count-tables";
import { flipSigns, shuffleAndFlip } from "./flip";
import { latinSquares } from "./latin";
import type { Scheme } from "./scheme";
import { shuffleWithinStrata } from "./shuffle";
import { sameMarginsInStrata } from "./stratified-tables";
import { shuffleSubjects } from "./subject-shuffle";
import { bootstrapPooled, bootstrapWithinCells } from "./with-replacement";

interface SchemeArguments {
  relabel: { layout: Layout };
  reorder: { layout: Layout };
  flip: { layout: Layout };
  wild: { layout: Layout };
  bootstrap: { layout: Layout };
  pooled: { layout: Layout };
  subjects: { layout: Layout; levels: number[] };
  wavelets: { scales: Layout };
  latin: { square: Int32Array; plots: Int32Array };
  multinomial: { counts: number[]; width: number; weights?: number[] };
  margins: { counts: number[]; width: number };
  strata: { counts: number[]; width: number; stratumTables: number[][] };
}

export type SchemeKind = keyof SchemeArguments;

/** A scheme as plain data, which can be sent to another thread. */
export type SchemeSpec<Kind extends SchemeKind = SchemeKind> = { [K in Kind]: { kind: K } & SchemeArguments[K] }[Kind];

const SCHEMES: { [Kind in SchemeKind]: (spec: SchemeArguments[Kind]) => Scheme } = {
  relabel: ({ layout }) => shuffleWithinStrata(layout, false),
  reorder: ({ layout }) => shuffleWithinStrata(layout, true),
  flip: ({ layout }) => flipSigns(layout),
  // The data are not among the draws, so going through them all would make no p exact.
  wild: ({ layout }) => ({ ...flipSigns(layout), enumeration: undefined }),
  bootstrap: ({ layout }) => bootstrapWithinCells(layout),
  pooled: ({ layout }) => bootstrapPooled(layout),
  subjects: ({ layout, levels }) => shuffleSubjects(layout, levels),
  wavelets: ({ scales }) => shuffleAndFlip(scales),
  latin: ({ square, plots }) => latinSquares(square, plots),
  multinomial: ({ counts, width, weights }) => multinomial(counts, width, weights),
  margins: ({ counts, width }) => sameMargins(counts, width),
  strata: ({ counts, width, stratumTables }) => sameMarginsInStrata(counts, width, stratumTables),
};

export function createScheme<Kind extends SchemeKind>(spec: SchemeSpec<Kind>): Scheme {
  return SCHEMES[spec.kind](spec);
}
