"""What the reports of the two t-tests share."""

from collections.abc import Mapping, Sequence

from ...stats.designs.paired_t import PairedResult
from ...stats.designs.t_test import TTestResult
from ...stats.methods.effect_size import StandardizedDifference
from ...stats.methods.estimates import TTest
from ...stats.methods.two_sample_ranks import RankTest
from ...stats.results import Notes
from ..model import Block, Cell, Section, Table, Text, columns
from . import advice, cells
from .formulas import term
from .observed import rank_sum
from .phrases import apa_df, apa_finding, apa_p, noted, p_phrase, ranks_differ
from .tables import interval_column


def t_phrase(test: TTest, alpha: float) -> str:
    return f"t({cells.short(test.df, 4)}) = {cells.digits(test.statistic, 3)}, {p_phrase(test.p, alpha)}"


def t_table(tests: Mapping[str, TTest | None], difference: float, confidence: float, notes: Sequence[str]) -> Table:
    level = cells.percent(confidence)
    labels = ["Difference", "SE of the difference", f"{level} CI, lower limit", f"{level} CI, upper limit", "t", "df"]
    labels += ["p, two-sided", "p, one-sided", "Critical t, two-sided", "Critical t, one-sided"]

    def column(test: TTest | None) -> list[Cell]:
        if test is None:
            return [cells.number(difference), *[cells.DASH] * (len(labels) - 1)]
        count = cells.digits_beside(difference, test.se)
        return [
            cells.number(difference, count),
            cells.number(test.se),
            *(cells.number(limit, count) for limit in test.ci),
            cells.number(test.statistic),
            cells.degrees(test.df),
            *map(cells.p_value, (test.p, test.p_one_sided)),
            *map(cells.number, (test.critical, test.critical_one_sided)),
        ]

    rows = [list(row) for row in zip(map(Cell, labels), *map(column, tests.values()), strict=True)]
    caution = "The one-sided p is in the observed direction. Use it only if you predicted that direction beforehand."
    return Table("t-test", columns("Measure", *tests), rows, [caution, *dict.fromkeys(notes)])


def effect_size_section(size: StandardizedDifference | None, confidence: float, notes: Notes, unit: str) -> Section:
    block: Block
    if size is None:
        block = Text(notes["effect_size"])
    else:
        rows = [
            [Cell("Cohen's d"), cells.number(size.cohens_d), cells.interval(size.cohens_d_ci)],
            [Cell("Hedges' g"), cells.number(size.hedges_g), cells.BLANK],
        ]
        key = f"d is the difference in units of {unit}. g corrects d for small samples."
        block = Table(
            "Effect size",
            columns("Measure", "Value", interval_column(confidence)),
            rows,
            [key, *noted(notes, "effect_size")],
        )
    return Section("How large is the effect?", [block], folded=True)


def size_of(
    subjects: tuple[str, str], difference: float, test: TTest, result: TTestResult | PairedResult, name: str = ""
) -> Text:
    """The difference with its interval; after a logarithm, the ratio by the test called `name`."""
    subject, size, limits = subjects[0], cells.short(difference), test.ci
    for it in result.back_transformed.ratios if result.back_transformed else ():
        if it.context == name and it.ratio and it.ci:
            subject, size, limits = subjects[1], cells.short(it.ratio, 4), it.ci
    return Text(f"{subject} is {size} ({cells.percent(result.confidence)} CI {cells.span(limits, 4)}).")


def _cited_limits(limits: tuple[float, float], confidence: float) -> str:
    low, high = (cells.digits(it, max(cells.digits_beside(it, (limits[1] - limits[0]) / 4) - 3, 3)) for it in limits)
    return f"{cells.percent(confidence)} CI [{low}, {high}]"


def apa_t(test: TTest) -> str:
    return f"t({apa_df(test.df)}) = {test.statistic:.2f}, {apa_p(test.p)}"


def cited(name: str, what: str, difference: float, test: TTest, result: TTestResult | PairedResult) -> str:
    """Cohen's d pools the SDs, so it is not cited beside Welch's test."""
    size = result.effect_size if result.primary.test != "welch" else None
    low, high = size.cohens_d_ci if size else (0, 0)
    effect = f"; d = {size.cohens_d:.2f}, {cells.percent(result.confidence)} CI [{low:.2f}, {high:.2f}]" if size else ""
    shown = cells.digits(difference, max(cells.digits_beside(difference, test.se) - 3, 3))
    finding = apa_finding(what, test.p, result.alpha)
    return (
        f"{name}{advice.on_scale(result.transform)} showed {finding}, {apa_t(test)}; difference = {shown}, "
        f"{_cited_limits(test.ci, result.confidence)}{effect}."
    )


def ranked_verdict(
    name: str, symbol: str, claim: str, test: RankTest, result: TTestResult | PairedResult
) -> list[Text]:
    evidence = f"{name} {symbol} = {rank_sum(test)}, {p_phrase(test._best_p, result.alpha)}"
    limits = f" ({cells.percent(result.confidence)} CI {cells.span(test.shift_ci, 4)})" if test.shift_ci else ""
    shift = f"The typical shift, first minus second, is {cells.short(test.shift)}{limits}."
    return [
        ranks_differ(claim, test._best_p, result.alpha, evidence),
        Text(f"This test compares ranks, not means. {shift}"),
    ]


def cited_ranks(name: str, symbol: str, what: str, test: RankTest, result: TTestResult | PairedResult) -> str:
    limits = f", {_cited_limits(test.shift_ci, result.confidence)}" if test.shift_ci else ""
    return (
        f"A {name} test{advice.on_scale(result.transform)} showed {apa_finding(what, test._best_p, result.alpha)}, "
        f"{symbol} = {rank_sum(test)}, {apa_p(test._best_p)}; "
        f"Hodges-Lehmann shift = {cells.short(test.shift, 4)}{limits}."
    )


def t_lines(difference: float, test: TTest) -> list[str]:
    return [
        f"t = difference / SE = {term(difference)} / {term(test.se)} = {term(test.statistic)}",
        f"p = twice the area beyond |t| under the t curve with {term(test.df)} df: {cells.p_value(test.p).text}",
        f"CI = {term(difference)} ± {term(test.critical)} × {term(test.se)} = {cells.span(test.ci)}",
    ]
