"""Figures that several analyses share."""

from collections.abc import Sequence
from dataclasses import replace

from ...stats.arrays import Interval
from ...stats.methods.means import GroupResult
from ...stats.results import around
from ..model import Block, Figure, Report
from ..plots import Histogram, MeansPlot
from . import cells


def extremes(names: Sequence[str], values: Sequence[float]) -> str:
    """Such as "from 47.59 (Exposed) to 55.1 (Control)", for a text alternative."""
    (low, lowest), (high, highest) = (pick(zip(values, names, strict=True)) for pick in (min, max))
    count = cells.digits_beside(high, high - low)
    return f"from {cells.short(low, count)} ({lowest}) to {cells.short(high, count)} ({highest})"


def means_figure(groups: Sequence[GroupResult], confidence: float, error_bars: str = "ci") -> Figure:
    level = cells.percent(confidence)

    def bar(group: GroupResult) -> Interval | None:
        spread = group.sd if error_bars == "sd" else group.se
        intervals = {"ci": group.ci, "pooled-ci": group.pooled_ci}
        return intervals.get(error_bars, None if spread is None else around(group.mean, spread))

    axis, meaning = {
        "ci": (f"Mean and {level} CI", f"{level} confidence intervals from their own SE"),
        "pooled-ci": (f"Mean and pooled {level} CI", f"{level} confidence intervals assuming equal variance"),
        "sd": ("Mean ± SD", "bars of one SD to each side"),
        "se": ("Mean ± SE", "bars of one SE to each side"),
    }[error_bars]
    names, means = [group.name for group in groups], [group.mean for group in groups]
    return Figure(
        "means",
        f"Means with {meaning}.",
        f"The means run {extremes(names, means)}. The tables above give every value.",
        MeansPlot(axis, names, means, [bar(group) for group in groups]),
    )


def with_scale_on_figures(report: Report, transform: str | None) -> Report:
    """A downloaded figure leaves the verdict behind, so its axis must say that the values are transformed."""
    if transform is None:
        return report
    scale = {"log": "natural log", "log10": "log10", "sqrt": "square root"}[transform]

    def marked(block: Block) -> Block:
        if not isinstance(block, Figure) or isinstance(block.plot, Histogram):
            return block
        return replace(block, plot=replace(block.plot, axis=f"{block.plot.axis} ({scale})"))

    return replace(report, sections=[replace(it, blocks=list(map(marked, it.blocks))) for it in report.sections])
