"""One-way analysis of variance."""

from dataclasses import dataclass, field

from ..errors import Problems
from . import rules
from .exact import Number
from .group import Groups, read_groups
from .means import GroupResult, group_results
from .results import ChiSquareTest, Notes, Row, error_row, tested_row
from .summaries import Summaries
from .variances import bartlett


@dataclass(frozen=True)
class OneWayTable:
    between: Row
    within: Row
    total: Row


@dataclass(frozen=True)
class OneWayResult:
    """A part that does not exist for the input is None, with the reason in `notes`."""

    confidence: float
    alpha: float
    pooled_ci_df: str
    grand_mean: float
    anova: OneWayTable
    bartlett: ChiSquareTest | None
    groups: tuple[GroupResult, ...]
    notes: Notes
    _data: Summaries = field(repr=False, compare=False)


def one_way_table(data: Summaries, alpha: float, notes: Notes) -> OneWayTable:
    within = error_row(data.ss_within, data.df_within)
    if not data.ss_within:
        notes["anova"] = "F is undefined, because there is no spread within any group to compare the means against."
    between = tested_row(data.ss_between, data.k - 1, within, alpha)
    return OneWayTable(between, within, Row(data.ss_between + data.ss_within, data.total - 1))


def one_way(
    groups: Groups,
    *,
    confidence: Number = 0.95,
    pooled_ci_df: str = "group",
) -> OneWayResult:
    """Test whether the means of two or more independent groups differ. Raises `InputError`.

    `pooled_ci_df` is the df of the equal-variance intervals: "group" for n − 1, "within" for N − k.
    """
    problems = Problems()
    checked = read_groups(groups, problems)
    alpha = rules.read_alpha(confidence, problems)
    problems.check("pooled_ci_df", rules.one_of(("group", "within")), pooled_ci_df, "")
    problems.raise_any()

    notes = Notes()
    data = Summaries(checked)
    anova = one_way_table(data, alpha, notes)
    return OneWayResult(
        confidence=float(confidence),
        alpha=alpha,
        pooled_ci_df=pooled_ci_df,
        grand_mean=float(data.grand_mean),
        anova=anova,
        bartlett=notes.attempt("bartlett", bartlett, data),
        groups=group_results(data, alpha, notes, pooled_ci_df),
        notes=notes,
        _data=data,
    )
