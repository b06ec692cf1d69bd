import { type AnalysisName, findAnalysis } from "../../analyses/registry";
import { call } from "./calls";
import type { Data, OptionsArgument, ResultOf } from "./types";

/** Runs the analysis with this name. */
export function resample<Name extends AnalysisName, By extends string | undefined = undefined>(
  analysis: Name,
  data: Data | undefined,
  ...[options]: OptionsArgument<Name, By>
): ResultOf<Name, By> {
  return call(findAnalysis(analysis), data, options);
}
