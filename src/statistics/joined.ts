/** Several statistics of the same draws, as one. */
import { defineMeasure, followRecipe, type Measure, ofParts, type Recipe } from "../engine/measures/measure";
import type { Drawing, Estimated, Plan, Tested } from "./statistic";

const joined = defineMeasure("joined", ({ parts }: { parts: Recipe[] }): Measure => {
  const measures = parts.map(followRecipe);
  const owners = measures.flatMap((measure) =>
    Array.from({ length: measure.width }, (_, output) => ({ measure, output })),
  );
  return {
    ...ofParts(measures),
    leaveOneOut: measures.every((measure) => measure.leaveOneOut !== undefined)
      ? (k, layout) => owners[k].measure.leaveOneOut!(owners[k].output, layout)
      : undefined,
  };
});

export function joinMeasures(measures: readonly Measure[]): Measure {
  return measures.length === 1 ? measures[0] : joined({ parts: measures.map(({ recipe }) => recipe!) });
}

/** The plans must share a hypothesis, and each have a statistic for each of its rows. As a `family`, they are adjusted by max-T. */
export function joinTests(plans: readonly Plan<Tested>[], family: boolean): Plan<Tested> {
  if (plans.length === 1) return plans[0];
  const measure = (drawing: Drawing): Tested => {
    const all = plans.map((plan) => plan.measure(drawing));
    const robust: Tested["robust"] = () => {
      const forms = all.map((tested) => tested.robust?.());
      if (forms.every((form) => form === "itself")) return "itself";
      return forms.every((form) => typeof form === "object") ? { ...forms[0], ...joinTests(forms, family) } : undefined;
    };
    return {
      ...all[0],
      measure: joinMeasures(all.map((tested) => tested.measure)),
      testStatistics: all.flatMap(({ testStatistics }) => testStatistics),
      family,
      robust,
    };
  };
  return { hypothesis: plans[0].hypothesis, measure };
}

export function joinEstimates(plans: readonly Plan<Estimated>[]): Plan<Estimated> {
  const measure = (drawing: Drawing): Estimated => {
    const all = plans.map((plan) => plan.measure(drawing));
    return {
      ...all[0],
      measure: joinMeasures(all.map((estimated) => estimated.measure)),
      estimands: all.flatMap(({ estimands }) => estimands),
    };
  };
  return { hypothesis: plans[0].hypothesis, measure };
}
