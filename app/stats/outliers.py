"""Mandel's h and k and Cochran's C, which show a laboratory or run that stands out. SciPy has none of them."""

import math
from dataclasses import dataclass

import numpy as np

from .distributions import f_critical, t_critical
from .results import Notes, Undefined
from .summaries import Summaries


@dataclass(frozen=True)
class MandelLimits:
    """Critical values of |h| and of k at the level `alpha`."""

    alpha: float
    h: float | None
    k: float | None


@dataclass(frozen=True)
class CochranTest:
    """`group` is the one with the largest variance."""

    statistic: float
    critical: float
    group: str


def mandel_h(data: Summaries) -> list[float]:
    if not np.ptp(data.deviations):
        raise Undefined("Mandel's h is undefined, because all means are equal.")
    h = (data.deviations - data.deviations.mean()) / data.deviations.std(ddof=1)
    return [value if abs(value) > 1e-14 else 0.0 for value in h.tolist()]


def mandel_k(data: Summaries) -> list[float]:
    data.require_variances("Mandel's k", zero_allowed=True)
    return list(np.sqrt(data.variances / data.variances.mean()).tolist())


def _largest_share(data: Summaries, tail: float) -> float:
    """The share of the summed variances that one given group exceeds with this probability."""
    df = float(data.n.mean()) - 1
    return 1 / (1 + (data.k - 1) / f_critical(tail, df, df * (data.k - 1)))


def mandel_limits(data: Summaries, alpha: float, notes: Notes) -> MandelLimits:
    if np.ptp(data.n):
        notes["mandel.unequal"] = "N is unequal, so the critical values are approximate. They use the mean N."
    h = None
    if data.k > 2:
        t = t_critical(alpha, data.k - 2)
        h = (data.k - 1) * t / math.sqrt(data.k * (t * t + data.k - 2))
    else:
        notes["mandel.two"] = "With two groups, h is always ±0.707 and has no critical value."
    return MandelLimits(alpha, h, math.sqrt(data.k * _largest_share(data, alpha)) if data.n.min() > 1 else None)


def cochran(data: Summaries, alpha: float) -> CochranTest:
    data.require_variances("Cochran's test", zero_allowed=True)
    largest = int(data.variances.argmax())
    share = float(data.variances[largest] / data.variances.sum())
    return CochranTest(share, _largest_share(data, alpha / data.k), data.names[largest])
