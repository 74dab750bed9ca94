"""An entry in the list of analyses."""

from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module
from typing import Any

from ..shapes import Example, Option, Shape


@dataclass(frozen=True)
class Analysis:
    """`slug` names the route, API path and command.

    `module` names the file under `stats` and under `report`. Both are loaded on first use, which keeps `--help` quick.
    """

    slug: str
    module: str
    menu: str
    title: str
    intro: str
    when: str
    table_help: str
    shape: Shape
    options: tuple[Option, ...]
    examples: tuple[Example, ...]

    def _load(self, package: str, name: str) -> Callable[..., Any]:
        module = import_module(f"..{package}.designs.{self.module}", __package__)
        if hasattr(module, "__path__"):
            module = import_module(f"{module.__name__}.{'analysis' if package == 'stats' else 'report'}")
        function: Callable[..., Any] = getattr(module, name)
        return function

    @property
    def compute(self) -> Callable[..., Any]:
        return self._load("stats", self.slug.replace("-", "_"))

    @property
    def report(self) -> Callable[..., Any]:
        return self._load("report", "report")
