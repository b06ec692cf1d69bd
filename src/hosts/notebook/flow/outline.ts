/** What a cell takes from outside itself and what it leaves behind, as far as its text tells. */
export interface Outline {
  /** Variables, and the notebook's DEFAULTS. */
  reads: string[];
  declares: Declared[];
  /** Whether it may alter what it reads, as `x.push(3)` does. */
  mayAlter: boolean;
  files: string[];
  /** Whether it works out the path of a file that it loads. */
  readsAnyFile: boolean;
  saves: string[];
  imports: string[];
  /** Where the last statement's expression stands, if that gives the cell a value. */
  value?: { from: number; to: number };
}

export interface Declared {
  name: string;
  /** The names through which using it may read or alter something else. */
  refersTo: string[];
  /** A function, an import or a constant number, which no later cell can alter. */
  isFixed: boolean;
}

/** What `%resample config` sets, under a name that no variable can have. */
export const DEFAULTS = "%config";

export function emptyOutline(): Outline {
  return { reads: [], declares: [], mayAlter: false, files: [], readsAnyFile: false, saves: [], imports: [] };
}
