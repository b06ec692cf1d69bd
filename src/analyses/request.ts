/** From a request to a Result, by the analysis that it names or that its data call for. */
import type { Decision } from "../guess/guess";
import type { Analysis } from "../inference/analysis";
import type { Result } from "../inference/result";
import { carryOut, givenIn, NO_DATA, type Request } from "./carry-out";
import { guessAnalysis } from "./infer";
import { findAnalysis } from "./registry";

interface NamedRequest extends Request {
  /** Inferred from the data if absent. */
  analysis?: string;
}

export function analysisFor(request: NamedRequest): { analysis: Analysis; chosen?: Decision } {
  if (request.analysis !== undefined) return { analysis: findAnalysis(request.analysis) };
  const chosen = guessAnalysis(request.data ?? NO_DATA, request.formula, givenIn(request));
  return { analysis: findAnalysis(chosen.choice), chosen };
}

export function runAnalysis(request: NamedRequest): Result {
  const { analysis, chosen } = analysisFor(request);
  return carryOut(analysis, request, chosen);
}
