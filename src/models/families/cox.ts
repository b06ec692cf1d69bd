/** Cox's model of proportional hazards. */
import { chiSquaredTest, type FormulaResult, type Question } from "../../math/formulas/classical";
import { cholesky, solve, whiten } from "../../math/algebra/cholesky";
import { dot } from "../../math/moments";
import type { ByFormula, Plan, Tested } from "../../statistics/statistic";
import { LikelihoodFit, likelihoodTests } from "../likelihood/likelihood-fit";
import { likelihoodOf } from "../likelihood/likelihoods";
import { PARTIAL_LIKELIHOOD } from "../likelihood/partial-likelihood";
import { checkColumns } from "../linear/least-squares";
import type { Contents, Family } from "./family";

export class CoxFit extends LikelihoodFit {
  /** Where the frame's columns are those of the design's groups: one test of them all, which is that of `row`. */
  testGroups(row: number): Plan<Tested> {
    const columns = [...this.columns.keys()];
    return {
      hypothesis: { kind: "groups alike", onlyShuffled: "likelihood-ratio" },
      measure: (drawing) =>
        likelihoodTests(
          "likelihood-ratio",
          [{ row, columns, measure: this.shuffledRatio(columns, this.columns) }],
          drawing,
        ),
    };
  }

  /** Wald's test and interval. They fail where the ratio is 0 or infinite, and the likelihood ratio stands in. */
  override formula(row: Contents, question: Question): ByFormula | undefined {
    const { role, columns } = row;
    if (!this.top.identified) return undefined;
    if (role === "joint" || this.endless.includes(columns[0])) return super.formula(row, question);
    return { name: "Wald's z, with Wald interval", ...this.wald(columns[0], question) };
  }

  /**
   * Grambsch and Therneau's test, for each of some sets of columns, of whether their ratios drift. It is the score test of
   * their products with `clock`, which has a value for each case's time.
   */
  drifts(clock: Float64Array, sets: readonly (readonly number[])[]): (FormulaResult | undefined)[] {
    const size = this.columns.length;
    const [plain, once, twice] = [0, 1, 2].map((power) => {
      const gradient = new Float64Array(size);
      const information = new Float64Array(size * size);
      const weights = { cases: clock.map(() => 1), times: clock.map((value) => value ** power) };
      likelihoodOf(PARTIAL_LIKELIHOOD, this.spec.observations, weights)(this.top.coefficients, gradient, information);
      return { gradient, information };
    });
    const entry = (matrix: Float64Array, j: number, k: number): number =>
      matrix[Math.max(j, k) * size + Math.min(j, k)];
    cholesky(plain.information, size);
    const crossed = this.columns.map((_, j) => plain.gradient.map((__, k) => entry(once.information, j, k)));
    const solved = crossed.map((row) => row.slice());
    for (const row of solved) solve(plain.information, row);
    return sets.map((columns) => {
      const variance = Float64Array.from(
        columns.flatMap((j) => columns.map((k) => entry(twice.information, j, k) - dot(crossed[j], solved[k]))),
      );
      const df = cholesky(variance, columns.length);
      const score = Float64Array.from(columns, (j) => once.gradient[j]);
      return chiSquaredTest(whiten(variance, score), df);
    });
  }
}

export const coxFamily: Family<CoxFit> = {
  measure: "hazard",
  scale: "ratio",
  fit(frame) {
    // Groups that the strata keep apart still have their log-rank test.
    if (frame.design.layout.groups === 1) checkColumns(frame);
    return new CoxFit(frame, { likelihood: PARTIAL_LIKELIHOOD, measure: "hazard" });
  },
};
