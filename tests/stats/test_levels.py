"""Seeded simulations: on skewed data with no effect, a test at 5% must reject about 5% of the time."""

import numpy as np
import pytest
from scipy import stats

from summary_anova import Cell, Group, one_way, paired_t, t_test, two_way
from summary_anova.stats.methods import permutation

RUNS = 600


@pytest.fixture(autouse=True)
def fewer_shuffles(monkeypatch):
    # The level of (hits + 1) / (resamples + 1) does not depend on the number of resamples.
    monkeypatch.setattr(permutation, "RESAMPLES", 99)


def assert_level(simulate):
    rng = np.random.default_rng(2026)
    rejections = (np.array([simulate(rng, run) for run in range(RUNS)]) <= 0.05).sum(axis=0)
    # Exact rank tests and adjusted comparisons may be somewhat conservative, but none may be liberal.
    assert (rejections <= stats.binom.ppf(0.999, RUNS, 0.05)).all(), rejections
    assert (rejections >= stats.binom.ppf(0.001, RUNS, 0.035)).all(), rejections


def test_one_factor():
    def simulate(rng, run):
        groups = [Group(values=rng.lognormal(size=n).round(1)) for n in (8, 10, 13)]
        tests = one_way(groups, seed=run, comparisons="holm").distribution_free
        smallest = [min(pair.p for pair in it.pairs) for it in (tests.dunn, tests.rank_sum)]
        return tests.kruskal_wallis.p, tests.bdm.p, tests.permutation.p, *smallest

    assert_level(simulate)


def test_two_groups_and_pairs():
    def simulate(rng, run):
        first, second = rng.lognormal(size=(2, 14)).round(2)
        return t_test([Group(values=first), Group(values=second)]).mann_whitney.p, paired_t(
            first=first, second=second
        ).wilcoxon.p

    assert_level(simulate)


def test_two_factors_where_only_the_other_factor_has_an_effect():
    def simulate(rng, run):
        cells = [
            Cell(str(a), str(b), values=(b + rng.exponential(size=7 + a + b)).round(2)) for a in (0, 1) for b in (0, 1)
        ]
        tests = two_way(cells, seed=run).distribution_free
        return tests.bdm.a.p, tests.bdm.interaction.p, tests.permutation.a.p, tests.permutation.interaction.p

    assert_level(simulate)
