/** Picks the kernel that suits a measure's shape. */
import { sum } from "../../../math/moments";
import type { Measure, Parts } from "../../measure";
import { orderReducer } from "./order";
import { productsReducer } from "./products";
import { type Dealing, oneAtATime, type Reducer } from "./reducer";
import { sumsReducer } from "./sums";

export function rowByRowReducer(dealing: Dealing, { cost, evaluate }: Measure): Reducer {
  const {
    dealer: { layout, drawsFrom },
    read,
  } = dealing;
  const reading = layout.unitStarts || drawsFrom === "signed" ? 1.5 : 0;
  return oneAtATime(dealing, layout.size * (cost + reading), (picks, out, at) => evaluate(read(picks), out, at));
}

function partsReducer(dealing: Dealing, width: number, { parts, change }: Parts): Reducer {
  const reducers = parts.map((part) => reducerOf(dealing, part));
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

function shapedReducer(dealing: Dealing, measure: Measure): Reducer | undefined {
  const { shape, width } = measure;
  switch (shape?.kind) {
    case "sums":
      return sumsReducer(dealing, width, shape);
    case "order":
      return orderReducer(dealing, shape);
    case "products":
      return productsReducer(dealing, measure, shape);
    case "parts":
      return partsReducer(dealing, width, shape);
    default:
      return undefined;
  }
}

export function reducerOf(dealing: Dealing, measure: Measure): Reducer {
  return shapedReducer(dealing, measure) ?? rowByRowReducer(dealing, measure);
}

/** Whether the statistics depend only on the group that each unit lands in, and not on its place there. */
export function ignoresPlaces({ shape }: Measure): boolean {
  return shape?.kind === "parts" ? shape.parts.every(ignoresPlaces) : shape?.kind === "sums" || shape?.kind === "order";
}
