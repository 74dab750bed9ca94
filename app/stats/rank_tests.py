"""Tests on ranks. They are SciPy's, except for Dunn's and Brunner-Dette-Munk, which it lacks."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special

from .. import limits
from .comparisons import all_pairs, holm
from .pool import Pool, signed_ranks
from .results import ChiSquareTest, FTest, Undefined, f_test
from .sample import Sample
from .summaries import Floats

# As in R: exact below 50 values a group when nothing is tied, and otherwise normal with a continuity correction.
EXACT_BELOW = 50
_VALUES_AT_ONCE = 200_000
Codes = NDArray[np.int64]
_ALL_TIED = "Rank tests are undefined, because all observations are the same."


@dataclass(frozen=True)
class RankTest:
    """The statistic is U of the first group, or the sum of the positive ranks."""

    statistic: float
    p: float
    exact: bool


@dataclass(frozen=True)
class RankPair:
    """The statistic is Dunn's z, or U of the first group. `p` has Holm's adjustment."""

    first: str
    second: str
    statistic: float | None
    p: float | None


@dataclass(frozen=True)
class RankPairs:
    pairs: tuple[RankPair, ...]


def kruskal_wallis(pool: Pool) -> ChiSquareTest:
    from scipy import stats  # slow to load, and summaries never need it

    if not pool.codes.any():
        raise Undefined(_ALL_TIED)
    # SciPy subtracts two large sums, which leaves noise, even below 0, where the mean ranks are equal.
    statistic, p = stats.kruskal(*pool.split(pool.codes.astype(float))) if np.ptp(pool.mean_ranks) else (0, 1)
    return ChiSquareTest(max(float(statistic), 0), pool.k - 1, float(p) if statistic > 0 else 1.0)


def dunn(pool: Pool) -> RankPairs:
    indices = all_pairs(pool.k)
    if not pool.codes.any():
        raise Undefined(_ALL_TIED)
    first, second = np.array(indices).T
    # The variance of the mid-ranks is N(N + 1)/12 with the tie correction already in it.
    errors = np.sqrt(pool.ranks.var(ddof=1) * (1 / pool.sizes[first] + 1 / pool.sizes[second]))
    z = (pool.mean_ranks[first] - pool.mean_ranks[second]) / errors
    numbers = zip(indices, z.tolist(), holm(2 * special.ndtr(-np.abs(z))).tolist(), strict=True)
    return RankPairs(tuple(RankPair(pool.names[one], pool.names[other], *rest) for (one, other), *rest in numbers))


def _rank_sums(pairs: Mapping[tuple[int, int], tuple[Codes, Codes]]) -> dict[tuple[int, int], RankTest]:
    """Mann-Whitney tests of the pairs that are not wholly tied. SciPy gets all pairs of one shape in one call."""
    from scipy import stats

    alike: dict[tuple[int, int, bool], list[tuple[int, int]]] = {}
    for key, (first, second) in pairs.items():
        both = np.concatenate([first, second])
        if np.ptp(both):
            exact = max(first.size, second.size) < EXACT_BELOW and np.unique(both).size == both.size
            alike.setdefault((first.size, second.size, exact), []).append(key)
    tests: dict[tuple[int, int], RankTest] = {}
    for (first_size, second_size, exact), keys in alike.items():
        at_once = max(1, _VALUES_AT_ONCE // (first_size + second_size))
        for batch in (keys[start : start + at_once] for start in range(0, len(keys), at_once)):
            sides = (np.array([pairs[key][side] for key in batch], dtype=float) for side in (0, 1))
            found = stats.mannwhitneyu(*sides, axis=1, method="exact" if exact else "asymptotic")
            tests |= {key: RankTest(float(u), float(p), exact) for key, u, p in zip(batch, *found, strict=True)}
    return tests


def mann_whitney(first: Codes, second: Codes) -> RankTest:
    for test in _rank_sums({(0, 1): (first, second)}).values():
        return test
    raise Undefined(_ALL_TIED)


def rank_sum_pairs(pool: Pool, notes: dict[str, str]) -> RankPairs:
    indices, parts = all_pairs(pool.k), pool.split(pool.codes)
    if (pool.k - 1) * pool.total > limits.RANK_SUM_WORK:
        raise Undefined("The pairwise rank-sum tests are left out, because these data would take them too long.")
    tests = _rank_sums({(one, other): (parts[one], parts[other]) for one, other in indices})
    if len(tests) < len(indices):
        notes["rank_sum"] = "A pair in which all observations are the same cannot be tested."
    p = dict(zip(tests, holm(np.array([test.p for test in tests.values()])).tolist(), strict=True))
    return RankPairs(
        tuple(
            RankPair(
                pool.names[pair[0]], pool.names[pair[1]], tests[pair].statistic if pair in tests else None, p.get(pair)
            )
            for pair in indices
        )
    )


def wilcoxon(differences: Sample) -> RankTest:
    from scipy import stats

    ranks = signed_ranks(differences.units, 2 * differences.slack)
    kept = ranks[ranks != 0].astype(float)
    if not kept.size:
        raise Undefined("The signed-rank test is undefined, because every difference is 0.")
    exact = ranks.size < EXACT_BELOW and np.unique(np.abs(kept)).size == ranks.size
    p = stats.wilcoxon(kept, correction=True, method="exact" if exact else "asymptotic").pvalue
    return RankTest(float(stats.rankdata(np.abs(kept))[kept > 0].sum()), float(p), exact)


def centring(size: int) -> Floats:
    return np.asarray(np.eye(size) - 1 / size)


def brunner_dette_munk(pool: Pool, hypothesis: Floats) -> FTest:
    """The ANOVA-type statistic of 1997. `hypothesis` is a projector on the groups, with a constant diagonal."""
    if pool.sizes.min() < 2:
        raise Undefined("The Brunner-Dette-Munk test needs at least 2 observations in every group.")
    variances = np.array([np.var(part, ddof=1) for part in pool.split(pool.ranks)]) / pool.sizes
    if not variances.any():
        raise Undefined("The Brunner-Dette-Munk test is undefined, because there is no spread within any group.")
    trace = hypothesis[0, 0] * variances.sum()
    effects = hypothesis @ (pool.mean_ranks - pool.mean_ranks[0])
    effects[np.abs(effects) < 1e-13 * pool.total] = 0
    df1 = trace**2 / (variances @ hypothesis**2 @ variances)
    df2 = variances.sum() ** 2 / (variances**2 / (pool.sizes - 1)).sum()
    return f_test(float(effects @ effects / trace), round(float(df1), 12), float(df2))
