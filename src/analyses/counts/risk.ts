import { TooFewCases } from "../../common/errors";
import { formatPercent } from "../../common/format";
import { designOfCounts } from "../../design/design";
import { readTable, withNames, withoutEmptyLines, withReferenceSecond } from "../../frame/counts/contingency";
import { eventFirst } from "../../frame/counts/event";
import { defineAnalysis } from "../../inference/analysis";
import { answer } from "../../inference/answer";
import { questionOf } from "../../inference/context";
import { zTest } from "../../math/formulas/classical";
import { expectedWithin, marginsOf } from "../../math/tables";
import { cellOnly } from "../../options/option";
import {
  by,
  DEPENDENCE_OPTIONS,
  event,
  INTERVAL_OPTIONS,
  rowReference,
  seed,
  TEST_OPTIONS,
  testChoice,
} from "../../options/shared";
import { joinFormulas } from "../../statistics/statistic";
import { warnOfLowExpected, warnOfSmallCounts } from "./count-checks";
import { drawTable } from "./count-pictures";
import { meaningOfRate } from "./meanings";
import { estimateRates } from "./statistics/count-estimates";
import { riskTest } from "./statistics/count-tests";
import { mantelHaenszelFormula } from "./statistics/mantel-haenszel";
import { estimatePooled, pooledInterval, type PooledName } from "./statistics/pooled";
import { RATES } from "./statistics/rates";
import { sceneOf, showStrata } from "./strata-answer";

const TERMS: PooledName[] = ["relative risk", "odds ratio", "risk difference"];

export const risk = defineAnalysis({
  name: "risk",
  summary: "How much likelier is an event in one group than in another?",
  data: {
    need: "required",
    takes: "counts",
    forms:
      "It takes a 2×2 table of counts: a row for each group, with the event in the first column; or outcome ~ group; or events / trials ~ group.",
  },
  example: "%%resample risk\n         ill well\nexposed: 30 170\nunexposed: 180 420",
  options: {
    event,
    reference: rowReference,
    test: testChoice({ "risk-difference": "risk-difference" }, "risk-difference"),
    ...TEST_OPTIONS,
    ...INTERVAL_OPTIONS,
    strata: cellOnly(DEPENDENCE_OPTIONS.strata),
    by,
    seed,
  },
  run(context) {
    const table = withReferenceSecond(context, readTable(context, "2×2", eventFirst));
    const { counts, width, stratumTables, rowLabels, columnLabels } = table;
    const { alternative, level } = questionOf(context);
    const margins = marginsOf(counts, 2);
    const [first, second] = margins.rows;
    if (first * second === 0)
      throw new TooFewCases(
        `"${rowLabels[margins.rows.indexOf(0)]}" has no counts, so it has no risk to compare.`,
        "Check the data.",
      );
    withoutEmptyLines(context, table);
    const pooled = margins.columns[0] / margins.total;
    const risks = [counts[0] / first, counts[2] / second];
    context.note(
      `The risk of "${columnLabels[0]}" is ${formatPercent(risks[0])} in "${rowLabels[0]}" and ${formatPercent(risks[1])} in "${rowLabels[1]}".`,
    );

    const z = zTest(risks[0] - risks[1], pooled * (1 - pooled) * (1 / first + 1 / second), alternative);
    const formula = stratumTables
      ? mantelHaenszelFormula({ counts, width, stratumTables }, alternative)
      : z && { name: "pooled z", ...z };
    const named = withNames(table);
    const { rows, resolved } = answer(context, designOfCounts(table), {
      rows: TERMS.map((term) => ({ term, meaning: meaningOfRate(table, term) })),
      test: { hypothesis: { kind: "independent", table }, measure: () => riskTest(table, [...TERMS.keys()]) },
      estimate: stratumTables ? estimatePooled({ counts, width, stratumTables }, TERMS) : estimateRates(table, TERMS),

      formula: (row, { tested }) =>
        joinFormulas(
          tested ? formula : undefined,
          stratumTables ? pooledInterval(stratumTables, TERMS[row], level) : RATES[TERMS[row]].interval(counts, level),
        ),
      allowsForStrata: true,
      scene: sceneOf(named),
    });
    if (resolved) warnOfLowExpected(context, expectedWithin(table));
    warnOfSmallCounts(context, counts);
    const strata = stratumTables && showStrata(context, named, TERMS[0], rows[0]);
    if (!strata) drawTable(context, named);
    return { rows, leads: [0], details: { risks, event: columnLabels[0], ...strata } };
  },
});
