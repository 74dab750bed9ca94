import math

import pytest
from hypothesis import given
from pytest import approx
from scipy import stats

from summary_anova import Group, InputError, paired_t, t_test
from summary_anova.analyses import examples

from ..support import ROSNER, random_samples, refused_fields, seeds, summarised


def test_the_published_cholesterol_example():
    result = t_test(**examples.CHOLESTEROL.data)
    ratio = result.variance_ratio
    assert (result.student.statistic, ratio.statistic, ratio.critical_one_sided) == approx((3.14, 1.16, 1.39), abs=5e-3)
    assert (result.student.p, ratio.p_one_sided) == approx((0.002, 0.231), abs=5e-4)


@given(seeds)
def test_both_tests_agree_with_scipy(seed):
    samples = random_samples(seed, groups=2)
    result = t_test(summarised(samples), confidence=0.9)
    for test, equal_var in ((result.student, True), (result.welch, False)):
        peer = stats.ttest_ind(*samples, equal_var=equal_var)
        assert (test.statistic, test.df, test.p) == approx((peer.statistic, peer.df, peer.pvalue))
        assert test.ci == approx(tuple(peer.confidence_interval(0.9)))
        assert stats.t.sf([abs(test.statistic), test.critical_one_sided], test.df) == approx([test.p_one_sided, 0.1])


@given(seeds)
def test_the_paired_test_agrees_with_scipy(seed):
    first, second = random_samples(seed, groups=2, least=9, most=10)
    test, peer = paired_t(9, (first - second).mean(), se=stats.sem(first - second)).t, stats.ttest_rel(first, second)
    assert (test.statistic, test.p, *test.ci) == approx((peer.statistic, peer.pvalue, *peer.confidence_interval()))


def test_a_two_sided_variance_p_doubles_the_smaller_tail():
    ratio = t_test([Group(50, 0, 1.01), Group(3, 0, 1)]).variance_ratio
    assert ratio.p == approx(2 * stats.f.cdf(1.01**2, 49, 2))


def test_effect_sizes_by_hand():
    size = t_test([Group(4, 3, 2), Group(4, 0, 2)]).effect_size
    assert (size.cohens_d, size.hedges_g) == approx((1.5, 1.5 * math.gamma(3) / math.gamma(2.5) / math.sqrt(3)))


def test_what_does_not_exist_is_none():
    single = t_test([Group(1, 3), Group(3, 2, 1)])
    assert single.student.statistic == approx(stats.ttest_ind([3], [1, 2, 3]).statistic)
    assert (single.welch, single.variance_ratio, paired_t(5, 1, 0).t) == (None, None, None)


def test_refusals():
    assert refused_fields(t_test, ROSNER) == ["groups"]
    assert refused_fields(paired_t, 1, 1, 0) == ["n"]
    with pytest.raises(InputError, match="SD of each occasion is not enough"):
        paired_t(10, 1.5)
