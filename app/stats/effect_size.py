"""How much of the variation the groups account for."""

import math
from dataclasses import dataclass

from scipy import optimize, special

from .results import Interval, Notes, Undefined
from .summaries import Summaries

# Past this, SciPy's series grows slow, and Patnaik's approximation is good to about six digits of the limit.
_LARGEST_EXACT_NONCENTRALITY = 1e6


@dataclass(frozen=True)
class EffectSize:
    eta_squared: float
    eta_squared_ci: Interval | None
    omega_squared: float
    cohens_f: float | None


def effect_size(data: Summaries, alpha: float, notes: Notes) -> EffectSize:
    total = data.ss_between + data.ss_within
    if not total:
        raise Undefined("There is no effect size, because all observations are the same.")
    eta = data.ss_between / total
    omega = max(0.0, (data.ss_between - (data.k - 1) * data.ms_within) / (total + data.ms_within))
    if not data.ss_within:
        notes["effect_size"] = "Without spread within groups, η² has no interval and Cohen's f is undefined."
        return EffectSize(eta, None, omega, None)
    f = data.ms_between / data.ms_within
    low, high = (_noncentrality(f, data.k - 1, data.df_within, below) for below in (1 - alpha / 2, alpha / 2))
    if not high:
        notes["effect_size"] = (
            "F is so small that no positive η² fits it, so the interval shrinks to 0. Do not rely on it."
        )
    interval = (low / (low + data.total), high / (high + data.total))
    return EffectSize(eta, interval, omega, math.sqrt(data.ss_between / data.ss_within))


def _below(f: float, df1: int, df2: int, noncentrality: float) -> float:
    if noncentrality <= _LARGEST_EXACT_NONCENTRALITY:
        exact = float(special.ncfdtr(df1, df2, noncentrality, f))
        if not math.isnan(exact):
            return exact
    mean = df1 + noncentrality
    return float(special.fdtr(min(mean / (mean + noncentrality) * mean, 1e14), df2, f * df1 / mean))


def _noncentrality(f: float, df1: int, df2: int, below: float) -> float:
    """The noncentrality at which the observed F has this probability below it; 0 where there is none."""
    if _below(f, df1, df2, 0) <= below:
        return 0.0
    high = 2 * f * df1 + 10
    while _below(f, df1, df2, high) > below:
        high *= 4
    # The probability is much nearer to linear in the root of the noncentrality.
    root = optimize.brentq(lambda it: _below(f, df1, df2, it * it) - below, 0, math.sqrt(high), rtol=1e-11, maxiter=500)
    return float(root * root)
