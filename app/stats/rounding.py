"""What the rounding of published summaries leaves open, and whether a reported F or t fits them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from .. import limits
from ..errors import Problems
from . import rules
from .distributions import f_tail
from .exact import half_unit
from .results import Interval, Notes, Undefined
from .spread_bounds import MOST_IN_DOUBT, greatest_spread, least_spread
from .summaries import Floats, Summaries
from .variances import welch_divisor

Bounds = tuple[float | None, float | None]


@dataclass(frozen=True)
class Digits:
    """How far to trust the input. None takes each number's decimals as typed."""

    exact: bool
    mean_decimals: int | None
    sd_decimals: int | None

    def half(self, number: Decimal, decimals: int | None) -> float:
        return 0.0 if self.exact else half_unit(number) if decimals is None else 0.5 * 10.0**-decimals


def read_digits(exact: object, mean_decimals: object, sd_decimals: object, problems: Problems) -> Digits:
    rule = rules.whole_number(0, limits.DIGITS, "The number of decimals")
    digits = Digits(
        problems.check("exact", rules.yes_or_no, exact, False),
        problems.optional("mean_decimals", rule, mean_decimals),
        problems.optional("sd_decimals", rule, sd_decimals),
    )
    if digits.exact and (mean_decimals is not None or sd_decimals is not None):
        problems.add("exact", "Either say that the values are exact, or give their decimals, not both.")
    return digits


@dataclass(frozen=True)
class Rounding:
    """`attained` is False where the greatest statistic is only a guaranteed outer bound.

    `consistent` says whether the `reported` statistic fits. Where it does not, `explanations` lists the causes under
    which it would: "sd-is-se", "se-is-sd" or "welch".
    """

    p: Interval
    attained: bool
    could_change_conclusion: bool
    reported: float | None
    consistent: bool | None
    explanations: tuple[str, ...]


@dataclass(frozen=True)
class FRounding(Rounding):
    """The greatest F is None where it has no bound."""

    f: Bounds


@dataclass(frozen=True)
class TRounding(Rounding):
    t: Bounds


@dataclass(frozen=True)
class _Box:
    """Where each unrounded mean and SD may lie."""

    data: Summaries
    mean_halves: Floats
    low_sds: Floats
    high_sds: Floats

    def scaled(self, factors: Floats) -> "_Box":
        return replace(self, low_sds=self.low_sds * factors, high_sds=self.high_sds * factors)

    def ms_within(self, sds: Floats) -> float:
        return float((self.data.n - 1) @ sds**2) / self.data.df_within

    def f_range(self) -> tuple[float, float, bool]:
        box, df = (self.data.deviations, self.mean_halves, self.data.n), self.data.k - 1
        if not self.ms_within(self.high_sds):
            raise Undefined("There is no rounding check, because F is undefined.")
        most, attained = greatest_spread(*box)
        least_error = self.ms_within(self.low_sds)
        return (
            least_spread(*box) / df / self.ms_within(self.high_sds),
            most / df / least_error if least_error else math.inf,
            attained,
        )

    def welch_range(self) -> Interval | None:
        """Welch's F at the two extreme tables. Every value between them belongs to some table in the box."""
        n, means = self.data.n, (self.data.deviations, self.mean_halves)
        if n.min() < 2 or not self.high_sds.all():
            return None
        least = least_spread(*means, n / self.high_sds**2) / welch_divisor(n, n / self.high_sds**2)[0]
        if not self.low_sds.all():
            return least, math.inf
        return least, greatest_spread(*means, n / self.low_sds**2)[0] / welch_divisor(n, n / self.low_sds**2)[0]


def _box(data: Summaries, digits: Digits) -> _Box:
    means, sds = [], []
    for group in data.groups:
        own = Digits(True, None, None) if group._sample else digits
        spread = next((it for it in (group.sd, group.se) if it is not None), Decimal(0))
        factor = math.sqrt(group.n) if group.sd is None else 1
        half = own.half(spread, own.sd_decimals)
        means.append(own.half(group.mean, own.mean_decimals))
        sds.append((max(float(spread) - half, 0) * factor, (float(spread) + half) * factor))
    return _Box(data, np.array(means), *np.array(sds).T)


def _fits(reported: Interval, possible: Interval | tuple[float, float, bool] | None) -> bool:
    return possible is not None and reported[0] <= possible[1] * (1 + 1e-9) and reported[1] >= possible[0] * (1 - 1e-9)


def _explanations(box: _Box, reported: Interval) -> Iterator[str]:
    roots = np.sqrt(box.data.n)
    as_sd = np.array([group.se is None and not group._sample for group in box.data.groups])
    as_se = np.array([group.sd is None and not group._sample for group in box.data.groups])
    if as_sd.any() and _fits(reported, box.scaled(np.where(as_sd, roots, 1)).f_range()):
        yield "sd-is-se"
    if as_se.any() and _fits(reported, box.scaled(np.where(as_se, 1 / roots, 1)).f_range()):
        yield "se-is-sd"
    if _fits(reported, box.welch_range()):
        yield "welch"


def _check(
    box: _Box, reported: Decimal | None, power: int, alpha: float, notes: Notes
) -> tuple[Rounding, float, float]:
    """The check, and the least and greatest F. `power` is 2 where the reported statistic is t, whose square is F."""
    least, most, attained = box.f_range()
    if most == math.inf:
        notes["rounding"] = "The SDs could all be 0 before rounding, so the statistic has no upper bound."
    if not attained:
        notes["rounding.outer"] = (
            f"With more than {MOST_IN_DOUBT} means this close together, the greatest F is an outer bound: "
            "no table exceeds it, but none may reach it."
        )
    low_p, high_p = (f_tail(f, box.data.k - 1, box.data.df_within) for f in (most, least))
    consistent, causes = None, []
    if reported is not None:
        size, half = abs(float(reported)), half_unit(reported)
        claimed = (max(size - half, 0) ** power, (size + half) ** power)
        consistent = _fits(claimed, (least, most))
        causes = [] if consistent else list(_explanations(box, claimed))
    stated = None if reported is None else float(reported)
    return Rounding((low_p, high_p), attained, low_p < alpha <= high_p, stated, consistent, tuple(causes)), least, most


def _applies(data: Summaries, reported: Decimal | None) -> bool:
    return reported is not None or not all(group._sample for group in data.groups)


def _finite(low: float, high: float) -> Bounds:
    return (low if math.isfinite(low) else None, high if math.isfinite(high) else None)


def f_rounding(
    data: Summaries, digits: Digits, reported: Decimal | None, alpha: float, notes: Notes
) -> FRounding | None:
    """None for observations, unless there is a reported F to check against them."""
    if not _applies(data, reported):
        return None
    check, least, most = _check(_box(data, digits), reported, 1, alpha, notes)
    return FRounding(**vars(check), f=_finite(least, most))


def t_rounding(
    data: Summaries, digits: Digits, reported: Decimal | None, alpha: float, notes: Notes
) -> TRounding | None:
    """For Student's t. The sign of a reported t is ignored, since papers subtract in either order."""
    if not _applies(data, reported):
        return None
    box = _box(data, digits)
    check, _, _ = _check(box, reported, 2, alpha, notes)
    errors = [math.sqrt(box.ms_within(sds) * (1 / data.n).sum()) for sds in (box.low_sds, box.high_sds)]
    gaps = [data.difference(0, 1) + sign * float(box.mean_halves.sum()) for sign in (-1, 1)]
    corners = [
        gap / error if error else math.copysign(math.inf, gap) if gap else 0.0 for gap in gaps for error in errors
    ]
    return TRounding(**vars(check), t=_finite(min(corners), max(corners)))
