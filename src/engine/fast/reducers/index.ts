/** Picks the kernel that suits a measure's shape. */
import { sum } from "../../../math/moments";
import type { Measure, Parts } from "../../measures/measure";
import { concordanceReducer } from "./concordance";
import { crossedSumsReducer } from "./crossed-sums";
import { orderReducer } from "./order-counts";
import { placementsReducer } from "./placements";
import { productsReducer } from "./products";
import { type IndexSource, oneAtATime, type Reducer } from "./reducer";
import { sumsReducer } from "./sums";
import { withinGroupsReducer } from "./within-groups";

export function rowByRowReducer(indexSource: IndexSource, { cost, evaluate }: Measure): Reducer {
  const {
    indexSampler: { layout, drawsFrom },
    read,
  } = indexSource;
  const reading = layout.unitStarts || drawsFrom === "signed" ? 1.5 : 0;
  return oneAtATime(indexSource, layout.size * (cost + reading), (picks, out, at) => evaluate(read(picks), out, at));
}

function partsReducer(indexSource: IndexSource, width: number, { parts, change }: Parts): Reducer {
  const reducers = parts.map((part) => reducerOf(indexSource, part));
  return {
    cost: sum(reducers.map(({ cost }) => cost)),
    likesBatches: reducers.length > 1 || reducers[0].likesBatches,
    reduce(picks, draws, out, at, stride) {
      for (let k = 0, to = at; k < parts.length; to += parts[k++].width)
        reducers[k].reduce(picks, draws, out, to, stride);
      for (let draw = 0; change && draw < draws; draw++, at += stride)
        for (let k = 0; k < width; k++) out[at + k] = change(out[at + k], k);
    },
  };
}

function shapedReducer(indexSource: IndexSource, measure: Measure): Reducer | undefined {
  const { shape, width } = measure;
  switch (shape?.kind) {
    case "sums":
      return sumsReducer(indexSource, width, shape) ?? crossedSumsReducer(indexSource, width, shape);
    case "order":
    case "sorted":
      return orderReducer(indexSource, shape);
    case "placements":
      return placementsReducer(indexSource, shape);
    case "concordance":
      return concordanceReducer(indexSource, shape);
    case "products":
      return productsReducer(indexSource, measure, shape);
    case "within groups":
      return withinGroupsReducer(indexSource, shape);
    case "parts":
      return partsReducer(indexSource, width, shape);
    default:
      return undefined;
  }
}

export function reducerOf(indexSource: IndexSource, measure: Measure): Reducer {
  return shapedReducer(indexSource, measure) ?? rowByRowReducer(indexSource, measure);
}

/** Whether the statistics depend only on the group that each unit lands in, and not on its place there. */
export function ignoresPlaces({ shape }: Measure): boolean {
  if (shape?.kind === "parts") return shape.parts.every(ignoresPlaces);
  return shape?.kind === "concordance"
    ? !shape.apart
    : ["sums", "order", "sorted", "placements"].includes(shape?.kind ?? "");
}
