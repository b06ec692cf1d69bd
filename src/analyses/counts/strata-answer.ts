/** The answers for tables of counts in strata, and for a trend across a table. */
import { formatNumber } from "../../common/format";
import { designOfCounts } from "../../design/design";
import { asClasses, type LabelledCounts, withNames } from "../../frame/counts/contingency";
import type { Meaning } from "../../frame/meaning";
import { answer } from "../../inference/answer";
import { alphaOf, type Context, questionOf } from "../../inference/context";
import { sayP } from "../../inference/p-values";
import { MOST_ROWS, someOf } from "../../inference/pictures/picture-parts";
import type { Findings, Row } from "../../inference/result";
import { type Scene, tableScene } from "../../inference/show/scenes";
import { rejects } from "../../math/formulas/adjustments";
import type { FormulaResult } from "../../math/formulas/classical";
import { expectedWithin, inRowsOf } from "../../math/tables";
import { drawStrata } from "./count-pictures";
import { homogeneityOf, type PooledName } from "./statistics/pooled";
import { RATES } from "./statistics/rates";
import { analyseTrend } from "./statistics/trend";

/** Says what holding the strata fixed did, and draws each one beside the pooled `row`. */
export function showStrata(
  context: Context,
  table: LabelledCounts,
  name: PooledName,
  row: Row,
): { homogeneity?: FormulaResult } {
  const [a, b, c, d] = table.counts;
  const { stratumTables, strata } = table;
  const crude = RATES[name].of(a, b, c, d, 0);
  const homogeneity = homogeneityOf(stratumTables!);
  context.note(
    `Each estimate is Mantel and Haenszel's, pooled within the levels of ${strata!.name}. Without the strata, the ${name} would be ${formatNumber(crude)}.`,
  );
  if (homogeneity && rejects(homogeneity.p!, alphaOf(context)))
    context.note(
      `The odds ratio differs between the strata (${sayP({ p: homogeneity.p! })} by Woolf's test), so the pooled one is only an average.`,
    );
  drawStrata(context, table, name, row, questionOf(context).level);
  return { homogeneity };
}

export function answerTrend(context: Context, given: LabelledCounts): Findings<TableDetails> {
  const table = asClasses(context, given);
  const { rowLabels, columnLabels, counts } = table;
  const named = withNames(table);
  const { test, estimate, formula } = analyseTrend(table, questionOf(context).alternative);
  const [term, response] = table.tallied ?? [];
  const meaning: Meaning = {
    kind: "trend",
    measure: "share",
    scale: "difference",
    null: 0,
    response,
    event: columnLabels[0],
    term,
    adjustedFor: table.strata && [table.strata.name],
  };
  const { rows, estimand } = answer(context, designOfCounts(table), {
    rows: [{ term: "trend", meaning }],
    test,
    estimate,

    formula: () => formula,
    allowsForStrata: true,
    scene: sceneOf(named),
  });
  const bars = named.rowLabels.slice(0, MOST_ROWS).map((label, k) => ({
    label,
    value: counts[2 * k] / (counts[2 * k] + counts[2 * k + 1]),
  }));
  const share = `share of "${named.columnLabels[0]}"`;
  context.draw({
    kind: "bars",
    title: someOf("The share in each class", bars.length, rowLabels.length),
    axis: share,
    bars: bars.filter(({ value }) => value >= 0),
  });

  return { rows, estimand, details: { rowLabels, columnLabels, expected: inRowsOf(expectedWithin(table), 2) } };
}

/** The steps of `--show` are of one table, so there are none for strata. */
export function sceneOf(table: LabelledCounts): (() => Scene) | undefined {
  return table.stratumTables ? undefined : () => tableScene(table);
}

export interface TableDetails {
  rowLabels: string[];
  columnLabels: string[];
  /** Under the null, row by row. */
  expected: number[][];
  /** Of 2×2 tables in strata. */
  homogeneity?: FormulaResult;
}
