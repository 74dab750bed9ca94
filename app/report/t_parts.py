"""What the reports of the two t-tests share."""

from collections.abc import Mapping, Sequence

from ..stats.paired_t import PairedResult
from ..stats.results import Notes
from ..stats.t_test import StandardizedDifference, TTest, TTestResult
from . import advice, cells
from .formulas import term
from .model import Block, Cell, Citation, Section, Table, Text, columns
from .phrases import apa_df, apa_finding, apa_p, noted, p_phrase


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


def effect_size_section(size: StandardizedDifference | None, notes: Notes, unit: str) -> Section:
    block: Block
    if size is None:
        block = Text(notes["effect_size"])
    else:
        rows = [[Cell("Cohen's d"), cells.number(size.cohens_d)], [Cell("Hedges' g"), cells.number(size.hedges_g)]]
        key = f"d is the difference in units of {unit}. g corrects d for small samples."
        block = Table("Effect size", columns("Measure", "Value"), rows, [key, *noted(notes, "effect_size")])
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


def cited(name: str, what: str, test: TTest, result: TTestResult | PairedResult) -> Section:
    low, high = (cells.digits(limit, max(cells.digits_beside(limit, test.se) - 3, 3)) for limit in test.ci)
    size = f", d = {result.effect_size.cohens_d:.2f}" if result.effect_size else ""
    statistics = f"t({apa_df(test.df)}) = {test.statistic:.2f}, {apa_p(test.p)}{size}"
    interval = f"{cells.percent(result.confidence)} CI of the difference [{low}, {high}]"
    finding = apa_finding(what, test.p, result.alpha)
    text = f"{name}{advice.on_scale(result.transform)} showed {finding}, {statistics}, {interval}."
    return Section("A sentence to cite", [Citation(text)])


def t_lines(difference: float, test: TTest) -> list[str]:
    return [
        f"t = difference / SE = {term(difference)} / {term(test.se)} = {term(test.statistic)}",
        f"p = twice the area beyond |t| under the t curve with {term(test.df)} df: {cells.p_value(test.p).text}",
        f"CI = {term(difference)} ± {term(test.critical)} × {term(test.se)} = {cells.span(test.ci)}",
    ]
