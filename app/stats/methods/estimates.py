"""One record of estimate, SE and df, from which every t-test, pair and interval follows."""

import math
from dataclasses import dataclass

import numpy as np

from ...language import say
from ..arrays import Floats, Interval
from ..distributions.tails import t_critical, t_two_sided
from ..inputs.summaries import Summaries
from ..results import Undefined, around
from .variances import satterthwaite


@dataclass(frozen=True)
class TTest:
    """`p_one_sided` is in the observed direction. `ci` is the interval of the difference, and `se` its SE."""

    statistic: float
    df: float
    p: float
    p_one_sided: float
    critical: float
    critical_one_sided: float
    se: float
    ci: Interval


@dataclass(frozen=True)
class Estimate:
    """With an `se` of 0 it cannot be tested."""

    value: float
    se: float
    df: float

    @property
    def t(self) -> float:
        if not self.se:
            raise Undefined(say("t is undefined, because there is no spread to compare the difference against."))
        return self.value / self.se

    @property
    def p(self) -> float:
        return t_two_sided(self.t, self.df)

    def within(self, critical: float) -> Interval:
        return around(self.value, critical * self.se)

    def interval(self, alpha: float) -> Interval:
        return self.within(t_critical(alpha, self.df))

    def tested(self, alpha: float) -> TTest:
        critical, one_sided, p = t_critical(alpha, self.df), abs(t_critical(2 * alpha, self.df)), self.p
        return TTest(self.t, self.df, p, p / 2, critical, one_sided, self.se, self.within(critical))


def with_pooled_error(value: float, squared_weights: Floats, sizes: Floats, variance: float, df: float) -> Estimate:
    """Of a weighted sum of means that share one variance."""
    return Estimate(value, math.sqrt(variance * float((squared_weights / sizes).sum())), df)


def with_own_errors(value: float, squared_weights: Floats, sizes: Floats, variances: Floats) -> Estimate:
    """Of a weighted sum of means that each have their own variance, on Satterthwaite's df."""
    shares = squared_weights * variances / sizes
    if sizes.min() < 2 or not shares.any():
        return Estimate(value, 0, 1)
    return Estimate(value, math.sqrt(shares.sum()), satterthwaite(shares, sizes - 1))


def difference_of(data: Summaries, first: int, second: int, *, pooled: bool) -> Estimate:
    pair, value = [first, second], data.difference(first, second)
    if pooled:
        return with_pooled_error(value, np.ones(2), data.n[pair], data.ms_within, data.df_within)
    return with_own_errors(value, np.ones(2), data.n[pair], data.variances[pair])
