"""An entry in the list of analyses."""

from collections.abc import Callable
from dataclasses import dataclass

from ..shapes import Example, Option, Shape
from .engines import Calculation


@dataclass(frozen=True)
class Analysis:
    """`slug` names the route, API path and command. `family` is its menu in the navigation, if it shares one.

    Its texts, like those of its options, are English until they are shown. `further` sentences follow the `intro`.
    """

    slug: str
    calculation: Callable[[], Calculation]
    menu: str
    title: str
    intro: str
    when: str
    table_help: str
    shape: Shape
    options: tuple[Option, ...]
    examples: tuple[Example, ...]
    family: str = ""
    further: tuple[str, ...] = ()
