"""The trend of the means over doses, by least squares weighted by n."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from decimal import Decimal

import numpy as np

from ...errors import refusal
from ...language import say
from ..arrays import Floats, Interval
from ..distributions.tails import f_critical
from ..inputs import rules
from ..inputs.exact import difference, weighted_mean
from ..inputs.summaries import Summaries
from ..results import Notes, Row, Undefined, tested_row
from .estimates import Estimate, with_own_errors


@dataclass(frozen=True)
class TrendRow(Row):
    """`df_error` is that of the MS within or, with each group's own variance, Satterthwaite's."""

    df_error: float | None = None


@dataclass(frozen=True)
class Trend:
    """`quadratic` is after `linear`. `lack_of_fit` is all that the line leaves, the quadratic part included."""

    doses: tuple[float, ...]
    slope: float
    slope_se: float
    slope_ci: Interval | None
    intercept: float
    linear: TrendRow
    quadratic: TrendRow | None
    lack_of_fit: TrendRow | None


def read_doses(given: object, count: int) -> list[Decimal]:
    doses = rules.numbers(count)(given)
    if len(set(doses)) < 2:
        raise refusal(say("A trend needs at least two different doses."))
    return doses


def _along(direction: Floats, data: Summaries, pooled: bool) -> Estimate:
    """The contrast whose weights are √n times a direction of length 1. Its square is a sum of squares."""
    weights = np.sqrt(data.n) * direction
    value = float(weights @ data.deviations)
    # What is left of an effect of exactly 0 is rounding noise.
    value = value if value**2 > 1e-26 * data.ss_between else 0.0
    if pooled:
        return Estimate(value, math.sqrt(data.ms_within), data.df_within)
    used = np.abs(direction) > 1e-14
    return with_own_errors(value, weights[used] ** 2, data.n[used], data.variances[used])


def _row(contrast: Estimate, alpha: float) -> TrendRow:
    ss = contrast.value**2
    if not contrast.se:
        return TrendRow(ss, 1, ss)
    return TrendRow(ss, 1, ss, contrast.t**2, contrast.p, f_critical(alpha, 1, contrast.df), contrast.df)


def trend_of(data: Summaries, doses: Sequence[Decimal], error: Row, alpha: float, notes: Notes, pooled: bool) -> Trend:
    """Unless `pooled`, the same slope and quadratic are tested with each group's own variance."""
    if data.pooled and not pooled:
        raise Undefined(
            say("Under Welch's test the trend needs each group's own variance, and only a pooled one is given.")
        )
    centre, roots = weighted_mean(doses, [it.n for it in data.groups]), np.sqrt(data.n)
    x = np.array([difference(it, centre) for it in doses])
    length = float(np.linalg.norm(roots * x))
    line = roots * x / length
    linear = _along(line, data, pooled)
    slope = Estimate(linear.value / length, linear.se / length, linear.df)
    if not slope.se:
        notes["trend.spread"] = say("The trend cannot be tested, because the spread of its groups is 0 or unknown.")
    lack_of_fit = None
    if pooled and data.k > 2:
        left = float(((roots * data.deviations - line * linear.value) ** 2).sum())
        row = tested_row(left if left > 1e-26 * data.ss_between else 0.0, data.k - 2, error, alpha)
        lack_of_fit = TrendRow(**asdict(row), df_error=error.df)
    elif data.k > 2:
        notes["trend.fit"] = say("Lack of fit is not tested, because its F needs equal variances.")
    quadratic = None
    if len(set(x.tolist())) > 2:
        basis, _ = np.linalg.qr(np.column_stack([roots, line, roots * (x / np.abs(x).max()) ** 2]))
        quadratic = _row(_along(basis[:, 2], data, pooled), alpha)
    else:
        notes["trend"] = say("With two doses, nothing can show whether the trend is a straight line.")
    return Trend(
        doses=tuple(map(float, doses)),
        slope=slope.value,
        slope_se=slope.se,
        slope_ci=slope.interval(alpha) if slope.se else None,
        intercept=float(data.grand_mean) - slope.value * float(centre),
        linear=_row(linear, alpha),
        quadratic=quadratic,
        lack_of_fit=lack_of_fit,
    )
