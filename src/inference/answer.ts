/** The three answers to an analysis's question: could it be chance, how large is it, and what would the formula say. */
import { merged, once, withoutUndefined } from "../common/records";
import { type Design, ignoredBy } from "../design/design";
import { resolve, type Resolved } from "../design/resolve";
import { inPart } from "../engine/progress";
import type { Meaning } from "../frame/meaning";
import type { Traits } from "../statistics/sample";
import type { ByFormula, Estimated, Plan, Tested } from "../statistics/statistic";
import { type Context, withoutTest, withSameDraws } from "./context";
import type { Classical, Robust, Row } from "./result";
import { estimateRobustly, testRobustly } from "./robust";
import { drawRuns, type Showing } from "./show";
import type { Testing } from "./tests";
import { shareOfTest, withinReach } from "./workload";

/** A row, before it has any numbers. */
export type Heading = Pick<Row, "term" | "meaning" | "overall">;

export interface Inquiry {
  rows: readonly Heading[];
  /** `--test none` overrides it. */
  test?: Plan<Tested>;
  /** It may leave out the last rows. */
  estimate?: Plan<Estimated>;
  /** Where there was no test, only its interval is kept. */
  formula?: (row: number, found: { estimate?: number; tested: boolean }) => ByFormula | undefined;
  /** Set where the formula takes the strata out as blocks. */
  allowsForStrata?: boolean;
  /** The row that the histograms are about: the strongest of a family, if absent. */
  focus?: number;
  drawEach?: boolean;
  wantsCritical?: Testing["wantsCritical"];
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

function classicalOf(
  formula: ByFormula | undefined,
  tested: boolean,
  ignores: string | undefined,
): Classical | undefined {
  if (!formula) return undefined;
  const { df, low, high } = formula;
  const name = ignores ? `${formula.name}, ignoring ${ignores}` : formula.name;
  if (tested) return withoutUndefined(merged(formula, { name, ignores }));
  return low === undefined ? undefined : withoutUndefined({ name, df, low, high, ignores });
}

/** The strata, where a comparison neither allows for them nor is about them. */
function pooledStrata(
  { kind, term, together = [], adjustedFor = [], given = [] }: Meaning,
  { strata }: Design,
): string | undefined {
  if (!strata || kind === "value" || kind === "paired") return undefined;
  const named = [term, ...together, ...adjustedFor, ...given.map((proviso) => proviso.term)];
  return named.includes(strata.name) ? undefined : strata.name;
}

function robustOf(
  ofTest: Partial<Robust> = {},
  ofInterval: Partial<Robust> = {},
  expected?: number,
): Robust | undefined {
  const method = [ofTest.method, ofInterval.method].filter(Boolean).join(", and ");
  if (!method) return undefined;
  return withoutUndefined(
    merged(merged(ofTest, ofInterval), { method, expected: ofInterval.method ? expected : undefined }),
  );
}

interface Resampled {
  tests?: ReturnType<typeof testRobustly>;
  estimates?: ReturnType<typeof estimateRobustly>;
  focus: number;
  resolved?: Resolved;
  estimand?: string;
  /** Whether skew and outliers can mislead even the robust check. */
  isFragile: boolean;
}

/** Runs the test and the bootstrap, each with its robust check. */
function resampleFor(
  context: Context,
  design: Design,
  { rows, test, estimate, drawEach, wantsCritical, ...asked }: Inquiry,
): Resampled {
  const terms = rows.map(({ term }) => term);
  // Both are resolved before either runs, so that a refusal comes at once.
  const resolved =
    test && !context.formulaOnly ? resolve(context, design, test.hypothesis, context.options.scheme) : undefined;
  const redrawn = estimate && resolve(context, design, estimate.hypothesis);
  const testing = resolved && {
    terms,
    resolved,
    tested: test!.measure(resolved),
    focus: asked.focus,
    drawEach,
    wantsCritical,
  };
  const estimating = redrawn && { terms, resolved: redrawn, estimated: estimate.measure(redrawn) };
  const jobs = {
    test: testing && { scheme: resolved.scheme, measure: testing.tested.measure },
    bootstrap: estimating && { scheme: redrawn.scheme, measure: estimating.estimated.measure },
  };
  const sized = withinReach(context, jobs);
  const split = once(() => shareOfTest(sized, jobs));
  const tests =
    testing &&
    inPart(
      () => [0, split()],
      () => testRobustly(sized, design, testing),
    );
  const focus = tests?.found.focus ?? asked.focus ?? 0;
  const estimates =
    estimating &&
    inPart(
      () => [split(), 1],
      () => estimateRobustly(sized, design, { ...estimating, focus: asked.focus ?? focus }),
    );
  const isFragile = [testing?.tested, estimating?.estimated].some((part) => part?.fragile);
  return { tests, estimates, focus, resolved, estimand: estimating?.estimated.label, isFragile };
}

/** Clears the doubts about the data that the robust check has covered. */
function vouchFor(context: Context, { tests, estimates, isFragile }: Resampled): void {
  if (tests?.isWhole) context.vouch(["unequal-variance"]);
  if (context.options.robust === false || tests?.isWhole === false || estimates?.isWhole === false) return;
  context.vouch(isFragile ? ["small-sample", "degenerate"] : ["small-sample", "degenerate", "skewed", "outliers"]);
}

export function answer(given: Context, design: Design, inquiry: Inquiry): Answer {
  // A robust method draws from the usual one's stream, so that --robust reports the very numbers that its check saw.
  const context = withSameDraws(given);
  const skipped = context.options.test === "none";
  if (skipped) withoutTest(context, "--test none skips the test");
  const test = skipped ? undefined : inquiry.test;
  const resampled = resampleFor(context, design, { ...inquiry, test });
  vouchFor(context, resampled);

  const { tests, estimates, focus, estimand, resolved } = resampled;
  const tested = test !== undefined;
  const ignored = ignoredBy(design, inquiry.allowsForStrata);
  const rows = inquiry.rows.map(({ term, meaning, overall }, k): Row => {
    const { estimate, interval, replicates } = estimates?.found[k] ?? {};
    const found = tests?.found.tests[k];
    return {
      term,
      estimate,
      meaning:
        meaning &&
        withoutUndefined(
          merged(meaning, { null: tested ? meaning.null : undefined, pooledOver: pooledStrata(meaning, design) }),
        ),
      interval,
      ...found,
      classical: classicalOf(inquiry.formula?.(k, { estimate, tested }), tested, ignored),
      robust: robustOf(tests?.robust[k], estimates?.robust[k], meaning?.null),
      replicates: (replicates ?? found?.replicates) && { ...found?.replicates, ...replicates },
      overall: overall || undefined,
    };
  });
  const runs = [...(tests?.found.runs ?? []), ...(estimates?.found.flatMap(({ run }) => run ?? []) ?? [])];
  drawRuns(context, runs, { rows, focus, layout: design.layout, scene: inquiry.scene });
  return { rows, focus, estimand, resolved };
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
