"""Contrasts, trend, equivalence, one mean, pairs from two SDs, and power."""

import numpy as np
import pytest
import statsmodels.api as sm
from hypothesis import given
from pytest import approx
from scipy import stats
from statsmodels.stats import weightstats
from statsmodels.stats.multitest import multipletests
from statsmodels.stats.power import FTestAnovaPower

from summary_anova import Group, InputError, one_sample, one_way, paired_t, power, t_test
from summary_anova.stats.designs.paired_t import without_r

from ..support import ROSNER, random_samples, refused_fields, seeds, summarised

# Bonett's statpsych manual.
BONETT = [Group(10, *it) for it in ((33.5, 3.84), (37.9, 3.84), (38.0, 3.65), (44.1, 4.98))]


def test_the_statpsych_contrast_and_slope():
    result = one_way(BONETT, test="welch", contrasts=[{"weights": ["1/2", 0.5, "-1/2", -0.5]}], doses=[5, 10, 20, 30])
    (contrast,) = result.contrasts
    assert (contrast.estimate, contrast.se) == approx((-5.35, 1.300136), abs=5e-7)
    assert contrast.df == approx(33.52, abs=5e-3)
    assert result.trend.slope == approx(0.3664407, abs=5e-8)


@given(seeds)
def test_contrasts_and_trend_equal_least_squares_on_the_observations(seed):
    samples, rng = random_samples(seed, groups=5), np.random.default_rng(seed)
    weights, doses = rng.normal(size=(3, 5)), np.cumsum(rng.uniform(0.5, 9, 5))
    weights -= weights.mean(axis=1, keepdims=True)
    result = one_way(summarised(samples), contrasts=[{"weights": it} for it in weights.tolist()], doses=doses.tolist())
    values, group = np.concatenate(samples), np.repeat(range(5), list(map(len, samples)))
    full = sm.OLS(values, np.eye(5)[group]).fit()
    tests = full.t_test(weights)
    assert [it.p for it in result.contrasts] == approx(tests.pvalue)
    assert [it.p_holm for it in result.contrasts] == approx(multipletests(tests.pvalue, method="holm")[1])
    assert np.array([it.ci for it in result.contrasts]) == approx(tests.conf_int())
    line, curve = (sm.OLS(values, np.vander(doses[group], terms)).fit() for terms in (2, 3))
    trend = result.trend
    assert (trend.slope, trend.intercept) == approx(line.params)
    assert (trend.linear.ss, trend.quadratic.ss) == approx((line.ess, line.ssr - curve.ssr))
    assert trend.lack_of_fit.p == approx(full.compare_f_test(line)[1])


def test_weights_that_do_not_sum_to_0_are_refused_with_their_sum():
    with pytest.raises(InputError, match=r"sum to 0\.5\."):
        one_way(ROSNER, contrasts=[{"weights": [1, -1, "1/2"]}])


@pytest.mark.parametrize(
    ("function", "request_", "field"),
    [
        (one_way, {"groups": ROSNER, "contrasts": [{"weights": [1, -1]}]}, "contrasts.0.weights"),
        (one_way, {"groups": ROSNER, "contrasts": [{"weights": [0, 0, 0]}]}, "contrasts.0.weights"),
        (one_way, {"groups": ROSNER, "doses": [2, 2, 2]}, "doses"),
        (t_test, {"groups": ROSNER[:2], "equivalence": [2, -2]}, "equivalence"),
        (paired_t, {"n": 9, "occasions": [{"mean": 1, "sd": 1}] * 2}, "r"),
        (paired_t, {"n": 9, "occasions": [{"mean": 1, "sd": 1}] * 2, "r": 1.1}, "r"),
        (power, {"means": [1, 1], "sd": 1, "power": 0.8}, "means"),
        (power, {"means": [1, 2], "sd": 1, "power": 0.8, "n": 5}, "n"),
        (power, {"means": [1, 2], "sd": 0, "n": 5}, "sd"),
    ],
)
def test_bad_input_names_its_field(function, request_, field):
    assert refused_fields(function, **request_) == [field]


@given(seeds)
def test_equivalence_and_one_mean_agree_with_statsmodels_and_scipy(seed):
    one, other = samples = random_samples(seed, groups=2)
    for test, variances in (("welch", "unequal"), ("student", "pooled")):
        found = t_test(summarised(samples), test=test, equivalence=[-2, 3]).equivalence
        assert found.p == approx(weightstats.ttost_ind(one, other, -2, 3, usevar=variances)[0])
        assert found.ci == approx(stats.ttest_ind(one, other, equal_var=test == "student").confidence_interval(0.9))
    result = one_sample(values=one.tolist(), target=10, equivalence=[-1, 2])
    assert (result.t.statistic, result.t.p) == approx(stats.ttest_1samp(one, 10)[:2])
    assert result.equivalence.p == approx(weightstats.DescrStatsW(one).ttost_mean(9, 12)[0])


@given(seeds)
def test_two_means_and_sds_with_r_give_the_test_of_the_pairs(seed):
    first, second = np.random.default_rng(seed).normal(size=(2, 8)) + np.array([[0.5], [0]])
    occasions = [{"mean": it.mean(), "sd": it.std(ddof=1)} for it in (first, second)]
    result = paired_t(n=8, occasions=occasions, r=np.corrcoef(first, second)[0, 1], equivalence=[-1, 1])
    assert result.t.p == approx(stats.ttest_rel(first, second).pvalue)
    assert result.equivalence.p == approx(weightstats.ttost_paired(first, second, -1, 1)[0])
    if -1 <= (r := without_r(n=8, occasions=occasions).turning_r) <= 1:
        assert paired_t(n=8, occasions=occasions, r=r).t.p == approx(0.05)


@pytest.mark.parametrize("test", ["welch", "student"])
def test_equivalence_holds_its_level_at_the_margin(test):
    rng, runs = np.random.default_rng(1), 1_000
    studies = ([rng.normal(1.5, 1, 15), rng.normal(0, 1, 20)] for _ in range(runs))
    shown = sum(t_test(summarised(it), test=test, equivalence=[-1.5, 1.5]).equivalence.equivalent for it in studies)
    assert stats.binomtest(shown, runs, 0.05).pvalue > 0.01


@pytest.mark.parametrize(("means", "wanted"), [([20, 22, 25], 0.8), ([0, 4], 0.9), ([0, 0, 0, 0, 12], 0.95)])
def test_the_returned_n_is_the_least_that_has_the_promised_power(means, wanted):
    plan, k, runs = power(means, 5, power=wanted), len(means), 20_000
    fewer, enough = (FTestAnovaPower().power(np.std(means) / 5, k * n, 0.05, k) for n in (plan.n - 1, plan.n))
    assert fewer < wanted <= plan.power == approx(enough)
    rng = np.random.default_rng(2)
    found = stats.f_oneway(*(rng.normal(it, 5, (runs, plan.n)) for it in means), axis=1).pvalue < 0.05
    assert stats.binomtest(int(found.sum()), runs, plan.power).pvalue > 0.01
