"""Pieces for writing a calculation out with the user's own numbers."""

import math
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import TypeVar

from ...stats.inputs.group import Group
from ...stats.results import Row
from ..model import Step
from . import cells

T = TypeVar("T")
MOST_TERMS = 10


def term(value: float | Decimal | None, count: int = cells.DIGITS) -> str:
    """A number inside a formula: in brackets when it is negative."""
    if value is None:
        return "undefined"
    text = cells.typed(value).text if isinstance(value, Decimal) else cells.short(value, count)
    return f"(−{text[1:]})" if text.startswith("-") else text


def mean_term(group: Group) -> str:
    if group._sample is None:
        return term(group.mean)
    return centre(group.mean, group._variance or 0, group.n)


def sd_term(group: Group) -> str:
    return term((group._variance or 0) ** 0.5 if group._typed_sd is None else group._typed_sd)


def total(items: Sequence[T], write: Callable[[T], str]) -> str:
    if len(items) > MOST_TERMS:
        return " + ".join([*map(write, items[:3]), "…", write(items[-1])])
    return " + ".join(map(write, items))


def centre(grand_mean: Decimal, ss: float, count: int) -> str:
    """A grand mean with enough digits for the deviations from it to be checked by hand."""
    value = float(grand_mean)
    return term(value, min(cells.digits_beside(value, math.sqrt(ss / count)) + 1, cells.FLOAT_DIGITS))


def mean_square(name: str, row: Row) -> str:
    return f"MS_{{{name}}} = {term(row.ss)} / {row.df} = {term(row.ms)}"


def p_line(statistic: float, curve: str, p: float | None) -> str:
    return f"p = the area beyond {term(statistic)} under the {curve}: {cells.p_value(p).text}"


def f_step(title: str, name: str, row: Row, error_name: str, error: Row) -> Step:
    ratio = f"F = MS_{{{name}}} / MS_{{{error_name}}} = {term(row.ms)} / {term(error.ms)}"
    if row.f is None:
        return Step(title, [f"{ratio}, which is undefined"])
    return Step(title, [f"{ratio} = {term(row.f)}", p_line(row.f, f"F curve with {row.df} and {error.df} df", row.p)])
