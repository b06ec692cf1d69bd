"""Writes runs.json: MNE's cluster-mass tests of made-up traces. It needs mne and scipy."""
import json
from itertools import combinations

import numpy as np
from mne.stats import permutation_cluster_1samp_test, permutation_cluster_test, ttest_ind_no_p
from scipy.stats import t

rng = np.random.default_rng(26)
bump = np.exp(-((np.arange(24) - 8) ** 2) / 12) - np.exp(-((np.arange(24) - 19) ** 2) / 4)
a, b = (np.round(rng.normal(size=(10, 24)).cumsum(1) / 3 + rng.normal(size=(10, 24)) / 2 + k * bump, 2) for k in (0, 2))


def runs(ts, clusters, ps, _):
    found = [dict(first=int(c[0][0]), last=int(c[0][-1]), mass=float(ts[c].sum()), p=float(p)) for c, p in zip(clusters, ps)]
    return sorted(found, key=lambda run: run["first"])


def by_every_split(threshold):
    """MNE's two-sided test of groups keeps only each resample's largest positive run, so every split is counted here."""
    both = np.vstack([b, a])
    chosen = np.array([np.isin(np.arange(20), rows) for rows in combinations(range(20), 10)])
    gaps = (2 * chosen - 1) @ both / 10
    ts = gaps / np.sqrt((((both - both.mean(0)) ** 2).sum(0) - 5 * gaps**2) / 18 / 5)
    largest = np.zeros(len(ts))
    for side in (ts, -ts):
        mass = np.zeros(len(ts))
        for column in side.T:
            mass = np.where(column > threshold, mass + column, 0)
            largest = np.maximum(largest, mass)
    found = runs(*permutation_cluster_test([b, a], threshold, 100, 0, ttest_ind_no_p, **shared))
    return [dict(run, p=float(np.mean(largest >= abs(run["mass"]) - 1e-9))) for run in found]


shared = dict(out_type="indices", rng=1, verbose="error")
out = dict(
    a=a.tolist(),
    b=b.tolist(),
    groups=by_every_split(t.ppf(0.975, 18)),
    higher=runs(*permutation_cluster_test([b, a], t.ppf(0.95, 18), 20000, 1, ttest_ind_no_p, **shared)),
    pairs=runs(*permutation_cluster_1samp_test(b - a, t.ppf(0.975, 9), 1024, 0, **shared)),
    greater=runs(*permutation_cluster_1samp_test(b - a, t.ppf(0.95, 9), 1024, 1, **shared)),
)
with open("runs.json", "w") as file:
    json.dump(out, file)
