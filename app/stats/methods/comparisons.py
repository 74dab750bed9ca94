"""Which groups differ: pairwise comparisons that allow for their number."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy import special

from ... import cost, limits
from ...language import say
from ..arrays import Floats, Interval
from ..distributions.maxima import dunnett, studentized_range
from ..inputs.summaries import Summaries
from ..results import Notes, Undefined
from .estimates import Estimate, difference_of
from .letters import compact_letters

METHODS = ("tukey", "games-howell", "dunnett", "holm", "bonferroni", "lsd")


# The methods for the means of a model with several terms.
OF_MODELS = ("tukey", "lsd")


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
class Differences:
    """Named means, and the estimate of first minus second for pairs of their indices."""

    names: Sequence[str]
    means: Sequence[float]
    estimates: Mapping[tuple[int, int], Estimate]


def all_pairs(k: int) -> list[tuple[int, int]]:
    if k > limits.PAIRWISE_GROUPS:
        raise Undefined(
            say("Pairs are compared for up to {limit} groups, and there are {k}.", limit=limits.PAIRWISE_GROUPS, k=k)
        )
    cost.expect(k > cost.FEW_GROUPS)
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
    pooled = method != "games-howell"
    if data.pooled and not pooled:
        data.require_variances(say("The Games-Howell method"))
    estimates = {pair: difference_of(data, *pair, pooled=pooled) for pair in indices}
    untestable = [data.n[list(pair)].min() for pair, it in estimates.items() if not it.se]
    if untestable and pooled:
        notes["comparisons"] = say("No pair can be tested, because there is no spread within any group.")
    if not pooled and 1 in untestable:
        notes["comparisons.single"] = say(
            "A pair that holds a group with N = 1 cannot be tested: it has no SD of its own."
        )
    if not pooled and max(untestable, default=0) > 1:
        notes["comparisons.constant"] = say("A pair of groups that both have an SD of 0 cannot be tested.")
    return adjusted(Differences(data.names, [float(it.mean) for it in data.groups], estimates), method, alpha, data.n)


def adjusted(differences: Differences, method: str, alpha: float, sizes: Floats | None = None) -> Comparisons:
    """Test the differences as one family. Dunnett's method needs the groups' `sizes`."""
    names, usable = differences.names, {pair: it for pair, it in differences.estimates.items() if it.se}
    p: dict[tuple[int, int], float] = {}
    limits: dict[tuple[int, int], Interval] = {}
    if usable:
        t, dfs = np.array([(abs(it.t), it.df) for it in usable.values()]).T
        tails, critical = _tails_and_critical(differences, method, t, dfs, alpha, sizes)
        p = dict(zip(usable, tails.tolist(), strict=True))
        if critical is not None:
            limits = {pair: usable[pair].within(it) for pair, it in zip(usable, critical.tolist(), strict=True)}
    pairs = tuple(
        Pair(names[pair[0]], names[pair[1]], it.value, limits.get(pair), p.get(pair))
        for pair, it in differences.estimates.items()
    )
    complete = method != "dunnett" and len(p) == len(pairs)
    alike = (pair for pair, it in p.items() if it >= alpha)
    return Comparisons(method, pairs, lettered(names, differences.means, alike) if complete else None)


def _tails_and_critical(
    differences: Differences, method: str, t: Floats, dfs: Floats, alpha: float, sizes: Floats | None
) -> tuple[Floats, Floats | None]:
    if method in ("holm", "bonferroni", "lsd"):
        unadjusted = 2 * special.stdtr(dfs, -t)
        if method == "holm":
            return holm(unadjusted), None
        count = 1 if method == "lsd" else t.size
        return np.minimum(unadjusted * count, 1), -special.stdtrit(dfs, alpha / (2 * count))
    if method == "dunnett":
        assert sizes is not None
        others, (control, *_) = zip(*differences.estimates, strict=True)
        maximum = dunnett(int(sizes[control]), [int(sizes[it]) for it in others])
    else:
        maximum = studentized_range(len(differences.names))
    scale = maximum.variance**0.5
    distinct, places = np.unique(dfs, return_inverse=True)
    return maximum.tail(t * scale, dfs), maximum.critical(alpha, distinct)[places] / scale


def lettered(names: Sequence[str], means: Sequence[float], alike: Iterable[tuple[int, int]]) -> tuple[Lettered, ...]:
    order = sorted(range(len(names)), key=lambda group: -means[group])
    letters = compact_letters(order, alike)
    return tuple(Lettered(names[group], means[group], letters[group]) for group in order)
