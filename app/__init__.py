"""Analysis of variance from summary data. The names in `__all__` are the library; every module is internal."""

from importlib import import_module
from typing import TYPE_CHECKING

from .errors import InputError
from .version import VERSION as __version__

if TYPE_CHECKING:
    from .stats.cell import Cell
    from .stats.group import Group
    from .stats.margin import Level
    from .stats.margins import block, latin_square
    from .stats.one_way import one_way
    from .stats.paired_t import paired_t
    from .stats.precision import precision
    from .stats.t_test import t_test
    from .stats.two_way import two_way

__all__ = [
    "Cell",
    "Group",
    "InputError",
    "Level",
    "__version__",
    "block",
    "latin_square",
    "one_way",
    "paired_t",
    "precision",
    "t_test",
    "two_way",
]

# Loaded on first use, so that `summary-anova --help` does not wait for SciPy.
_HOMES = {
    "Group": "group",
    "precision": "precision",
    "Cell": "cell",
    "Level": "margin",
    "block": "margins",
    "latin_square": "margins",
    "paired_t": "paired_t",
    "t_test": "t_test",
    "two_way": "two_way",
    "one_way": "one_way",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".stats.{_HOMES[name]}", __name__), name)
