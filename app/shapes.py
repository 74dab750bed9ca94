"""How an analysis describes its input, so that its form, flags and table reader follow from one description."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from .language import say, to_say

COLUMN_LABELS = {
    "name": to_say("Name"),
    "n": to_say("N"),
    "mean": to_say("Mean"),
    "sd": to_say("SD"),
    "se": to_say("SE"),
    "low": to_say("CI from"),
    "high": to_say("CI to"),
}
# A request's two `occasions`, as columns.
OF_OCCASIONS = {
    "first_mean": to_say("First mean"),
    "first_sd": to_say("First SD"),
    "second_mean": to_say("Second mean"),
    "second_sd": to_say("Second SD"),
}
COLUMN_LABELS |= OF_OCCASIONS
STATISTICS = ("n", "mean", "sd", "se")
# A request's `ci`, as the two columns of a form or a file.
LIMITS = ("low", "high")
POOLED_KINDS = {
    "sem": to_say("SEM"),
    "sed": to_say("SED"),
    "sd": to_say("SD"),
    "mse": to_say("MSE"),
    "lsd": to_say("LSD"),
}
FIGURE_PANEL = to_say("Outcome and figure")
PLANNED_PANEL = to_say("Planned contrasts and trend")
TABLE_PANEL = to_say("Paste or upload a table")
WHY_DIFFERENCES = to_say(
    "The SD of each occasion is not enough: the spread of the differences also depends on how "
    "strongly the two measurements of a pair go together, and separate SDs do not tell that."
)
WHY_OBSERVATIONS = to_say(
    "Repeated measures cannot be recovered from means and SDs. The test depends on how each "
    "subject's measurements go together, and summaries of each occasion do not tell that."
)
WHY_NOT_INDEPENDENT = to_say(
    "The same subjects were measured more than once, so a test of independent groups would give a "
    "wrong p. The right test depends on how each subject's measurements go together, and means and "
    "SDs do not tell that."
)


class Part(NamedTuple):
    """How a part of a design is called. `of` follows a noun, as in "the means of the blocks"."""

    one: str
    several: str
    of: str


PARTS = {
    "group": Part(to_say("Group"), to_say("Groups"), to_say("of the groups")),
    "cell": Part(to_say("Cell"), to_say("Cells"), to_say("of the cells")),
    "treatment": Part(to_say("Treatment"), to_say("Treatments"), to_say("of the treatments")),
    "block": Part(to_say("Block"), to_say("Blocks"), to_say("of the blocks")),
    "row": Part(to_say("Row"), to_say("Rows"), to_say("of the rows")),
    "column": Part(to_say("Column"), to_say("Columns"), to_say("of the columns")),
}


def part_of(key: str) -> Part:
    """In the language that is spoken. The key may be that of a list, such as "blocks"."""
    return Part(*map(say, PARTS[key.removesuffix("s")]))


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
    to_further: str = to_say("I have 95% confidence intervals")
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
    panel: str = to_say("Options")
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
