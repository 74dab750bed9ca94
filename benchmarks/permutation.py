"""9,999 permutations of 200 values in four groups, beside scipy.stats.permutation_test."""

import numpy as np
from scipy import stats
from timing import best_of

from summary_anova import Group
from summary_anova.stats.inputs.observations import pool_of
from summary_anova.stats.methods.distribution_free import one_factor_permutation
from summary_anova.stats.methods.permutation import BOUNDED
from summary_anova.stats.results import Notes

samples = np.random.default_rng(1).normal(10, 2, (4, 50)).round(2)
groups, f = [Group(values=sample) for sample in samples], stats.f_oneway(*samples).statistic


def ours():
    return one_factor_permutation(pool_of(groups, Notes()), f, 1, BOUNDED).p


def peer(statistic):
    return stats.permutation_test(samples, statistic, vectorized=True, alternative="greater", rng=1).pvalue


def whole_f(*parts, axis):
    return stats.f_oneway(*parts, axis=axis).statistic


def sums_only(*parts, axis):
    return sum(part.sum(axis=axis) ** 2 / part.shape[axis] for part in parts)


own = best_of(9, ours)
print(f"ours {own * 1e3:.0f} ms, p = {ours():.3f}")
for statistic in (whole_f, sums_only):
    took = best_of(9, lambda statistic=statistic: peer(statistic))
    print(f"SciPy, {statistic.__name__}: {took * 1e3:.0f} ms, p = {peer(statistic):.3f}, {took / own:.1f} times ours")
