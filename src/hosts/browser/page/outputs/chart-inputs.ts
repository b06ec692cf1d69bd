/** What the reader has put in charts' answer boxes and sliders. It outlives a drawing, which a turned phone replaces. */
import type { View } from "vega";
import type { Json } from "../../../notebook/notebook";
import { digest } from "../digest";

class ChartInputs {
  /** By the chart's digest and the input's name. It is replaced, never altered. */
  values: Readonly<Json> = {};
  onChange: () => void = () => {};

  async follow(spec: Json, view: View): Promise<void> {
    const params = Array.isArray(spec.params) ? (spec.params as Json[]) : [];
    const names = params.filter(({ bind, select }) => bind && !select).map(({ name }) => String(name));
    if (names.length === 0) return;
    const chart = digest(JSON.stringify(spec));
    for (const name of names) {
      const key = `${chart} ${name}`;
      if (key in this.values) view.signal(name, this.values[key]);
      view.addSignalListener(name, (_, value: unknown) => {
        if (value === this.values[key]) return;
        this.values = { ...this.values, [key]: value };
        this.onChange();
      });
    }
    await view.runAsync();
  }
}

export const chartInputs = new ChartInputs();
