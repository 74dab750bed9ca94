"""Which groups differ: pairwise comparisons that allow for their number."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy import special

from ... import limits
from ..distributions.maxima import dunnett, studentized_range
from ..inputs.summaries import Floats, Summaries
from ..results import Interval, Notes, Undefined, around
from .letters import compact_letters

METHODS = ("tukey", "games-howell", "dunnett", "holm", "bonferroni", "lsd")


@dataclass(frozen=True)
class Pair:
    """`difference` is first minus second; `ci` is simultaneous and `p` is adjusted, except by Fisher's LSD."""

    first: str
    second: str
    difference: float
    ci: Interval | None
    p: float | None


@dataclass(frozen=True)
class Lettered:
    name: str
    mean: float
    letters: str


@dataclass(frozen=True)
class Comparisons:
    """`letters` runs from the highest mean down. It is None unless every pair has a p."""

    method: str
    pairs: tuple[Pair, ...]
    letters: tuple[Lettered, ...] | None


@dataclass(frozen=True)
class Contrasts:
    """Differences between named means. A standard error of 0 marks a pair that cannot be tested."""

    names: Sequence[str]
    means: Sequence[float]
    indices: Sequence[tuple[int, int]]
    differences: Floats
    errors: Floats
    dfs: Floats


def all_pairs(k: int) -> list[tuple[int, int]]:
    if k > limits.PAIRWISE_GROUPS:
        raise Undefined(f"Pairs are compared for up to {limits.PAIRWISE_GROUPS} groups, and there are {k:,}.")
    return list(combinations(range(k), 2))


def holm(p: Floats) -> Floats:
    order = np.argsort(p)
    adjusted = np.empty_like(p)
    adjusted[order] = np.minimum(np.maximum.accumulate(p[order] * np.arange(p.size, 0, -1)), 1)
    return adjusted


def compare(data: Summaries, method: str, control: int, alpha: float, notes: Notes) -> Comparisons:
    indices = all_pairs(data.k)
    if method == "dunnett":
        indices = [(other, control) for other in range(data.k) if other != control]
    first, second = np.array(indices).T
    if method == "games-howell":
        if data.pooled:
            data.require_variances("The Games-Howell method")
        errors, dfs = _own_errors(data, indices, notes)
    else:
        errors = np.sqrt(data.ms_within * (1 / data.n[first] + 1 / data.n[second]))
        dfs = np.full(len(indices), float(data.df_within))
        if not data.ms_within:
            notes["comparisons"] = "No pair can be tested, because there is no spread within any group."
    differences = np.array([data.difference(*pair) for pair in indices])
    means = [float(group.mean) for group in data.groups]
    return adjusted(Contrasts(data.names, means, indices, differences, errors, dfs), method, alpha, data.n)


def _own_errors(data: Summaries, indices: Sequence[tuple[int, int]], notes: Notes) -> tuple[Floats, Floats]:
    sizes, shares = data.n[np.array(indices)], (data.variances / data.n)[np.array(indices)]
    squared, single = shares.sum(axis=1), (sizes == 1).any(axis=1)
    if single.any():
        notes["comparisons.single"] = "A pair that holds a group with N = 1 cannot be tested: it has no SD of its own."
    if (~single & (squared == 0)).any():
        notes["comparisons.constant"] = "A pair of groups that both have an SD of 0 cannot be tested."
    usable = ~single & (squared > 0)
    dfs = np.ones(len(indices))
    dfs[usable] = 1 / ((shares[usable] / squared[usable, None]) ** 2 / (sizes[usable] - 1)).sum(axis=1)
    return np.where(usable, np.sqrt(squared), 0), dfs


def adjusted(contrasts: Contrasts, method: str, alpha: float, sizes: Floats | None = None) -> Comparisons:
    """Test the contrasts as one family. Dunnett's method needs the groups' `sizes`."""
    usable = np.flatnonzero(contrasts.errors > 0)
    p: dict[int, float] = {}
    margins: dict[int, float] = {}
    if usable.size:
        errors = contrasts.errors[usable]
        t = np.abs(contrasts.differences[usable]) / errors
        tails, critical = _tails_and_critical(contrasts, method, t, contrasts.dfs[usable], alpha, sizes)
        p = dict(zip(usable.tolist(), tails.tolist(), strict=True))
        if critical is not None:
            margins = dict(zip(usable.tolist(), (critical * errors).tolist(), strict=True))
    names = contrasts.names
    pairs = tuple(
        Pair(names[first], names[second], gap, around(gap, margins[at]) if at in margins else None, p.get(at))
        for at, ((first, second), gap) in enumerate(zip(contrasts.indices, contrasts.differences.tolist(), strict=True))
    )
    complete = method != "dunnett" and len(p) == len(pairs)
    alike = (pair for at, pair in enumerate(contrasts.indices) if p[at] >= alpha)
    return Comparisons(method, pairs, lettered(names, contrasts.means, alike) if complete else None)


def _tails_and_critical(
    contrasts: Contrasts, method: str, t: Floats, dfs: Floats, alpha: float, sizes: Floats | None
) -> tuple[Floats, Floats | None]:
    if method in ("holm", "bonferroni", "lsd"):
        unadjusted = 2 * special.stdtr(dfs, -t)
        if method == "holm":
            return holm(unadjusted), None
        count = 1 if method == "lsd" else t.size
        return np.minimum(unadjusted * count, 1), -special.stdtrit(dfs, alpha / (2 * count))
    if method == "dunnett":
        assert sizes is not None
        control = contrasts.indices[0][1]
        maximum = dunnett(int(sizes[control]), [int(sizes[other]) for other, _ in contrasts.indices])
    else:
        maximum = studentized_range(len(contrasts.names))
    scale = maximum.variance**0.5
    distinct, places = np.unique(dfs, return_inverse=True)
    return maximum.tail(t * scale, dfs), maximum.critical(alpha, distinct)[places] / scale


def lettered(names: Sequence[str], means: Sequence[float], alike: Iterable[tuple[int, int]]) -> tuple[Lettered, ...]:
    order = sorted(range(len(names)), key=lambda group: -means[group])
    letters = compact_letters(order, alike)
    return tuple(Lettered(names[group], means[group], letters[group]) for group in order)
