/** The general path: one kernel lists each draw, and another measures it. */
import { INNER_RESAMPLES, nestedErrors } from "../intervals/nested";
import type { ResampleJob, Sampler } from "../job";
import { unitCount } from "../layout";
import type { Random } from "../random/generator";
import { drawReader, indexSamplerOf, pitchOf } from "./index-sampler";
import { kernels, Workspace } from "./kernels";
import { ignoresPlaces, reducerOf, rowByRowReducer } from "./reducers";
import { batchOf } from "./reducers/reducer";

/** Undefined for a scheme that the kernels lack, and for the user's own function, which might call them itself. */
export function listedSampler({ scheme, measure, studentize, rowByRow }: ResampleJob): Sampler | undefined {
  const workspace = new Workspace();
  const indexSampler =
    measure.recipe && indexSamplerOf(scheme, !ignoresPlaces(measure) || studentize === true, workspace);
  if (!indexSampler) return undefined;
  const indexSource = { indexSampler, workspace, read: drawReader(indexSampler, workspace) };
  const reducer = (rowByRow ? rowByRowReducer : reducerOf)(indexSource, measure);
  const pitch = pitchOf(indexSampler);
  const places = unitCount(indexSampler.layout);
  const batch = reducer.likesBatches ? batchOf(indexSampler) : 1;
  const picks = workspace.reserve((batch * pitch) / 8);
  const width = measure.width * (studentize ? 2 : 1);

  // V8 gives each object that a spread made a class of its own, so a loop that read these would be optimised again for every job.
  const { drawIndices } = indexSampler;
  const { reduce } = reducer;
  const { width: apart } = measure;

  /** Draws and measures `count` resamples: of the data or, given `outer`, of the resample there. */
  const run = (random: Random, count: number, out: Float64Array, outer?: number): void => {
    for (let done = 0; done < count; done += batch) {
      const draws = Math.min(batch, count - done);
      for (let at = picks; at < picks + draws * pitch; at += pitch) {
        drawIndices(random, at);
        if (outer !== undefined) kernels().lookUp(outer, at, places);
      }
      reduce(picks, draws, out, done * apart, apart);
    }
  };
  const nested = studentize ? { ...nestedErrors(measure.width), outer: workspace.reserve(pitch / 8) } : undefined;
  return {
    width,
    cost: (40 + indexSampler.cost + reducer.cost) * (nested ? INNER_RESAMPLES : 1),
    batch: nested ? 1 : batch,
    fill(random, count, out) {
      workspace.enter(random);
      indexSampler.reset?.();
      if (!nested) return run(random, count, out);
      for (let at = 0; at < count * width; at += width) {
        indexSampler.drawIndices(random, nested.outer);
        reducer.reduce(nested.outer, 1, out, at, width);
        run(random, INNER_RESAMPLES, nested.values, nested.outer);
        nested.spreads(out, at + measure.width);
      }
    },
  };
}
