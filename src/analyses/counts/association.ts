import type { ResampleJob } from "../../engine/job";
import { observe } from "../../engine/sampler";
import { estimateWithIntervals } from "../../inference/intervals";
import type { Row } from "../../inference/result";
import type { SharedContext } from "../../inference/settings";
import type { LabelledCounts } from "./shared";

export const ASSOCIATION = "association";
export const CRAMERS_V = "Cramér's V";

export function estimateCramersV(
  context: SharedContext,
  { counts, width }: LabelledCounts,
): Pick<Row, "estimate" | "interval"> {
  const job: ResampleJob = {
    scheme: { kind: "multinomial", counts, width },
    measure: { kind: "cramersV", width, height: counts.length / width },
  };
  const estimands = [{ term: ASSOCIATION, estimate: observe(job)[0], tolerance: 1e-13, nonNegative: true }];
  if (context.options.interval !== "none")
    context.note(
      "Cramér's V is never below 0, so its interval can miss 0 when there is no association. Judge that by the test.",
    );
  return estimateWithIntervals(context, { job, estimands, axis: CRAMERS_V, how: "each row's counts drawn afresh" })[0];
}
