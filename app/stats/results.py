"""The parts that results are made of, and their JSON form."""

from collections.abc import Callable
from dataclasses import dataclass, fields, is_dataclass
from typing import Any, ParamSpec, TypeVar

from .arrays import Interval
from .distributions import tails as distributions

P = ParamSpec("P")
T = TypeVar("T")

# Field metadata: merge a part's fields into its parent's JSON.
INLINE = {"inline": True}


class Undefined(Exception):
    """A statistic does not exist for this input; the message says why."""


class Notes(dict[str, str]):
    """Reasons and cautions, keyed by the part of the result that they concern."""

    def attempt(self, topic: str, compute: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> T | None:
        try:
            return compute(*args, **kwargs)
        except Undefined as reason:
            self[topic] = str(reason)
            return None


class ByKey(dict[str, T]):
    """A part whose keys depend on the design. They read as attributes too, like those of any other result."""

    def __getattr__(self, key: str) -> T:
        if key not in self:
            raise AttributeError(key)
        return self[key]


@dataclass(frozen=True)
class Row:
    """A line of an ANOVA table; what does not apply or does not exist is None."""

    ss: float | None
    df: int | None
    ms: float | None = None
    f: float | None = None
    p: float | None = None
    f_critical: float | None = None


@dataclass(frozen=True)
class ChiSquareTest:
    statistic: float
    df: int
    p: float


@dataclass(frozen=True)
class FTest:
    statistic: float
    df1: float
    df2: float
    p: float


@dataclass(frozen=True)
class Primary:
    """The test that was chosen, and its p. The verdict rests on it alone."""

    test: str
    p: float | None


def f_test(statistic: float, df1: float, df2: float) -> FTest:
    return FTest(statistic, df1, df2, distributions.f_tail(statistic, df1, df2))


def error_row(ss: float, df: int) -> Row:
    return Row(ss, df, ss / df)


def tested_row(ss: float, df: int, against: Row, alpha: float) -> Row:
    """An effect's row, with its F over the mean square of `against`."""
    if not df:
        return Row(0.0, 0)
    critical = distributions.f_critical(alpha, df, against.df) if against.df else None
    if not against.ms or not against.df:
        return Row(ss, df, ss / df, f_critical=critical)
    f = ss / df / against.ms
    return Row(ss, df, ss / df, f, distributions.f_tail(f, df, against.df), critical)


def around(centre: float, half_width: float) -> Interval:
    return (centre - half_width, centre + half_width)


def to_json(value: Any) -> Any:
    """A result as plain lists and dicts. Fields whose names start with `_` are internal and left out."""
    if isinstance(value, Notes):
        return list(value.values())
    if isinstance(value, ByKey):
        return {key: to_json(item) for key, item in value.items()}
    if isinstance(value, (tuple, list)):
        return [to_json(item) for item in value]
    if not is_dataclass(value):
        return value
    document: dict[str, Any] = {}
    for field in fields(value):
        if field.metadata.get("inline"):
            document.update(to_json(getattr(value, field.name)) or {})
        elif not field.name.startswith("_"):
            document[field.name] = to_json(getattr(value, field.name))
    return document
