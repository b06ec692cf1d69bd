/** Sliders, made of Vega-Lite's own parameters so that they need no kernel. Only numbers ever go into an expression. */
import type { Slider } from "../../figures/figures";
import { oneLine } from "../digits";
import { INK, type Spec } from "./marks";

/** The parameter that picks a resample. All panels of a chart follow it. */
export const STEP = "step";

export function slider(name: string, label: string, min: number, max: number, step: number, value: number): Spec {
  return { name, value, bind: { input: "range", name: `${oneLine(label, 70)} `, min, max, step } };
}

/** A slider called `name`, and a parameter `${name}Stop` that holds the entry of `table` for where it stands. */
export function lookup(
  name: string,
  label: string,
  { first, step, start }: Slider<unknown>,
  table: readonly object[],
): Spec[] {
  // A browser drops the last stop if rounding puts it a hair past the end.
  const last = first + step * (table.length - 1 + 1e-6);
  const index = `clamp(round((${name} - (${first})) / ${step}), 0, ${table.length - 1})`;
  return [
    slider(name, label, first, last, step, start),
    { name: `${name}Table`, value: table },
    { name: `${name}Stop`, expr: `${name}Table[${index}]` },
  ];
}

/**
 * Gives layers the fields that these expressions work out, and keeps the rows that pass `filter`. When a slider moves
 * Vega works them out again in place, so no expression may read the field that it sets.
 */
export function following(layers: Spec[], fields: Record<string, string>, filter?: string): Spec[] {
  const transform = [
    ...Object.entries(fields).map(([as, calculate]) => ({ calculate, as })),
    ...(filter ? [{ filter }] : []),
  ];
  return layers.map((layer) => ({ ...layer, transform }));
}

/** A line of words over the plot, which the expression `text` takes from a parameter or from `datum`. */
export function readout(text: string, datum: object = {}): Spec[] {
  const mark = { type: "text", align: "left", baseline: "bottom", fontSize: 12, fontWeight: "bold", color: INK };
  const encoding = { x: { value: 0 }, y: { value: -6 }, text: { field: "text" } };
  return following([{ data: { values: [datum] }, mark, encoding }], { text });
}

/** One line of words for each step. */
export function stepReadout(lines: readonly string[]): Spec[] {
  return readout(`datum.lines[${stepIndex(lines.length)}]`, { lines: lines.map((line) => oneLine(line, 58)) });
}

/** From 0. A panel with fewer steps than the slider stays on its last. */
export function stepIndex(steps: number): string {
  return `(min(${STEP}, ${steps}) - 1)`;
}
