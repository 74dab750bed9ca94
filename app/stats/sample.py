"""Observations as whole numbers times a power of ten, so that sums and ties are exact."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Context, Decimal, localcontext
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import limits
from ..errors import Problems, refusal
from .exact import EXACT, to_decimal
from .rules import as_list

# 64-bit integers where there is room to spare for differences, and Python's integers otherwise.
Integers = NDArray[Any]
_ROOMY = 2**59
_CHUNK = 50_000
TOO_MANY = f"The limit is {limits.OBSERVATIONS:,} observations in all."


def integers(values: Sequence[int]) -> Integers:
    return np.array(values, dtype=np.int64 if max(max(values), -min(values)) < _ROOMY else object)


@dataclass(frozen=True, eq=False)
class Sample:
    """Each value is `units` × 10^`exponent`. After a transform, gaps within `slack` units of each other are ties."""

    units: Integers
    exponent: int
    slack: int = 0

    def __len__(self) -> int:
        return len(self.units)

    def mean_and_sd(self) -> tuple[Decimal, Decimal | None]:
        units, n = self.units.tolist(), len(self)
        total = sum(units)
        mean = EXACT.scaleb(EXACT.divide(total, n), self.exponent)
        if n == 1:
            return mean, None
        variance = EXACT.divide(n * sum(unit * unit for unit in units) - total * total, n * (n - 1))
        return mean, EXACT.scaleb(variance.sqrt(Context(prec=limits.DIGITS)), self.exponent)

    def floats(self, less: int = 0) -> NDArray[np.float64]:
        """The values, after `less` units are subtracted exactly."""
        return np.asarray((self.units - less).astype(float) * 10.0**self.exponent)

    def residuals(self) -> NDArray[np.float64]:
        deviations = self.floats(less=self.units[0])
        return np.asarray(deviations - deviations.mean())

    def in_units_of(self, exponent: int) -> "Sample":
        if exponent == self.exponent:
            return self
        factor = 10 ** (self.exponent - exponent)
        return Sample(integers([unit * factor for unit in self.units.tolist()]), exponent, self.slack * factor)


def joined(samples: Sequence[Sample]) -> Sample:
    exponent = min(sample.exponent for sample in samples)
    units = np.concatenate([sample.in_units_of(exponent).units for sample in samples])
    return Sample(units, exponent, max(sample.slack for sample in samples))


def parted(whole: Sample, sizes: Sequence[int]) -> list[Sample]:
    return [Sample(units, whole.exponent, whole.slack) for units in np.split(whole.units, np.cumsum(sizes)[:-1])]


def read_sample(values: object) -> Sample:
    if isinstance(values, Sample):
        return values
    items = as_list(values)
    if not 0 < len(items) <= limits.OBSERVATIONS:
        raise refusal(TOO_MANY if items else "Give at least one observation.")
    problems, parts = Problems(), []
    # In chunks, because a million Decimal objects would take a hundred megabytes.
    for start in range(0, len(items), _CHUNK):
        chunk = enumerate(items[start : start + _CHUNK], start)
        numbers = [problems.check(str(index), to_decimal, item, Decimal(0)) for index, item in chunk]
        with localcontext(EXACT):
            exponent = int(sum(numbers, Decimal(0)).as_tuple().exponent)
            parts.append(Sample(integers([int(number.scaleb(-exponent)) for number in numbers]), exponent))
    problems.raise_any()
    return joined(parts)
