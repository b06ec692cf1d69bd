/** All that a family needs in order to fit a model: the response, and the columns that its terms make. */
import type { Design } from "../design/design";
import { type Arrangement, gather } from "../engine/layout";
import type { Meaning } from "../frame/meaning";
import type { Predictor } from "../frame/variables";
import { type ModelColumn, modelColumns } from "./model-matrix";

export interface ModelRequest {
  terms: readonly Predictor[][];
  /** For each case: a measurement, a count, or 1 for the event and 0 for none. */
  y: Float64Array;
  /** What `y` is. */
  outcome: Pick<Meaning, "response" | "event"> & Partial<Pick<Meaning, "scale" | "base">>;
  /** Added to each case's linear predictor: the log of an exposure. */
  offset?: Float64Array;
  /** For a model of hazards: when each case had the event, or was censored. */
  times?: Float64Array;
  /** And when it came under observation, if not at the start. */
  entries?: Float64Array;
  throughOrigin?: boolean;
  /** Set where each stratum has a baseline hazard or odds of its own, which takes the intercept's place and is not estimated. */
  hasBaselines?: boolean;
}

/** Every list of values is in the layout's order. */
export interface ModelFrame extends ModelRequest {
  columns: ModelColumn[];
  hasIntercept: boolean;
  hasBaselines: boolean;
  design: Design & Arrangement;
}

export function modelFrame(request: ModelRequest, design: Design & Arrangement): ModelFrame {
  const { terms, y, offset, times, entries, throughOrigin = false, hasBaselines = false } = request;
  const arranged = (values: Float64Array): Float64Array => gather(values, design.order);
  return {
    ...request,
    y: arranged(y),
    offset: offset && arranged(offset),
    times: times && arranged(times),
    entries: entries && arranged(entries),
    columns: modelColumns(terms, y.length, "treatment", throughOrigin).map((column) => ({
      ...column,
      values: arranged(column.values),
    })),
    hasIntercept: !throughOrigin && !hasBaselines,
    hasBaselines,
    design,
  };
}
