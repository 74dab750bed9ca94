"""Tables that several analyses share."""

from collections.abc import Mapping, Sequence

from ...language import say, sentences, to_say
from ...stats.inputs.group import Group
from ...stats.methods.components import Component
from ...stats.methods.means import GroupResult
from ...stats.results import ChiSquareTest, FTest, Notes, Row
from ..model import Cell, Column, Table, columns
from . import cells
from .phrases import noted


def interval_column(confidence: float) -> Column:
    return Column(cells.interval_name(confidence), "interval")


ANOVA_KEY = to_say("SS: sum of squares. df: degrees of freedom. MS: mean square, SS / df.")


def source_cells(source: str, row: Row) -> list[Cell]:
    """The name, SS, df and MS, with which each line of an ANOVA table starts."""
    return [Cell(source), cells.squares(row.ss), cells.degrees(row.df), cells.squares(row.ms)]


def anova_table(
    effects: Mapping[str, Row], error: tuple[str, Row], total: Row, alpha: float, notes: Sequence[str]
) -> Table:
    rows = [
        [*source_cells(source, row), cells.statistic(row.f), cells.p_value(row.p), cells.statistic(row.f_critical)]
        for source, row in effects.items()
    ]
    rows.append([*source_cells(*error), *[cells.BLANK] * 3])
    rows.append([*source_cells(say("Total"), total)[:-1], *[cells.BLANK] * 4])
    key = sentences(say(ANOVA_KEY), say("An F above the critical F has p below {alpha}.", alpha=alpha))
    return Table(
        say("Analysis of variance"),
        columns(say("Source"), say("SS"), say("df"), say("MS"), "F", "p", say("Critical F")),
        rows,
        [key, *notes],
    )


def chi_square_cells(test: ChiSquareTest | None) -> list[Cell]:
    if test is None:
        return [cells.DASH] * 3
    return [cells.statistic(test.statistic), cells.degrees(test.df), cells.p_value(test.p)]


def bartlett_table(test: ChiSquareTest | None, notes: Notes) -> Table:
    return Table(
        say("Bartlett's test of equal variances"),
        columns(say("Test"), say("Chi-square"), say("df"), "p"),
        [[Cell("Bartlett"), *chi_square_cells(test)]],
        noted(notes, "bartlett") or [say("A small p speaks against equal variances. The test assumes normal data.")],
    )


def summary_cells(group: Group, result: GroupResult) -> list[Cell]:
    """Name, N, mean, SD and SE: as typed where the user gave them."""
    sd = cells.amount(result.sd) if group._typed_sd is None else cells.typed(group._typed_sd)
    se = (
        cells.typed(group.se)
        if group.se is not None and group.sd is None and result.sd and not group._ci
        else cells.number(result.se)
    )
    return [Cell(result.name), cells.degrees(result.n), cells.mean_of(group), sd, se]


def means_table(
    groups: Sequence[Group], results: Sequence[GroupResult], confidence: float, notes: Notes, noun: str = ""
) -> Table:
    return Table(
        say("Means, with intervals from their own SE"),
        columns(noun or say("Group"), "N", say("Mean"), say("SD"), say("SE"), interval_column(confidence)),
        [[*summary_cells(group, it), cells.interval(it.ci)] for group, it in zip(groups, results, strict=True)],
        [say("CI: confidence interval of the mean, on N − 1 df."), *noted(notes, "groups")],
    )


def f_tests_table(caption: str, tests: Mapping[str, FTest | None], notes: Sequence[str], first: str = "") -> Table:
    def numbers(test: FTest | None) -> list[Cell]:
        if test is None:
            return [cells.DASH] * 4
        return [
            cells.statistic(test.statistic),
            cells.degrees(test.df1),
            cells.degrees(test.df2),
            cells.p_value(test.p),
        ]

    rows = [[Cell(name), *numbers(test)] for name, test in tests.items()]
    return Table(caption, columns(first or say("Test"), "F", say("df 1"), say("df 2"), "p"), rows, notes)


def components_table(components: Mapping[str, Component], notes: Sequence[str], transform: str | None) -> Table:
    rows = [
        [Cell(source), cells.number(it.variance), cells.number(it.sd), cells.number(it.cv_percent)]
        for source, it in components.items()
    ]
    if transform:
        # A CV of logarithms or roots would depend on the unit, and mislead.
        return Table(
            say("Variance components"),
            columns(say("Source"), say("Variance"), say("SD")),
            [row[:3] for row in rows],
            notes,
        )
    key = say("CV: coefficient of variation, the SD as a percentage of the grand mean.")
    return Table(
        say("Variance components"), columns(say("Source"), say("Variance"), say("SD"), "CV%"), rows, [key, *notes]
    )
