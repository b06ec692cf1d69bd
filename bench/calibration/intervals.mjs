// Every interval method for a mean, then the default method for other estimates. `truth` is the population's value.
import { counts, DRAWS, predictors, times } from "./populations.mjs";

const { normal, skewed } = DRAWS;
const one = (draw, options, truth) => ({ analysis: "one-sample", data: (n) => times(n, draw), options, truth });
const two = (first, second, options, truth) => ({
  analysis: "two-sample",
  data: (n) => ({ a: times(n, first), b: times(n, second) }),
  options: { test: "none", ...options },
  truth,
});
/** Groups whose means are evenly spaced, with a variance of truth / (1 − truth) among them. */
const etaSquared = (truth, groups, error) => {
  const step = Math.sqrt((12 * truth) / (1 - truth) / (groups * groups - 1));
  const data = (n) => Object.fromEntries(times(groups, (g) => [`g${g}`, times(n, () => g * step + error())]));
  return { analysis: "anova", data, options: { test: "none" }, truth };
};
const rSquared = (truth) => ({
  analysis: "regression",
  data: (n) => predictors(normal, n, Math.sqrt(truth / (1 - truth))),
  options: { formula: "y ~ x + z + w", test: "none" },
  truth,
  row: 4,
});
const METHODS = ["bca", "bc", "percentile", "basic", "normal", "studentized"];

export const INTERVALS = {
  ...Object.fromEntries(METHODS.map((interval) => [`mean, normal: ${interval}`, one(normal, { interval }, 0)])),
  ...Object.fromEntries(METHODS.map((interval) => [`mean, skewed: ${interval}`, one(skewed, { interval }, 0)])),
  "median, skewed": one(skewed, { stat: "median" }, Math.LN2 - 1),
  "95% quantile, normal": one(normal, { stat: "quantile:0.95" }, 1.644854),
  "sd, normal": one(normal, { stat: "sd" }, 1),
  "sd, skewed": one(skewed, { stat: "sd" }, 1),
  "difference in means, unequal spreads": two(normal, () => 3 * normal(), {}, 0),
  "difference in means, skewed": two(skewed, skewed, {}, 0),
  "Hedges' g of 0.8": two(normal, () => 0.8 + normal(), { stat: "hedges-g" }, 0.8),
  "sd-ratio, normal": two(normal, normal, { stat: "sd-ratio" }, 1),
  "correlation of 0.71": {
    analysis: "correlation",
    data: (n) => predictors(normal, n, 1),
    options: { formula: "y ~ z", test: "none" },
    truth: Math.SQRT1_2,
  },
  "Kendall's tau of 0.5": {
    analysis: "correlation",
    data: (n) => predictors(normal, n, 1),
    options: { formula: "y ~ z", stat: "kendall", test: "none" },
    truth: 0.5,
  },
  "slope, unequal spreads": {
    analysis: "regression",
    data: (n) => predictors((wide) => normal() * (wide ? 3 : 1), n, 0),
    options: { formula: "y ~ x", test: "none" },
    truth: 0,
    row: 1,
  },
  ...Object.fromEntries([0.01, 0.14, 0.9].map((truth) => [`eta-squared of ${truth}`, etaSquared(truth, 3, normal)])),
  "eta-squared of 0.14, 12 groups": etaSquared(0.14, 12, normal),
  "eta-squared of 0.9, skewed": etaSquared(0.9, 3, skewed),
  ...Object.fromEntries([0.02, 0.5, 0.98].map((truth) => [`R² of ${truth}, 3 predictors`, rSquared(truth)])),
  "Cramér's V of 0.1, 2×6": {
    analysis: "chi-squared",
    data: (n) =>
      Object.fromEntries(
        [1, -1].map((side) => [
          `r${side}`,
          counts(
            3 * n,
            times(6, (k) => (1 + side * (-1) ** k * 0.1) / 6),
          ),
        ]),
      ),
    options: { test: "none" },
    truth: 0.1,
  },
  "Cramér's V of 0.2": {
    analysis: "chi-squared",
    data: (n) => ({ a: counts(n, [0.6, 0.4]), b: counts(n, [0.4, 0.6]) }),
    options: { test: "none" },
    truth: 0.2,
  },
  "proportion of 0.2": {
    analysis: "proportion",
    data: (n) => ({ observed: counts(n, [0.2, 0.8]) }),
    options: { test: "none" },
    truth: 0.2,
  },
  "relative risk of 2": {
    analysis: "risk",
    data: (n) => ({ a: counts(n, [0.6, 0.4]), b: counts(n, [0.3, 0.7]) }),
    options: { test: "none" },
    truth: 2,
  },
};
