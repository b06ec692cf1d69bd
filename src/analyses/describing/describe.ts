import { type Meaning, responseOf } from "../../frame/meaning";
import { everyColumnOrGroup, readGroups, samplesOf } from "../../frame/values/groups";
import { labelOf } from "../../frame/variables";
import { defineAnalysis } from "../../inference/analysis";
import { by, seed, transform } from "../../options/shared";
import { descriptionHeadline } from "../../report/wording/headlines";
import { warnOfOutliers } from "../samples/sample-checks";
import { describeSample } from "./description";
import { drawShapes } from "./shape-pictures";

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
    drawShapes(context, labelOf(cases.variables[0]), samples, groups);
    const meaning: Meaning = { kind: "value", measure: "mean", ...responseOf(cases.variables[0]) };
    const columns = ["n", "mean", "sd", "min", "q1", "median", "q3", "max"] as const;
    return {
      rows: groups.map(({ label, mean }) => ({ term: label, estimate: mean, meaning })),
      estimand: "mean",
      headline: descriptionHeadline(groups, meaning),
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
