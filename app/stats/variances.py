"""Bartlett's test. Written here because SciPy's version needs the observations."""

import numpy as np

from .distributions import chi_square_tail
from .results import ChiSquareTest
from .summaries import Summaries


def bartlett_correction(data: Summaries) -> float:
    return float(1 + ((1 / (data.n - 1)).sum() - 1 / data.df_within) / (3 * (data.k - 1)))


def bartlett(data: Summaries) -> ChiSquareTest:
    data.require_variances("Bartlett's test")
    ratios = data.variances / data.ms_within
    # The weighted ratios less 1 sum to zero; adding them makes every term positive, so nothing cancels.
    uncorrected = float((data.n - 1) @ (ratios - 1 - np.log(ratios))) if np.ptp(data.variances) else 0.0
    statistic = max(uncorrected, 0.0) / bartlett_correction(data)
    return ChiSquareTest(statistic, data.k - 1, chi_square_tail(statistic, data.k - 1))
