"""Checks of normality and of equal spread, which need the observations. The tests are SciPy's."""

from dataclasses import dataclass, field

import numpy as np

from .pool import Pool, signed_ranks
from .results import ChiSquareTest, FTest, Notes, Undefined
from .sample import Integers
from .summaries import Floats

# SciPy's p for Shapiro-Wilk is not accurate beyond this.
MOST_FOR_SHAPIRO = 5_000


@dataclass(frozen=True)
class ShapiroTest:
    statistic: float
    p: float


@dataclass(frozen=True)
class Assumptions:
    """`shapiro` is of the model's residuals. `levene` and `fligner` are about the groups' medians."""

    shapiro: ShapiroTest | None
    levene: FTest | None
    fligner: ChiSquareTest | None
    _pool: Pool = field(repr=False, compare=False)
    _residuals: Floats = field(repr=False, compare=False)


def check_assumptions(pool: Pool, residuals: Floats, notes: Notes, spread_of: Pool | None = None) -> Assumptions:
    """`spread_of` holds the values whose spreads are compared, where they are not the observations themselves."""
    return Assumptions(
        notes.attempt("shapiro", _shapiro, residuals),
        notes.attempt("levene", _levene, spread_of or pool),
        notes.attempt("fligner", _fligner, spread_of or pool),
        pool,
        residuals,
    )


def _shapiro(residuals: Floats) -> ShapiroTest:
    from scipy import stats  # slow to load, and summaries never need it

    if not 3 <= residuals.size <= MOST_FOR_SHAPIRO:
        raise Undefined(f"Shapiro-Wilk needs 3 to {MOST_FOR_SHAPIRO:,} observations. Judge by the Q-Q plot.")
    if not np.ptp(residuals):
        raise Undefined("Shapiro-Wilk is undefined, because every residual is 0.")
    return ShapiroTest(*map(float, stats.shapiro(residuals / np.ptp(residuals))))


def _from_medians(pool: Pool) -> Integers:
    """Twice each value's distance from its group's median, which is a whole number of units."""
    if pool.k < 2:
        raise Undefined("There is one set of differences, so there are no spreads to compare.")
    if pool.sizes.min() < 2 or pool.sizes.max() < 3:
        raise Undefined("Spreads about medians cannot be compared with a group of 1, or with groups of 2 alone.")
    distances = []
    for sample in pool.samples:
        ordered = np.sort(sample.units)
        distances.append(2 * sample.units - (ordered[len(sample) // 2] + ordered[(len(sample) - 1) // 2]))
    return np.concatenate(distances)


def _levene(pool: Pool) -> FTest:
    from scipy import stats

    distances = _from_medians(pool)
    sizes = np.abs(distances)
    noise = max(2 * pool.whole.slack, int(sizes.max()) // 10**9)
    if all(part.max() - part.min() <= noise for part in pool.split(sizes)):
        raise Undefined("Levene's test is undefined: within each group, all values lie equally far from the median.")
    statistic, p = stats.levene(*pool.split(distances.astype(float) / float(sizes.max())))
    return FTest(float(statistic), pool.k - 1, pool.total - pool.k, float(p))


def _fligner(pool: Pool) -> ChiSquareTest:
    from scipy import stats

    # Signed ranks keep each median at 0 and each tie exact, and the test uses nothing but their order.
    ranks = signed_ranks(_from_medians(pool), 2 * pool.whole.slack)
    if not np.ptp(np.abs(ranks)):
        raise Undefined("The Fligner-Killeen test is undefined: all values lie equally far from their medians.")
    statistic, p = stats.fligner(*pool.split(ranks.astype(float)))
    return ChiSquareTest(float(statistic), pool.k - 1, float(p))
