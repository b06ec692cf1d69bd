/** The curves that have names. Each is a multiple of a shape, perhaps on a base, and so can find its own start. */
import { records } from "../../statistics/statistic";

export interface Parameter {
  name: string;
  /** What a sentence calls it. */
  label: string;
  isPositive?: boolean;
  /** Set where the opening quotes it. */
  leads?: boolean;
}

/** Where the data lie along x, or along its logarithm for a curve of doses. */
export interface Span {
  least: number;
  width: number;
}

export interface NamedCurve {
  name: string;
  /** As an expression, for the notes. */
  equation: string;
  parameters: Parameter[];
  /** Set where x is a dose, which cannot be negative. The shape is then given its logarithm. */
  ofDoses?: boolean;
  hasBase?: boolean;
  /** Values of the shape's own parameters, among which to look for a start. */
  candidates(span: Span): number[][];
  /** Returns the shape at `x`, and writes its slopes. `own` are its own parameters. */
  shape(x: number, own: Float64Array, slopes: Float64Array, span: Span): number;
  /** From the base, the multiple and the shape's own parameters, to those that are reported. */
  report(base: number, multiple: number, own: Float64Array, out: Float64Array, span: Span): void;
  /** For each plateau: its parameter, and how much of the way to it the curve has come at these ends of the shape. */
  reaches?(atLeast: number, atMost: number, multiple: number): [parameter: string, share: number][];
}

const across = ({ least, width }: Span, beyond: number, count: number): number[] =>
  Array.from({ length: count }, (_, k) => least - beyond + (k * (width + 2 * beyond)) / (count - 1));

/** As many e-fold changes over the data as may well be seen. */
const FOLDS = [0.25, 0.5, 1, 2, 4, 8, 16, 32];

export const NAMED_CURVES = records<NamedCurve>()({
  sigmoid: {
    equation: "bottom + (top - bottom) / (1 + (ec50 / x)^hill)",
    parameters: [
      { name: "bottom", label: "bottom" },
      { name: "top", label: "top" },
      { name: "ec50", label: "EC50", isPositive: true, leads: true },
      { name: "hill", label: "Hill slope", leads: true },
    ],
    ofDoses: true,
    hasBase: true,
    candidates: (span) =>
      across(span, span.width / 10, 13).flatMap((middle) =>
        FOLDS.slice(3).map((folds) => [middle, folds / span.width]),
      ),
    shape(logDose, own, slopes) {
      const share = 1 / (1 + Math.exp(own[1] * (own[0] - logDose)));
      const steepness = share * (1 - share);
      slopes[0] = -own[1] * steepness;
      slopes[1] = steepness === 0 ? 0 : (logDose - own[0]) * steepness;
      return share;
    },
    // The top is the higher plateau, so a curve that falls has a negative slope.
    report(base, multiple, own, out) {
      out[0] = base + Math.min(0, multiple);
      out[1] = base + Math.max(0, multiple);
      out[2] = Math.exp(own[0]);
      out[3] = Math.sign(multiple) * own[1];
    },
    reaches: (atLeast, atMost, multiple) => [
      [multiple > 0 ? "bottom" : "top", 1 - Math.min(atLeast, atMost)],
      [multiple > 0 ? "top" : "bottom", Math.max(atLeast, atMost)],
    ],
  },
  "michaelis-menten": {
    equation: "vmax * x / (km + x)",
    parameters: [
      { name: "vmax", label: "Vmax", leads: true },
      { name: "km", label: "Km", isPositive: true, leads: true },
    ],
    ofDoses: true,
    candidates: (span) => across(span, 2, 15).map((middle) => [middle]),
    shape(logDose, own, slopes) {
      const share = 1 / (1 + Math.exp(own[0] - logDose));
      slopes[0] = -share * (1 - share);
      return share;
    },
    report(_, multiple, own, out) {
      out[0] = multiple;
      out[1] = Math.exp(own[0]);
    },
    reaches: (_, atMost) => [["vmax", atMost]],
  },
  exponential: {
    equation: "initial * exp(rate * x)",
    parameters: [
      { name: "initial", label: "initial value" },
      { name: "rate", label: "exponential rate", leads: true },
    ],
    candidates: ({ width }) => FOLDS.flatMap((folds) => [[folds / width], [-folds / width]]),
    // From the least x, since the value at a far 0 moves too closely with the rate to be fitted.
    shape(x, own, slopes, { least }) {
      const value = Math.exp(own[0] * (x - least));
      slopes[0] = (x - least) * value;
      return value;
    },
    report(_, multiple, own, out, { least }) {
      out[0] = multiple * Math.exp(-own[0] * least);
      out[1] = own[0];
    },
  },
  plateau: {
    equation: "plateau + (initial - plateau) * exp(-rate * x)",
    parameters: [
      { name: "initial", label: "initial value" },
      { name: "plateau", label: "plateau", leads: true },
      { name: "rate", label: "rate of approach", isPositive: true, leads: true },
    ],
    hasBase: true,
    candidates: ({ width }) => FOLDS.map((folds) => [Math.log(folds / width)]),
    shape(x, own, slopes, { least }) {
      const folds = Math.exp(own[0]) * (x - least);
      const value = Math.exp(-folds);
      slopes[0] = -folds * value;
      return value;
    },
    report(base, multiple, own, out, { least }) {
      out[0] = base + multiple * Math.exp(Math.exp(own[0]) * least);
      out[1] = base;
      out[2] = Math.exp(own[0]);
    },
    reaches: (_, atMost) => [["plateau", 1 - atMost]],
  },
});

export type CurveName = keyof typeof NAMED_CURVES;
