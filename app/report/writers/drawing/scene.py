"""What is drawn, in points from the top left."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...plots import FONT, LINE

Place = tuple[float, float]
# Each ink on white and on the dark scheme. The series are Okabe and Ito's, distinct with every common colour blindness.
INKS = {
    "text": ("#1c2024", "#e6e8ea"),
    "grey": ("#555555", "#a6aeb6"),
    "mist": ("#b4b9be", "#59616a"),
    "faint": ("#e4e4e4", "#30363c"),
    "tint": ("#dbe8f3", "#1f3447"),
    "paper": ("#ffffff", "#15181b"),
    "s0": ("#0072b2", "#82bdee"),
    "s1": ("#d55e00", "#ff9447"),
    "s2": ("#009e73", "#3ecfa6"),
    "s3": ("#cc79a7", "#e6a3c8"),
    "s4": ("#e69f00", "#f0c04d"),
    "s5": ("#56b4e9", "#a5dcfa"),
    "s6": ("#000000", "#ffffff"),
    # Fills of bars, which differ in lightness so that they stay apart in grey.
    "f0": ("#dbe8f3", "#1f3447"),
    "f1": ("#8db7d6", "#36607f"),
    "f2": ("#4584b3", "#5a93c1"),
    "f3": ("#ffffff", "#15181b"),
    "f4": ("#6a9fc6", "#47789f"),
    "f5": ("#c9c9c9", "#4a4f55"),
    "f6": ("#8a8a8a", "#767d85"),
}
DASHES = ((), (4, 2), (5, 2, 1, 2), (1, 2))
# The corners of each marker but the first, which is round.
MARKERS = (
    (),
    ((-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)),
    ((0, -1.3), (1.2, 0.9), (-1.2, 0.9)),
    ((0, -1.3), (1.2, 0), (0, 1.3), (-1.2, 0)),
    ((0, 1.3), (1.2, -0.9), (-1.2, -0.9)),
    ((-1.3, 0), (0.9, 1.2), (0.9, -1.2)),
    ((1.3, 0), (-0.9, 1.2), (-0.9, -1.2)),
)


class Stroke(NamedTuple):
    """Open lines; or closed shapes, if they have a `fill`."""

    lines: Sequence[Sequence[Place]]
    ink: str | None
    width: float = 0.6
    dash: Sequence[float] = ()
    fill: str | None = None


class Dots(NamedTuple):
    places: Sequence[Place]
    ink: str
    radius: float
    hollow: bool = False
    opacity: float = 1


class Words(NamedTuple):
    """One line, with its baseline at `place`. If `turned`, it reads upward."""

    place: Place
    text: str
    anchor: str = "middle"
    turned: bool = False


@dataclass
class Scene:
    height: float
    items: list[Stroke | Dots | Words] = field(default_factory=list)

    def write(self, x: float, y: float, text: str, anchor: str = "middle", *, turned: bool = False) -> None:
        """The lines of the text, centred on this place across their direction."""
        lines = text.split("\n")
        for at, line in enumerate(lines):
            shift = (at - (len(lines) - 1) / 2) * LINE + 0.35 * FONT
            self.items.append(Words((x + shift, y) if turned else (x, y + shift), line, anchor, turned))

    def mark(self, places: Sequence[Place], series: int, radius: float = 2.4) -> None:
        if corners := MARKERS[series]:
            shapes = [[(x + radius * dx, y + radius * dy) for dx, dy in corners] for x, y in places]
            self.items.append(Stroke(shapes, None, fill=f"s{series}"))
        else:
            self.items.append(Dots(places, f"s{series}", radius))
