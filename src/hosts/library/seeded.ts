import { UsageError } from "../../common/errors";
import { Random, streamFor } from "../../engine/random/generator";

/** A stream that no analysis draws from, so that data simulated with a seed may be analysed with the same one. */
const STREAM = streamFor("other", 2 ** 28);

/** A function to use in place of `Math.random`. Its numbers, strictly between 0 and 1, are fixed by the seed. */
export function random(seed: number): () => number {
  if (!Number.isSafeInteger(seed) || seed < 0)
    throw new UsageError("random takes a whole number from 0 up as its seed: const draw = random(1); draw().");
  const generator = new Random(seed, STREAM);
  return () => generator.uniform();
}
