"""The p of a printed F or t, over the rounding of the statistic and of fractional df."""

from collections.abc import Sequence
from decimal import Decimal
from itertools import product

from ...arrays import Interval
from ...distributions.tails import f_tail
from ...inputs.exact import half_unit
from .reported import StatedP, cut_off, meet


def _ends(number: Decimal) -> Interval:
    return max(float(number) - half_unit(number), 0), float(number) + half_unit(number)


def p_of_printed(statistic: Decimal, dfs: Sequence[Decimal]) -> Interval:
    """With one df it is a t, whose p is two-sided."""
    each = [(float(it),) if it == it.to_integral_value() else _ends(it) for it in dfs]
    values = _ends(abs(statistic))
    if len(dfs) == 1:
        each, values = [(1.0,), *each], (values[0] ** 2, values[1] ** 2)
    ps = [f_tail(*it) for it in product(values, *each)]
    return min(ps), max(ps)


def p_would_be_printed(allowed: Interval, stated: StatedP) -> bool:
    return meet(cut_off(stated), allowed)
