/** What an analysis is given to work with, and the settings that follow from its options. */
import type { WarningCode } from "../common/remarks";
import type { RunSettings } from "../engine/job";
import { Random, streamFor } from "../engine/random/generator";
import type { Canvas } from "../figures/figures";
import type { Sampled } from "../frame/sampled";
import type { Source } from "../frame/source";
import type { Question } from "../math/formulas/classical";
import { DEFAULTS, type SharedValues } from "../options/shared";

export type Doubt = Extract<WarningCode, "small-sample" | "skewed" | "outliers" | "unequal-variance" | "degenerate">;

export interface Ran {
  purpose: "test" | "interval";
  /** What each resample did. */
  how: string;
  /** What was worked out on it. */
  statistic: string;
  resamples?: number;
}

/** What a run leaves behind for `--report`. */
export interface Trail {
  samples: Sampled[];
  runs: Ran[];
}

export interface Context<Values = SharedValues> extends Source<Values>, Canvas {
  seed: number;
  /** The options before they were parsed. */
  typed: Readonly<Record<string, unknown>>;
  /** Something about the data that may mislead. It is a warning, with its advice, unless the robust check vouches for it. */
  doubt(code: Doubt, seen: string, advice: string): void;
  vouch(codes: readonly Doubt[]): void;
  /** Is told how each test and bootstrap drew, where a report is wanted. */
  ran?(run: Ran): void;
  /** Set where the data only stand in for a summary, so that nothing may be resampled. */
  formulaOnly?: boolean;
  /** Keeps the draws of one run of the engine apart from the others'. Each purpose counts alone, so skipping a test moves no interval. */
  nextPart(purpose: "test" | "interval" | "other"): number;
}

export function runSettings(context: Context<{ threads?: number }>, purpose: "test" | "interval"): RunSettings {
  return { seed: context.seed, part: context.nextPart(purpose), threads: context.options.threads };
}

/** A stream for draws that are neither a test's nor an interval's. */
export function randomOf(context: Context<object>): Random {
  return new Random(context.seed, streamFor("other", context.nextPart("other")));
}

export function questionOf({ options }: Context<Pick<SharedValues, "alternative" | "level">>): Question {
  return { alternative: options.alternative ?? "two-sided", level: options.level ?? DEFAULTS.level };
}

export function alphaOf({ options }: Context<{ alpha?: number }>): number {
  return options.alpha ?? DEFAULTS.alpha;
}

/** Refuses the options that only a test can honour. */
export function withoutTest(context: Context, because: string): void {
  const { exact, resamples } = context.options;
  const unusable = [...(exact === "yes" ? ["exact"] : []), ...(resamples === "auto" ? ["resamples"] : [])];
  context.forbid(["null", "equivalence", "alternative", "twoSided", "scheme", "adjust", "alpha", ...unusable], because);
}

/** For where an estimate is at the edge of what it can be, so that every resample would give it again. */
export function withoutBootstrapIf<Values extends SharedValues>(
  context: Context<Values>,
  isAtEdge: boolean,
): Context<Values> {
  return isAtEdge ? { ...context, options: { ...context.options, interval: "none" } } : context;
}

/** A context in which every test draws from one stream, and every interval from another. */
export function withSameDraws(context: Context): Context {
  const parts = new Map<string, number>();
  return {
    ...context,
    nextPart: (purpose) => parts.get(purpose) ?? parts.set(purpose, context.nextPart(purpose)).get(purpose)!,
  };
}
