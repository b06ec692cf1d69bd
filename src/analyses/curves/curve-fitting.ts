import { TooFewCases, UsageError } from "../../common/errors";
import { counted, listed } from "../../common/format";
import { designOf } from "../../design/design";
import { gather } from "../../engine/layout";
import { sayRead } from "../../frame/account";
import type { Meaning } from "../../frame/meaning";
import { cellsOf } from "../../frame/models/factors";
import { readModel, xThenY } from "../../frame/models/predictors";
import type { Variable } from "../../frame/variables";
import { defineAnalysis } from "../../inference/analysis";
import { answer } from "../../inference/answer";
import { type Context, questionOf } from "../../inference/context";
import { sumOfSquares } from "../../math/moments";
import { NAMED_CURVES } from "../../models/curves/named-curves";
import { NonlinearFit } from "../../models/curves/nonlinear-fit";
import { text } from "../../options/option";
import {
  adjustOnRequest,
  by,
  DEPENDENCE_OPTIONS,
  INTERVAL_OPTIONS,
  seed,
  testChoice,
  UPPER_TEST_OPTIONS,
} from "../../options/shared";
import { checkConverged, checkCurve } from "./curve-checks";
import { checkPoints, modelOf, start } from "./curve-model";
import { drawCurve } from "./curve-picture";

/** Each arrangement takes a fit, so all are gone through only for up to this many rows, or clusters: about 40,000 fits. */
const MOST_SHUFFLED = 8;
const MOST_FLIPPED = 15;

function readPoints(context: Context): ReturnType<typeof readModel> & { predictors: Variable[] } {
  const roles = xThenY(context);
  // A dose such as "5 mg" is a number here.
  const read = readModel(context, { ...roles, covariates: roles.terms!.flat() });
  const { cases, response, terms, inWords } = read;
  const predictors = [...new Set(terms.flat())];
  const labels = predictors.find((predictor) => "levels" in predictor);
  if (labels)
    throw new UsageError(
      `"${labels.name}" is labels, and a curve runs along numbers. For a curve at each level, move it to --by.`,
    );
  const { name, values } = response as Variable;
  if (values.every((value) => value === values[0]))
    throw new TooFewCases(`"${name}" is the same in every row, so it has no curve.`, "Check the column.");
  sayRead(context, cases, `${counted(cases.size, "row")}, with "${response.name}" as the response and ${inWords}`, {
    size: cases.size,
    unit: "case",
  });
  return { ...read, predictors: predictors as Variable[] };
}

export const curve = defineAnalysis({
  name: "curve",
  summary: "What curve does a response follow, and what are its EC50, its plateau or its rate?",
  data: { need: "required", forms: "It takes two lists, x and then y, or a formula such as y ~ dose." },
  example:
    "%%resample curve response ~ dose --model sigmoid\ndose: 0 0 0.1 0.1 0.3 0.3 1 1 3 3 10 10 30 30 100 100\nresponse: 4 7 9 5 14 17 35 31 66 71 92 88 96 101 99 103",
  options: {
    model: {
      ...text("NAME", {
        summary: `The curve: ${listed(Object.keys(NAMED_CURVES), "or")}, or an expression in the predictors and the parameters of --start.`,
        completes: "expression",
      }),
      required: true as const,
    },
    start,
    test: testChoice({ fit: "fit" } as const, "fit, which is the share of the variation that the curve accounts for"),
    ...UPPER_TEST_OPTIONS,
    exact: {
      ...UPPER_TEST_OPTIONS.exact,
      summary: "Whether to count every arrangement.",
      default: `auto for up to ${MOST_SHUFFLED} rows`,
    },
    ...INTERVAL_OPTIONS,
    strata: DEPENDENCE_OPTIONS.strata,
    cluster: DEPENDENCE_OPTIONS.cluster,
    by,
    adjust: adjustOnRequest,
    seed,
  },
  run(context) {
    const { cases, response, predictors } = readPoints(context);
    const modelled = modelOf(context, context.options, predictors);
    const { model, parameters, equation } = modelled;
    const design = designOf(context, cases);
    const { codes, levels } = cellsOf(cases.size, [], predictors);
    checkPoints(modelled, cases.size, levels.length);
    const xs = predictors.map(({ values }) => {
      const atPoints = new Float64Array(levels.length);
      codes.forEach((point, row) => (atPoints[point] = values[row]));
      return atPoints;
    });
    const y = gather((response as Variable).values, design.order);
    const fit = new NonlinearFit(
      { model, xs, points: design.order.map((row) => codes[row]), y },
      parameters,
      design.layout,
    );
    const names = predictors.map(({ name }) => name);
    const x = listed(names);
    checkConverged(fit, x);
    context.note(`The curve is ${response.name} = ${equation}, fitted by least squares.`);

    const about = { scale: "difference", response: response.name } as const;
    const leading = [...parameters.keys()].filter((k) => parameters[k].leads);
    const isFew = design.clusters ? design.clusters.count <= MOST_FLIPPED : cases.size <= MOST_SHUFFLED;
    const { exact = isFew ? "auto" : "no" } = context.options;
    let drawn = 0;
    const ran: Context["ran"] = (run) => {
      drawn = run.resamples ?? drawn;
      context.ran?.(run);
    };
    const { rows } = answer({ ...context, ran, options: { ...context.options, exact } }, design, {
      rows: [
        ...parameters.map(({ name, label }) => ({
          term: name,
          meaning: { kind: "parameter", measure: label, ...about, term: x } satisfies Meaning,
        })),
        { term: "(curve)", meaning: { kind: "joint", measure: "mean", ...about, together: names } },
      ],
      test: fit.test(),
      estimate: fit.estimate(),
      formula: (row) => fit.formula(row, questionOf(context).level),
      focus: leading[0],
    });
    checkCurve(context, fit, rows, x);
    drawCurve(context, fit, { x, y: response.name });

    const errors = fit.standardErrors();
    const { interval } = rows[0];
    const details = {
      n: cases.size,
      rSquared: 1 - fit.bottom.squares / sumOfSquares(y),
      residualSd: fit.residualSd,
      residualDf: fit.df,
      standardErrors: Object.fromEntries(parameters.map(({ name }, k) => [name, errors[k]])),
      unconverged: interval && drawn - interval.resamples!,
    };
    return { rows, focus: leading[0], leads: [...leading, parameters.length], details };
  },
});
