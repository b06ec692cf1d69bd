/** A result in the order of a paper, for Word and Markdown. */
import type { Rich } from "../../inference/result";
import type { Grid, Sheet } from "../tables/sheet";
import { joined } from "./rich";

export type Block = { heading: string } | { text: Rich; isReference?: boolean } | { grid: Grid } | { figure: true };

/** The APA sentence takes the place of the opening, and the methods that of the small print. Warnings always stay. */
export function manuscriptOf({ sentence, grids, warnings, read, details, passages }: Sheet): Block[] {
  const results = passages.find(({ heading }) => heading === "Results");
  const rest = passages.filter((passage) => passage !== results);
  const small = rest.length > 0 ? [] : [{ text: joined([read, ...details], " ") }];
  return [
    { text: results?.paragraphs[0] ?? [sentence] },
    ...grids.map((grid) => ({ grid })),
    ...warnings.map((message) => ({ text: [`Warning. ${message}`] })),
    { figure: true },
    ...small,
    ...rest.flatMap(({ heading, paragraphs }) => [
      { heading },
      ...paragraphs.map((text) => ({ text, isReference: heading === "References" })),
    ]),
  ];
}
