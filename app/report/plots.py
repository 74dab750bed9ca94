"""What a figure shows, as plain data. `drawing` turns it into an image."""

from __future__ import annotations

import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from .direction import isolated

# The list of analyses needs the model, and must load without NumPy.
if TYPE_CHECKING:
    from ..stats.arrays import Interval
    from ..stats.methods.means import GroupResult

WIDTH_INCHES = 5.4
PIXELS_PER_INCH = 96
MOST_LABELS = 100


def wrapped(label: str, width: int = 26) -> str:
    """At most three lines. The middle of a longer label goes, since names tend to differ at their ends."""
    if len(label) <= width:
        return isolated(label)
    lines = textwrap.wrap(label, width)
    return isolated(
        "\n".join(lines if len(lines) <= 3 else [lines[0], f"{lines[1][: width - 1]}…", label[-width:].strip()])
    )


@dataclass(frozen=True)
class Plot:
    axis: str

    @property
    def inches(self) -> float:
        return 3.8

    @property
    def pixels(self) -> tuple[int, int]:
        return round(WIDTH_INCHES * PIXELS_PER_INCH), round(self.inches * PIXELS_PER_INCH)


@dataclass(frozen=True)
class RowPlot(Plot):
    """One row for each label, which keeps long names and many groups legible. A label may hold two lines."""

    labels: Sequence[str]

    @cached_property
    def shown_labels(self) -> list[str]:
        if len(self.labels) > MOST_LABELS:
            return []
        return ["\n".join(map(wrapped, label.split("\n"))) for label in self.labels]

    @property
    def inches(self) -> float:
        if not self.shown_labels:
            return 8.0
        lines = max(label.count("\n") for label in self.shown_labels) + 1
        gap = 0.22 if len(self.labels) <= 10 else 0.08
        return min(0.8 + len(self.labels) * (0.17 * lines + gap), 60)


@dataclass(frozen=True)
class IntervalPlot(RowPlot):
    """Points with bars. Rows in `hollow` get an open point, so that colour carries no meaning of its own."""

    centres: Sequence[float]
    bars: Sequence[Interval | None]
    reference: float | None = None
    hollow: frozenset[int] = frozenset()


@dataclass(frozen=True)
class LinePlot(Plot):
    """One line for each level of a factor, across the `levels` of the other. None marks an empty cell."""

    across: str
    levels: Sequence[str]
    legend: str
    lines: Mapping[str, Sequence[GroupResult | None]]

    @property
    def inches(self) -> float:
        return 4.4 + 0.2 * sum(wrapped(name).count("\n") for name in self.lines)


@dataclass(frozen=True)
class BarPlot(RowPlot):
    """Bars from 0, with a dashed line at the first of the `limits` and a solid one at the second."""

    values: Sequence[float]
    limits: Sequence[float]
    two_sided: bool


class Box(NamedTuple):
    """The whiskers reach the farthest values within 1.5 box lengths of the box."""

    low: float
    lower_quartile: float
    median: float
    upper_quartile: float
    high: float
    points: Sequence[float]


@dataclass(frozen=True)
class BoxPlot(RowPlot):
    boxes: Sequence[Box]

    @property
    def inches(self) -> float:
        return super().inches + 0.15 * min(len(self.boxes), 8)


@dataclass(frozen=True)
class QuantilePlot(Plot):
    """The line goes through the quartiles."""

    expected: Sequence[float]
    observed: Sequence[float]
    intercept: float
    slope: float


@dataclass(frozen=True)
class Histogram(Plot):
    counts: Sequence[int]
    edges: Sequence[float]
    observed: float

    @property
    def inches(self) -> float:
        return 2.8
