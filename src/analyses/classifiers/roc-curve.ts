/** The ROC curve of each score, with its band and its best threshold. */
import type { Design } from "../../design/design";
import { resolve } from "../../design/resolve";
import { collect } from "../../engine/generate";
import { present } from "../../engine/layout";
import { defineMeasure, type Measure } from "../../engine/measures/measure";
import type { Point } from "../../figures/figures";
import type { RocFigure } from "../../figures/measure-figures";
import { type Context, questionOf, runSettings } from "../../inference/context";
import { intervalResamples } from "../../inference/intervals";
import { evenSteps, MOST_SERIES, mostPoints, someOf } from "../../inference/pictures/picture-parts";
import { quantile } from "../../math/order";
import { type Keys, Tallied } from "./areas";

/** A band is found at the ends of so many equal steps of specificity, and from at most so many resamples. */
const BAND_STEPS = 40;
const BAND_RESAMPLES = 1000;
/** With more cases than this a band is a few pixels wide, and a quarter of those resamples place its edges to within one. */
const MANY_CASES = 4000;
/** More bands than this hide each other. */
const MOST_BANDS = 3;

/** The curve's corner for each threshold, from above the highest score down to the lowest. */
function cornersOf({ counts, events, others }: Tallied): Point[] {
  const corners = [{ x: 0, y: 0 }];
  for (let key = counts.length - 2, alarms = 0, found = 0; key >= 0; key -= 2)
    corners.push({ x: (alarms += counts[key]) / others, y: (found += counts[key + 1]) / events });
  return corners;
}

export interface Threshold {
  /** The least score that counts as positive. */
  threshold: number;
  sensitivity: number;
  specificity: number;
}

/** The threshold with the largest sum of sensitivity and specificity, and the highest if several tie. Undefined if none beats guessing. */
export function youdenOf(tally: Tallied, values: Float64Array): Threshold | undefined {
  const corners = cornersOf(tally);
  const lift = ({ x, y }: Point): number => y - x;
  const best = corners.reduce((so, corner, k) => (lift(corner) > lift(corners[so]) + 1e-12 ? k : so), 0);
  if (best === 0) return undefined;
  const row = tally.keys.findIndex((key) => key >> 1 === corners.length - 1 - best);
  return { threshold: values[row], sensitivity: corners[best].y, specificity: 1 - corners[best].x };
}

/** The height of each score's curve at each step of the band. */
const sensitivities = defineMeasure("sensitivities", ({ keys }: { keys: Keys[] }): Measure => {
  const tallies = keys.map((own) => new Tallied(own));
  return {
    width: keys.length * (BAND_STEPS + 1),
    cost: 6 * keys.length,
    evaluate(draw, out, at) {
      for (const tally of tallies) {
        const { counts, events, others } = tally.take(draw);
        for (let step = 0, key = counts.length - 2, alarms = 0, found = 0; step <= BAND_STEPS; step++) {
          const allowed = (others * step) / BAND_STEPS;
          for (; key >= 0 && alarms + counts[key] <= allowed; key -= 2) {
            alarms += counts[key];
            found += counts[key + 1];
          }
          // Where the classes tie, the curve slopes.
          const part = key >= 0 ? (counts[key + 1] * (allowed - alarms)) / counts[key] : 0;
          out[at++] = others > 0 ? (found + part) / events : NaN;
        }
      }
    },
  };
});

function bandsOf(context: Context, design: Design, keys: Keys[]): RocFigure["curves"][number]["band"][] {
  const { scheme } = resolve(context, design, { kind: "cases as observed", drawn: "the cases" });
  const measure = sensitivities({ keys });
  const { width } = measure;
  const resamples = Math.min(
    keys[0].length > MANY_CASES ? BAND_RESAMPLES / 4 : BAND_RESAMPLES,
    intervalResamples(context),
  );
  const settings = { ...runSettings(context, "interval"), stage: "Drawing the band", resamples };
  const drawn = collect({ scheme, measure }, { ...settings, purpose: "other" }, width);
  const tail = (1 - questionOf(context).level) / 2;
  return keys.map((_, score) =>
    Array.from({ length: BAND_STEPS + 1 }, (_step, step) => {
      const output = score * (BAND_STEPS + 1) + step;
      const heights = present(new Float64Array(resamples).map((_height, i) => drawn[i * width + output]));
      return { x: step / BAND_STEPS, low: quantile(heights, tail), high: quantile(heights, 1 - tail) };
    }).filter(({ low }) => low >= 0),
  );
}

export function drawRoc(
  context: Context,
  design: Design,
  scores: readonly { name: string; tally: Tallied; best?: Threshold }[],
): void {
  const shown = scores.slice(0, MOST_SERIES);
  const hasBands = context.options.interval !== "none" && shown.length <= MOST_BANDS;
  const keys = shown.map(({ tally }) => tally.keys);
  const bands = hasBands ? bandsOf(context, design, keys) : [];
  const curves = shown.map(({ name, tally, best }, k) => {
    const corners = cornersOf(tally);
    return {
      label: `${name}, area ${tally.area.toFixed(2)}`,
      points: evenSteps(corners.length, Math.floor(mostPoints(context) / shown.length)).map((i) => corners[i]),
      band: bands.at(k) ?? [],
      best: best && { x: 1 - best.specificity, y: best.sensitivity },
    };
  });
  const title = someOf(scores.length > 1 ? "ROC curves" : "ROC curve", shown.length, scores.length);
  context.draw({ kind: "roc", title, level: questionOf(context).level, curves });
}
