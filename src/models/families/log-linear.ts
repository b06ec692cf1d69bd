/** A count, whose log rate is linear in the predictors. Poisson's likelihood gives the estimates, and is not trusted for their spread. */
import { generalised } from "./generalised";

export const poissonFamily = generalised({
  name: "poisson",
  measure: "rate",
  mayOverdisperse: true,
  mean: Math.exp,
  kernel: "poissonCases",
});
