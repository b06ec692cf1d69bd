/** For `pairwise` and `contrast` with further terms: the adjusted means, with their table and their picture. */
import { UsageError } from "../../common/errors";
import { formatNumber, formatPercent, listed, quoted } from "../../common/format";
import { designOf, ignoredBy } from "../../design/design";
import { responseOf } from "../../frame/meaning";
import { readFactors } from "../../frame/models/factors";
import { changesOf } from "../../frame/values/groups";
import { type Factor, labelOf } from "../../frame/variables";
import type { Context } from "../../inference/context";
import { barsName, MOST_ROWS, mostPoints, someOf, thinned } from "../../inference/pictures/picture-parts";
import type { Table } from "../../inference/result";
import { twoSidedT } from "../../math/formulas/classical";
import { mean } from "../../math/moments";
import { groupSizes } from "../../table/columns";
import { findName } from "../../table/names";
import { warnOfOutliers } from "../samples/sample-checks";
import type { ReadMeans } from "./contrasts/means";
import { modelMeans, type ModelMeans } from "./contrasts/model-means";

/** Each case's residual is added to its group's adjusted mean, which shows it as if the other terms were the same for all. */
function drawAdjusted(
  context: Context,
  axis: string,
  factor: Factor,
  { each, model }: ModelMeans,
  order: Int32Array,
): void {
  const { bars, level } = context.style;
  const shown = factor.levels.slice(0, MOST_ROWS / 2);
  const groups = shown.map((label, code) => {
    const { value, standardError } = each[code];
    const own = model.residuals.filter((_, i) => factor.codes[order[i]] === code);
    const half = {
      ci: twoSidedT(level, model.residualDf) * standardError,
      sem: standardError,
      sd: Math.sqrt(model.residualSquares / model.residualDf),
    }[bars];
    const values = thinned([own], Math.floor(mostPoints(context) / shown.length)).map((i) => value + own[i]);
    return { label, values, centre: value, low: value - half, high: value + half };
  });
  context.draw({
    kind: "strip",
    title: someOf("The data, adjusted", groups.flatMap(({ values }) => values).length, order.length),
    axis: `adjusted ${axis}`,
    factor: factor.name,
    centres: "adjusted mean",
    errorBars: barsName(context.style),
    groups,
  });
}

export function ofAdjustedMeans(context: Context): ReadMeans {
  const { reference, cluster, blockLength } = context.options;
  const cases = readFactors(context);
  const { terms, factors, covariates, strata, responses } = cases;
  const [response] = responses;
  if (responses.length > 1)
    throw new UsageError(
      `${context.analysis} takes one response, but the formula picks ${quoted(responses.map(({ name }) => name))}. Run it for one at a time.`,
    );
  const factor = factors.find((each) => terms.some((term) => term.length === 1 && term[0] === each));
  if (!factor)
    throw new UsageError(
      `${context.analysis} compares the means of the first term that is one column of groups, and the formula has none. Write it as y ~ group * other + numeric(x).`,
    );
  // It must name a level of these groups, and not of another factor.
  if (reference !== undefined) findName(factor.levels, reference, "group");
  const hasUnits = cluster !== undefined || blockLength !== undefined;
  if (hasUnits && strata)
    throw new UsageError(
      "Comparing means takes --strata or rows in whole units, but not both. Put the strata in the formula.",
    );
  const byRows = hasUnits || (covariates.length > 0 && !strata);
  const design = designOf(
    context,
    cases,
    byRows ? { predictors: factors, series: responses } : { groups: cases.cells },
  );
  const means = modelMeans(factor, terms, response.values, design);

  const partners = new Set(terms.filter((term) => term.includes(factor)).flat());
  const others = [...factors.filter((other) => other !== factor), ...covariates];
  const averagedOver = factors.filter((other) => other !== factor && partners.has(other)).map(({ name }) => name);
  const atMeans = covariates.map(({ name, values }) => ({ term: name, value: mean(values) }));
  const levelsOf = [...factors.filter((other) => other !== factor), ...(strata ? [strata] : [])].map(
    ({ name }) => name,
  );
  const clauses = [
    levelsOf.length > 0 && `averaged equally over the levels of ${listed(levelsOf)}`,
    atMeans.length > 0 &&
      `at ${listed(atMeans.map(({ term, value }) => `the mean ${term} of ${formatNumber(value)}`))}`,
  ];
  context.note(`The adjusted means are ${clauses.filter(Boolean).join(", and ")}.`);
  if (partners.size > 1)
    context.note(
      `The model lets the differences vary with ${listed([...partners].filter((other) => other !== factor).map(({ name }) => name))}, and an average can hide that. anova tests whether they do.`,
    );

  const { level } = context.style;
  const reach = twoSidedT(level, means.model.residualDf);
  const groups = groupSizes(factor).map((group, code) => {
    const { value, standardError } = means.each[code];
    return {
      ...group,
      mean: value,
      standardError,
      low: value - reach * standardError,
      high: value + reach * standardError,
    };
  });
  const ignored = ignoredBy(design, true);
  const table: Table = {
    title: `Adjusted means of ${labelOf(response)}, with intervals by formula${ignored ? `, ignoring ${ignored}` : ""}`,
    columns: [
      factor.name,
      "n",
      "adjusted mean",
      "standard error",
      ...["from", "to"].map((end) => `${formatPercent(level)} interval ${end}`),
    ],
    rows: groups.map((group) => [group.label, group.n, group.mean, group.standardError, group.low, group.high]),
  };
  return {
    design,
    means,
    meaning: {
      measure: "mean",
      ...responseOf(response),
      given: atMeans.filter((_, k) => partners.has(covariates[k])),
      adjustedFor: [...others.filter((other) => !partners.has(other)), ...(strata ? [strata] : [])].map(
        ({ name }) => name,
      ),
      averagedOver: averagedOver.length > 0 ? averagedOver : undefined,
    },
    groups,
    change: changesOf(factor),
    tables: [table],
    show() {
      const residuals = { label: "the residuals", values: means.model.residuals };
      warnOfOutliers(context, [residuals], "and see whether the result holds without them");
      drawAdjusted(context, labelOf(response), factor, means, design.order);
    },
  };
}
