// Models of 50 cases, in which x is confounded with z. Each takes the true effect of x, and gives a request.
import { DRAWS, random, times } from "./populations.mjs";

const SIZE = 50;
const { normal, skewed } = DRAWS;
const exponential = () => -Math.log(random.uniform());
const rows = (make, size = SIZE) => times(size, make);
/** x correlates 0.7 with z, and g is a treatment that goes more often to a high z. */
function confounded() {
  const z = normal();
  const x = 0.7 * z + 0.7 * normal();
  return { z, x, g: x > 0.3 ? 1 : 0 };
}

function poissonCount(mean) {
  let count = 0;
  for (let waited = exponential(); waited < mean; waited += exponential()) count++;
  return count;
}
/** A gamma multiplier with a mean of 1 and a variance of 1 / shape makes a count negative binomial. */
const frailty = (shape) => times(shape, exponential).reduce((a, b) => a + b) / shape;

/** `spread` gives each row's multiplier. Exposures vary tenfold. */
const counts =
  (term, spread, more = {}) =>
  (effect) => ({
    analysis: "poisson",
    options: { formula: `y ~ ${term} + z`, exposure: "t", ...more },
    data: rows((i) => {
      const row = {
        ...confounded(),
        f: `f${i % 3}`,
        one: Number(i < 1),
        five: Number(i < 5),
        t: 10 ** random.uniform(),
      };
      return {
        ...row,
        y: poissonCount(row.t * Math.exp(0.4 * row.z + effect * (Number(row[term]) || 0)) * spread(row)),
      };
    }),
  });
/** 25 clusters of 2 rows, which share `own` and most of x. */
const paired = (make) =>
  times(SIZE / 2, (c) => [`c${c}`, confounded(), normal()]).flatMap(([c, { x, z }, own]) =>
    times(2, () => ({ c, z, ...make(x + 0.5 * normal(), z, own) })),
  );
const clusteredCounts = (effect) => ({
  analysis: "poisson",
  options: { formula: "y ~ x + z", cluster: "c" },
  data: paired((x, z, own) => ({ x, y: poissonCount(Math.exp(1 + 0.4 * z + effect * x + 0.6 * own)) })),
});

/** A life with this log hazard, seen for a uniform time up to `longest`. */
function life(logHazard, longest) {
  const end = exponential() / Math.exp(logHazard);
  const seen = random.uniform() * longest;
  return { time: Math.min(end, seen), died: Number(end <= seen) };
}
const cox = (make, options) => (effect) => ({
  analysis: "survival",
  options: { formula: "time ~ x + z", status: "died", ...options },
  data: make(effect),
});
/**
 * About a quarter are censored.
 * @type {(term: string, change?: (row: any, i: number) => object, longest?: (row: any) => number) => (effect: number) => object}
 */
const lives =
  (term, change = (row) => row, longest = () => 4) =>
  (effect) =>
    rows((i) => {
      const row = confounded();
      const seen = { ...row, ...life(0.7 * row.z + effect * row[term], longest(row)) };
      return change(seen, i);
    });
const inStrata = (count) =>
  lives("x", (row, i) => ({ ...row, s: `s${i % count}`, time: row.time * (1 + (i % count)) }));
/** The hazard is constant, so a life that is seen from its entry on is as long as any other. */
const entering = (row) => {
  const entry = random.uniform() * (row.g ? 1 : 0.5);
  return { ...row, entry, time: entry + row.time };
};

/** Groups of 20 and 30, of which the first is followed for half as long. Any competing hazard is a half. */
const curves = (competes, options) => (effect) => ({
  analysis: "survival",
  options: { formula: "time ~ g", status: "end", event: "ill", ...(competes && { competing: "dead" }), ...options },
  data: rows((i) => {
    const g = Number(i >= 20);
    const hazard = Math.exp(effect * g);
    const all = hazard + (competes ? 0.5 : 0);
    const { time, died } = life(Math.log(all), g ? 5 : 2.5);
    return { g: `g${g}`, time, end: !died ? "censored" : random.uniform() * all < hazard ? "ill" : "dead" };
  }),
});
const incidence = (hazard, time) => (hazard / (hazard + 0.5)) * (1 - Math.exp(-(hazard + 0.5) * time));

/** Each set has one case, chosen in proportion to its odds. */
const matched = (size, count) => (effect) => ({
  analysis: "logistic",
  options: { formula: "y ~ x + z", strata: "s" },
  data: times(count, (s) => {
    const shift = 2 * normal();
    const set = times(size, confounded);
    const waits = set.map(({ x, z }) => exponential() / Math.exp(0.7 * z + effect * x));
    return set.map(({ x, z }, k) => ({ s: `s${s}`, x: x + shift, z, y: Number(waits[k] === Math.min(...waits)) }));
  }).flat(),
});
const assay = () => ({
  analysis: "logistic",
  options: { formula: "y ~ dose", ed: "50,90" },
  data: rows((i) => ({ dose: i % 5, y: Number(random.uniform() < 1 / (1 + Math.exp(2 - (i % 5)))) })),
});

/** Groups of 12, 16 and 22 that differ in z, and in their shares of h. The last is `effect` above the others. */
const means = (formula, error, options) => (effect) => ({
  analysis: "pairwise",
  options: { formula, ...options },
  data: rows((i) => {
    const g = Number(i >= 12) + Number(i >= 28);
    const h = Number(i % (g + 2) === 0);
    const z = normal() + 0.7 * g;
    const beside = formula.includes("z") ? z : formula.includes("h") ? 2 * h : 0;
    return { g: `g${g}`, h: `h${h}`, z, y: 5 + beside + effect * Number(g === 2) + error(g) };
  }),
});
const ANCOVA = "y ~ g + numeric(z)";

const DOSES = [0, 0.03, 0.1, 0.3, 0.6, 1.5, 3, 10, 30, 100];
const fitted = (options, at, error, size) => (effect) => ({
  analysis: "curve",
  options: { formula: "y ~ x", ...options },
  data: rows((i) => {
    const x = DOSES[i % DOSES.length];
    const mean = 10 + effect * at(x);
    return { x, y: mean + error(mean) };
  }, size),
});
const SIGMOID = [{ model: "sigmoid" }, (x) => x / (1 + x)];
const KINETIC = [{ model: "michaelis-menten" }, (x) => x / (1 + x) - 0.1];
const WRITTEN = [{ model: "a + b * exp(-c * x)", start: "a=100,b=-90,c=0.5" }, (x) => 1 - Math.exp(-x / 2)];
const even = () => 8 * normal();

/** `a` is the path into m and `b` the path out. With `cancels`, a second mediator has the opposite effect. */
const mediated =
  (a, b, { error = normal, cancels = false } = {}) =>
  () => ({
    analysis: "mediation",
    options: { formula: "y ~ x + z", through: cancels ? "m,w" : "m" },
    data: rows(() => {
      const { x, z } = confounded();
      const [m, w] = [1, -1].map((sign) => sign * a * x + 0.5 * z + error());
      return { x, z, m, w, y: 0.3 * x + b * (m + (cancels ? w : 0)) + 0.5 * z + error() };
    }),
  });

const POISSON = () => 1;
const OVERDISPERSED = () => frailty(2);
const WIDER_IF_TREATED = ({ g }) => frailty(g ? 1 : 8);
const clusteredLives = (effect) => paired((x, z, own) => ({ x, ...life(0.7 * z + effect * x + own, 4) }));
const shorterIfTreated = ({ g }) => (g ? 1.5 : 5);

/** Each is a request and its row, or all the rows as a family. One that is known to fall short says so. */
export const MODEL_TESTS = {
  "Cox: a measurement": [cox(lives("x")), "x"],
  "Cox: a treatment, followed for less long": [
    cox(lives("g", undefined, shorterIfTreated), { formula: "time ~ g + z" }),
    "g",
  ],
  "Cox: tied times": [cox(lives("x", (row) => ({ ...row, time: Math.ceil(4 * row.time) }))), "x"],
  "Cox: 3 strata": [cox(inStrata(3), { strata: "s" }), "x"],
  "Cox: 25 clusters": [cox(clusteredLives, { cluster: "c" }), "x"],
  "Cox: late entry": [cox(lives("x", entering), { entry: "entry" }), "x"],
  "log-rank: late entry": [
    cox(() => rows(() => entering({ ...confounded(), ...life(0, 4) })), { formula: "time ~ g", entry: "entry" }),
    0,
  ],
  "survival --at": [curves(false, { at: 0.7 }), 2],
  "survival --at --competing": [curves(true, { at: 0.7 }), 2],
  "poisson: Poisson counts": [counts("x", POISSON), "x"],
  "poisson: overdispersed": [counts("x", OVERDISPERSED), "x"],
  "poisson: overdispersed, a factor": [counts("f", OVERDISPERSED), "f"],
  "poisson: the treated more dispersed": [counts("g", WIDER_IF_TREATED), "g", { holds: false }],
  "poisson: overdispersed, a group of 5": [counts("five", OVERDISPERSED), "five"],
  "poisson: overdispersed, a group of 1": [counts("one", OVERDISPERSED), "one"],
  "poisson: 25 clusters": [clusteredCounts, "x"],
  "logistic: 25 matched pairs": [matched(2, 25), "x"],
  "logistic: 10 sets of 5": [matched(5, 10), "x"],
  "pairwise: a covariate": [means(ANCOVA, normal)],
  "pairwise: a covariate, skewed": [means(ANCOVA, skewed)],
  "pairwise: a second factor": [means("y ~ g * h", normal)],
  "pairwise: a covariate, dunnett": [means(ANCOVA, normal, { adjust: "dunnett" })],
  "pairwise --robust: a covariate, small group wide": [means(ANCOVA, (g) => normal() * (g ? 1 : 3), { robust: true })],
  "curve: sigmoid": [fitted(...SIGMOID, even), "(curve)"],
  "curve: an expression": [fitted(...WRITTEN, even), "(curve)"],
  "mediation: no path in": [mediated(0, 0.8), "indirect"],
  "mediation: no path out": [mediated(0.8, 0), "indirect"],
  "mediation: no path out, skewed": [mediated(0.8, 0, { error: skewed }), "indirect"],
  "mediation: two that cancel": [mediated(0.6, 0.6, { cancels: true }), "indirect"],
};

/** Each is a request, the effect that it is given, its row and that row's true value. With no row, a family and all of its values. */
export const MODEL_INTERVALS = {
  "Cox: a measurement": [cox(lives("x")), 0.5, "x", Math.exp(0.5)],
  "Cox: a treatment, followed for less long": [
    cox(lives("g", undefined, shorterIfTreated), { formula: "time ~ g + z" }),
    0.5,
    "g",
    Math.exp(0.5),
  ],
  "Cox: 3 strata": [cox(inStrata(3), { strata: "s" }), 0.5, "x", Math.exp(0.5)],
  "Cox: 25 clusters": [cox(clusteredLives, { cluster: "c" }), 0, "x", 1],
  "Cox: late entry": [cox(lives("x", entering), { entry: "entry" }), 0.5, "x", Math.exp(0.5)],
  "survival --at: 20 cases": [curves(false, { at: 0.7 }), 0.5, 0, Math.exp(-0.7)],
  "survival --at: the difference": [
    curves(false, { at: 0.7 }),
    0.5,
    2,
    Math.exp(-0.7 * Math.exp(0.5)) - Math.exp(-0.7),
  ],
  "cumulative incidence: 30 cases": [curves(true, { at: 0.7 }), 0.5, 1, incidence(Math.exp(0.5), 0.7)],
  "cumulative incidence: the difference": [
    curves(true, { at: 0.7 }),
    0.5,
    2,
    incidence(Math.exp(0.5), 0.7) - incidence(1, 0.7),
  ],
  "poisson: Poisson counts": [counts("x", POISSON), 0.3, "x", Math.exp(0.3)],
  "poisson: overdispersed": [counts("x", OVERDISPERSED), 0.3, "x", Math.exp(0.3)],
  "poisson: the treated more dispersed": [counts("g", WIDER_IF_TREATED), 0.3, "g", Math.exp(0.3)],
  "poisson: 25 clusters": [clusteredCounts, 0.3, "x", Math.exp(0.3)],
  "logistic: 25 matched pairs": [matched(2, 25), 0.5, "x", Math.exp(0.5)],
  "logistic: 10 sets of 5": [matched(5, 10), 0.5, "x", Math.exp(0.5)],
  ED50: [assay, 0, "ED50", 2],
  ED90: [assay, 0, "ED90", 2 + Math.log(9)],
  "pairwise: a covariate": [means(ANCOVA, normal), 1, "g2 - g0", 1],
  "pairwise: a second factor": [means("y ~ g * h", normal), 1, "g2 - g0", 1],
  "pairwise --stat ratio": [means("y ~ g", normal, { stat: "ratio" }), 1, "g2 / g0", 1.2],
  "all pairs by max-T": [means("y ~ g", normal), 2, undefined, [0, 2, 2]],
  "all pairs by max-T: a covariate, skewed": [means(ANCOVA, skewed), 2, undefined, [0, 2, 2]],
  "all ratios by max-T": [means("y ~ g", normal, { stat: "ratio" }), 2, undefined, [1, 1.4, 1.4]],
  "all by Dunnett: a covariate": [means(ANCOVA, normal, { adjust: "dunnett" }), 2, undefined, [0, 2]],
  "sigmoid: ec50": [fitted(...SIGMOID, even), 90, "ec50", 1],
  "sigmoid: hill": [fitted(...SIGMOID, even), 90, "hill", 1],
  "sigmoid: ec50, spread in proportion": [fitted(...SIGMOID, (mean) => 0.15 * mean * normal()), 90, "ec50", 1],
  "sigmoid: ec50, 20 cases": [fitted(...SIGMOID, even, 20), 90, "ec50", 1],
  "michaelis-menten: km": [fitted(...KINETIC, even), 100, "km", 1],
  "an expression's rate": [fitted(...WRITTEN, even), 90, "c", 0.5],
  "mediation: both paths": [mediated(0.5, 0.5), 0, "indirect", 0.25],
  "mediation: no path in": [mediated(0, 0.8), 0, "indirect", 0],
  "mediation: no path out": [mediated(0.8, 0), 0, "indirect", 0],
  "mediation: the direct effect": [mediated(0.5, 0.5), 0, "direct", 0.3],
};
