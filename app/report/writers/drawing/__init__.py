"""Figures as images. Each plot is laid out once, as lines, shapes, dots and words, and any format draws those.

The layout and the SVG are written here, because matplotlib took nine tenths of a result's time, one thread at a time
(benchmarks/page.py). It still paints PNG and PDF.
"""

from ...model import Figure
from .layouts import laid_out
from .svg import as_svg

FORMATS = ("svg", "pdf", "png")


def draw(figure: Figure, ending: str, *, on_page: bool = False) -> bytes:
    """On the page, an SVG follows the colour scheme. Every download is on white."""
    if ending == "svg":
        return as_svg(laid_out(figure.plot), on_page=on_page)
    from .painting import painted  # matplotlib takes long to load

    return painted(laid_out(figure.plot), ending)
