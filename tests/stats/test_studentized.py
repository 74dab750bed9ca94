import numpy as np
import pytest
from pytest import approx
from scipy import integrate, special, stats

from summary_anova.stats.distributions.maxima import dunnett, studentized_range

DFS = [1, 1.3, 2, 3.7, 10, 60, 399, 401, 1e4, 1e7]

# q, k, df and the tail, as printed by mpmath_range_tail.py.
MPMATH = [
    (1e99, 100, 1, 4.001540494563936e-99),
    (1000000.0, 3, 1.5, 2.12856084080721e-09),
    (900, 10, 5, 2.5251839051689925e-12),
    (40, 100, 30, 1.4289049389746818e-19),
    (300, 5, 60, 5.522012374602721e-87),
    (30, 20, 500, 2.0132179973715326e-69),
    (9, 100, 200, 6.177017857691899e-06),
]


@pytest.mark.parametrize("df", DFS)
def test_the_range_of_two_is_the_t_distribution(df):
    t = stats.t.isf(np.logspace(-0.31, -101, 80), df)
    assert studentized_range(2).tail(t * 2**0.5, df) == approx(2 * stats.t.sf(t, df), rel=1e-9, abs=0)


@pytest.mark.parametrize("k", [3, 7, 25, 100])
@pytest.mark.parametrize("df", [1, 2.5, 12, 150])
def test_the_bulk_agrees_with_scipy(k, df):
    q = [0.5, 2, 3.5, 5, 6]
    assert studentized_range(k).tail(q, df) == approx(stats.studentized_range.sf(q, k, df), rel=1e-8, abs=0)


@pytest.mark.parametrize(("q", "k", "df", "tail"), MPMATH)
def test_the_far_tail_agrees_with_mpmath(q, k, df, tail):
    assert studentized_range(k).tail(q, df)[0] == approx(tail, rel=1e-9, abs=0)


@pytest.mark.parametrize("k", [3, 100])
def test_at_huge_df_the_far_tail_is_bonferronis_sum(k):
    assert studentized_range(k).tail(30, 1e7)[0] == approx(k * (k - 1) * stats.t.sf(30 / 2**0.5, 1e7), rel=1e-9, abs=0)


@pytest.mark.parametrize("k", [2, 10, 100])
@pytest.mark.parametrize("alpha", [0.5, 0.05, 1e-6])
def test_critical_values_invert_the_tail(k, alpha):
    distribution = studentized_range(k)
    assert distribution.tail(distribution.critical(alpha, DFS), DFS) == approx(alpha, rel=1e-9, abs=0)


def test_the_tail_falls_from_one_to_zero():
    tails = studentized_range(5).tail([0, 1, 10, 50, 100, 1e100], 1e7)
    assert (tails[0], tails[-1]) == (1, 0)
    assert (np.diff(tails) <= 0).all()


@pytest.mark.parametrize(("control", "other"), [(10, 10), (1, 10**9), (10**9, 2)])
def test_dunnett_with_one_comparison_is_the_t_distribution(control, other):
    t = np.array([0.01, 1, 2.5, 8, 20])
    assert dunnett(control, [other]).tail(t, 400) == approx(2 * stats.t.sf(t, 400), rel=1e-9, abs=0)


def test_dunnett_with_a_huge_control_and_df_is_sidaks_formula():
    assert dunnett(10**9, [2] * 20).tail(3, 1e12)[0] == approx(1 - (1 - 2 * stats.norm.sf(3)) ** 20, rel=1e-8)


def dunnett_by_adaptive_quadrature(t, df, control, others):
    sizes, repeats = np.unique(others, return_counts=True)
    shared, own = np.sqrt(sizes / (sizes + control)), np.sqrt(control / (sizes + control))

    def all_inside(w):
        def density(z):
            inside = special.ndtr((w - shared * z) / own) - special.ndtr((-w - shared * z) / own)
            return np.exp(-z * z / 2) * np.prod(inside**repeats)

        return integrate.quad(density, 0, w + 9, points=[w], epsabs=1e-12)[0] * np.sqrt(2 / np.pi)

    spread = stats.chi(df, scale=df**-0.5)
    return 1 - integrate.quad(lambda s: spread.pdf(s) * all_inside(t * s), *spread.interval(1 - 1e-13), epsabs=1e-12)[0]


@pytest.mark.parametrize(("control", "others"), [(2, [2, 2]), (2, [2, 5, 300]), (2, [50] * 99), (100, [3] * 99)])
@pytest.mark.parametrize("t", [0.5, 3.5])
def test_dunnett_agrees_with_adaptive_quadrature(control, others, t):
    df = control - 1 + sum(others) - len(others)
    expected = dunnett_by_adaptive_quadrature(t, df, control, others)
    assert dunnett(control, others).tail(t, df)[0] == approx(expected, rel=1e-7)
