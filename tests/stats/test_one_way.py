import subprocess
import sys
from decimal import Decimal

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from summary_anova import Group, one_way

from ..support import ROSNER, random_samples, refused_fields, seeds, summarised


def test_rosner_matches_the_published_table():
    result = one_way(ROSNER)
    between = result.anova.between
    assert (between.ss, result.anova.within.ss) == approx((967.821, 9665.41), rel=1e-6)
    assert (between.f, between.p) == approx((4.60609, 0.0124031), rel=4e-6)
    assert (result.bartlett.statistic, result.bartlett.p) == approx((3.91791, 0.141005), rel=4e-6)
    assert result.groups[1].ci == approx((43.9498, 51.2302), abs=5e-5)
    assert result.groups[1].pooled_ci == approx((42.3200, 52.8600), abs=5e-5)


@given(seeds)
def test_agrees_with_scipy_on_the_raw_data(seed):
    samples = random_samples(seed)
    result = one_way(summarised(samples), confidence=0.9)
    between = result.anova.between
    assert (between.f, between.p) == approx(tuple(stats.f_oneway(*samples)), rel=1e-8)
    assert (result.bartlett.statistic, result.bartlett.p) == approx(tuple(stats.bartlett(*samples)), rel=1e-7)
    assert result.groups[0].ci == approx(tuple(stats.ttest_1samp(samples[0], 0).confidence_interval(0.9)))
    assert stats.f.sf(between.f_critical, between.df, result.anova.within.df) == approx(0.1)
    pooled = np.concatenate(samples)
    assert result.anova.total.ss == approx(pooled.var() * pooled.size)


@given(seeds, st.integers(-(10**11), 10**11), st.integers(-25, 25), st.randoms())
def test_shift_scale_and_row_order_change_nothing(seed, shift, power, random):
    groups = summarised(random_samples(seed))
    moved = [Group(it.n, (round(it.mean, 14) + shift).scaleb(power), it.sd.scaleb(power)) for it in groups]
    random.shuffle(moved)
    before, after = one_way(groups), one_way(moved)
    assert after.anova.between.f == approx(before.anova.between.f, rel=1e-9)
    assert after.bartlett.statistic == approx(before.bartlett.statistic, rel=1e-9)


def test_leading_digits_that_all_means_share_cost_no_accuracy():
    # By hand: deviations of -0.2, 0 and 0.2 give SS = 10 × 0.08, and F = 0.4 / 0.04.
    groups = [Group(10, Decimal(10**20) + Decimal(tenths) / 10, "0.2") for tenths in (1, 3, 5)]
    assert one_way(groups).anova.between.f == approx(10, rel=1e-14)


def test_se_stands_for_sd_over_root_n():
    by_se = one_way([Group(25, 1, se=0.4), Group(16, 2, 3)])
    assert by_se.anova.within.ss == approx(24 * 4 + 15 * 9)


def test_pooled_interval_on_the_within_df():
    low, high = one_way(ROSNER, pooled_ci_df="within").groups[1].pooled_ci
    assert (high - low) / 2 == approx(stats.t.ppf(0.975, 92) * (9665.41 / 92 / 17) ** 0.5, rel=1e-6)


def test_a_group_of_one_counts_in_the_table_but_has_no_variance():
    result = one_way([Group(3, 2, 1), Group(1, 7)])
    assert result.anova.between.f == approx(stats.f_oneway([1, 2, 3], [7]).statistic)
    assert (result.bartlett, result.groups[1].ci, result.groups[1].pooled_ci) == (None, None, None)
    assert "N is 1 in Group 2" in result.notes["bartlett"]


def test_without_any_spread_f_is_undefined_and_the_reason_is_given():
    result = one_way([Group(3, 1, 0), Group(3, 3, 0)])
    assert (result.anova.between.ss, result.anova.between.f, result.anova.between.p) == (6, None, None)
    assert "no spread" in result.notes["anova"]


def test_identical_groups_give_exact_zeros():
    result = one_way([Group(n, 0.7, 0.3) for n in (3, 7, 11)])
    assert (result.anova.between.f, result.anova.between.p, result.bartlett.statistic) == (0, 1, 0)


@pytest.mark.parametrize(
    ("arguments", "field"),
    [
        ({"n": 4.5, "mean": 1, "sd": 1}, "n"),
        ({"n": 0, "mean": 1, "sd": 1}, "n"),
        ({"n": True, "mean": 1, "sd": 1}, "n"),
        ({"n": 5, "sd": 1}, "mean"),
        ({"n": 5, "mean": float("nan"), "sd": 1}, "mean"),
        ({"n": 5, "mean": "1e999999999999999999999", "sd": 1}, "mean"),
        ({"n": 5, "mean": "1_0", "sd": 1}, "mean"),
        ({"n": 5, "mean": 1}, "sd"),
        ({"n": 5, "mean": 1, "sd": -1}, "sd"),
        ({"n": 1, "mean": 1, "sd": 2}, "sd"),
        ({"n": 25, "mean": 1, "sd": "5.0", "se": "1.1"}, "se"),
        ({"n": 5, "mean": 1, "sd": 1, "name": "a\x00"}, "name"),
    ],
)
def test_a_bad_group_names_its_field(arguments, field):
    assert refused_fields(Group, **arguments) == [field]


def test_sd_and_se_may_differ_by_their_rounding_and_the_sd_is_used():
    assert one_way([Group(63, 1, "10.93", "1.4"), Group(2, 1, 1)]).groups[0].se == approx(10.93 / 63**0.5)


def test_whole_inputs_are_checked_too():
    assert refused_fields(one_way, [Group(5, 1, 1)]) == ["groups"]
    assert refused_fields(one_way, [Group(1, 1), Group(1, 2)]) == ["groups"]
    assert refused_fields(one_way, [Group(5, 1, 1, name="A")] * 2) == ["groups.1.name"]
    assert refused_fields(one_way, ROSNER, confidence=0.05, pooled_ci_df="x") == ["confidence", "pooled_ci_df"]


def test_the_library_does_not_import_flask():
    script = "import sys; from summary_anova import Group, one_way; print('flask' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "False"
