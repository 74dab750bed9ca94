"""Which occasions differ, overall and within each group, and which groups differ at each occasion."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from .... import limits
from ....language import say
from ...inputs.group import Group
from ...inputs.sample import Integers, Sample
from ...inputs.summaries import Summaries
from ...methods.comparisons import Comparisons, Differences, adjusted, all_pairs, compare
from ...methods.estimates import Estimate
from ...results import INLINE, Notes, Undefined
from .subjects import Subjects


@dataclass(frozen=True)
class WithinGroup:
    group: str
    comparisons: Comparisons = field(metadata=INLINE)


@dataclass(frozen=True)
class AtOccasion:
    occasion: str
    comparisons: Comparisons = field(metadata=INLINE)


def paired_tests(table: Subjects, alpha: float, group: int | None = None) -> Comparisons:
    """A paired t for each two occasions, on all subjects or those of one group. p is Holm's, and `ci` unadjusted."""
    k = len(table.occasions)
    units: Integers = table.values.units.reshape(-1, k)
    if group is not None:
        units = units[table.group_of == group]
    n, exponent = len(units), table.values.exponent
    # Each subject's first value is subtracted exactly, so that a subject's level costs no accuracy.
    rises = Sample(units - units[:, :1], exponent).floats()
    means = rises.mean(axis=0)
    products = (rises - means).T @ (rises - means)
    noise = 1e-26 * float((rises**2).sum())

    def estimate(one: int, other: int) -> Estimate:
        own = products[one, one] + products[other, other]
        ss = own - 2 * products[one, other]
        varies = n > 1 and ss > 1e-13 * own + noise
        return Estimate(float(means[one] - means[other]), math.sqrt(ss / (n - 1) / n) if varies else 0, max(n - 1, 1))

    estimates = {pair: estimate(*pair) for pair in all_pairs(k)}
    centres = (means + Sample(units[:, 0], exponent).floats().mean()).tolist()
    found = adjusted(Differences(table.occasions, centres, estimates), "holm", alpha)
    pairs = (
        replace(pair, ci=it.interval(alpha) if it.se else None)
        for pair, it in zip(found.pairs, estimates.values(), strict=True)
    )
    return replace(found, pairs=tuple(pairs))


def _check_pairs(families: int, size: int) -> None:
    if families * math.comb(size, 2) > limits.PAIRS:
        raise Undefined(say("There are more than {limit} such pairs, so they are left out.", limit=limits.PAIRS))


def within_groups(table: Subjects, alpha: float) -> tuple[WithinGroup, ...]:
    _check_pairs(len(table.groups), len(table.occasions))
    return tuple(WithinGroup(name, paired_tests(table, alpha, at)) for at, name in enumerate(table.groups))


def at_occasions(table: Subjects, cells: Sequence[Group], alpha: float) -> tuple[AtOccasion, ...]:
    """Tukey's method on each occasion's own values. `cells` run through each group's occasions in turn."""
    k, found = len(table.occasions), []
    _check_pairs(k, len(table.groups))
    for at, occasion in enumerate(table.occasions):
        data = Summaries([cell._named(name) for cell, name in zip(cells[at::k], table.groups, strict=True)])
        found.append(AtOccasion(occasion, compare(data, "tukey", 0, alpha, Notes())))
    return tuple(found)
