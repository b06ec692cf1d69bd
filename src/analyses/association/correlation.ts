import { designOf } from "../../design/design";
import { gather, isPlain } from "../../engine/layout";
import { responseOf } from "../../frame/meaning";
import { gaps } from "../../frame/prepare/incomplete";
import { eachPair, readColumnPairs } from "../../frame/values/column-pairs";
import { labelOf, type Variable } from "../../frame/variables";
import { defineAnalysis } from "../../inference/analysis";
import { answer, checkNullIsClear, testOf } from "../../inference/answer";
import { questionOf } from "../../inference/context";
import { drawForest } from "../../inference/pictures/picture-parts";
import { pairsScene } from "../../inference/show/scenes";
import { cellOnly, choice, oneOf } from "../../options/option";
import {
  adjustFamily,
  by,
  DEPENDENCE_OPTIONS,
  INTERVAL_OPTIONS,
  nullValue,
  seed,
  TEST_OPTIONS,
  testChoice,
  transform,
} from "../../options/shared";
import { checkAssociation, correlationsWithinStrata } from "../regression/line-checks";
import { drawPoints } from "../regression/scatter-pictures";
import { warnOfTwoSeries } from "../samples/sample-checks";
import { estimateAssociation, testAssociation, testCorrelationIs } from "./association-test";
import { ASSOCIATIONS } from "./associations";

export const correlation = defineAnalysis({
  name: "correlation",
  summary: "Do two measurements rise and fall together?",
  data: {
    need: "required",
    forms:
      "It takes two lists, or y ~ x. With y1 + y2 ~ x1 + x2, or more than two columns and no formula, each pair gets a row.",
  },
  example:
    "%%resample correlation\nsat: 1350 1510 1420 1210 1250 1300 1580 1310 1290 1320 1490 1200 1360\ngpa: 3.6 3.8 3.7 3.3 3.9 3.4 3.8 3.7 3.5 3.4 3.8 3 3.1",
  options: {
    stat: oneOf(ASSOCIATIONS, {
      summary: "The correlation of the values or of their ranks, or Kendall's tau-b.",
      default: "pearson",
    }),
    test: testChoice(ASSOCIATIONS, "the --stat"),
    null: cellOnly({
      ...nullValue,
      summary: "The correlation under the null hypothesis. Any but 0 is tested by a bootstrap.",
    }),
    ...TEST_OPTIONS,
    scheme: cellOnly(
      choice(["shuffle", "wavelet"] as const, {
        summary: "What the test shuffles: the responses or, for two series in time order, their wavelet coefficients.",
        default: "shuffle",
      }),
    ),
    ...INTERVAL_OPTIONS,
    transform,
    ...DEPENDENCE_OPTIONS,
    by,
    gaps,
    adjust: adjustFamily,
    seed,
  },
  members: eachPair,
  run(given) {
    const {
      stat = ASSOCIATIONS.pearson,
      null: expected = 0,
      scheme,
      blockLength,
      blocks = "stationary",
      cluster,
      robust = true,
    } = given.options;
    // Wavelets serve only the test, and the interval of two series needs blocks, of which there are seldom enough for BCa.
    const isSeries = scheme === "wavelet" && blockLength === undefined && cluster === undefined;
    const context: typeof given = isSeries
      ? { ...given, options: { ...given.options, blockLength: "auto", blocks, robust } }
      : given;
    const test = testOf(context.options.test, stat);
    const question = questionOf(context);
    if (expected !== 0) checkNullIsClear(context, { ...stat, ofCentre: false }, { ...test, ofCentre: false });
    const cases = readColumnPairs(context);
    const design = designOf(context, cases);
    const { variables, pairs } = cases;
    const { layout, order } = design;
    const data = { columns: variables.map(({ values }) => gather(values, order)), pairs, layout };
    const sidesOf = (row: number): Variable[] => pairs[row].map((column) => variables[column]);

    const { rows, focus, estimand } = answer(context, design, {
      rows: pairs.map(([x, y]) => ({
        term: `${variables[y].name} ~ ${variables[x].name}`,
        meaning: {
          kind: "association",
          measure: stat.label,
          ...responseOf(variables[y], false),
          term: labelOf(variables[x]),
          null: expected,
          tested: test === stat ? undefined : test.label,
        },
      })),
      test:
        expected !== 0
          ? testCorrelationIs(data, test, expected)
          : {
              hypothesis: test.scores ? { kind: "uncorrelated" } : { kind: "unrelated", moved: "the responses" },
              measure: (drawing) => testAssociation(data, test, drawing),
            },
      estimate: {
        hypothesis: { kind: "cases as observed", drawn: "the rows" },
        measure: (drawing) => estimateAssociation(data, stat, drawing),
      },

      formula: (row, { estimate = NaN, tested }) =>
        stat.formula(estimate, sidesOf(row)[0].values, sidesOf(row)[1].values, question, tested, expected),
      scene: (row) => pairsScene(sidesOf(row)[0], sidesOf(row)[1], design),
    });

    const withinStrata = layout.strata > 1 ? correlationsWithinStrata(context, data, test, rows) : undefined;
    const [x, y] = sidesOf(focus);
    checkAssociation(context, x, y, stat, test);
    if (isPlain(layout) && rows[focus].test)
      warnOfTwoSeries(context, x, y, expected === 0 && test.scores !== undefined);
    drawPoints(context, x, y, stat.straight);
    if (rows.length > 1) drawForest(context, rows, stat.label, expected);

    return { rows, focus, estimand, details: { n: cases.size, ...(withinStrata && { withinStrata }) } };
  },
});
