from itertools import combinations

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as smf
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats
from statsmodels.stats.anova import anova_lm

from summary_anova import Cell, two_way

from ..support import refused_fields, seeds

A, B = "C(a, Sum)", "C(b, Sum)"


def observations(seed, n=None, empty=(), shape=(3, 4)):
    rng = np.random.default_rng(seed)
    places = [(a, b) for a in range(shape[0]) for b in range(shape[1]) if (a, b) not in empty]
    rows = [(f"a{a}", f"b{b}", y) for a, b in places for y in rng.normal(rng.normal(a + b), 1, n or rng.integers(2, 8))]
    return pd.DataFrame(rows, columns=["a", "b", "y"])


def cells_of(frame):
    return [
        Cell(a, b, len(it), it.mean(), it.std() if len(it) > 1 else None) for (a, b), it in frame.groupby(["a", "b"]).y
    ]


def fit(formula, frame):
    return smf.ols(f"y ~ {formula}", frame).fit()


@given(seeds, st.sampled_from([1, 2, 3]), st.booleans())
@settings(max_examples=30)
def test_unbalanced_tables_agree_with_statsmodels(seed, ss_type, interaction):
    frame = observations(seed)
    peer = anova_lm(fit(f"{A} {'*' if interaction else '+'} {B}", frame), typ=ss_type)
    anova = two_way(cells_of(frame), ss_type=ss_type, interaction=interaction).anova
    for row, name in [(anova.a, A), (anova.b, B), *[(anova.interaction, f"{A}:{B}")] * interaction]:
        assert (row.ss, row.df, row.f, row.p) == approx(tuple(peer.loc[name, ["sum_sq", "df", "F", "PR(>F)"]]))
        assert row.partial_eta_squared == approx(row.ss / (row.ss + peer.sum_sq["Residual"]))
    assert (anova.error.ss, anova.error.df) == approx((peer.sum_sq["Residual"], peer.df["Residual"]))


@given(seeds)
@settings(max_examples=10)
def test_empty_cells_reduce_the_df_and_type_3_says_what_it_cannot_do(seed):
    frame = observations(seed, empty=[(0, 1), (2, 3)])
    both, within = fit("a + b", frame).ssr, fit("cell", frame.assign(cell=frame.a + frame.b)).ssr
    anova = two_way(cells_of(frame)).anova
    assert (anova.a.ss, anova.interaction.ss, anova.interaction.df) == approx(
        (fit("b", frame).ssr - both, both - within, 4)
    )
    third = two_way(cells_of(frame), ss_type=3)
    assert (third.anova.a.f, third.anova.interaction.f) == (None, anova.interaction.f)
    assert "cannot be estimated" in third.notes["anova.type"]


def test_factors_that_are_wholly_confounded_have_no_df():
    result = two_way(cells_of(observations(1, empty=[(0, 1), (1, 0)], shape=(2, 2))))
    assert [(row.df, row.f) for row in (result.anova.a, result.anova.b, result.anova.interaction)] == [(0, None)] * 3


@pytest.mark.parametrize(("random", "over"), [(["b"], (2, 3)), (["a"], (3, 2)), (["a", "b"], (2, 2))])
def test_random_factors_by_the_restricted_model(random, over):
    frame = observations(2, n=3)
    ms = anova_lm(fit("a * b", frame)).mean_sq.to_numpy()
    result = two_way(cells_of(frame), random=random)
    assert (result.anova.a.f, result.anova.b.f) == approx((ms[0] / ms[over[0]], ms[1] / ms[over[1]]))
    assert result.components.interaction.variance == approx((ms[2] - ms[3]) / 3)
    assert (result.components.b and result.components.b.variance) == (
        approx((ms[1] - ms[over[1]]) / 9) if "b" in random else None
    )


def test_nested_levels_may_share_names_or_not():
    frame = observations(3, n=2)
    ms = anova_lm(fit("a / b", frame)).mean_sq.to_numpy()
    for named in (frame, frame.assign(b=frame.a + frame.b)):
        result = two_way(cells_of(named), nested=True, random=["a", "b"])
        assert (result.anova.a.f, result.anova.b.f, result.anova.b.df) == approx((ms[0] / ms[1], ms[1] / ms[2], 9))
        assert result.components.b.variance == approx((ms[1] - ms[2]) / 2)


@pytest.mark.parametrize("ss_type", [1, 3])
def test_unbalanced_nesting_agrees_with_statsmodels(ss_type):
    frame = observations(4)
    peer = anova_lm(fit(f"{A} / {B}", frame), typ=ss_type)
    anova = two_way(cells_of(frame), nested=True, ss_type=ss_type).anova
    assert (anova.a.f, anova.b.f) == approx((peer.F[A], peer.F[f"{A}:{B}"]))


@pytest.mark.parametrize("interaction", [True, False])
def test_marginal_comparisons_are_contrasts_of_the_fitted_model(interaction):
    frame = observations(5, empty=[] if interaction else [(1, 1)])
    model = fit(f"{A} {'*' if interaction else '+'} {B}", frame)
    coding = np.zeros((3, len(model.params)))
    coding[:, 1:3] = [[1, 0], [0, 1], [-1, -1]]
    family = two_way(cells_of(frame), interaction=interaction).comparisons[0]
    for pair, (first, second) in zip(family.comparisons.pairs, combinations(coding, 2), strict=True):
        peer = model.t_test(first - second)
        p = stats.studentized_range.sf(abs(peer.tvalue.item()) * 2**0.5, 3, model.df_resid)
        assert (pair.difference, pair.p) == approx((peer.effect.item(), p), abs=1e-9)


def test_comparisons_within_a_level_use_the_pooled_error():
    frame = observations(6, n=4, shape=(2, 3))
    family = next(it for it in two_way(cells_of(frame)).comparisons if it.within == "b1")
    means, model = frame[frame.b == "b1"].groupby("a").y.mean(), fit("a * b", frame)
    t = (means["a0"] - means["a1"]) / np.sqrt(model.mse_resid / 2)
    assert family.comparisons.pairs[0].p == approx(2 * stats.t.sf(abs(t), 18))


def test_an_effect_of_exactly_zero_is_zero_under_many_shared_digits():
    cells = [Cell(str(a), str(b), 3 + a, f"1000000000000.{a + b}", "0.1") for a in (1, 2) for b in (1, 3, 4)]
    assert two_way(cells).anova.interaction.ss == 0


def test_refusals():
    cells = cells_of(observations(7))
    assert refused_fields(two_way, cells, random=["b"]) == ["random"]
    assert refused_fields(two_way, cells, ss_type=4, nested="yes", random="a") == ["ss_type", "nested", "random"]
    assert refused_fields(two_way, [*cells, cells[0]]) == ["cells.12.b"]
    assert refused_fields(two_way, cells[:4]) == ["cells"]
    assert refused_fields(two_way, cells_of(observations(7, n=1))) == ["cells"]
    assert two_way(cells_of(observations(7, n=1)), interaction=False).anova.error.df == 6
