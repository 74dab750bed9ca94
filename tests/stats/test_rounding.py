from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import optimize, stats

from summary_anova import Group, one_way, t_test
from summary_anova.analyses import examples
from summary_anova.stats.methods.rounding import spread_bounds

from ..support import ROSNER, form_rows, random_samples, refused_fields, seeds, text_of

LABS = examples.FIVE_LABS.data["groups"]


def rounded(samples, decimals, spread="sd"):
    spreads = [sample.std(ddof=1) if spread == "sd" else stats.sem(sample) for sample in samples]
    return [
        Group(len(it), f"{it.mean():.{decimals}f}", **{spread: f"{own:.{decimals}f}"})
        for it, own in zip(samples, spreads, strict=True)
    ]


def random_box(seed, size):
    rng = np.random.default_rng(seed)
    return (
        rng.integers(-2, 3, size) * rng.choice([0.0, 0.3, 1.0]),
        rng.choice([0.5, 0.05], size),
        rng.integers(2, 40, size) * 1.0,
    )


def spread(values, weights):
    return (values - (values @ weights / weights.sum())[..., None]) ** 2 @ weights


def test_the_five_labs_could_have_gone_either_way():
    check = one_way(LABS).rounding
    assert check.f == approx((1.75, 4.81), abs=0.005)
    assert check.p == approx(tuple(stats.f.sf(check.f[::-1], 4, 91)))
    assert check.could_change_conclusion


@given(seeds, st.integers(0, 3), st.sampled_from(["sd", "se"]), st.sampled_from([2, 3, 6, 40]))
@settings(max_examples=150)
def test_the_f_of_raw_data_lies_within_the_bounds_of_its_rounded_summaries(seed, decimals, kind, groups):
    samples = random_samples(seed, groups)
    true = stats.f_oneway(*samples)
    check = one_way(rounded(samples, decimals, kind), reported_f=f"{true.statistic:.2f}", comparisons="holm").rounding
    assert check.f[0] <= true.statistic <= (check.f[1] or np.inf)
    assert check.p[0] <= true.pvalue <= check.p[1]
    assert check.consistent


@given(seeds, st.integers(0, 2))
def test_so_does_students_t(seed, decimals):
    samples = random_samples(seed, groups=2)
    true = stats.ttest_ind(*samples).statistic
    check = t_test(rounded(samples, decimals), reported_t=f"{-true:.2f}").rounding
    assert (-np.inf if check.t[0] is None else check.t[0]) <= true <= (np.inf if check.t[1] is None else check.t[1])
    assert check.consistent


@given(seeds, st.integers(2, 9))
def test_the_bounds_are_the_best_corner_and_the_convex_minimum(seed, size):
    centres, halves, weights = random_box(seed, size)
    corners = centres + np.array(list(product((-1, 1), repeat=size))) * halves
    assert spread_bounds.greatest_spread(centres, halves, weights) == (approx(spread(corners, weights).max()), True)
    limits = np.column_stack([centres - halves, centres + halves])
    least = optimize.minimize(spread, centres, (weights,), bounds=limits, tol=1e-14).fun
    assert spread_bounds.least_spread(centres, halves, weights) == approx(least, abs=1e-6)


def test_twenty_equal_means_are_exact_and_more_get_a_marked_outer_bound():
    # By hand: the greatest spread puts half of the means at +0.5 and half at -0.5.
    twenty = one_way([Group(4, "5", "2.000000000")] * 20).rounding
    assert (twenty.f, twenty.attained) == (approx((0, 80 * 0.25 / 19 / 4)), True)
    many = one_way([Group(4, "5", "2.000000000")] * 31)
    assert 4 * (31 * 0.25 - 0.25 / 31) / 30 / 4 <= many.rounding.f[1] <= 31 / 30 / 4 * 1.000001
    assert not many.rounding.attained
    assert "outer bound" in many.notes["rounding.outer"]


@given(seeds)
def test_the_outer_bound_is_never_below_the_maximum(seed):
    box = random_box(seed, 10)
    assert spread_bounds._upper_bound(*box) >= spread_bounds.greatest_spread(*box)[0] * (1 - 1e-12)


def test_decimals_can_be_set_or_the_values_called_exact():
    bare = [{**it, "mean": float(it["mean"]), "sd": float(it["sd"])} for it in LABS]
    assert one_way(bare, mean_decimals=2, sd_decimals=3).rounding.f == approx((1.75, 4.81), abs=0.005)
    assert one_way(LABS, exact=True).rounding.f == approx((3.01, 3.01), abs=0.005)
    assert refused_fields(one_way, LABS, exact=True, mean_decimals=2, reported_f=-1) == ["exact", "reported_f"]


@pytest.mark.parametrize(
    ("printed", "labelled", "welch", "causes"),
    [("se", "sd", False, ("sd-is-se",)), ("sd", "se", False, ("se-is-sd",)), ("sd", "sd", True, ("welch",))],
)
def test_innocent_causes_are_named(printed, labelled, welch, causes):
    samples = random_samples(5, groups=3)
    groups = [Group(it.n, it.mean, **{labelled: getattr(it, printed)}) for it in rounded(samples, 2, printed)]
    check = one_way(groups, reported_f=f"{stats.f_oneway(*samples, equal_var=not welch).statistic:.2f}").rounding
    assert (check.consistent, check.explanations) == (False, causes)


def test_the_page_warns_only_where_rounding_matters(client):
    def page(groups, **settings):
        return client.get("/", query_string={**form_rows(groups), **settings})

    assert "Rounding could change the conclusion. The digits given allow F from 1.75 to 4.81" in text_of(page(LABS))
    assert '<p class="quiet">Rounding of the input allows F from 4.50 to 4.71' in page(ROSNER).text
    assert "4.6, fits the table" in text_of(page(ROSNER, reported_f="4,6"))
    assert "does not fit the table" in text_of(page(ROSNER, reported_f="9.99"))
