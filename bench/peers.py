"""Times Python's libraries on a job of run.mjs. Takes a JSON file of data and the job's key, and prints JSON."""

import json
import sys
import time
from importlib.metadata import version

import numpy as np
import statsmodels.api as sm
from arch.bootstrap import StationaryBootstrap
from nilearn.mass_univariate import permuted_ols
from scipy import stats
from wildboottest.wildboottest import wildboottest

spec = json.load(open(sys.argv[1], encoding="utf8"))
x, y, counts, response, cluster, series = (np.array(spec[name]) for name in ("x", "y", "counts", "response", "cluster", "series"))
predictors, genes = (np.array(spec[name]).T.copy() for name in ("predictors", "genes"))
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


def coefficients(batch):
    """Counts times cross-products, in one matrix product for each batch."""
    cases = np.column_stack([np.ones(len(response)), predictors, response])
    n, size = cases.shape
    upper = np.triu_indices(size)
    products, found = cases[:, upper[0]] * cases[:, upper[1]], []
    for _ in range(resamples // batch):
        drawn = rng.integers(n, size=(batch, n)) + n * np.arange(batch)[:, None]
        gram = np.empty((batch, size, size))
        gram[:, upper[0], upper[1]] = gram[:, upper[1], upper[0]] = np.bincount(drawn.ravel(), minlength=batch * n).reshape(batch, n) @ products
        found.append(np.linalg.solve(gram[:, :-1, :-1], gram[:, :-1, -1:])[:, 1:, 0])
    return np.quantile(np.concatenate(found), [0.025, 0.975], axis=0).T.ravel()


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
}
BATCHED = {"scipy": SCIPY, "numpy": {"coefficients": coefficients}}
WHOLE = {
    "nilearn": {
        "slopes": lambda _: [permuted(predictors[:, [k]], response[:, None], np.delete(predictors, k, 1))[0] for k in range(5)],
        "genes": lambda _: [permuted(np.repeat([0.0, 1.0], 50)[:, None], genes).min()],
    },
    "wildboottest": {"clusters": clusters},
    "arch": {"stationary": lambda _: StationaryBootstrap(10, series, seed=1).conf_int(np.mean, resamples, method="percentile").ravel()},
}


def timed(job, batch):
    start = time.perf_counter()
    answer = job(batch)
    return {"ms": 1000 * (time.perf_counter() - start), "answer": [float(value) for value in answer]}


found = []
for library, jobs in (BATCHED | WHOLE).items():
    if job := jobs.get(sys.argv[2]):
        best = min((100, 1000, resamples) if library in BATCHED else (None,), key=lambda batch: timed(job, batch)["ms"])
        runs = sorted((timed(job, best) for _ in range(5)), key=lambda run: run["ms"])
        found.append({"peer": f"{library} {version(library)}", **runs[2]})
print(json.dumps(found))
