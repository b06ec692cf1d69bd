import { designOf } from "../design/design";
import { gather } from "../engine/layout";
import { readColumnPairs } from "../frame/column-pairs";
import type { Variable } from "../frame/variables";
import { defineAnalysis } from "../inference/analysis";
import { answer, testOf } from "../inference/answer";
import { checkAssociation, correlationsWithinStrata } from "../inference/checks/models";
import { noteDisagreement } from "../inference/checks/samples";
import { questionOf } from "../inference/context";
import { scaleName } from "../inference/phrases";
import { drawForest } from "../inference/pictures/parts";
import { drawPoints } from "../inference/pictures/scatter";
import { pairsScene } from "../inference/show/scenes";
import { oneOf } from "../options/option";
import {
  adjustFamily,
  by,
  DEPENDENCE_OPTIONS,
  INTERVAL_OPTIONS,
  seed,
  TEST_OPTIONS,
  testChoice,
  transform,
} from "../options/shared";
import { estimateAssociation, testAssociation } from "../statistics/association-test";
import { ASSOCIATIONS } from "../statistics/associations";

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
    ...TEST_OPTIONS,
    ...INTERVAL_OPTIONS,
    transform,
    ...DEPENDENCE_OPTIONS,
    by,
    adjust: adjustFamily,
    seed,
  },
  run(context) {
    const { stat = ASSOCIATIONS.pearson } = context.options;
    const [test, question] = [testOf(context.options.test, stat), questionOf(context)];
    const cases = readColumnPairs(context);
    const design = designOf(context, cases);
    const [{ variables, pairs }, { layout, order }] = [cases, design];
    const data = { columns: variables.map(({ values }) => gather(values, order)), pairs, layout };
    const sidesOf = (row: number): Variable[] => pairs[row].map((column) => variables[column]);

    const { rows, focus, estimand } = answer(context, design, {
      terms: pairs.map(([x, y]) => `${variables[y].name} ~ ${variables[x].name}`),
      test: {
        hypothesis: test.scores ? { kind: "uncorrelated" } : { kind: "unrelated", moved: "the responses" },
        measure: (drawing) => testAssociation(data, test, drawing),
      },
      estimate: {
        hypothesis: { kind: "cases as observed", drawn: "the rows" },
        measure: (drawing) => estimateAssociation(data, stat, drawing),
      },
      expected: () => 0,
      formula: (row, { estimate = NaN, tested }) =>
        stat.formula(estimate, sidesOf(row)[0].values, sidesOf(row)[1].values, question, tested),
      scene: (row) => pairsScene(sidesOf(row)[0], sidesOf(row)[1], design),
    });

    const withinStrata = layout.strata > 1 ? correlationsWithinStrata(context, data, test, rows) : undefined;
    if (rows.length === 1 && !withinStrata) noteDisagreement(context, rows[0], 0);
    const [x, y] = sidesOf(focus);
    checkAssociation(context, x, y, stat, test);
    drawPoints(context, x, y, stat.straight);
    if (rows.length > 1) drawForest(context, rows, stat.label, 0);
    const phrase = {
      before: `The ${stat.label} of ${scaleName(context, y.name)} with ${scaleName(context, x.name)} is`,
    };
    return { rows, focus, estimand, phrase, details: { n: cases.size, ...(withinStrata && { withinStrata }) } };
  },
});
