/** What a scheme may do with each part of a design, and how that is said. */
import { counted, listed } from "../common/format";
import type { Parts } from "./design";

export type Allowance<Part> =
  | {
      /** A clause for the method's sentence. */
      does(part: Part): string;
      /** Set where the part's means are taken out of the data. */
      asNuisance?: true;
    }
  | { refuses: string };

export type Allowances = { [Name in keyof Parts]: Allowance<Parts[Name]> };

const levelsOf = ({ count, name }: Parts["strata"]): string => `the ${counted(count, "level")} of ${name}`;
const clustersOf = ({ count, name }: Parts["clusters"]): string => `the ${counted(count, "cluster")} of ${name}`;
const runsOf = ({ length, kind }: Parts["blocks"]): string =>
  `${kind} blocks of ${kind === "stationary" ? "on average " : ""}${counted(length, "row")} in the order given`;

export const STRATA = {
  within: { does: (strata) => `staying within ${levelsOf(strata)}` },
  inPlace: { does: (strata) => `which moves no value between ${levelsOf(strata)}` },
  takenOut: { does: (strata) => `with the means of ${levelsOf(strata)} taken out`, asNuisance: true },
  takenOutAndWithin: {
    does: (strata) => `staying within ${levelsOf(strata)}, whose means are taken out`,
    asNuisance: true,
  },
  cautious: { does: (strata) => `which errs toward a large p if ${levelsOf(strata)} differ` },
  whole: { does: (strata) => `those being ${levelsOf(strata)}` },
} satisfies Record<string, Allowances["strata"]>;

export const CLUSTERS = {
  whole: { does: (clusters) => `keeping ${clustersOf(clusters)} whole` },
  oneSign: { does: (clusters) => `with one sign for each of ${clustersOf(clusters)}` },
} satisfies Record<string, Allowances["clusters"]>;

export const SUBJECTS = {
  whole: { does: (subjects) => `keeping the ${counted(subjects.count, "subject")} of ${subjects.name} whole` },
  oneSign: {
    does: (subjects) => `with one sign for each of the ${counted(subjects.count, "subject")} of ${subjects.name}`,
  },
} satisfies Record<string, Allowances["subjects"]>;

/** Only a bootstrap of the cases can draw blocks that start anywhere. */
export const BLOCKS = {
  asAsked: { does: (blocks) => `in ${runsOf(blocks)}` },
  disjoint: { does: ({ length }) => `in ${runsOf({ length, kind: "disjoint" })}` },
} satisfies Record<string, Allowances["blocks"]>;

export const SQUARE_TAKEN_OUT: Allowances["square"] = {
  does: ({ names }) => `with the means of ${listed(names)} taken out`,
  asNuisance: true,
};

/** For a scheme that suits only independent rows. A scheme overrides the parts that it can honour. */
export function refusing(reason: string): Allowances {
  return {
    strata: { refuses: reason },
    clusters: { refuses: reason },
    blocks: { refuses: reason },
    square: { refuses: reason },
    subjects: { refuses: reason },
  };
}

export const NO_SQUARE: Allowances["square"] = { refuses: "--latin already says how the test shuffles" };
