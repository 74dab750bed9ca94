"""Analysis of variance from summary data. The names in `__all__` are the library; every module is internal."""

from importlib import import_module
from typing import TYPE_CHECKING

from .errors import InputError
from .version import VERSION as __version__

if TYPE_CHECKING:
    from .stats.group import Group
    from .stats.one_way import one_way

__all__ = ["Group", "InputError", "__version__", "one_way"]

# Loaded on first use, so that `summary-anova --help` does not wait for SciPy.
_HOMES = {
    "Group": "group",
    "one_way": "one_way",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f".stats.{_HOMES[name]}", __name__), name)
