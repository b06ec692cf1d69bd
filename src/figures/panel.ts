/** What every figure is made of. */

export interface Panel {
  title: string;
  /** The level of the `--by` column. Figures of one kind from different levels are facets of one chart. */
  by?: string;
}

export interface Point {
  x: number;
  y: number;
}
