/** An outcome that happens or does not, whose log odds are linear in the predictors. */
import { generalised } from "./generalised";

export const binomialFamily = generalised({
  name: "binomial",
  measure: "odds",
  mean: (logOdds) => 1 / (1 + Math.exp(-logOdds)),
  kernel: "binomialCases",
});
