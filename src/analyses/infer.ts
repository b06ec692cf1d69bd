import { UsageError } from "../common/errors";
import { FRAME_OPTIONS, prepareData } from "../frame/prepare/prepare";
import { predictorsOf, rolesOf } from "../frame/roles";
import type { Source } from "../frame/source";
import { chooseGrouping } from "../frame/values/groups";
import { readSummary } from "../frame/values/summary-table";
import type { Analysis } from "../inference/analysis";
import { parseOptions } from "../options/option";
import { by, DEPENDENCE_OPTIONS } from "../options/shared";
import type { Dataset } from "../table/dataset";
import { findAnalysis } from "./registry";

function byCount(groups: number): Analysis {
  return findAnalysis(groups === 1 ? "one-sample" : groups === 2 ? "two-sample" : "anova");
}

/** One group means one-sample, two two-sample, and more, or several factors, anova. */
export function inferAnalysis(
  data: Dataset,
  formula: string | undefined,
  given: Readonly<Record<string, unknown>>,
): Analysis {
  if (data.columns.length === 0) {
    throw new UsageError(
      "There are no data. Put them below the %%resample line, or use --file or --data. %resample help lists the analyses.",
    );
  }
  if (given.latin !== undefined || given.id !== undefined) return findAnalysis("anova");
  const declared = { ...DEPENDENCE_OPTIONS, ...FRAME_OPTIONS, by };
  const options = parseOptions(
    declared,
    Object.fromEntries(Object.keys(declared).map((name) => [name, given[name]])),
    "resample",
  );
  const silent = (): undefined => undefined;
  const asked: Source = {
    analysis: "resample",
    data,
    formula,
    options,
    forbid: silent,
    account: silent,
    note: silent,
    warn: silent,
  };
  // The column of --by is set aside as that of --id is.
  const source = { ...asked, data: prepareData(asked, "groups"), options: { ...options, id: options.by } };
  const summary = readSummary(source);
  if (summary) return byCount(summary.length);
  const roles = rolesOf(source);
  if (
    roles &&
    (predictorsOf(roles).length > 1 || predictorsOf(roles).some((column) => roles.covariates.includes(column)))
  )
    return findAnalysis("anova");
  const grouping = chooseGrouping(source);
  const groups = "columns" in grouping ? grouping.columns.length : grouping.factor.labels().levels.length;
  if ("factor" in grouping && grouping.factor.kind === "numbers" && groups > 2 && 2 * groups > grouping.factor.length) {
    throw new UsageError(
      `"${grouping.factor.name}" has ${groups} different numbers, too many to be groups. Name the analysis: regression or correlation, or anova if they are groups.`,
    );
  }
  return byCount(groups);
}
