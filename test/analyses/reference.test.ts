import { describe, expect, it } from "vitest";
import { resample } from "../../src";
import analyses from "../reference/analyses.json";
import corrections from "../reference/corrections.json";
import designs from "../reference/designs.json";
import fittedModels from "../reference/fitted-models.json";

function valueAt(result, path) {
  const [first, ...rest] = path.split(".");
  const start =
    first === "details" ? result.details : (result.rows[first] ?? result.rows.find((row) => row.term === first));
  return rest.reduce((value, key) => value?.[key], start);
}

describe("analyses agree with R", () => {
  it.each([...analyses, ...designs, ...fittedModels, ...corrections])(
    "$name",
    ({ analysis, data, options, expect: expected }) => {
      const result = resample(analysis, Object.keys(data).length > 0 ? data : undefined, { seed: 1, ...options });
      for (const { path, value, within } of expected) {
        const found = valueAt(result, path);
        expect.soft(Math.abs(found - value), `${path} is ${found}, not ${value}`).toBeLessThanOrEqual(within);
      }
    },
  );
});
