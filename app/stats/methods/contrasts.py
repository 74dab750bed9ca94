"""Planned contrasts: weighted sums of the means, with weights that sum to 0."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from ... import limits
from ...errors import Problems, refusal
from ...language import numeral, say
from ..arrays import Floats, Interval
from ..inputs import rules
from ..inputs.exact import EXACT, to_decimal
from ..inputs.summaries import Summaries
from ..results import Notes
from .comparisons import holm
from .estimates import Estimate, with_own_errors, with_pooled_error

# Thirds typed to six digits still sum to 0.
_TOLERANCE = 1e-6
Planned = list[tuple[str, Floats]]


@dataclass(frozen=True)
class Contrast:
    """`p` and `ci` are unadjusted. `p_holm` allows for the other contrasts."""

    name: str
    weights: tuple[float, ...]
    estimate: float
    se: float | None
    statistic: float | None
    df: float | None
    p: float | None
    p_holm: float | None
    ci: Interval | None


def _weight(value: object) -> Decimal:
    if not isinstance(value, str) or "/" not in value:
        return to_decimal(value)
    above, _, below = value.partition("/")
    if not (divisor := to_decimal(below)):
        raise refusal(say("A fraction cannot have 0 under its line."))
    return EXACT.divide(to_decimal(above), divisor)


def _weights(given: object, count: int) -> Floats:
    weights = np.array(rules.numbers(count, _weight)(given), dtype=float)
    if not weights.any():
        raise refusal(say("Every weight is 0. Give some groups positive weights, and others negative ones."))
    if abs(weights.sum()) > _TOLERANCE * np.abs(weights).sum():
        raise refusal(
            say(
                "The weights must sum to 0, and these sum to {total}. Fractions such as 1/3 work too.",
                total=numeral(f"{weights.sum():.6g}"),
            )
        )
    return weights


def read_contrasts(given: object, count: int) -> Planned:
    items, problems, planned = rules.as_list(given), Problems(), []
    if len(items) > limits.CONTRASTS:
        raise refusal(
            say("There are {count} contrasts; the limit is {limit}.", count=len(items), limit=limits.CONTRASTS)
        )
    for at, item in enumerate(items):
        if not isinstance(item, Mapping) or not set(item) <= {"name", "weights"}:
            problems.add(str(at), say("Give an object with weights, and perhaps a name."))
            continue
        name = problems.check(f"{at}.name", rules.label, item.get("name"), "") or say("Contrast {at}", at=at + 1)
        weights = problems.check(f"{at}.weights", lambda it: _weights(it, count), item.get("weights"), np.zeros(0))
        planned.append((name, weights))
    problems.raise_any()
    return planned


def _estimate(data: Summaries, weights: Floats, pooled: bool) -> Estimate:
    used = weights != 0
    value = float(weights @ data.deviations)
    value = value if abs(value) > 1e-14 * float(np.abs(weights) @ np.abs(data.deviations)) else 0.0
    if pooled:
        return with_pooled_error(value, weights**2, data.n, data.ms_within, data.df_within)
    return with_own_errors(value, weights[used] ** 2, data.n[used], data.variances[used])


def contrasts_of(data: Summaries, planned: Planned, alpha: float, notes: Notes, *, pooled: bool) -> Sequence[Contrast]:
    estimates = [_estimate(data, weights, pooled) for _, weights in planned]
    adjusted = iter(holm(np.array([it.p for it in estimates if it.se])).tolist())
    if data.pooled and not pooled:
        notes["contrasts"] = say(
            "Under Welch's test a contrast needs each group's own variance. Only a pooled one is given."
        )
    elif not all(it.se for it in estimates):
        notes["contrasts"] = say("A contrast cannot be tested where its groups have no spread to compare it against.")
    return tuple(
        Contrast(name, tuple(weights.tolist()), it.value, it.se, it.t, it.df, it.p, next(adjusted), it.interval(alpha))
        if it.se
        else Contrast(name, tuple(weights.tolist()), it.value, None, None, None, None, None, None)
        for (name, weights), it in zip(planned, estimates, strict=True)
    )
