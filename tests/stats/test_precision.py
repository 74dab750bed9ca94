import numpy as np
import pytest
from pytest import approx
from scipy import stats

from summary_anova import Group, jobs, precision
from summary_anova.analyses import ANALYSES
from summary_anova.report.writers.terminal import as_text

from ..support import refused_fields

# Five runs of five. By hand: MS within is 4, MS between is 12.5, and the grand mean is 100.
RUNS = [Group(5, mean, 2) for mean in (98, 99, 100, 101, 102)]


def test_components_intervals_and_limits_by_hand():
    result = precision(RUNS)
    assert (result.components.between.variance, result.components.total.variance) == approx((1.7, 5.7))
    assert (result.limits.repeatability, result.limits.reproducibility) == approx((5.6, 2.8 * 5.7**0.5))
    df = 5.7**2 / (2.5**2 / 4 + 3.2**2 / 20)
    for found, variance, degrees in ((result.intervals.within, 4, 20), (result.intervals.total, 5.7, df)):
        expected = np.sqrt(variance * degrees / stats.chi2.ppf([0.975, 0.025], degrees))
        assert (found.df, *found.sd, *found.cv_percent) == approx((degrees, *expected, *expected))


@pytest.mark.parametrize("unit", ["cv", "sd"])
def test_verification_by_hand(unit):
    # The claims imply MS within 2.25 and MS between 11, so the df is 16 / (2.2² / 4 + 1.8² / 20) = 11.7.
    found = precision(RUNS, claims={f"repeatability_{unit}": 1.5, "within_lab_sd": 2, "levels": 2}).verification
    assert (found.repeatability.df, found.within_lab.df) == (20, 12)
    assert found.repeatability.upper_limit == approx(1.5 * np.sqrt(stats.chi2.ppf(0.975, 20) / 20))
    assert found.within_lab.upper_limit == approx(2 * np.sqrt(stats.chi2.ppf(0.975, 12) / 12))
    assert (found.repeatability.verified, found.within_lab.verified) == (False, True)


def test_critical_values_leave_their_share_of_simulated_normal_data_outside():
    result = precision(RUNS)
    data = np.random.default_rng(1).normal(size=(100_000, 5, 5))
    means, variances = data.mean(axis=2), data.var(axis=2, ddof=1)
    h = np.abs(stats.zscore(means, axis=1, ddof=1))
    k = np.sqrt(variances / variances.mean(axis=1, keepdims=True))
    for limits in result.mandel_critical:
        assert ((h > limits.h).mean(), (k > limits.k).mean()) == approx((limits.alpha,) * 2, rel=0.05)
    assert (variances.max(axis=1) / variances.sum(axis=1) > result.cochran.critical).mean() == approx(0.05, rel=0.05)


def test_a_group_that_stands_out_is_flagged_and_kept():
    rows = [{"n": "5", "mean": mean, "sd": "1"} for mean in ("9.9", "10", "10.1", "10")] + [
        {"n": "6", "mean": "14", "sd": "4"}
    ]
    outcome = jobs.run(ANALYSES["precision"], {"groups": rows}, {})
    last = outcome.result.groups[4]
    assert (last.mandel_h, last.mandel_k, outcome.result.cochran.statistic) == approx((3.2 / 3.205**0.5, 2, 0.8))
    assert outcome.result.anova.total.df == 25
    assert "approximate" in outcome.result.notes["mandel.unequal"]
    assert "the mean of Group 5 and the spread of Group 5" in outcome.report().verdict[-1].text
    assert "mean at 1%, spread at 1%" in as_text(outcome.report())


def test_what_does_not_exist_is_none():
    result = precision([Group(3, 5, 0), Group(1, 5)])
    assert (result.groups[0].mandel_h, result.groups[0].mandel_k, result.cochran, result.intervals.total) == (None,) * 4


@pytest.mark.parametrize(
    ("claims", "field"),
    [
        ({"within_lab_cv": 2}, "repeatability_cv"),
        ({"repeatability_cv": 0}, "repeatability_cv"),
        ({"repeatability_cv": 1, "repeatability_sd": 1}, "repeatability_sd"),
        ({"repeatability_cv": 2, "within_lab_cv": 1}, "within_lab_cv"),
        ({"repeatability_cv": 2, "level": 1}, "level"),
    ],
)
def test_bad_claims(claims, field):
    assert refused_fields(precision, RUNS, claims=claims) == [f"claims.{field}"]
