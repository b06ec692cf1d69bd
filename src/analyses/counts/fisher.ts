import { designOfCounts } from "../../design/design";
import {
  readTable,
  TABLE_FORMS,
  withNames,
  withoutEmptyLines,
  withReferenceSecond,
} from "../../frame/counts/contingency";
import { eventFirst } from "../../frame/counts/event";
import { defineAnalysis } from "../../inference/analysis";
import { answer } from "../../inference/answer";
import { questionOf } from "../../inference/context";
import { conditionalOddsInterval } from "../../math/formulas/odds-ratio";
import { sum } from "../../math/moments";
import { cellOnly, quote } from "../../options/option";
import {
  adjustOnRequest,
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
import { warnOfSmallCounts } from "./count-checks";
import { drawTable } from "./count-pictures";
import { meaningOfAssociation, meaningOfRate } from "./meanings";
import { estimateCramersV, estimateRates } from "./statistics/count-estimates";
import { fisherTest } from "./statistics/count-tests";
import { mantelHaenszelFormula } from "./statistics/mantel-haenszel";
import { estimatePooled, pooledInterval } from "./statistics/pooled";
import { sceneOf, showStrata } from "./strata-answer";

/** Past this total the formula's interval takes seconds to solve, and the bootstrap's is as good. */
const MOST_FOR_INTERVAL = 1e6;

export const fisher = defineAnalysis({
  name: "fisher",
  summary: "How rare is this table of counts among all tables with its margins?",
  data: { need: "required", takes: "counts", forms: TABLE_FORMS },
  example: "%%resample fisher --alternative greater\npoured,said milk,said tea\nmilk first,3,2\ntea first,1,4",
  options: {
    event: { ...event, default: "the first, even among tallied labels" },
    reference: rowReference,
    test: testChoice({ fisher: "fisher" }, "fisher"),
    ...TEST_OPTIONS,
    ...INTERVAL_OPTIONS,
    strata: cellOnly(DEPENDENCE_OPTIONS.strata),
    by,
    adjust: adjustOnRequest,
    seed,
  },
  run(context) {
    const orient = context.options.event === undefined ? undefined : eventFirst;
    const table = withReferenceSecond(context, withoutEmptyLines(context, readTable(context, "any", orient)));
    const { counts, width, stratumTables, rowLabels, columnLabels } = table;
    const { alternative, level } = questionOf(context);
    const isPair = counts.length === 4;
    if (!isPair && alternative !== "two-sided")
      context.forbid(["alternative"], "a table larger than 2×2 has no one direction");
    const stratified = stratumTables && { counts, width, stratumTables };
    const named = withNames(table);
    const { rows, estimand } = answer(context, designOfCounts(table), {
      rows: [
        isPair
          ? { term: "odds ratio", meaning: meaningOfRate(table, "odds ratio") }
          : { term: "association", meaning: meaningOfAssociation(table) },
      ],
      test: { hypothesis: { kind: "independent", table }, measure: () => fisherTest(named) },
      estimate: !isPair
        ? estimateCramersV(table)
        : stratified
          ? estimatePooled(stratified, ["odds ratio"])
          : estimateRates(table, ["odds ratio"]),

      formula: (_, { estimate }) =>
        stratified
          ? joinFormulas(
              mantelHaenszelFormula(stratified, isPair ? alternative : "two-sided"),
              isPair ? pooledInterval(stratumTables, "odds ratio", level) : undefined,
            )
          : isPair && estimate !== undefined && sum(counts) <= MOST_FOR_INTERVAL
            ? { name: "conditional exact interval", ...conditionalOddsInterval(counts, level) }
            : undefined,
      allowsForStrata: true,
      scene: sceneOf(named),
    });
    if (isPair && !orient)
      context.note(
        `The event is "${columnLabels[0]}", which comes first; --event ${quote(columnLabels[1])} takes the other.`,
      );
    if (isPair) warnOfSmallCounts(context, counts);
    const strata = stratumTables && isPair ? showStrata(context, named, "odds ratio", rows[0]) : undefined;
    if (!strata) drawTable(context, named);

    return {
      rows,
      estimand,
      details: { rowLabels, columnLabels, ...(isPair && { event: columnLabels[0] }), ...strata },
    };
  },
});
