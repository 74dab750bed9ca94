"""The noncentral F and t, turned round: which noncentralities an observed statistic leaves possible."""

import math
from collections.abc import Callable
from typing import Any

from scipy import special

from ..arrays import Interval

# Past this, SciPy's series grows slow, and Patnaik's approximation is good to about six digits of the limit.
_LARGEST_EXACT_NONCENTRALITY = 1e6


def _root(function: Callable[..., float], low: float, high: float, **tolerances: Any) -> float:
    from scipy import optimize  # slow to load, and most designs do not need it

    return float(optimize.brentq(function, low, high, **tolerances))


def f_below(f: float, df1: float, df2: float, noncentrality: float) -> float:
    if noncentrality <= _LARGEST_EXACT_NONCENTRALITY:
        exact = float(special.ncfdtr(df1, df2, noncentrality, f))
        if not math.isnan(exact):
            return exact
    mean = df1 + noncentrality
    return float(special.fdtr(min(mean / (mean + noncentrality) * mean, 1e14), df2, f * df1 / mean))


def f_noncentrality(f: float, df1: int, df2: int, below: float) -> float:
    """The noncentrality at which the observed F has this probability below it; 0 where there is none."""
    if f_below(f, df1, df2, 0) <= below:
        return 0.0
    high = 2 * f * df1 + 10
    while f_below(f, df1, df2, high) > below:
        high *= 4
    # The probability is much nearer to linear in the root of the noncentrality.
    root = _root(lambda it: f_below(f, df1, df2, it * it) - below, 0, math.sqrt(high), rtol=1e-11, maxiter=500)
    return float(root * root)


def t_noncentralities(t: float, df: int, alpha: float) -> Interval:
    size = abs(t)

    def below(noncentrality: float) -> float:
        if noncentrality > 200:
            # So far from 0, t is never negative, and its square is an F.
            return f_below(size * size, 1, df, noncentrality**2)
        exact = float(special.nctdtr(df, noncentrality, size))
        return float(noncentrality < size) if math.isnan(exact) else exact

    reach = (size + 8) * (1 + 8 / math.sqrt(df))
    low, high = (
        float(_root(lambda it, share=share: below(it) - share, -8, reach, rtol=1e-11, maxiter=500))
        for share in (1 - alpha / 2, alpha / 2)
    )
    return (low, high) if t >= 0 else (-high, -low)
