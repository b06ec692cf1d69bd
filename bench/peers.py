"""Times Python's libraries on a job of run.mjs. Takes a JSON file of data and the job's key, and prints JSON."""

import json
import sys
import time
from importlib.metadata import version

import mne
import numpy as np
import rapidstats
import statsmodels.api as sm
from arch.bootstrap import StationaryBootstrap
from nilearn.mass_univariate import permuted_ols
from scipy import spatial, stats
from skbio import DistanceMatrix
from skbio.stats.distance import permanova
from wildboottest.wildboottest import wildboottest

spec = json.load(open(sys.argv[1], encoding="utf8"))
x, y, counts, response, cluster, series = (np.array(spec[name]) for name in ("x", "y", "counts", "response", "cluster", "series"))
predictors, genes = (np.array(spec[name]).T.copy() for name in ("predictors", "genes"))
controls, cases, outcome, mediator, mediated = (np.array(spec[name]) for name in ("controls", "cases", "outcome", "mediator", "mediated"))
species, times = (np.array(spec[name], float).T.copy() for name in ("species", "times"))
groups = [np.array(group) for group in spec["groups"]]
resamples = spec["resamples"]
rng = np.random.default_rng(1)
centred = (x - x.mean()) / np.linalg.norm(x - x.mean())


def shuffled(data, statistic, batch, **options):
    found = stats.permutation_test(data, statistic, vectorized=True, n_resamples=resamples, batch=batch, rng=rng, **options)
    return [found.pvalue]


def interval(statistic, method, batch, data=(x,)):
    found = stats.bootstrap(data, statistic, method=method, paired=len(data) > 1, vectorized=True, n_resamples=resamples, batch=batch, rng=rng)
    return list(found.confidence_interval)


def between(*samples, axis):
    return sum(sample.sum(axis=axis) ** 2 / sample.shape[axis] for sample in samples)


def welch(a, b, axis):
    return (b.mean(axis) - a.mean(axis)) / np.sqrt(a.var(axis, ddof=1) / a.shape[axis] + b.var(axis, ddof=1) / b.shape[axis])


def pearson_r(a, b, axis):
    a, b = a - a.mean(axis, keepdims=True), b - b.mean(axis, keepdims=True)
    return np.vecdot(a, b) / np.sqrt(np.vecdot(a, a) * np.vecdot(b, b))


def studentized(batch):
    low, high = interval(lambda a, axis: (a.mean(axis) - x.mean()) / a.std(axis, ddof=1), "percentile", batch)
    return x.mean() - np.array([high, low]) * x.std(ddof=1)


def permuted(tested, targets, others=None):
    """The p of each target, adjusted by max-T."""
    return 10 ** -permuted_ols(tested, targets, others, n_perm=resamples, random_state=1, output_type="dict", verbose=0)["logp_max_t"][0]


def counts_of(batch, n):
    """How often each of n cases is drawn, in each resample of a batch."""
    drawn = rng.integers(n, size=(batch, n)) + n * np.arange(batch)[:, None]
    return np.bincount(drawn.ravel(), minlength=batch * n).reshape(batch, n)


def ends_of(estimate, batch):
    return np.quantile(np.concatenate([estimate() for _ in range(resamples // batch)]), [0.025, 0.975], axis=0).T.ravel()


def crossing(*columns):
    """Gives a function from weights to the cross-products of a constant and the columns, in one matrix product."""
    rows = np.column_stack([np.ones(len(columns[0])), *columns])
    size = rows.shape[1]
    upper = np.triu_indices(size)
    products = rows[:, upper[0]] * rows[:, upper[1]]

    def crossed(weights):
        gram = np.empty((len(weights), size, size))
        gram[:, upper[0], upper[1]] = gram[:, upper[1], upper[0]] = weights @ products
        return gram

    return crossed


def slopes_in(gram):
    """Of the last column on the others."""
    return np.linalg.solve(gram[:, :-1, :-1], gram[:, :-1, -1:])[:, 1:, 0]


def coefficients(batch):
    crossed = crossing(predictors, response)
    return ends_of(lambda: slopes_in(crossed(counts_of(batch, len(response)))), batch)


def mediation(batch):
    crossed = crossing(x, mediator, mediated)

    def effects():
        gram = crossed(counts_of(batch, len(x)))
        (a,), (direct, b) = slopes_in(gram[:, :3, :3]).T, slopes_in(gram).T
        return np.column_stack([a * b, direct, a * b + direct])

    return ends_of(effects, batch)


def logistic(batch):
    """Newton steps for a whole batch at once, from the fit to the data."""
    design, crossed = sm.add_constant(predictors), crossing(predictors)

    def fit(counts, start):
        fitted = np.tile(start, (len(counts), 1))
        while True:
            chances = 1 / (1 + np.exp(-fitted @ design.T))
            step = np.linalg.solve(crossed(counts * chances * (1 - chances)), ((counts * (outcome - chances)) @ design)[..., None])[..., 0]
            fitted += step
            if np.abs(step).max() < 1e-4:
                return fitted

    start = fit(np.ones((1, len(outcome))), np.zeros(6))[0]
    return ends_of(lambda: np.exp(fit(counts_of(batch, len(outcome)), start)[:, 1:]), batch)


def shift(_):
    """Its batches are small, since each resample has 40,000 differences."""
    drawn = lambda values: rng.choice(values[:200], (10, 200))
    return ends_of(lambda: np.median((drawn(y)[:, :, None] - drawn(x)[:, None, :]).reshape(10, -1), axis=1), 10)


def smirnov(batch):
    """The labels are shuffled along the sorted values."""
    steps = np.repeat(np.int16([1, -1]), len(x))[np.argsort(np.concatenate([x, y]))]
    gap = lambda signs: np.abs(signs.cumsum(axis=-1, dtype=np.int16)).max(axis=-1)
    extreme = sum((gap(rng.permuted(np.tile(steps, (batch, 1)), axis=1)) >= gap(steps)).sum() for _ in range(resamples // batch))
    return [(extreme + 1) / (resamples + 1)]


def area(_):
    """A thousand resamples at a time, with the ends averaged, since it crashes on ten thousand."""
    truth, scores = np.repeat([False, True], len(cases)), np.concatenate([controls, cases])
    runs = [rapidstats.Bootstrap(iterations=1000, method="percentile", seed=k).roc_auc(truth, scores) for k in range(resamples // 1000)]
    return np.mean(runs, axis=0)[[0, 2]]


def communities(engine):
    distances = DistanceMatrix(spatial.distance.pdist(species, "braycurtis"))
    return [permanova(distances, np.arange(len(species)) % 5, permutations=resamples, seed=1, engine=engine)["p-value"]]


def masses(_):
    """One-sided, since MNE's two-sided test of two groups is not ours: docs/measures.md says how."""

    def t(a, b):
        return (b.mean(0) - a.mean(0)) / np.sqrt(a.var(0, ddof=1) / len(a) + b.var(0, ddof=1) / len(b))

    options = {"threshold": stats.t.ppf(0.95, len(times) - 2), "tail": 1, "n_permutations": resamples, "stat_fun": t, "rng": 1, "verbose": False}
    return [mne.stats.permutation_cluster_test([times[:20], times[20:]], **options)[2].min()]


def clusters(_):
    model = sm.OLS(response, sm.add_constant(predictors))
    return [wildboottest(model, B=resamples, cluster=cluster, param=name, seed=1, show=False)["p-value"].iloc[0] for name in model.exog_names[1:]]


def tables(batch):
    null = stats.random_table(counts.sum(axis=1), counts.sum(axis=0), seed=rng)
    drawn, expected = null.rvs(resamples, method="patefield"), null.mean()
    pearson = lambda table: ((table - expected) ** 2 / expected).sum(axis=(-2, -1))
    return [((pearson(drawn) >= pearson(counts) - 1e-9).sum() + 1) / (resamples + 1)]


# Each statistic is the cheapest one that orders the resamples as the usual one does.
SCIPY = {
    "means": lambda batch: shuffled((x, y), lambda a, b, axis: b.sum(axis=axis), batch, alternative="greater"),
    "bca": lambda batch: interval(np.mean, "BCa", batch),
    "median": lambda batch: interval(np.median, "percentile", batch),
    "correlation": lambda batch: shuffled((y,), lambda b, axis: b @ centred, batch, permutation_type="pairings", alternative="greater"),
    "anova": lambda batch: shuffled(groups, between, batch, alternative="greater"),
    "flips": lambda batch: shuffled((y,), np.sum, batch, permutation_type="samples", alternative="greater"),
    "tables": tables,
    "welch": lambda batch: shuffled((x, y), welch, batch, alternative="greater"),
    "medians": lambda batch: shuffled((x, y), lambda a, b, axis: np.median(b, axis) - np.median(a, axis), batch, alternative="greater"),
    "sd": lambda batch: interval(lambda a, axis: a.std(axis, ddof=1), "percentile", batch),
    "trimmed": lambda batch: interval(lambda a, axis: stats.trim_mean(a, 0.2, axis), "percentile", batch),
    "pearson": lambda batch: interval(pearson_r, "percentile", batch, (x, y)),
    "studentized": studentized,
    "kendall": lambda batch: shuffled((y,), lambda b, axis: stats.kendalltau(x, b, axis=axis).statistic, batch, permutation_type="pairings", alternative="greater"),
    "mad": lambda batch: interval(stats.median_abs_deviation, "percentile", batch),
}
BATCHED = {"scipy": SCIPY, "numpy": {"coefficients": coefficients, "mediation": mediation, "logistic": logistic, "smirnov": smirnov}}
WHOLE = {
    "nilearn": {
        "slopes": lambda _: [permuted(predictors[:, [k]], response[:, None], np.delete(predictors, k, 1))[0] for k in range(5)],
        "genes": lambda _: [permuted(np.repeat([0.0, 1.0], 50)[:, None], genes).min()],
    },
    "numpy": {"shift": shift},
    "rapidstats": {"area": area, "cliff": lambda _: 2 * area(_) - 1},
    "mne": {"mass": masses},
    "wildboottest": {"clusters": clusters},
    "arch": {"stationary": lambda _: StationaryBootstrap(10, series, seed=1).conf_int(np.mean, resamples, method="percentile").ravel()},
}


def timed(job, batch):
    start = time.perf_counter()
    answer = job(batch)
    return {"ms": 1000 * (time.perf_counter() - start), "answer": [float(value) for value in answer]}


# The quickest of a job's settings counts. Numba comes twice, since it spends its first run compiling.
SETTINGS = [(BATCHED, (100, 1000, resamples)), (WHOLE, (None,)), ({"scikit-bio": {"permanova": communities}}, ("cython", "numba", "numba"))]

found = []
for libraries, settings in SETTINGS:
    for library, jobs in libraries.items():
        if job := jobs.get(sys.argv[2]):
            first = {setting: timed(job, setting)["ms"] for setting in settings}
            best = min(first, key=first.get)
            runs = sorted((timed(job, best) for _ in range(5 if first[best] < 1000 else 3)), key=lambda run: run["ms"])
            found.append({"peer": f"{library} {version(library)}", **runs[len(runs) // 2]})
print(json.dumps(found))
