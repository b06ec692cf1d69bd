/** Runs an analysis, on raw values or on a table of n, mean and SD. */
import { UsageError } from "../../common/errors";
import { counted, formatCount, formatNumber, listed } from "../../common/format";
import { type GroupSummary, readSummary, standInsFor } from "../../frame/values/summary-table";
import type { Traits } from "../../statistics/sample";
import type { Analysis } from "../analysis";
import type { Context, Doubt } from "../context";
import { drawForest } from "../pictures/picture-parts";
import type { Findings } from "../result";
import { runEachStatistic } from "./each-statistic";
import { runEquivalence } from "./equivalence";
import { runWithGaps } from "./gaps";

const NEEDS_VALUES = "a table of n, mean and SD holds no raw values";

function runOnSummary(analysis: Analysis, context: Context, groups: readonly GroupSummary[]): Findings {
  if (!analysis.data.summaries)
    throw new UsageError(
      `${analysis.name} needs the values themselves, and ${NEEDS_VALUES}. Give them, or use two-sample or anova.`,
    );
  context.forbid(
    [
      "transform",
      "strata",
      "cluster",
      "blockLength",
      "latin",
      "scheme",
      "exact",
      "twoSided",
      "interval",
      "resamples",
      ...(context.options.robust ? ["robust"] : []),
    ],
    NEEDS_VALUES,
  );
  for (const name of ["stat", "test"] as const) {
    const traits = (context.options as Record<string, Partial<Traits> | undefined>)[name];
    if (traits?.byOrder || traits?.isOwn)
      throw new UsageError(`--${name} ${traits.name} cannot be honoured here: ${NEEDS_VALUES}. Leave it out.`);
  }
  const silent = (): undefined => undefined;
  const options = {
    ...context.options,
    transform: undefined,
    strata: undefined,
    cluster: undefined,
    blockLength: undefined,
  };
  const found = analysis.run({
    ...context,
    data: standInsFor(groups),
    formula: undefined,
    options,
    formulaOnly: true,
    account: silent,
    warn: silent,
    doubt: silent,
    draw: silent,
  });
  const named = groups
    .slice(0, 8)
    .map(
      ({ label, n, mean, sd }) =>
        `"${label}" (n ${formatCount(n)}, mean ${formatNumber(mean, 6)}, SD ${formatNumber(sd)})`,
    );
  context.account(`Read a summary of ${counted(groups.length, "group")}: ${listed(named)}.`);
  context.note(
    "Resampling needs the raw values, so only the formula's answer is given. It supposes that they are roughly normal.",
  );
  drawForest(
    context,
    found.rows.filter(({ classical }) => classical?.low !== undefined),
    found.estimand ?? "estimate",
  );
  return found;
}

/** Holds each doubt until the analysis is done, and it is known whether the robust check vouched for it. */
function runOnValues(analysis: Analysis, context: Context): Findings {
  const doubts = [] as Parameters<Context["doubt"]>[];
  const vouched = new Set<Doubt>();
  const found = analysis.run({
    ...context,
    doubt: (...doubt) => void doubts.push(doubt),
    vouch: (codes) => codes.forEach((code) => vouched.add(code)),
  });
  for (const [code, seen, advice] of doubts) {
    if (!vouched.has(code)) context.warn(code, `${seen} ${advice}`);
    // Of a robust answer, only the outliers are still worth a word.
    else if (!context.options.robust || code === "outliers") context.warn(code, seen, "note");
  }
  return found;
}

function withLeads(found: Findings): Findings {
  const { rows, headline } = found;
  return { ...found, leads: found.leads ?? [...rows.keys()].filter((k) => rows[k].test ?? !headline) };
}

export function runOnce(analysis: Analysis, context: Context): Findings {
  const { equivalence, test } = context.options;
  const groups = analysis.data.takes === "groups" ? readSummary(context) : undefined;
  const runStatistic = (each: Context): Findings =>
    groups
      ? withLeads(runOnSummary(analysis, each, groups))
      : runWithGaps(analysis, (part) => withLeads(runOnValues(analysis, part)), each);
  const run = (each: Context): Findings => runEachStatistic(runStatistic, each);
  return equivalence === undefined || test === "none" ? run(context) : runEquivalence(run, context, equivalence);
}
