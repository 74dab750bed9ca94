"""Comparisons in a two-way table: of marginal means, and within each level of the other factor."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from .... import limits
from ....language import say
from ...arrays import Floats
from ...methods.comparisons import Comparisons, Differences, adjusted, all_pairs
from ...methods.estimates import Estimate
from ...methods.two_factors import Factorial
from ...results import INLINE, Notes, Row, Undefined


@dataclass(frozen=True)
class Family:
    """The levels of `factor` compared, overall or `within` one level of the other factor."""

    factor: str
    within: str | None
    comparisons: Comparisons = field(metadata=INLINE)


def _compared(
    model: Factorial, names: Sequence[str], weights: Floats, error: Row, method: str, alpha: float
) -> Comparisons:
    indices = all_pairs(len(names))
    first, second = np.array(indices).T
    means = weights @ model.data.deviations
    covariance = weights / model.data.n @ weights.T * (error.ms or 0)
    variances = covariance[first, first] + covariance[second, second] - 2 * covariance[first, second]
    differences = means[first] - means[second]
    differences[np.abs(differences) < 1e-14 * np.abs(model.data.deviations).max()] = 0
    centres = (means + float(model.data.grand_mean)).tolist()
    numbers = zip(indices, differences.tolist(), np.sqrt(variances).tolist(), strict=True)
    estimates = {pair: Estimate(value, se, error.df or 1) for pair, value, se in numbers}
    return adjusted(Differences(names, centres, estimates), method, alpha)


def _marginal(model: Factorial, factor: str, error: Row, method: str, alpha: float, notes: Notes) -> Family:
    if not model.connected:
        raise Undefined(say("Marginal means cannot be estimated, because the filled cells do not link all levels."))
    names = model.levels[factor]
    kept = list(range(len(names)))
    if model.interaction and model.empty_cells:
        others = len(model.levels["b" if factor == "a" else "a"])
        kept = np.flatnonzero(model.members[factor].sum(axis=0) == others).tolist()
        reason = say(
            "A level of factor {factor} that has an empty cell has no marginal mean, and is not compared.",
            factor=factor.upper(),
        )
        if len(kept) < 2:
            raise Undefined(reason)
        notes[f"comparisons.{factor}"] = reason
    weights = model.marginal_weights(factor)[kept]
    return Family(factor, None, _compared(model, [names[at] for at in kept], weights, error, method, alpha))


def _simple(model: Factorial, factor: str, error: Row, method: str, alpha: float) -> list[Family]:
    other = "b" if factor == "a" else "a"
    sizes = model.members[other].sum(axis=0)
    if (sizes * (sizes - 1) / 2).sum() > limits.PAIRS:
        raise Undefined(
            say(
                "Within levels, factor {factor} has more than {limit} pairs; they are left out.",
                factor=factor.upper(),
                limit=limits.PAIRS,
            )
        )
    families, each_cell = [], np.eye(len(model.cells))
    for level, members in zip(model.levels[other], model.members[other].T, strict=True):
        inside = np.flatnonzero(members).tolist()
        if len(inside) > 1:
            names = [getattr(model.cells[at], factor) for at in inside]
            families.append(Family(factor, level, _compared(model, names, each_cell[inside], error, method, alpha)))
    return families


def compare_levels(
    model: Factorial, errors: Mapping[str, Row], random: Sequence[str], method: str, alpha: float, notes: Notes
) -> tuple[Family, ...]:
    """`errors` holds the denominator of each factor's F."""
    families: list[Family] = []
    if random:
        notes["comparisons.random"] = say("A random factor's levels are not compared, nor are levels within them.")
    for factor in "a" if model.nested else "ab":
        if factor not in random:
            family = notes.attempt(
                f"comparisons.{factor}", _marginal, model, factor, errors[factor], method, alpha, notes
            )
            families += [family] if family else []
    for factor in "" if random else "b" if model.nested else "ab" if model.interaction else "":
        families += (
            notes.attempt(f"comparisons.{factor}.within", _simple, model, factor, errors[factor], method, alpha) or []
        )
    return tuple(families)
