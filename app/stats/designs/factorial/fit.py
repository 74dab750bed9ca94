"""What the fits of plots and of subjects have in common."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import NamedTuple, Protocol

import numpy as np

from ...arrays import Floats
from ...methods.estimates import Estimate
from ...results import ByKey, Row, tested_row
from .trial import Trial


@dataclass(frozen=True)
class EffectRow(Row):
    """`denominator` is the key of the row whose mean square F is taken over."""

    denominator: str = "error"
    df_error: int | None = None
    partial_eta_squared: float | None = None
    greenhouse_geisser: float | None = None
    p_greenhouse_geisser: float | None = None

    @property
    def chosen_p(self) -> float | None:
        return self.p if self.p_greenhouse_geisser is None else self.p_greenhouse_geisser


def effect_row(ss: float, df: int, denominator: str, against: Row, alpha: float) -> EffectRow:
    row = tested_row(ss, df, against, alpha)
    share = None if row.f is None else ss / (ss + (against.ss or 0))
    return EffectRow(**asdict(row), denominator=denominator, df_error=against.df, partial_eta_squared=share)


class Means(NamedTuple):
    """Less the trial's centre. Each stratum of error gives a part of their covariance, with its df."""

    values: Floats
    strata: Sequence[tuple[Floats, int]]

    def estimates(self, weights: Floats) -> list[Estimate]:
        """Of each row's weighted sum, on Satterthwaite's df."""
        parts = np.array([np.maximum((weights @ it * weights).sum(axis=1), 0) for it, _ in self.strata])
        parts[parts < 1e-13 * max(np.abs(it).max() for it, _ in self.strata)] = 0
        dfs, variances = np.array([[df] for _, df in self.strata]), parts.sum(axis=0)
        shares = np.where(variances > 0, parts / np.where(variances > 0, variances, 1), 1)
        degrees = np.round(1 / (shares**2 / dfs).sum(axis=0), 9)
        values = weights @ self.values
        values[np.abs(values) < 1e-13 * np.abs(self.values).max()] = 0
        return list(map(Estimate, values.tolist(), np.sqrt(variances).tolist(), degrees.tolist()))


class Fit(Protocol):
    trial: Trial
    anova: ByKey[Row]
    residuals: Floats

    def means(self, grid: Floats) -> Means:
        """Each row of `grid` weights the cells, and sums to 1."""
