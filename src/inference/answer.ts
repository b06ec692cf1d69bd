/** The three answers to an analysis's question: could it be chance, how large is it, and what would the formula say. */
import { once, withoutUndefined } from "../common/records";
import { type Design, ignoredBy } from "../design/design";
import { resolve, type Resolved } from "../design/resolve";
import type { ResampleJob } from "../engine/job";
import { inPart } from "../engine/progress";
import { createSampler } from "../engine/sampler";
import { SEQUENTIAL_CAP } from "../engine/testing/sequential";
import { DEFAULTS } from "../options/shared";
import type { Traits } from "../statistics/sample/sample";
import type { ByFormula, Estimated, Plan, Tested } from "../statistics/statistic";
import { type Context, withoutTest, withSameDraws } from "./context";
import { intervalResamples } from "./intervals";
import type { Classical, Row } from "./result";
import { estimateRobustly, testRobustly } from "./robust";
import { drawRuns, type Showing } from "./show";

export interface Inquiry {
  /** One for each row. */
  terms: readonly string[];
  /** `--test none` overrides it. */
  test?: Plan<Tested>;
  /** It may leave out the last rows. */
  estimate?: Plan<Estimated>;
  /** The estimate's value under the null, which the usual and the robust interval should agree about. */
  expected?: (row: number) => number | undefined;
  /** Where there was no test, only its interval is kept. */
  formula?: (row: number, found: { estimate?: number; tested: boolean }) => ByFormula | undefined;
  /** Set where the formula takes the strata out as blocks. */
  allowsForStrata?: boolean;
  /** The row that the opening sentence and the histograms are about: the strongest of a family, if absent. */
  focus?: number;
  drawEach?: boolean;
  /** Whether a row's test is of several other rows together. */
  overall?: (row: number) => boolean;
  /** The data behind a row, for `--show steps`. */
  scene?: Showing["scene"];
}

export interface Answer {
  rows: Row[];
  focus: number;
  estimand?: string;
  /** How the test drew, if there was one. */
  resolved?: Resolved;
}

function shown(formula: ByFormula | undefined, tested: boolean, ignored: string | undefined): Classical | undefined {
  if (!formula) return undefined;
  const { df, low, high } = formula;
  const name = ignored ? `${formula.name}, ignoring ${ignored}` : formula.name;
  return tested ? { ...formula, name } : low === undefined ? undefined : { name, ...(df && { df }), low, high };
}

/** About how much of the time the test takes, and not the interval. */
function shareOfTest(context: Context, test?: ResampleJob, bootstrap?: ResampleJob): number {
  const { interval, resamples = DEFAULTS.resamples } = context.options;
  if (!test || !bootstrap || interval === "none") return test ? 1 : 0;
  const testing = (resamples === "auto" ? SEQUENTIAL_CAP : resamples) * createSampler(test).cost;
  const { cost } = createSampler({ ...bootstrap, studentize: interval === "studentized" });
  return testing / (testing + intervalResamples(context) * cost);
}

export function answer(given: Context, design: Design, inquiry: Inquiry): Answer {
  const { terms, estimate, formula, drawEach } = inquiry;
  // A robust method draws from the usual one's stream, so that --robust reports the very numbers that its check saw.
  const context = withSameDraws(given);
  const skipped = context.options.test === "none";
  if (skipped) withoutTest(context, "--test none skips the test");
  const test = skipped ? undefined : inquiry.test;
  // Both are resolved before either runs, so that a refusal comes at once.
  const resolved = context.formulaOnly
    ? undefined
    : test && resolve(context, design, test.hypothesis, context.options.scheme);
  const redrawn = estimate && resolve(context, design, estimate.hypothesis);

  const tested = resolved && test?.measure(resolved);
  const estimated = redrawn && estimate.measure(redrawn);
  const split = once(() =>
    shareOfTest(
      context,
      resolved && tested && { scheme: resolved.scheme, measure: tested.measure },
      redrawn && estimated && { scheme: redrawn.scheme, measure: estimated.measure },
    ),
  );
  const tests =
    resolved &&
    tested &&
    inPart(
      () => [0, split()],
      () => testRobustly(context, design, { terms, resolved, tested, focus: inquiry.focus, drawEach }),
    );
  const focus = tests?.found.focus ?? inquiry.focus ?? 0;
  const estimates =
    redrawn &&
    estimated &&
    inPart(
      () => [split(), 1],
      () => estimateRobustly(context, design, { terms, resolved: redrawn, estimated, focus }),
    );
  if (tests?.isWhole) context.vouch(["unequal-variance"]);
  if (context.options.robust !== false && (tests?.isWhole ?? true) && (estimates?.isWhole ?? true))
    context.vouch(
      tested?.fragile || estimated?.fragile
        ? ["small-sample", "degenerate"]
        : ["small-sample", "degenerate", "skewed", "outliers"],
    );

  const ignored = ignoredBy(design, inquiry.allowsForStrata);
  const rows = terms.map((term, k): Row => {
    const classical = shown(
      formula?.(k, { estimate: estimates?.found[k]?.estimate, tested: test !== undefined }),
      test !== undefined,
      ignored,
    );
    const [ofTest, ofInterval] = [tests?.robust[k], estimates?.robust[k]];
    const method = [ofTest?.method, ofInterval?.method].filter(Boolean).join(", and ");
    const robust = method
      ? withoutUndefined({ ...ofTest, ...ofInterval, method, expected: ofInterval && inquiry.expected?.(k) })
      : undefined;
    const [{ estimate, interval, replicates: drawn } = {}, found] = [estimates?.found[k], tests?.found.tests[k]];
    const replicates = (drawn ?? found?.replicates) && { ...found?.replicates, ...drawn };
    return {
      term,
      estimate,
      interval,
      ...found,
      classical,
      robust,
      replicates,
      overall: inquiry.overall?.(k) || undefined,
    };
  });
  const runs = [...(tests?.found.runs ?? []), ...(estimates?.found.flatMap(({ run }) => run ?? []) ?? [])];
  drawRuns(context, runs, { rows, focus, layout: design.layout, scene: inquiry.scene });
  return { rows, focus, estimand: estimated?.label, resolved };
}

/** Refuses a `--null` that could be a value of either of two different things. */
export function checkNullIsClear(
  context: Context,
  stat: Pick<Traits, "name" | "ofCentre">,
  test: Pick<Traits, "name" | "ofCentre">,
): void {
  if (stat.name === test.name || (stat.ofCentre && test.ofCentre)) return;
  context.forbid(
    ["null", "equivalence"],
    "--stat and --test measure different things, so it could mean either. Run them one at a time",
  );
}

/** What `--test` chose, or else `usual`. After `--test none` that only says which formula's interval is shown. */
export function testOf<Test>(chosen: Test | "none" | undefined, usual: Test): Test {
  return chosen === undefined || chosen === "none" ? usual : chosen;
}
