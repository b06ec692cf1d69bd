import { by as byOption, DEPENDENCE_OPTIONS } from "../options/shared";
import { UsageError } from "../common/errors";
import type { Dataset } from "../data/dataset";
import { chooseGrouping } from "../frame/groups";
import { predictorsOf, rolesOf } from "../frame/roles";
import type { Source } from "../frame/source";
import type { Analysis } from "../inference/analysis";
import { parseOptions } from "../options/option";
import { findAnalysis } from "./registry";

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
  const { strata, cluster, by, latin } = given;
  if (latin !== undefined) return findAnalysis("anova");
  const options = parseOptions({ ...DEPENDENCE_OPTIONS, by: byOption }, { strata, cluster, by }, "resample");
  const source: Source = {
    analysis: "resample",
    forbid: () => undefined,
    data,
    formula,
    options: { ...options, id: options.by },
    note: () => undefined,
    warn: () => undefined,
  };
  const roles = rolesOf(source);
  if (roles && predictorsOf(roles).length > 1) return findAnalysis("anova");
  const grouping = chooseGrouping(source);
  const groups = "columns" in grouping ? grouping.columns.length : grouping.factor.labels().levels.length;
  if ("factor" in grouping && grouping.factor.kind === "numbers" && groups > 2 && 2 * groups > grouping.factor.length) {
    throw new UsageError(
      `"${grouping.factor.name}" has ${groups} different numbers, too many to be groups. Name the analysis: regression or correlation, or anova if they are groups.`,
    );
  }
  return findAnalysis(groups === 1 ? "one-sample" : groups === 2 ? "two-sample" : "anova");
}
