import { counted, formatCount, formatNumber } from "../../common/format";
import { designOf } from "../../design/design";
import { gather, variesWithinStrata } from "../../engine/layout";
import type { Meaning } from "../../frame/meaning";
import { defineAnalysis } from "../../inference/analysis";
import { answer } from "../../inference/answer";
import { questionOf } from "../../inference/context";
import type { Table } from "../../inference/result";
import { standardise } from "../../math/moments";
import { modelColumns, termName } from "../../models/model-matrix";
import { cellOnly, choice, oneOf } from "../../options/option";
import {
  adjustOnRequest,
  by,
  DEPENDENCE_OPTIONS,
  level,
  seed,
  testChoice,
  UPPER_TEST_OPTIONS,
} from "../../options/shared";
import { checkDispersion, tableOfDispersions } from "./dispersion";
import { DISTANCES, squaredDistances } from "./distances";
import { drawOrdination } from "./ordination";
import { gowerOf, intervalOfShare, type Partition, partition, type Term } from "./partition";
import { testGroups, testTerms } from "./pseudo-f";
import { MOST_SITES, readSites } from "./sites";

const fOf = ({ squares, df }: Term, { residual }: Partition): number =>
  standardise(squares / df, residual.squares / residual.df);

function tableOfSquares(names: readonly string[], parts: Partition, size: number): Table {
  const { terms, residual, total } = parts;
  return {
    title: "Sums of squares",
    columns: ["", "df", "sum of squares", "pseudo F"],
    rows: [
      ...terms.map((term, k) => [names[k], term.df, term.squares, fOf(term, parts)]),
      ["residuals", residual.df, residual.squares, null],
      ["total", size - 1, total.squares, null],
    ],
  };
}

export const permanova = defineAnalysis({
  name: "permanova",
  summary: "Do communities, or any cases with many responses, differ between groups or along a gradient?",
  data: {
    need: "required",
    forms: `It takes a row for each site, up to ${formatCount(MOST_SITES)}, and a formula such as . ~ group + numeric(depth), where the dot is every other column of numbers.`,
  },
  example:
    "%%resample permanova . ~ shore\nshore,limpet,mussel,barnacle,whelk\nopen,12,30,55,2\nopen,9,41,48,0\nopen,15,26,60,4\nopen,7,35,39,1\nopen,18,22,44,6\nsheltered,20,8,31,9\nsheltered,26,15,22,5\nsheltered,14,19,40,11\nsheltered,31,4,27,7\nsheltered,22,11,18,3",
  options: {
    distance: oneOf(DISTANCES, {
      summary:
        "How unlike two sites are: bray-curtis, by abundance; jaccard, by presence; euclidean, for measurements.",
      default: "bray-curtis",
    }),
    test: testChoice({ "pseudo-f": "pseudo-f" }, "pseudo-f"),
    ...UPPER_TEST_OPTIONS,
    interval: cellOnly(
      choice(["jackknife", "none"], { summary: "The kind of interval for R².", default: "jackknife" }),
    ),
    level,
    strata: DEPENDENCE_OPTIONS.strata,
    cluster: DEPENDENCE_OPTIONS.cluster,
    by,
    adjust: adjustOnRequest,
    seed,
  },
  run(given) {
    const { distance = DISTANCES["bray-curtis"], interval, ...options } = given.options;
    const context = { ...given, options };
    const { cases, responses, terms } = readSites(context, distance);
    const isOneWay = terms.flat().length === 1 && cases.factors.length === 1;
    const design = designOf(context, cases, { groups: isOneWay ? cases.factors[0] : undefined });
    const { layout, order } = design;
    const columns = modelColumns(terms, cases.size, "sum").map((column) => ({
      ...column,
      values: gather(column.values, order),
    }));
    const factors = cases.factors.map((factor) => ({ ...factor, codes: order.map((row) => factor.codes[row]) }));
    const sites = Array.from(order, (row) => Float64Array.from(responses, ({ values }) => values[row]));
    const squares = squaredDistances(sites, distance);
    const gower = gowerOf(squares, cases.size);
    const parts = partition(gower, terms, columns);
    const names = terms.map(termName);

    const meaningOf = (k: number): Meaning => ({
      kind: "variation",
      measure: "R²",
      scale: "difference",
      isShare: true,
      isOfWhole: true,
      response: `${responses.length > 1 ? `the ${counted(responses.length, "response")}` : responses[0].name}, by ${distance.label} distance`,
      term: terms[k][0].name,
      modifiers: terms[k].length > 1 ? terms[k].slice(1).map(({ name }) => ({ term: name })) : undefined,
      adjustedFor: parts.terms[k].after.map((other) => names[other]),
    });
    const isFixed = names.map(
      (_, k) => !columns.some(({ term, values }) => term === k && variesWithinStrata(values, layout)),
    );
    const leads = [...names.keys()].sort((a, b) => terms[b].length - terms[a].length);
    const found = answer(context, design, {
      rows: names.map((term, k) => ({ term, meaning: meaningOf(k) })),
      test: isOneWay ? testGroups(squares, design) : testTerms(gower, parts, design, isFixed),
      formula: (k) => ({
        name: "pseudo F",
        statistic: fOf(parts.terms[k], parts),
        df: [parts.terms[k].df, parts.residual.df],
      }),
      allowsForStrata: true,
      focus: leads.find((k) => isOneWay || !isFixed[k]),
    });
    const hasInterval = interval !== "none" && !design.clusters;
    const rows = found.rows.map((row, k) => ({
      ...row,
      estimate: parts.terms[k].squares / parts.total.squares,
      interval: hasInterval ? intervalOfShare(parts.terms[k], parts.total, questionOf(context).level) : undefined,
    }));

    if (terms.length > 1)
      context.note("Each term is taken after all the others that do not contain it, so the R² need not add up.");
    context.note(
      `R² runs high in a sample: with no effect, each degree of freedom would get about ${formatNumber(1 / (cases.size - 1), 2)}. ${hasInterval ? "The interval is for the population's, from leaving out one site at a time, and allows for that." : design.clusters ? "It has no interval for clusters." : ""}`.trim(),
    );
    const dispersions =
      options.test === "none" || design.clusters
        ? []
        : factors.flatMap((factor) => checkDispersion(context, gower, factor) ?? []);
    if (design.clusters)
      context.note("The groups' spreads were not compared, since that check takes the sites as independent.");
    const axes = drawOrdination(context, gower, parts.total.squares, factors.at(0));
    return {
      rows,
      leads,
      focus: found.focus,
      estimand: "R²",
      tables: [tableOfSquares(names, parts, cases.size), ...tableOfDispersions(dispersions)],
      details: { n: cases.size, distance: distance.name, dispersions, axes },
    };
  },
});
