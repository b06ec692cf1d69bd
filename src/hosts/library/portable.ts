/** What the library exports wherever it runs. */
export type { AnalysisName } from "../../analyses/registry";
export type { TreeNode } from "../../analyses/trees/fitted-tree";
export { UsageError } from "../../common/errors";
export type { Warning, WarningCode } from "../../common/remarks";
export { VERSION } from "../../common/version";
export { onProgress, type Progress } from "../../engine/progress";
export type { Figure } from "../../figures/figures";
export type { Adjusted, Classical, Interval, Replicates, Result, Row, Table, Test } from "../../inference/result";
export { toChart, toCsv, toHtml, toJson, toLatex, toMarkdown, toText } from "../../report";
export type { Dataset } from "../../table/dataset";
export { resample } from "./by-name";
export * from "./analysis-functions";
export { random } from "./seeded";
export type { AnalysisFunction, Data, OptionsOf, PlanningFunction, ResultOf } from "./types";
