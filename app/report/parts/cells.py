"""How numbers are shown: six significant digits, and more where a mean's own digits need them."""

import math
from decimal import Decimal

from ...stats.arrays import Interval
from ...stats.inputs.group import Group
from ..model import Cell

DIGITS = 6
FLOAT_DIGITS = 15
SMALLEST_P = 1e-300
BLANK = Cell("")
DASH = Cell("–")


def digits(value: float, count: int = DIGITS) -> str:
    if value == 0:
        return "0"
    if 10.0 ** (count - 1) <= abs(value) < 10.0**FLOAT_DIGITS:
        return f"{value:.0f}"
    return f"{value:#.{count}g}".removesuffix(".")


def short(value: float, count: int = DIGITS) -> str:
    """Without trailing zeros, for formulas and sentences."""
    text = digits(value, count)
    return text.rstrip("0").removesuffix(".") if "." in text and "e" not in text else text


def digits_beside(value: float, scale: float) -> int:
    """The digits that `value` needs for differences of the size of `scale` to show in three of them."""
    if not value or not scale:
        return DIGITS
    return min(max(DIGITS, math.floor(math.log10(abs(value))) - math.floor(math.log10(scale)) + 3), FLOAT_DIGITS)


def percent(share: float) -> str:
    return f"{100 * share:.6g}%"


def number(value: float | None, count: int = DIGITS) -> Cell:
    return DASH if value is None else Cell(digits(value, count), (value,))


def typed(value: Decimal) -> Cell:
    """A number of the user's, with the digits they gave."""
    return Cell(f"{value:f}" if -7 < value.adjusted() < FLOAT_DIGITS else str(value), (float(value),))


def mean_of(group: Group) -> Cell:
    """As typed; or, from observations, with the digits that the group's spread makes meaningful."""
    if group._sample is None:
        return typed(group.mean)
    mean = float(group.mean)
    return number(
        mean, digits_beside(mean, math.sqrt((group._variance or 0) / group.n) or 10.0**group._sample.exponent * 100)
    )


def degrees(value: float | None) -> Cell:
    return DASH if value is None else Cell(short(value), (value,))


def p_value(p: float | None) -> Cell:
    if p is not None and p < SMALLEST_P:
        return Cell(f"< {SMALLEST_P:g}")
    return number(p)


def span(limits: Interval, least: int = DIGITS) -> str:
    low, high = limits
    count = digits_beside(max(abs(low), abs(high)), high - low)
    count = count if count > DIGITS else least
    return f"{digits(low, count)} to {digits(high, count)}"


def interval(limits: Interval | None, least: int = DIGITS) -> Cell:
    return DASH if limits is None else Cell(span(limits, least), limits)
