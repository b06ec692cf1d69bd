// Each table of results.md: its header, its entries, and how an entry is simulated into a row's cells.
import { ANALYSES } from "../../dist/analyses/registry.js";
import { resample } from "../../dist/index.js";
import { TooFewCases } from "../../dist/common/errors.js";
import { DESIGN_INTERVALS, DESIGN_TESTS } from "./designs.mjs";
import { INTERVALS } from "./intervals.mjs";
import { MEASURE_INTERVALS, MEASURE_TESTS } from "./measures.mjs";
import { MODEL_INTERVALS, MODEL_TESTS } from "./models.mjs";
import { DRAWS, errorOf, random } from "./populations.mjs";
import { ROBUST_INTERVALS, ROBUST_TESTS } from "./robust.mjs";
import { SCENARIOS, TESTS } from "./tests.mjs";

const TRIALS = Number(process.env.TRIALS ?? 2000);
/** 5% and 3.3 standard errors, which a valid test passes once in 2,000 cells. */
const LIMIT = 6.6;
const SIZES = [10, 30, 100];

/** The percentage of trials in which each of `events` happened. Each cell has its own stream, named by its row. */
function simulate(name, column, run, events, trials = TRIALS) {
  random.restart(
    [...name].reduce((hash, letter) => (31 * hash + letter.charCodeAt(0)) % 1e9, 0),
    column,
    0,
  );
  const counts = events.map(() => 0);
  for (let seed = 0; seed < trials; seed++) {
    const result = run(seed);
    events.forEach((happened, k) => (counts[k] += Number(happened(result))));
  }
  return counts.map((count) => (100 * count) / trials);
}

const runner =
  ({ analysis, options }, settings, data) =>
  (seed) =>
    resample(analysis, data(), { seed, threads: 1, ...settings, ...options });
const withoutInterval = ({ analysis }) => "interval" in ANALYSES[analysis].options && { interval: "none" };
const isWarned = ({ warnings }) => warnings.some(({ severity }) => severity === "warning");

/** Whether the row, or any of the family, is rejected by its test, or by what `pick` finds in it. */
function rejects({ row, family }, pick = (each) => ({ p: each.test?.p, adjustedP: each.adjusted?.p })) {
  return ({ rows }) =>
    family
      ? rows.slice(0, family === true ? undefined : family).some((each) => pick(each)?.adjustedP <= 0.05)
      : pick(rows.find(({ term }) => !row || term === row))?.p <= 0.05;
}

/** A figure that misses its target is bold. One that must meet it fails the run as well. */
const cell = (value, isMet, { must = true, digits = 1, after = "" } = {}) => ({
  text: isMet ? `${value.toFixed(digits)}${after}` : `**${value.toFixed(digits)}**${after}`,
  failed: must && !isMet,
});
const BLANK = { text: "", failed: false };

function falseAlarms(name, entry) {
  const settings = {
    resamples: 199,
    exact: "no",
    ...("robust" in ANALYSES[entry.analysis].options && { robust: false }),
    ...withoutInterval(entry),
  };
  return SCENARIOS.map((scenario, column) => {
    if (entry.in && !entry.in.includes(scenario)) return BLANK;
    const [rate] = simulate(
      name,
      column,
      runner(entry, settings, () => entry.data(errorOf(scenario), scenario)),
      [rejects(entry)],
    );
    const must = entry.holds.includes(scenario);
    return cell(rate, rate <= LIMIT, { must, after: must ? "" : " †" });
  });
}

function covered(name, entry, n, robust) {
  const { truth, row = 0 } = entry;
  const covers = ({ rows }) => rows[row].interval?.low <= truth && truth <= rows[row].interval?.high;
  return simulate(
    name,
    n,
    runner(entry, { resamples: 1000, robust }, () => entry.data(n)),
    [covers, isWarned],
  );
}

function coverage(name, entry) {
  return SIZES.map((n) => covered(name, entry, n, false)).map(([rate]) => cell(rate, rate >= 92.5, { must: false }));
}

function robustCoverage(name, entry) {
  return SIZES.map((n) => covered(name, entry, n, true)).map(([rate, warned]) =>
    cell(rate, rate >= 93 && rate <= 98, {
      must: entry.holds ?? true,
      after: entry.holds === false ? ` (${warned.toFixed(0)})` : "",
    }),
  );
}

/** One run gives both answers, since a row's `robust` holds what --robust would report. */
function robustTest(name, entry) {
  const usual = rejects(entry);
  const robust = rejects(entry, (row) => row.robust);
  const events = [usual, robust, isWarned, (result) => usual(result) && !isWarned(result)];
  const run = (column, error, effect, more) => {
    const settings = { resamples: 499, exact: "no", ...more };
    const [byUsual, byRobust, warned, unwarned] = simulate(
      name,
      column,
      runner(entry, settings, () => entry.data(error, effect)),
      events,
    );
    return { byUsual, byRobust, warned, unwarned };
  };
  const spreads = (small, large) => (isSmall) => DRAWS.normal() * (isSmall ? small : large);
  const errors = [spreads(1, 1), spreads(3, 1), spreads(1, 3), entry.skews && DRAWS.skewed];
  const nulls = errors.map((error, column) => error && run(column, error, 0, column > 0 && withoutInterval(entry)));
  const real = run(4, errors[0], entry.effect);
  const worst = (field) => Math.max(...nulls.map((rates) => rates?.[field] ?? 0));
  const power = (100 * real.byRobust) / real.byUsual;
  return [
    cell(worst("byUsual"), true),
    cell(worst("unwarned"), worst("unwarned") <= LIMIT),
    ...nulls.map((rates) => (rates ? cell(rates.byRobust, rates.byRobust <= LIMIT) : BLANK)),
    cell(power, power >= 80, { must: !entry.isWeak, digits: 0 }),
    cell(nulls[0].warned, nulls[0].warned <= 10),
    cell(real.warned, real.warned <= 10, { must: false }),
  ];
}

/** The least coverage that is asked of a measure's interval at 50 cases. */
const LEAST_COVERAGE = 92;

/** The default test, then the same where no warning was given, then the robust check's. */
function measureTest(name, entry) {
  const taken = ANALYSES[entry.analysis].options;
  const settings = { resamples: 199, interval: "none", ...("exact" in taken && { exact: "no" }) };
  const usual = rejects(entry);
  const events = [usual, (result) => usual(result) && !isWarned(result), rejects(entry, (row) => row.robust)];
  const [byUsual, unwarned, byRobust] = simulate(name, 0, runner(entry, settings, entry.data), events);
  const must = entry.holds ?? true;
  return [
    cell(byUsual, byUsual <= LIMIT, { must }),
    cell(unwarned, unwarned <= LIMIT),
    cell(byRobust, byRobust <= LIMIT, { must }),
  ];
}

/** The default interval, the robust check's and the formula's, all from one run. */
function measureCoverage(name, entry) {
  const { truth, row } = entry;
  const endsBy = (field) => (result) => result.rows.find(({ term }) => !row || term === row)[field];
  const fields = ["interval", "robust", "classical"].map(endsBy);
  const events = fields.flatMap((ends) => [
    (result) => ends(result)?.low !== undefined,
    (result) => ends(result)?.low <= truth && truth <= ends(result)?.high,
  ]);
  const settings = { resamples: 1000, ...("test" in ANALYSES[entry.analysis].options && { test: "none" }) };
  const rates = simulate(name, 0, runner(entry, settings, entry.data), events);
  return fields.map((_, k) => {
    const rate = rates[2 * k + 1];
    return rates[2 * k] === 0 ? BLANK : cell(rate, rate >= LEAST_COVERAGE, { must: k === 0 && (entry.holds ?? true) });
  });
}

/** The rows that an entry of models.mjs is about. Data that a model refuses, as where no curve converges, have none. */
function modelRows(request, row, settings) {
  const { analysis, data, options } = request;
  try {
    const { rows } = resample(analysis, data, { threads: 1, ...settings, ...options });
    return row === undefined ? rows : [rows[row] ?? rows.find(({ term }) => term === row)];
  } catch (error) {
    if (error instanceof TooFewCases) return [];
    throw error;
  }
}

function modelTest(name, [request, row, { holds = true } = {}]) {
  const settings = { resamples: 199, exact: "no", interval: "none", robust: false };
  const [resampled, byFormula] = simulate(name, 0, (seed) => modelRows(request(0), row, { seed, ...settings }), [
    (rows) => rows.some(({ test, adjusted }) => (adjusted ?? test).p <= 0.05),
    (rows) => rows.some(({ classical }) => classical?.p <= 0.05),
  ]);
  return [
    cell(resampled, resampled <= LIMIT, { must: holds }),
    row === undefined ? BLANK : cell(byFormula, byFormula <= LIMIT, { must: false }),
  ];
}

/** An estimate with no resampled interval is judged by the formula's, which the opening then quotes. */
function modelInterval(name, [request, effect, row, truth]) {
  const isFamily = row === undefined;
  // Each resample is a fit, so there are half as many of those, and of trials.
  const settings = { resamples: 500, ...(isFamily ? { interval: "none", robust: false } : { test: "none" }) };
  const covers = (pick) => (rows) =>
    rows.length > 0 &&
    rows.every((each, k) => {
      const { low, high } = pick(each)?.low === undefined ? (each.classical ?? {}) : pick(each);
      return low <= [truth].flat()[k] && [truth].flat()[k] <= high;
    });
  const rates = simulate(
    name,
    0,
    (seed) => modelRows(request(effect), row, { seed, ...settings }),
    (isFamily ? ["adjusted"] : ["interval", "robust", "classical"]).map((field) => covers((each) => each[field])),
    TRIALS / 2,
  );
  // A rate ratio's usual interval is its robust one.
  return [0, 1, 2].map((k) =>
    k < rates.length && !(k === 1 && name.startsWith("poisson"))
      ? cell(rates[k], rates[k] >= 92, { must: false })
      : BLANK,
  );
}

const byScenario = ["Test", "Normal", "Skewed", "Tied, or counts", "Unequal spreads"];
const bySize = ["Estimate", ...SIZES.map((n) => `n = ${n}`)];

export const TABLES = {
  "robust tests": {
    header: [
      "Test",
      "Usual",
      "Unwarned",
      "Robust: equal",
      "Small wide",
      "Large wide",
      "Skewed",
      "Power",
      "Warned: null",
      "Effect",
    ],
    entries: ROBUST_TESTS,
    cells: robustTest,
  },
  "robust intervals": { header: bySize, entries: ROBUST_INTERVALS, cells: robustCoverage },
  "usual tests": { header: byScenario, entries: TESTS, cells: falseAlarms },
  "usual intervals": { header: bySize, entries: INTERVALS, cells: coverage },
  "design tests": { header: byScenario, entries: DESIGN_TESTS, cells: falseAlarms },
  "measure tests": { header: ["Test", "Default", "Unwarned", "Robust"], entries: MEASURE_TESTS, cells: measureTest },
  "measure intervals": {
    header: ["Estimate", "Default", "Robust", "Formula"],
    entries: MEASURE_INTERVALS,
    cells: measureCoverage,
  },
  "design intervals": { header: bySize, entries: DESIGN_INTERVALS, cells: coverage },
  "model tests": { header: ["Test", "Resampled", "Formula"], entries: MODEL_TESTS, cells: modelTest },
  "model intervals": {
    header: ["Estimate", "Usual", "Robust", "Formula"],
    entries: MODEL_INTERVALS,
    cells: modelInterval,
  },
};
