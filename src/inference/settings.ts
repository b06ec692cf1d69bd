/** The engine's settings, from the options and their defaults. */
import type { RunSettings } from "../engine/job";
import type { Question } from "../math/classical";
import { DEFAULTS, type SharedValues } from "../options/shared";
import type { Context } from "./analysis";

export type SharedContext = Context<SharedValues>;

export function runSettings(context: Context<{ threads?: number }>, purpose: "test" | "interval"): RunSettings {
  return { seed: context.seed, part: context.nextPart(purpose), threads: context.options.threads };
}

export function questionOf({ options }: Context<Pick<SharedValues, "alternative" | "level">>): Question {
  return { alternative: options.alternative ?? "two-sided", level: options.level ?? DEFAULTS.level };
}

export function alphaOf({ options }: Context<{ alpha?: number }>): number {
  return options.alpha ?? DEFAULTS.alpha;
}

/** Refuses the options that only a test can honour. */
export function withoutTest(context: SharedContext, because: string): void {
  const { exact, resamples } = context.options;
  const unusable = [...(exact === "yes" ? ["exact"] : []), ...(resamples === "auto" ? ["resamples"] : [])];
  context.forbid(["null", "alternative", "twoSided", "scheme", "adjust", "alpha", ...unusable], because);
}

/** False after `--test none`. */
export function wantsTest(context: SharedContext): boolean {
  if (context.options.test !== "none") return true;
  withoutTest(context, "--test none skips the test");
  return false;
}
