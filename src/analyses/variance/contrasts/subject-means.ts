/** The means of conditions that every subject was measured under. Each contrast has its own error: how it varies between subjects. */
import type { Arrangement } from "../../../engine/layout";
import type { Measure } from "../../../engine/measures/measure";
import type { Variable } from "../../../frame/variables";
import { centre, tieTolerance } from "../../../math/decimals";
import { deviations, mean, standardise, sum } from "../../../math/moments";
import { type Contrast, contrasts, SOLE_GROUP } from "../../../statistics/measures/of-means";
import type { SingleSample } from "../../../statistics/sample";
import type { Drawing, Estimand, Tested, TestStatistic } from "../../../statistics/statistic";
import { ratioTolerance, spreadOf } from "../../../statistics/ties";
import { SAMPLE_TESTS } from "../../samples/statistics/sample-tests";
import type { Means } from "./means";

/** `values` has each subject's `count` conditions together, and `order` the subjects as the layout wants them. */
export function subjectMeans({ values }: Variable, count: number, { layout, order }: Arrangement): Means {
  const data = centre(values);
  const sampleOf = ({ groups, weights }: Contrast, expected = 0): SingleSample => {
    const each = Float64Array.from(order, (subject) =>
      sum(groups.map((group, k) => weights[k] * data.values[subject * count + group])),
    );
    const noise = tieTolerance(data) * sum(weights.map(Math.abs));
    // Contrasts that vary only by the rounding of what they were taken from are constant.
    if (each.every((value) => Math.abs(value - each[0]) <= noise))
      each.fill(Math.abs(each[0]) <= noise ? 0 : mean(each));
    return { values: each, noise: noise / 8, layout, expected, paired: true };
  };
  const t = (columns: Float64Array[]): Measure => contrasts({ columns, contrasts: [SOLE_GROUP], scale: "welch" });

  /** Each subject has one sign, or is drawn once, for the whole family. */
  const testFamily = (samples: SingleSample[], { replaces }: Drawing): Tested => {
    const testStatistics = samples.map((sample): TestStatistic => {
      const error = spreadOf(sample) / Math.sqrt(layout.size);
      const observed = standardise(mean(sample.values), error);
      return {
        name: "t",
        measure: "a t",
        axis: "paired t",
        centre: 0,
        observed,
        tolerance: ratioTolerance(sample, error, observed),
      };
    });
    const measure = t(samples.map((sample) => (replaces ? deviations(sample.values) : sample.values)));
    return { measure, testStatistics, family: true, studentized: true, robust: () => "itself", fragile: true };
  };

  return {
    count,
    label: "paired t",
    measure: "mean",
    noun: "mean",
    origin: data.origin,
    of(contrast) {
      const sample = sampleOf(contrast);
      return {
        value: mean(sample.values),
        standardError: spreadOf(sample) / Math.sqrt(layout.size),
        df: layout.size - 1,
      };
    },
    test: (tested, expected) =>
      tested.length === 1
        ? SAMPLE_TESTS.t.test(sampleOf(tested[0], expected), "two-sided")
        : {
            hypothesis: { kind: "symmetric" },
            measure: (drawing) =>
              testFamily(
                tested.map((contrast) => sampleOf(contrast)),
                drawing,
              ),
          },
    estimate(wanted, label) {
      const samples = wanted.map((contrast) => sampleOf(contrast));
      const measure = contrasts({
        columns: samples.map((sample) => sample.values),
        contrasts: [SOLE_GROUP],
        scale: "none",
      });
      const estimands = samples.map((sample): Estimand => ({
        estimate: mean(sample.values),
        tolerance: tieTolerance(sample),
        robust: "smooth",
      }));
      return {
        hypothesis: { kind: "cases as observed", drawn: "the subjects" },
        measure: () => ({ measure, estimands, label }),
      };
    },
  };
}
