/** An outcome that happens or does not, whose log odds are linear in the predictors. */
import { generalised } from "./generalised";

export const binomialFamily = generalised({
  name: "binomial",
  measure: "odds",
  mean: (logOdds) => 1 / (1 + Math.exp(-logOdds)),
  atCase(y, logOdds, moments) {
    // Working with the outcome that occurred keeps the digits of a chance that is nearly 1.
    const sign = 2 * y - 1;
    const small = Math.exp(-Math.abs(logOdds));
    moments.residual = (sign * (sign * logOdds < 0 ? 1 : small)) / (1 + small);
    moments.variance = small / ((1 + small) * (1 + small));
    return Math.min(0, sign * logOdds) - Math.log1p(small);
  },
});
