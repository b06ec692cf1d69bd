// The measures of docs/measures.md, each at 50 cases: false alarms of the tests, and coverage of the intervals.
import { gamma } from "../../dist/engine/random/variates.js";
import { normalBelow } from "../../dist/math/probability/distributions.js";
import { DRAWS, random, times } from "./populations.mjs";

const CASES = 50;
const { normal, skewed } = DRAWS;
const toss = (chance) => Number(random.uniform() < chance);
const columns = (rows) => Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]));
const table = (row, n = CASES) => columns(times(n, row));

/** Two correlated scores, each so many standard deviations higher for the events. The second is on a skewed scale. */
const scores =
  (events, [first, second], wide = 1) =>
  () =>
    table((i) => {
      const y = Number(i < events);
      const shared = normal();
      const [a, b] = [first, second].map(
        (gap) => y * gap + (y ? wide : 1) * (0.7 * shared + Math.sqrt(0.51) * normal()),
      );
      return { y, a, b: 100 * Math.exp(b) };
    });
const areaOf = (gap, wide = 1) => normalBelow(gap / Math.sqrt(1 + wide * wide));

/** Each of 50 patients has three lesions, which share the patient's level. */
const lesions = (gap) => () =>
  columns(
    times(CASES, (patient) => {
      const risk = random.uniform();
      const level = normal();
      return times(3, () => {
        const y = toss(risk);
        return { patient: `p${patient}`, y, a: y * gap + 0.8 * level + 0.6 * normal() };
      });
    }).flat(),
  );

/** Two tests, each with a sensitivity and a specificity, that agree more than chance. Half have the condition. */
const tests =
  (...rates) =>
  () =>
    table(() => {
      const truth = toss(0.5);
      const shared = random.uniform();
      const [a, b] = rates.map(([sensitivity, specificity]) =>
        Number((toss(0.6) ? shared : random.uniform()) < (truth ? sensitivity : 1 - specificity)),
      );
      return { truth, a, b };
    });

const pick = (shares) => {
  let u = random.uniform();
  return shares.findIndex((share) => (u -= share) < 0);
};
/** Each rater gives the true label with the root of `kappa` as the chance, and otherwise guesses by the shares. */
const labels = (raters, kappa, shares) => () =>
  table(() => {
    const truth = pick(shares);
    return Object.fromEntries(
      times(raters, (k) => [`r${k}`, `class ${toss(Math.sqrt(kappa)) ? truth : pick(shares)}`]),
    );
  });
/** `share` of the variance is the cases'. Each rater's own level has the standard deviation `levels`. */
const ratings =
  (raters, share, error = normal, levels = 0) =>
  () => {
    const offsets = times(raters, () => levels * normal());
    return table(() => {
      const truth = Math.sqrt(share) * error();
      return Object.fromEntries(offsets.map((offset, k) => [`r${k}`, truth + offset + Math.sqrt(1 - share) * error()]));
    });
  };
const methods = (error) => () =>
  table(() => {
    const truth = 100 + 15 * normal();
    const gap = error();
    return { a: truth - gap / 2, b: truth + gap / 2 };
  });

/** Users with a skewed number of sessions, and each a rate of their own about the arm's. */
const users =
  (first, [old, fresh], n = CASES) =>
  () =>
    table((i) => {
      const sessions = Math.ceil(Math.exp(1.2 + 0.8 * normal()));
      const mean = i < first ? old : fresh;
      const [yes, no] = [mean, 1 - mean].map((share) => gamma(random, 6 * share));
      const clicks = times(sessions, () => toss(yes / (yes + no))).reduce((a, b) => a + b);
      return { user: `u${i}`, arm: i < first ? "old" : "new", sessions, clicks };
    }, n);
const quotient = "clicks / sessions ~ arm";

const twoRisks = (first, second) => () =>
  Object.fromEntries(
    [first, second].map((risk, g) => {
      const events = times(CASES / 2, () => toss(risk)).reduce((a, b) => a + b);
      return [`arm ${g}`, [events, CASES / 2 - events]];
    }),
  );

/** Eight species. `site` gives a site's predictors, the `shift` in its first two species, and their `spread`. */
const sites =
  (site, value = (shift, spread) => shift + spread * normal()) =>
  () =>
    table((i) => {
      const { shift = 0, spread = 1, ...predictors } = site(i);
      return { ...predictors, ...Object.fromEntries(times(8, (k) => [`s${k}`, value(k < 2 ? shift : 0, spread)])) };
    });
const abundance = (shift) => 0.1 + Math.floor(Math.exp(1 + shift + normal()));
const confounded = (spread) => (i) => {
  const x = normal() + (i < 15 ? 1 : 0);
  return { g: i < 15 ? "p" : "q", x, shift: 0.7 * x, spread: i < 15 ? spread : 1 };
};
const euclidean = { distance: "euclidean", formula: ". ~ g" };
const twoHalves = (gap) => sites((i) => ({ g: "pq"[i % 2], shift: gap * (i % 2) }));
const shareOf = (gap) => gap ** 2 / 2 / (gap ** 2 / 2 + 8);

/** Thirty times, each of which keeps 0.7 of the last. */
function trace(error, spread = 1) {
  let last = error();
  return Object.fromEntries(times(30, (k) => [`t${k}`, spread * (last = 0.7 * last + 0.7 * error())]));
}
const byRuns = { adjust: "cluster-mass", formula: ". ~ g" };

const entry = (analysis, options, data, more) => ({ analysis, options, data, ...more });
/** Marks a row that is known to fall short, and so does not fail the run. */
const SHORT = { holds: false };

export const MEASURE_TESTS = {
  "roc: area": entry("roc", { formula: "y ~ a" }, scores(25, [0, 0])),
  "roc: area, 12 events twice as spread out": entry("roc", { formula: "y ~ a" }, scores(12, [0, 0], 2)),
  "roc: area, in clusters": entry("roc", { formula: "y ~ a", cluster: "patient" }, lesions(0)),
  "roc: two areas of 0.8, on different scales": entry("roc", { formula: "y ~ a + b" }, scores(25, [1.19, 1.19]), {
    row: "b - a",
  }),
  "roc: the same, 12 events": entry("roc", { formula: "y ~ a + b" }, scores(12, [1.19, 1.19]), { row: "b - a" }),
  "screening: equal F1": entry("screening", { formula: "a + b", truth: "truth" }, tests([0.8, 0.8], [0.8, 0.8]), {
    row: "F1: b - a",
  }),
  "screening: equal F1, one test more sensitive": entry(
    "screening",
    { formula: "a + b", truth: "truth" },
    tests([0.7, 0.95], [0.9, 0.65]),
    { row: "F1: b - a" },
  ),
  "screening: equal MCC, one test more sensitive": entry(
    "screening",
    { formula: "a + b", truth: "truth" },
    tests([0.65, 0.9], [0.9, 0.65]),
    { row: "MCC: b - a" },
  ),
  "agreement: Cohen's kappa": entry("agreement", {}, labels(2, 0, [0.5, 0.3, 0.2])),
  "agreement: weighted kappa": entry("agreement", { stat: "weighted-kappa" }, labels(2, 0, [0.4, 0.3, 0.3])),
  "agreement: Fleiss' kappa": entry("agreement", {}, labels(4, 0, [0.5, 0.3, 0.2])),
  "agreement: ICC, skewed": entry("agreement", {}, ratings(3, 0, skewed, 0.5)),
  "agreement: bias": entry("agreement", {}, methods(normal)),
  "reliability: alpha, skewed": entry("reliability", {}, ratings(5, 0, skewed)),
  "two-sample: ratio of sums": entry("two-sample", { formula: quotient }, users(25, [0.25, 0.25])),
  "two-sample: the same, 10 and 40 users": entry("two-sample", { formula: quotient }, users(10, [0.25, 0.25])),
  "two-sample: the same, against a lift of 1.6": entry(
    "two-sample",
    { formula: quotient, stat: "ratio", null: 1.6 },
    users(25, [0.25, 0.4]),
  ),
  "risk: users' rows pooled": entry("risk", { formula: quotient }, users(25, [0.25, 0.25]), SHORT),
  "risk: the same, with --cluster": entry("risk", { formula: quotient, cluster: "user" }, users(25, [0.25, 0.25])),
  "risk: non-inferiority": entry("risk", { null: -0.15, alternative: "greater" }, twoRisks(0.65, 0.8), {
    row: "risk difference",
  }),
  "risk: equivalence": entry("risk", { equivalence: 0.3 }, twoRisks(0.4, 0.1), { row: "risk difference" }),
  "permanova: three groups": entry(
    "permanova",
    { formula: ". ~ g" },
    sites((i) => ({ g: "pqr"[i % 3] }), abundance),
  ),
  "permanova: a confounded covariate": entry("permanova", { formula: ". ~ g + x" }, sites(confounded(1), abundance)),
  "permanova: strata": entry(
    "permanova",
    { formula: ". ~ g", strata: "block" },
    sites(
      (i) => ({ g: i % 10 < 2 + i / 10 ? "p" : "q", block: `b${Math.floor(i / 10)}`, shift: Math.floor(i / 10) / 2 }),
      abundance,
    ),
  ),
  "permanova: 15 sites twice as spread out": entry(
    "permanova",
    euclidean,
    sites((i) => ({ g: i < 15 ? "p" : "q", spread: i < 15 ? 2 : 1 })),
    SHORT,
  ),
  "permanova: the same, with a covariate": entry(
    "permanova",
    { ...euclidean, formula: ". ~ g + x" },
    sites(confounded(2)),
    SHORT,
  ),
  "cluster mass: two groups, skewed": entry(
    "two-sample",
    byRuns,
    () => table((i) => ({ g: "pq"[i % 2], ...trace(skewed) })),
    { family: true },
  ),
  "cluster mass: 15 twice as spread out": entry(
    "two-sample",
    byRuns,
    () => table((i) => ({ g: i < 15 ? "p" : "q", ...trace(normal, i < 15 ? 2 : 1) })),
    { family: true },
  ),
  "cluster mass: pairs, skewed": entry(
    "paired",
    { ...byRuns, id: "id" },
    () => table((i) => ({ g: "pq"[i % 2], id: `s${i >> 1}`, ...trace(skewed) }), 2 * CASES),
    { family: true },
  ),
};

const screened = (row, truth, formula = "a") =>
  entry("screening", { formula, truth: "truth" }, tests([0.7, 0.8], [0.85, 0.85]), { row, truth });
const limit = { row: "upper limit", truth: 1.96 };

export const MEASURE_INTERVALS = {
  "roc: area of 0.8": entry("roc", { formula: "y ~ a" }, scores(25, [1.19, 0]), { truth: areaOf(1.19) }),
  "roc: area of 0.95": entry("roc", { formula: "y ~ a" }, scores(25, [2.33, 0]), { truth: areaOf(2.33) }),
  "roc: area of 0.8, 12 events twice as spread out": entry("roc", { formula: "y ~ a" }, scores(12, [1.88, 0], 2), {
    truth: areaOf(1.88, 2),
  }),
  "roc: area of 0.8, in clusters": entry("roc", { formula: "y ~ a", cluster: "patient" }, lesions(1.19), {
    truth: areaOf(1.19),
  }),
  "roc: difference of areas": entry("roc", { formula: "y ~ a + b" }, scores(25, [0.8, 1.5]), {
    row: "b - a",
    truth: areaOf(1.5) - areaOf(0.8),
  }),
  "screening: F1": screened("F1", 1.4 / 1.9),
  "screening: MCC": screened("MCC", 0.5 / Math.sqrt(0.99)),
  "screening: difference in F1": screened("F1: b - a", 0.85 - 1.4 / 1.9, "a + b"),
  "screening: difference in MCC": screened("MCC: b - a", 0.7 - 0.5 / Math.sqrt(0.99), "a + b"),
  "screening: difference in sensitivity": screened("sensitivity: b - a", 0.15, "a + b"),
  "agreement: Cohen's kappa": entry("agreement", {}, labels(2, 0.6, [0.5, 0.3, 0.2]), { truth: 0.6 }),
  "agreement: the same, a label with a share of 20%": entry("agreement", {}, labels(2, 0.6, [0.8, 0.2]), {
    truth: 0.6,
  }),
  "agreement: weighted kappa": entry("agreement", { stat: "weighted-kappa" }, labels(2, 0.6, [0.4, 0.3, 0.3]), {
    truth: 0.6,
  }),
  "agreement: Fleiss' kappa": entry("agreement", {}, labels(4, 0.6, [0.5, 0.3, 0.2]), { truth: 0.6 }),
  "agreement: ICC": entry("agreement", {}, ratings(3, 0.7), { truth: 0.7 }),
  "agreement: ICC, skewed": entry("agreement", {}, ratings(3, 0.7, skewed), { truth: 0.7, ...SHORT }),
  "agreement: ICC, new raters in each study": entry("agreement", {}, ratings(3, 0.7, normal, 0.4), {
    truth: 0.7 / 1.16,
  }),
  "agreement: bias": entry("agreement", {}, methods(normal), { truth: 0 }),
  "agreement: upper limit": entry("agreement", {}, methods(normal), limit),
  "agreement: upper limit, skewed": entry("agreement", {}, methods(skewed), { ...limit, ...SHORT }),
  "reliability: alpha": entry("reliability", {}, ratings(5, 0.4), { truth: 2 / 2.6 }),
  "reliability: alpha, skewed": entry("reliability", {}, ratings(5, 0.4, skewed), { truth: 2 / 2.6, ...SHORT }),
  "two-sample: difference in ratios of sums": entry("two-sample", { formula: quotient }, users(25, [0.25, 0.4]), {
    truth: 0.15,
  }),
  "two-sample: their ratio": entry("two-sample", { formula: quotient, stat: "ratio" }, users(25, [0.25, 0.4]), {
    truth: 1.6,
  }),
  "risk: relative risk, with --cluster": entry("risk", { formula: quotient, cluster: "user" }, users(25, [0.25, 0.4]), {
    truth: 0.625,
  }),
  "permanova: R² of 0": entry("permanova", euclidean, twoHalves(0), { truth: 0 }),
  "permanova: R² of 0.06": entry("permanova", euclidean, twoHalves(1), { truth: shareOf(1) }),
  "permanova: R² of 0.36": entry("permanova", euclidean, twoHalves(3), { truth: shareOf(3) }),
};
