"""The trend of the means over doses, by least squares weighted by n."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from ...errors import refusal
from ..arrays import Interval
from ..inputs import rules
from ..inputs.exact import difference, weighted_mean
from ..inputs.summaries import Summaries
from ..results import Notes, Row, tested_row
from .estimates import Estimate


@dataclass(frozen=True)
class Trend:
    """`quadratic` is after `linear`. `lack_of_fit` is all that the line leaves, the quadratic part included."""

    doses: tuple[float, ...]
    slope: float
    slope_se: float
    slope_ci: Interval | None
    intercept: float
    linear: Row
    quadratic: Row | None
    lack_of_fit: Row | None


def read_doses(given: object, count: int) -> list[Decimal]:
    doses = rules.numbers(count, "doses")(given)
    if len(set(doses)) < 2:
        raise refusal("A trend needs at least two different doses.")
    return doses


def trend_of(data: Summaries, doses: Sequence[Decimal], error: Row, alpha: float, notes: Notes) -> Trend:
    centre, roots = weighted_mean(doses, [it.n for it in data.groups]), np.sqrt(data.n)
    x = np.array([difference(it, centre) for it in doses])
    length = float(np.linalg.norm(roots * x))
    line, response = roots * x / length, roots * data.deviations

    def row(ss: float, df: int) -> Row:
        # What is left of an effect of exactly 0 is rounding noise.
        return tested_row(ss if ss > 1e-26 * data.ss_between else 0.0, df, error, alpha)

    linear, left = row(float(line @ response) ** 2, 1), response - line * (line @ response)
    slope = Estimate(
        float(line @ response) / length if linear.ss else 0.0, math.sqrt(data.ms_within) / length, data.df_within
    )
    quadratic = None
    if len(set(x.tolist())) > 2:
        basis, _ = np.linalg.qr(np.column_stack([roots, line, roots * (x / np.abs(x).max()) ** 2]))
        quadratic = row(float(basis[:, 2] @ left) ** 2, 1)
    else:
        notes["trend"] = "With two doses, nothing can show whether the trend is a straight line."
    return Trend(
        doses=tuple(map(float, doses)),
        slope=slope.value,
        slope_se=slope.se,
        slope_ci=slope.interval(alpha) if slope.se else None,
        intercept=float(data.grand_mean) - slope.value * float(centre),
        linear=linear,
        quadratic=quadratic,
        lack_of_fit=row(float(left @ left), data.k - 2) if data.k > 2 else None,
    )
