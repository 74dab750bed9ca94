"""Adjusted means, in which the other factors' levels and the blocks count alike, and their comparisons."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from .... import limits
from ....language import say
from ...arrays import Interval
from ...methods.comparisons import Comparisons, Differences, adjusted, all_pairs
from ...results import Undefined, around
from ..two_way.comparisons import Family
from .fit import Fit, Means


@dataclass(frozen=True)
class Mean:
    name: str
    mean: float
    se: float
    ci: Interval


def _means(fit: Fit, factors: Sequence[int], fixed: Mapping[int, int]) -> Means:
    """Of each combination of these factors' levels, at the `fixed` levels of others."""
    grid = np.ones((1, 1))
    for at, size in enumerate(fit.trial.sizes):
        own = (
            np.eye(size)
            if at in factors
            else np.eye(size)[[fixed[at]]]
            if at in fixed
            else np.full((1, size), 1 / size)
        )
        grid = np.kron(grid, own).astype(float)
    return fit.means(grid)


def adjusted_means(fit: Fit, factors: Sequence[int], names: Sequence[str], alpha: float) -> tuple[Mean, ...]:
    found, centre = _means(fit, factors, {}).estimates(np.eye(len(names))), fit.trial.centre
    return tuple(
        Mean(name, it.value + centre, it.se, around(it.value + centre, it.interval(alpha)[1] - it.value))
        for name, it in zip(names, found, strict=True)
    )


def compared(
    fit: Fit, factors: Sequence[int], fixed: Mapping[int, int], names: Sequence[str], method: str, alpha: float
) -> Comparisons:
    pairs, each = all_pairs(len(names)), np.eye(len(names))
    first, second = np.array(pairs).T
    means = _means(fit, factors, fixed)
    estimates = dict(zip(pairs, means.estimates(each[first] - each[second]), strict=True))
    return adjusted(Differences(names, (means.values + fit.trial.centre).tolist(), estimates), method, alpha)


def families(fit: Fit, factor: int, within: int | None, method: str, alpha: float) -> list[Family]:
    name, levels = fit.trial.factors[factor], fit.trial.levels[factor]
    if within is None:
        return [Family(name, None, compared(fit, [factor], {}, levels, method, alpha))]
    if len(all_pairs(len(levels))) * fit.trial.sizes[within] > limits.PAIRS:
        raise Undefined(
            say("Within levels, {name} has more than {limit} pairs; they are left out.", name=name, limit=limits.PAIRS)
        )
    return [
        Family(name, level, compared(fit, [factor], {within: at}, levels, method, alpha))
        for at, level in enumerate(fit.trial.levels[within])
    ]
