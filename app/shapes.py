"""How an analysis describes its input, so that its form, flags and table reader follow from one description."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

COLUMN_LABELS = {"name": "Name", "n": "N", "mean": "Mean", "sd": "SD", "se": "SE", "low": "CI from", "high": "CI to"}
# A request's two `occasions`, as columns.
OF_OCCASIONS = {
    "first_mean": "First mean",
    "first_sd": "First SD",
    "second_mean": "Second mean",
    "second_sd": "Second SD",
}
COLUMN_LABELS |= OF_OCCASIONS
STATISTICS = ("n", "mean", "sd", "se")
# A request's `ci`, as the two columns of a form or a file.
LIMITS = ("low", "high")
POOLED_KINDS = {"sem": "SEM", "sed": "SED", "sd": "SD", "mse": "MSE", "lsd": "LSD"}
FIGURE_PANEL = "Outcome and figure"
PLANNED_PANEL = "Planned contrasts and trend"
TABLE_PANEL = "Paste or upload a table"
WHY_DIFFERENCES = (
    "The SD of each occasion is not enough: the spread of the differences also depends on how strongly the two "
    "measurements of a pair go together, and separate SDs do not tell that."
)
WHY_OBSERVATIONS = (
    "Repeated measures cannot be recovered from means and SDs. The test depends on how each subject's measurements go "
    "together, and summaries of each occasion do not tell that."
)
WHY_NOT_INDEPENDENT = (
    "The same subjects were measured more than once, so a test of independent groups would give a wrong p. The right "
    "test depends on how each subject's measurements go together, and means and SDs do not tell that."
)


@dataclass(frozen=True)
class Grid:
    """Rows of a form. `key` is their list in a request (empty for a lone record); `prefix` starts their field names.

    The `further` columns are shown only on request, by the button `to_further`, and then stand for those `replaced`.
    """

    key: str
    noun: str
    columns: tuple[str, ...] = ("name", *STATISTICS)
    rows: int = 10
    prefix: str = ""
    grows: bool = True
    further: tuple[str, ...] = ()
    to_further: str = "I have 95% confidence intervals"
    replaced: tuple[str, ...] = ()


@dataclass(frozen=True)
class Shape:
    """`factors` are the roles of the columns that classify observations in long form. Some may be `optional`."""

    kind: Literal["groups", "differences", "cells", "margins", "sample", "repeated", "factorial", "plan"]
    grids: tuple[Grid, ...]
    factors: tuple[str, ...]
    occasions_are_groups: bool = False
    optional: tuple[str, ...] = ()


@dataclass(frozen=True)
class Choice:
    """`token` is what links, flags and saved inputs hold; `value` is what a request holds, where that differs."""

    token: str
    label: str
    value: Any = field(default=None, hash=False)


@dataclass(frozen=True)
class Option:
    """One setting. A dotted `key` nests in a request. A `display` option shapes the report, not the computation.

    `written` names how a list or a share is typed: "numbers", "margins", "ratios", "contrasts" or "percent".
    """

    key: str
    label: str
    help: str = ""
    choices: tuple[Choice, ...] = ()
    default: str = ""
    panel: str = "Options"
    display: bool = False
    numeric: bool = False
    page_only: bool = False
    written: str = ""


@dataclass(frozen=True)
class Example:
    """A calculator without a grid starts from its `table`, which holds the same as `data`."""

    title: str
    source: str
    data: Mapping[str, Any]
    settings: Mapping[str, str] = field(default_factory=dict)
    table: str = ""
