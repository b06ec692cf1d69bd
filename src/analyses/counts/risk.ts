import { TooFewCases, UsageError } from "../../common/errors";
import { formatPercent } from "../../common/format";
import { designOfCounts } from "../../design/design";
import {
  type LabelledCounts,
  readTable,
  withNames,
  withoutEmptyLines,
  withReferenceSecond,
} from "../../frame/counts/contingency";
import { eventFirst } from "../../frame/counts/event";
import { defineAnalysis } from "../../inference/analysis";
import { answer, type Inquiry } from "../../inference/answer";
import { type Context, questionOf, withoutBootstrapIf } from "../../inference/context";
import { zTest } from "../../math/formulas/classical";
import { expectedWithin, marginsOf } from "../../math/tables";
import { cellOnly, type Option } from "../../options/option";
import {
  by,
  DEPENDENCE_OPTIONS,
  equivalence,
  event,
  INTERVAL_OPTIONS,
  nullValue,
  rowReference,
  seed,
  TEST_OPTIONS,
  testChoice,
} from "../../options/shared";
import { type ByFormula, joinFormulas } from "../../statistics/statistic";
import { testRatios } from "../groups/statistics/ratio-of-sums";
import { type Clustered, estimateClustered, forWholeTable, readClustered } from "./clustered-risks";
import { warnOfLowExpected, warnOfSmallCounts } from "./count-checks";
import { drawTable } from "./count-pictures";
import { meaningOfRate } from "./meanings";
import { estimateRates } from "./statistics/count-estimates";
import { riskTest } from "./statistics/count-tests";
import { mantelHaenszelFormula } from "./statistics/mantel-haenszel";
import { estimatePooled, pooledInterval, type PooledName } from "./statistics/pooled";
import { RATES } from "./statistics/rates";
import { testRiskGap } from "./statistics/risk-margin";
import { sceneOf, showStrata } from "./strata-answer";

const TERMS: PooledName[] = ["relative risk", "odds ratio", "risk difference"];
/** The row that `--null` and `--equivalence` are about. */
const DIFFERENCE = 2;

/** An option of the risk difference, which may be typed in per cent. */
function inPoints<Value, Input>(option: Option<Value, Input>, summary: string): Option<Value, Input> {
  const parse: typeof option.parse = (input, flag) =>
    option.parse(
      typeof input === "string" ? input.replace(/[\d.]+%/g, (typed) => `${parseFloat(typed)}e-2`) : input,
      flag,
    );
  return cellOnly({ ...option, summary, parse });
}

/** The test of equal risks by formula. */
function equalRisks(context: Context, { counts, width, stratumTables }: LabelledCounts): ByFormula | undefined {
  const { alternative } = questionOf(context);
  if (stratumTables) return mantelHaenszelFormula({ counts, width, stratumTables }, alternative);
  const { rows, columns, total } = marginsOf(counts, 2);
  const pooled = columns[0] / total;
  const variance = pooled * (1 - pooled) * (1 / rows[0] + 1 / rows[1]);
  const z = zTest(counts[0] / rows[0] - counts[2] / rows[1], variance, alternative);
  return z && { name: "pooled z", ...z };
}

/** The test of equal risks, which all the rows share; or of the difference alone, against `gap`. */
function testOf(
  context: Context,
  table: LabelledCounts,
  clustered: Clustered | undefined,
  gap: number,
): { test: Inquiry["test"]; formula?: ByFormula } {
  const rows = context.options.null === undefined ? [...TERMS.keys()] : [DIFFERENCE];
  if (!(Math.abs(gap) < 1))
    throw new UsageError(
      `--null and --equivalence are of the risk difference, which lies between -1 and 1, so it cannot be ${gap}. For 5 percentage points, write 0.05.`,
    );
  if (gap !== 0 && table.stratumTables)
    context.forbid(["strata"], "--null and --equivalence draw each group with a single risk. Leave it out");
  const { test, formula } =
    gap === 0
      ? {
          test: { hypothesis: { kind: "independent", table } as const, measure: () => riskTest(table, rows) },
          formula: equalRisks(context, table),
        }
      : testRiskGap(table.counts, gap, DIFFERENCE, questionOf(context).alternative);
  if (!clustered) return { test, formula };
  const supposed = { scale: "difference", expected: gap, ahead: 0, rows } as const;
  return { test: testRatios(clustered, clustered.design.layout, supposed), formula };
}

/** For a test that draws each group with an estimated risk. */
function drawnAfresh(context: Context, risks: readonly number[]): Context {
  if (context.options.exact === "yes")
    context.forbid(["exact"], "the risks under this null are estimates, so no p is exact. Leave it out");
  const isAtEdge = risks.every((share) => share === 0 || share === 1);
  if (isAtEdge)
    context.note("Every case in each group has one outcome, as it would in every resample, so there is no interval.");
  return withoutBootstrapIf({ ...context, options: { ...context.options, exact: "no" } }, isAtEdge);
}

function readRisks(context: Context): { table: LabelledCounts; clustered?: Clustered } {
  const isClustered = context.options.cluster !== undefined;
  const table = withReferenceSecond(
    context,
    readTable(isClustered ? forWholeTable(context) : context, "2×2", eventFirst),
  );
  const empty = marginsOf(table.counts, 2).rows.indexOf(0);
  if (empty >= 0)
    throw new TooFewCases(
      `"${table.rowLabels[empty]}" has no counts, so it has no risk to compare.`,
      "Check the data.",
    );
  return { table, clustered: isClustered ? readClustered(context, table) : undefined };
}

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
    null: inPoints(
      nullValue,
      "The risk difference under the null hypothesis, such as -0.05 or -5% for non-inferiority.",
    ),
    equivalence: inPoints(
      equivalence,
      "Tests whether the risk difference is within a margin, such as 0.05 or 5%, by two one-sided tests. LOW,HIGH gives the two ends.",
    ),
    ...TEST_OPTIONS,
    ...INTERVAL_OPTIONS,
    strata: cellOnly(DEPENDENCE_OPTIONS.strata),
    cluster: cellOnly(DEPENDENCE_OPTIONS.cluster),
    by,
    seed,
  },
  run(context) {
    const { table, clustered } = readRisks(context);
    const { counts, width, stratumTables, rowLabels, columnLabels } = table;
    const { null: expected } = context.options;
    const { level } = questionOf(context);
    const risks = marginsOf(counts, 2).rows.map((size, group) => counts[2 * group] / size);
    if (!expected) withoutEmptyLines(context, table);
    context.note(
      `The risk of "${columnLabels[0]}" is ${formatPercent(risks[0])} in "${rowLabels[0]}" and ${formatPercent(risks[1])} in "${rowLabels[1]}".`,
    );

    const { test, formula } = testOf(context, table, clustered, expected ?? 0);
    const isDrawnAfresh = test?.hypothesis.kind === "given chances";
    const lead = expected === undefined ? 0 : DIFFERENCE;
    const isTested = (row: number): boolean => expected === undefined || row === DIFFERENCE;
    const named = withNames(table);
    const drawing: Context = isDrawnAfresh ? drawnAfresh(context, risks) : context;
    const { rows, resolved } = answer(drawing, clustered?.design ?? designOfCounts(table), {
      rows: TERMS.map((term, row) => {
        const meaning = meaningOfRate(table, term);
        return { term, meaning: { ...meaning, null: isTested(row) ? (expected ?? meaning.null) : undefined } };
      }),
      test,
      estimate: clustered
        ? estimateClustered(clustered, counts, TERMS)
        : stratumTables
          ? estimatePooled({ counts, width, stratumTables }, TERMS)
          : estimateRates(table, TERMS, TERMS[lead]),
      formula: (row, { tested }) =>
        joinFormulas(
          tested && isTested(row) ? formula : undefined,
          stratumTables ? pooledInterval(stratumTables, TERMS[row], level) : RATES[TERMS[row]].interval(counts, level),
        ),
      allowsForStrata: true,
      focus: lead,
      scene: clustered ? undefined : sceneOf(named),
    });
    if (resolved) warnOfLowExpected(context, expectedWithin(table));
    warnOfSmallCounts(context, counts);
    const strata = stratumTables && showStrata(context, named, TERMS[0], rows[0]);
    if (!strata) drawTable(context, named);
    return {
      rows,
      leads: [lead],
      ...(lead > 0 && { focus: lead }),
      details: { risks, event: columnLabels[0], ...strata },
    };
  },
});
