import { UsageError } from "../common/errors";
import { ignoring } from "../design/design";
import { splitByGroup } from "../engine/layout";
import type { Factor } from "../frame/cases";
import { combineLabels, levelSizes } from "../frame/columns";
import { readDesign } from "../frame/factors";
import { defineAnalysis } from "../inference/analysis";
import { warnOfConstancy, warnOfOutliers, warnOfUnequalSpread } from "../inference/diagnostics";
import type { Canvas } from "../inference/figures";
import { estimateWithIntervals } from "../inference/intervals";
import { drawStrip } from "../inference/pictures";
import type { Row, Table } from "../inference/result";
import { wantsTest } from "../inference/settings";
import { testClaims } from "../inference/tests";
import { fTest } from "../math/classical";
import { mean } from "../math/moments";
import { choice, names, type Option } from "../options/option";
import {
  adjustOnRequest,
  by,
  DEPENDENCE_OPTIONS,
  INTERVAL_OPTIONS,
  scheme,
  seed,
  testChoice,
  transform,
  UPPER_TEST_OPTIONS,
} from "../options/shared";
import { effectSize, type SquaresType } from "./models/factorial";
import { kruskalPlan } from "./models/one-way";
import { analyseVariance, type Source } from "./models/variance";

const ss = choice(["1", "2", "3"], {
  summary:
    "The type of sums of squares: each term after those before it, after all that do not contain it, or after all.",
  default: "2",
}) as Option<SquaresType> as Option<SquaresType, 1 | 2 | 3>;

const options = {
  stat: choice(["eta-squared", "f"], {
    summary: "What is estimated and bootstrapped: each term's partial eta-squared, or its F.",
    default: "eta-squared",
  }),
  test: testChoice(["f", "kruskal"], "f"),
  ss,
  latin: names("ROW,COL", {
    summary: "The rows and columns of a Latin square. The test shuffles between Latin squares.",
    completes: "columns",
  }),
  ...UPPER_TEST_OPTIONS,
  scheme,
  ...INTERVAL_OPTIONS,
  transform,
  ...DEPENDENCE_OPTIONS,
  by,
  adjust: adjustOnRequest,
  seed,
};

/** The most terms that each get a histogram. */
const MOST_DRAWN = 3;

function drawMeans(
  canvas: Canvas,
  { name, values }: { name: string; values: Float64Array },
  factors: readonly Factor[],
): void {
  const [x, series] = [...factors].sort((a, b) => b.levels.length - a.levels.length);
  const cells = combineLabels([x, series]);
  if (series.levels.length > 8 || cells.levels.length > 120) return;
  const sizes = levelSizes(cells);
  const means = sizes.map(() => ({ x: "", series: "", y: 0 }));
  cells.codes.forEach((cell, row) =>
    Object.assign(means[cell], {
      x: x.levels[x.codes[row]],
      series: series.levels[series.codes[row]],
      y: means[cell].y + values[row] / sizes[cell],
    }),
  );
  canvas.draw({ kind: "interaction", title: "Means of the cells", x: x.name, series: series.name, y: name, means });
}

function squaresTable(sources: readonly Source[]): Table {
  return {
    title: "Sums of squares",
    columns: ["source", "df", "sum of squares", "mean square"],
    rows: sources.map(({ term, df, squares }) => [term, df, squares, df > 0 ? squares / df : null]),
  };
}

export const anova = defineAnalysis({
  name: "anova",
  summary: "Do several groups differ, and which factors matter?",
  data: {
    need: "required",
    forms: "It takes lists or columns, one for each group, or a formula such as y ~ group or y ~ a * b + c.",
  },
  example: "%%resample anova\nA: 45 44 34 33 45 46 34\nB: 34 34 50 49 48 39 45\nC: 24 34 23 25 36 28 33 29",
  options,
  run(context) {
    const { stat = "eta-squared", test = "f", ss: type = "2" } = context.options;
    const design = readDesign(context);
    const { cases, terms, square } = design;
    const factors = [...new Set(terms.flat())];
    if (test === "kruskal" && (factors.length > 1 || square))
      throw new UsageError(
        "--test kruskal is for one factor, with or without --strata. For several, try --transform rank.",
      );
    if (test === "kruskal" && context.options.scheme === "bootstrap")
      context.forbid(["scheme"], "the Kruskal–Wallis test is always by shuffles");
    const variance = analyseVariance(context, design, type, stat);
    const { sources, residual, data, layout } = variance;

    const tested = wantsTest(context);
    const kruskal = test === "kruskal" ? kruskalPlan(sources[0].term, data, layout) : undefined;
    const drawn = sources.length > MOST_DRAWN || context.options.by !== undefined ? [0] : [...sources.keys()];
    const tests = tested ? testClaims(context, { ...(kruskal ?? variance.tests()), drawn }) : [];
    const estimand = stat === "f" ? "F" : `${sources.length + variance.blocks.length > 1 ? "partial " : ""}eta-squared`;
    const rows = estimateWithIntervals(context, { ...variance.intervals(), axis: estimand }).map((found, k): Row => {
      const { term, df, squares } = sources[k];
      const f =
        tested && residual.squares > 0
          ? fTest(effectSize("f", squares, df, residual.squares, residual.df), df, residual.df)
          : undefined;
      const formula = kruskal ? kruskal.classical : f && { name: "F", ...f };
      return {
        term,
        ...found,
        ...tests[k],
        classical: formula && { ...formula, name: formula.name + ignoring(context, false) },
      };
    });
    if (stat === "eta-squared" && rows[0].interval)
      context.note(
        "Eta-squared is the share of variation that a term accounts for. It is never below 0, so its interval can miss 0 when there is no effect; judge that by the test.",
      );
    if (sources.length > 1) context.note(`Sums of squares are of type ${type}.`);

    const samples = splitByGroup(
      data.values.map((value) => value + variance.origin),
      layout,
    ).map((values, cell) => ({ label: variance.cells[cell], values }));
    if (residual.squares === 0)
      context.warn(
        "degenerate",
        "The model fits every value exactly, so F is infinite or 0 and the formula has no answer. Check the data, or measure more finely.",
      );
    else if (factors.length === 1) warnOfConstancy(context, samples);
    if (!kruskal)
      warnOfOutliers(context, samples, factors.length === 1 ? "or try --test kruskal" : "or try --transform rank");
    if (tested)
      warnOfUnequalSpread(
        context,
        variance.spreads ?? samples,
        factors.length === 1 ? "Try pairwise --test welch, or --transform log." : "Try --transform log.",
      );
    const [response] = cases.variables;
    if (factors.length > 1) drawMeans(context, response, factors.slice(0, 2));
    else
      drawStrip(
        context,
        response.name,
        square
          ? factors[0].levels.map((label, code) => ({
              label,
              values: response.values.filter((_, i) => factors[0].codes[i] === code),
            }))
          : samples,
        mean,
      );
    const all = [...variance.blocks, ...sources, residual];
    return { rows, estimand, tables: [squaresTable(all)], details: { n: cases.size, sources: all } };
  },
});
