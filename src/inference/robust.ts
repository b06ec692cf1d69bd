/** The robust answer: run beside the usual one as a check, or in its place under `--robust`. */
import type { Design } from "../design/design";
import { canResolve, resolve } from "../design/resolve";
import { jackknifeOf } from "../engine/intervals/acceleration";
import type { Target } from "../engine/intervals/bootstrap";
import { jackknifeInterval } from "../engine/intervals/jackknife";
import type { ResampleJob } from "../engine/job";
import { unitsByGroup } from "../engine/layout";
import { createSampler, standardErrorFormula } from "../engine/sampler";
import { twoSidedZ } from "../math/formulas/classical";
import { isSimultaneous } from "../math/formulas/simultaneous";
import { normalAbove } from "../math/probability/distributions";
import { DEFAULTS, type SharedValues } from "../options/shared";
import { expansion } from "../statistics/inverted";
import type { RobustTest } from "../statistics/statistic";
import { type Context, questionOf } from "./context";
import { estimateRows, type Estimates, type Estimating, type StandIn } from "./intervals";
import type { Interval, Robust } from "./result";
import { type Testing, testRows, type Tests } from "./tests";

/** With fewer resamples than this, a check could not tell enough to be worth making. */
const FEWEST = 1000;
/** Nanoseconds that a check may take however quick the usual answer is, since a cell takes longer than that to show. */
const ALLOWANCE = 1.5e6;
/** The same, if that is what it takes to draw the fewest. */
const MOST_ALLOWANCE = 4e7;

/** With more values than this the jackknife checks a mean's interval nearly as well, and needs no resamples. */
const MOST_STUDENTIZED = 200;

/** How many resamples a check may draw, so that it takes less than the usual answer does. 0 if that is too few. */
function affordable({ options }: Context, usual: ResampleJob, check: ResampleJob): number {
  const asked = typeof options.resamples === "number" ? options.resamples : DEFAULTS.resamples;
  const fewest = Math.min(asked, FEWEST);
  const { cost } = createSampler(check);
  const spent = asked * createSampler(usual).cost;
  const most = Math.min(asked, 500 * Math.floor(Math.max(ALLOWANCE, spent / 2) / cost / 500));
  return most >= fewest ? most : fewest * cost <= Math.max(MOST_ALLOWANCE, spent) ? fewest : 0;
}

/** For a check, which has nothing to say or draw of its own. */
function quietly(context: Context, options: Partial<SharedValues>): Context {
  const silent = (): undefined => undefined;
  return {
    ...context,
    options: { ...context.options, replicates: false, ...options },
    note: silent,
    warn: silent,
    doubt: silent,
    draw: silent,
    ran: undefined,
    forbid: silent,
  };
}

export interface Checked<Found> {
  /** For each row, what the robust method gave. */
  robust: (Partial<Robust> | undefined)[];
  /** Whether that covers every row that could mislead. */
  isWhole: boolean;
  found: Found;
}

function robustOf({ test, adjusted }: Tests[number] = {}, { method, allowsFor, leeway }: Robust): Robust | undefined {
  const resamples = test?.exact ? undefined : test?.resamples;
  return test && { method, p: test.p, adjustedP: adjusted?.p, resamples, allowsFor, leeway };
}

/** The robust form of a test, resolved. Undefined if the design leaves it no scheme. */
function resolveRobust(context: Context, design: Design, form: RobustTest, usual: Testing): Testing | undefined {
  if (!canResolve(design, form.hypothesis)) return undefined;
  const resolved = resolve(context, design, form.hypothesis);
  return { ...usual, resolved, tested: { ...form.measure(resolved), fixed: usual.tested.fixed } };
}

export function testRobustly(context: Context, design: Design, usual: Testing): Checked<ReturnType<typeof testRows>> {
  const { robust: asked, scheme, exact, adjust } = context.options;
  const form =
    asked === false || usual.resolved.fixed || usual.tested.testStatistics.length === 0
      ? undefined
      : usual.tested.robust?.();
  const testing = typeof form === "object" ? resolveRobust(context, design, form, usual) : undefined;
  // A formula for equal spreads cannot adjust a robust test.
  const options = { adjust: isSimultaneous(adjust) ? undefined : adjust };
  /** A cell's own --robust is refused. One from the notebook's config gives way, and says so. */
  const decline = (because: string, fix: string): void => {
    if (!asked) return;
    context.forbid(["robust"], `${because}. ${fix}`);
    context.note(`This is the usual test, since ${because}.`);
  };
  if (typeof form !== "object" || !testing) {
    if (form !== "itself") decline("no robust form of this test suits these data", "Leave it out");
    const found = testRows(context, usual);
    const robust = form === "itself" ? found.tests.map((row) => robustOf(row, { method: "the usual test" })) : [];
    return { found, robust, isWhole: form === "itself" };
  }
  if (scheme ?? exact === "yes")
    decline("the robust test has a scheme of its own", "Leave out either it, or --scheme and --exact");
  else if (asked) {
    const found = testRows({ ...context, options: { ...context.options, ...options } }, testing);
    return { found, robust: found.tests.map((row) => robustOf(row, form)), isWhole: true };
  }
  const found = testRows(context, usual);
  const jobOf = ({ resolved, tested }: Testing): ResampleJob => ({ scheme: resolved.scheme, measure: tested.measure });
  const resamples = affordable(context, jobOf(usual), jobOf(testing));
  if (resamples === 0)
    context.note("The robust check of the test was skipped, since it would be slow on so much data. --robust runs it.");
  const { tests = [] } =
    resamples > 0 ? testRows(quietly(context, { ...options, resamples, exact: "no" }), testing) : {};
  return { found, robust: tests.map((row) => robustOf(row, form)), isWhole: resamples > 0 };
}

/** The ends that need no resamples: by an inverted test, or by the jackknife. */
function directEnds(
  { resolved: { scheme }, estimated: { measure, estimands } }: Estimating,
  level: number,
): Target["ends"][] {
  return estimands.map((estimand, k) => {
    if (typeof estimand.robust === "function") return estimand.robust(level);
    if (estimand.robust !== "smooth" || !("layout" in scheme)) return undefined;
    const ends = jackknifeInterval(estimand, jackknifeOf({ scheme, measure })(k), scheme.layout, level);
    const { low, high } = estimand.atLeast?.(level) ?? { low: Infinity, high: -Infinity };
    return ends && { low: Math.min(ends.low, low), high: Math.max(ends.high, high), method: "jackknife" };
  });
}

/** The way of bootstrapping that is robust for these estimates, if there is one. */
function robustBootstrap(usual: Estimating, level: number): StandIn | undefined {
  const { scheme } = usual.resolved;
  const { measure, estimands } = usual.estimated;
  if (!("layout" in scheme)) return undefined;
  const [{ robust: roughness }] = estimands;
  if (roughness === "rough" || roughness === "stepped") {
    const wider = 1 - 2 * normalAbove(expansion(scheme.layout, level, roughness) * twoSidedZ(level));
    return { method: "percentile", level: wider, name: "expanded" };
  }
  const isLinear =
    estimands.every(({ robust }) => robust === "smooth") && standardErrorFormula({ scheme, measure }) !== undefined;
  // Resamples of a few values are too often constant to be studentized.
  if (!isLinear || unitsByGroup(scheme.layout).some((count) => count < 8)) return undefined;
  // In a gap the groups' skews may cancel, and then what the resamples show of skew is mostly noise.
  return {
    method: "studentized",
    level,
    name: "studentized",
    atLeast: scheme.layout.groups > 1 ? directEnds(usual, level) : undefined,
  };
}

export function estimateRobustly(context: Context, design: Design, usual: Estimating): Checked<Estimates> {
  const { robust: asked, interval } = context.options;
  const { level } = questionOf(context);
  const { estimands, measure } = usual.estimated;
  const hasForm = estimands.some(({ robust }) => robust !== undefined);
  const bootstrap = hasForm && asked !== false && interval !== "none" ? robustBootstrap(usual, level) : undefined;
  const checked = (
    found: Estimates,
    ends: ({ method: string; low: number; high: number } | undefined)[],
  ): Checked<Estimates> => ({
    found,
    robust: ends.map(
      (each, k) =>
        each && found[k].interval && { method: `the ${each.method} interval`, low: each.low, high: each.high },
    ),
    // A size of effect has its own method for small samples.
    isWhole: found.every(
      (row, k) => !row.interval || ends[k] !== undefined || (asked !== false && estimands[k].size !== undefined),
    ),
  });
  /** Leaves out the rows on which the robust method was undefined, and another stood in. */
  const robustOnes = (found: Estimates): (Interval | undefined)[] =>
    found.map((row) =>
      ["bca", "percentile", "noncentral", undefined].includes(row.interval?.method) ? undefined : row.interval,
    );

  if ((asked || usual.estimated.method === "robust") && hasForm && interval === undefined && !context.formulaOnly) {
    const insteadAt = (at: number): StandIn =>
      robustBootstrap(usual, at) ?? { method: "bca", level: at, name: "bca", ends: directEnds(usual, at) };
    const found = estimateRows(context, design, { ...usual, insteadAt });
    // Where it is the usual interval, it is no check of another.
    return { ...checked(found, robustOnes(found)), ...(!asked && { robust: [] }) };
  }
  const widerLevel = bootstrap?.method === "percentile" ? bootstrap.level : undefined;
  const found = estimateRows(context, design, { ...usual, widerLevel });
  if (asked === false || !hasForm || !found.some((row) => row.interval)) return checked(found, []);
  if (bootstrap && widerLevel !== undefined)
    return checked(
      found,
      found.map(({ wider }) => wider && { ...wider, method: bootstrap.name }),
    );
  const job = { scheme: usual.resolved.scheme, measure };
  const isLarge = "layout" in job.scheme && job.scheme.layout.size > MOST_STUDENTIZED;
  const resamples = bootstrap && !isLarge ? affordable(context, job, { ...job, studentize: true }) : 0;
  if (resamples > 0)
    return checked(
      found,
      robustOnes(estimateRows(quietly(context, { resamples }), design, { ...usual, insteadAt: () => bootstrap })),
    );
  const origins = estimands.map(({ origin = 0 }) => origin);
  return checked(
    found,
    directEnds(usual, level).map(
      (ends, k) => ends && { ...ends, low: ends.low + origins[k], high: ends.high + origins[k] },
    ),
  );
}
