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

/** The ends of an error bar about a mean. A single value has none. */
export interface Bar {
  low?: number;
  high?: number;
}

/** What the request asks of the figures. */
export interface Style {
  /** Set for a journal's figure, which shows every case. */
  isPaper: boolean;
  bars: "ci" | "sd" | "sem";
  /** Set where the bars were asked for by name. */
  asksBars: boolean;
  /** Set where rows come in clusters or blocks, so that no formula for a bar or a band holds. */
  isDependent: boolean;
  level: number;
}
