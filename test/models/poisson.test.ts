// Follows the recipe for a family in docs/architecture.md, to hold that a new model needs only a family and an analysis.
import { expect, it } from "vitest";
import { toText } from "../../src";
import { readValue } from "../../src/read";
import { designOf } from "../../src/design/design";
import { findColumn } from "../../src/table/columns";
import { readPredictors } from "../../src/frame/models/predictors";
import { defineAnalysis } from "../../src/inference/analysis";
import { answerModel } from "../../src/inference/model-answer";
import { runChecked } from "../../src/inference/running/run-analysis";
import { fitModel } from "../../src/models/coefficients";
import { generalised } from "../../src/models/families/generalised";
import { modelFrame } from "../../src/models/model-frame";
import byR from "../reference/poisson.json";

const poissonFamily = generalised({
  name: "counts of events",
  measure: "rate",
  mean: Math.exp,
  atCase(y, logMean, moments) {
    moments.variance = Math.exp(logMean);
    moments.residual = y - moments.variance;
    return y * logMean - moments.variance;
  },
});

const poisson = defineAnalysis({
  name: "poisson",
  data: { need: "required" },
  options: {},
  run(context) {
    const { cases, response, terms } = readPredictors(context, {});
    const offset = findColumn(context.data, "holders").numbers().map(Math.log);
    const request = { terms, y: response.values, outcome: { response: response.name }, offset };
    const model = fitModel(modelFrame(request, designOf(context, cases)), poissonFamily);
    const { rows, focus, leads, estimand } = answerModel(context, model);
    return { rows, focus, leads, estimand, details: {} };
  },
});

it("a family and an analysis make a whole model, which agrees with R's glm", () => {
  const options = { seed: 1, resamples: 500, threads: 1 };
  const result = runChecked(poisson, {
    data: readValue(byR.data, "data"),
    formula: "claims ~ age + district",
    options,
    typed: {},
    given: [],
  });
  const row = (term) => result.rows.find((each) => each.term === term);
  expect(result.rows.slice(0, 5).map(({ estimate }) => estimate)).toEqual(
    byR.ratios.map((ratio) => expect.closeTo(ratio, 8)),
  );
  expect(row("age").test.statistic ** 2).toBeCloseTo(byR.ageScore, 4);
  expect(row("district").classical.p).toBeCloseTo(byR.districtP, 8);
  expect(row("age").interval.low).toBeLessThan(byR.ratios[1]);
  expect(toText(result)).toMatch(
    /^The rate of claims is 0\.8\d+ times as high for each unit more of age, adjusted for district \(95% interval /,
  );
});
