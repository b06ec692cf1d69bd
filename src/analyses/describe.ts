import { counted, formatNumber } from "../common/format";
import { everyColumnOrGroup, readGroups, samplesOf } from "../frame/groups";
import { defineAnalysis } from "../inference/analysis";
import { warnOfOutliers } from "../inference/checks/samples";
import { drawShapes } from "../inference/pictures/shapes";
import { by, seed, transform } from "../options/shared";
import { describeSample } from "../statistics/description";

export const describe = defineAnalysis({
  name: "describe",
  summary: "What do the data look like?",
  data: { need: "required", takes: "any groups", forms: "It takes lists or columns of numbers, or y ~ group." },
  example: "%%resample describe\nminutes: 60.2 63.1 58.4 58.9 61.2 67 61 59.7 58.2 59.8",
  options: { transform, by, seed },
  run(context) {
    const cases = readGroups(context, {}, everyColumnOrGroup(context));
    const samples = samplesOf(cases.variables[0], cases.factor);
    for (const { values } of samples) values.sort();
    const groups = samples.map(describeSample);
    // A description has no answer that they could put in doubt.
    warnOfOutliers(
      { doubt: (code, seen, advice) => context.warn(code, `${seen} ${advice}`, "note") },
      samples,
      "and prefer medians or ranks if they are real",
    );
    drawShapes(context, cases.variables[0].name, samples, groups);
    const [{ n, min, max, median }] = groups;
    const columns = ["n", "mean", "sd", "min", "q1", "median", "q3", "max"] as const;
    return {
      rows: groups.map(({ label, mean }) => ({ term: label, estimate: mean })),
      estimand: "mean",
      headline:
        groups.length === 1
          ? `${counted(n, "value")}, from ${formatNumber(min, 15)} to ${formatNumber(max, 15)}, with a median of ${formatNumber(median, 12)}.`
          : `${counted(cases.size, "value")} in ${groups.length} groups.`,
      tables: [
        {
          title: "Summary",
          columns: ["group", ...columns, "outliers"],
          rows: groups.map((group) => [
            group.label,
            ...columns.map((column) => group[column] ?? null),
            group.outliers.length,
          ]),
        },
      ],
      details: { groups },
    };
  },
});
