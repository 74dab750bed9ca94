"""Draws plots with matplotlib."""

import io
import threading
import warnings
from functools import singledispatch

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure as Canvas
from matplotlib.layout_engine import TightLayoutEngine
from matplotlib.ticker import MaxNLocator

from .. import plots
from ..model import Figure

# Okabe and Ito's palette, which stays distinct with every common colour blindness.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
BLUE, GREY, FAINT = COLOURS[0], "#555555", "#e4e4e4"
PNG_DPI = 300

# matplotlib's settings and font cache are global, so only one thread draws at a time.
_DRAWING = threading.Lock()
# The warning would put users' characters into the log. An SVG leaves such characters to the viewer's fonts.
_MISSING_GLYPH = r"Glyph \d+ .* missing from font|Matplotlib currently does not support"


def draw(figure: Figure, ending: str) -> bytes:
    """The figure as "svg" or "png"."""
    image = io.BytesIO()
    with _DRAWING, matplotlib.rc_context(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", _MISSING_GLYPH)
        _set_style()
        canvas = Canvas(figsize=(plots.WIDTH_INCHES, figure.plot.inches))
        _draw(figure.plot, canvas.add_subplot())
        # Laid out once here; a layout engine would have the whole figure drawn twice.
        TightLayoutEngine().execute(canvas)
        undated = {"Date": None, "Creator": None} if ending == "svg" else None
        canvas.savefig(image, format=ending, dpi=PNG_DPI, metadata=undated)
    return image.getvalue()


def _set_style() -> None:
    matplotlib.rc("text", parse_math=False, usetex=False)
    matplotlib.rc("svg", fonttype="none", hashsalt="summary-anova")
    matplotlib.rc("font", size=10.5, family="sans-serif", **{"sans-serif": ["DejaVu Sans", "Arial"]})
    matplotlib.rc("axes.spines", top=False, right=False)
    matplotlib.rc("axes", edgecolor=GREY, axisbelow=True)


@singledispatch
def _draw(plot: plots.Plot, axes: Axes) -> None:
    raise TypeError(f"no drawing for {type(plot).__name__}")


def _lay_out_rows(plot: plots.RowPlot, axes: Axes) -> None:
    axes.set_yticks(range(len(plot.shown_labels)), plot.shown_labels)
    axes.set_ylim(len(plot.labels) - 0.5, -0.5)
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    axes.xaxis.set_major_locator(MaxNLocator(5))
    axes.grid(axis="x" if len(plot.labels) <= 10 else "both", color=FAINT)
    axes.set_xlabel(plot.axis)
    if not plot.shown_labels:
        axes.set_ylabel("Groups, from the first down")


@_draw.register
def _intervals(plot: plots.IntervalPlot, axes: Axes) -> None:
    rows = np.arange(len(plot.labels))
    size = 6.5 if plot.shown_labels else 2
    if barred := [(row, *bar) for row, bar in enumerate(plot.bars) if bar]:
        axes.hlines(*np.array(barred).T, color=BLUE, linewidth=size / 4)
    if plot.reference is not None:
        axes.axvline(plot.reference, color=GREY, linewidth=1, linestyle="--")
    hollow = np.isin(rows, list(plot.hollow))
    for chosen, face in ((hollow, "white"), (~hollow, BLUE)):
        axes.plot(np.array(plot.centres)[chosen], rows[chosen], "o", color=BLUE, markerfacecolor=face, markersize=size)
    _lay_out_rows(plot, axes)


@_draw.register
def _lines(plot: plots.LinePlot, axes: Axes) -> None:
    handles = []
    for index, cells in enumerate(plot.lines.values()):
        # Lines are nudged apart, so that their bars do not hide each other.
        x = np.arange(len(cells)) + 0.05 * (index - (len(plot.lines) - 1) / 2)
        means = [cell.mean if cell else np.nan for cell in cells]
        style = ("-", "--", "-.", ":")[index % 4]
        handles += axes.plot(x, means, color=COLOURS[index], marker="osD^vPX"[index], linestyle=style)
        if bars := [(at, *cell.ci) for at, cell in zip(x, cells, strict=True) if cell and cell.ci]:
            axes.vlines(*np.array(bars).T, color=COLOURS[index], linewidth=1)
    labels = [plots.wrapped(level, 16) for level in plot.levels]
    crowded = len(labels) * max(min(len(level), 16) for level in plot.levels) > 50
    axes.set_xticks(range(len(labels)), labels, rotation=90 if crowded else 0)
    axes.set_xlim(-0.4, len(labels) - 0.6)
    axes.set(xlabel=plots.wrapped(plot.across, 50), ylabel=plot.axis)
    axes.grid(axis="y", color=FAINT)
    names = [plots.wrapped(name) for name in plot.lines]
    across = max(1, min(4, 48 // (8 + max(min(len(name), 26) for name in plot.lines))))
    title = plots.wrapped(plot.legend, 50)
    axes.legend(handles, names, title=title, ncols=across, frameon=False, loc="lower center", bbox_to_anchor=(0.5, 1))


@_draw.register
def _boxes(plot: plots.BoxPlot, axes: Axes) -> None:
    rows = np.arange(len(plot.boxes))
    low, lower, median, upper, high = np.array([box[:5] for box in plot.boxes]).T
    axes.hlines(np.tile(rows, 2), np.append(low, upper), np.append(lower, high), color=GREY, linewidth=1)
    corners = np.stack(
        [np.stack([x, rows + y], axis=1) for x, y in ((lower, -0.3), (upper, -0.3), (upper, 0.3), (lower, 0.3))], axis=1
    )
    axes.add_collection(PolyCollection(list(corners), facecolor="#e8f1f8", edgecolor=GREY, linewidth=1, zorder=1))
    axes.vlines(median, rows - 0.3, rows + 0.3, color="black", linewidth=2)
    # Steps of the golden ratio spread the points evenly, and the same way every time.
    heights = [
        row + 0.4 * ((at * 0.618034) % 1 - 0.5) for row, box in enumerate(plot.boxes) for at in range(len(box.points))
    ]
    points = [point for box in plot.boxes for point in box.points]
    axes.plot(points, heights, "o", color=BLUE, markersize=4 if len(points) < 300 else 2, alpha=0.7, markeredgewidth=0)
    _lay_out_rows(plot, axes)


@_draw.register
def _quantiles(plot: plots.QuantilePlot, axes: Axes) -> None:
    ends = np.array([plot.expected[0], plot.expected[-1]])
    axes.plot(ends, plot.intercept + plot.slope * ends, color=GREY, linewidth=1, linestyle="--")
    axes.plot(plot.expected, plot.observed, "o", color=BLUE, markersize=4, markeredgewidth=0)
    axes.set(xlabel="Expected of normal data, in SDs", ylabel=plot.axis)


@_draw.register
def _histogram(plot: plots.Histogram, axes: Axes) -> None:
    axes.stairs(plot.counts, plot.edges, fill=True, color=BLUE)
    inside = plot.observed <= plot.edges[-1]
    if inside:
        axes.axvline(plot.observed, color=COLOURS[1], linewidth=2)
    axes.set_title(
        f"Observed F = {plot.observed:.4g}{' (the line)' if inside else ', far to the right'}",
        loc="right",
        fontsize=10.5,
    )
    axes.set(xlabel=plot.axis, ylabel="Shuffles", xlim=(0, None))


@_draw.register
def _bars(plot: plots.BarPlot, axes: Axes) -> None:
    height = 72 * plot.inches / (len(plot.values) + 3)
    axes.hlines(range(len(plot.values)), 0, plot.values, color=BLUE, linewidth=min(height / 2, 12))
    axes.axvline(0, color=GREY, linewidth=1)
    for limit, style in zip(plot.limits, ("--", "-"), strict=False):
        for sign in (1, -1) if plot.two_sided else (1,):
            axes.axvline(sign * limit, color=COLOURS[1], linewidth=1.2, linestyle=style)
    _lay_out_rows(plot, axes)
