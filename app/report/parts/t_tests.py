"""What the reports of the two t-tests share."""

from collections.abc import Mapping, Sequence

from ...stats.arrays import Interval
from ...stats.designs.one_sample import OneSampleResult
from ...stats.designs.paired_t import PairedResult
from ...stats.designs.t_test import TTestResult
from ...stats.inputs.summaries import Summaries
from ...stats.methods.effect_size import StandardizedDifference
from ...stats.methods.estimates import TTest
from ...stats.methods.two_sample_ranks import RankTest
from ...stats.results import Notes
from ..model import Block, Cell, Section, Step, Table, Text, columns
from . import advice, cells
from .equivalence import cited_equivalence
from .formulas import sd_term, term
from .observed import rank_sum
from .phrases import apa_amount, apa_df, apa_finding, apa_p, noted, p_phrase, ranks_differ
from .tables import interval_column
from .working import sd_steps

OfTwo = TTestResult | PairedResult


def t_phrase(test: TTest, alpha: float) -> str:
    return f"t({cells.short(test.df, 4)}) = {cells.digits(test.statistic, 3)}, {p_phrase(test.p, alpha)}"


def t_table(tests: Mapping[str, TTest | None], difference: float, confidence: float, notes: Sequence[str]) -> Table:
    level = cells.percent(confidence)
    labels = ["Difference", "SE of the difference", f"{level} CI, lower limit", f"{level} CI, upper limit", "t", "df"]
    labels += ["p, two-sided", "p, one-sided", "Critical t, two-sided", "Critical t, one-sided"]

    def column(test: TTest | None) -> list[Cell]:
        if test is None:
            return [cells.amount(difference), *[cells.DASH] * (len(labels) - 1)]
        count = cells.digits_beside(difference, test.se)
        return [
            cells.amount(difference, count),
            cells.number(test.se),
            *(cells.amount(limit, count) for limit in test.ci),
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
            [Cell("Cohen's d"), cells.number(size.cohens_d), cells.interval(size.cohens_d_ci, kind="number")],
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


def size_of(subjects: tuple[str, str], difference: float, test: TTest, result: OfTwo, name: str = "") -> Text:
    """The difference with its interval; after a logarithm, the ratio by the test called `name`."""
    for it in result.back_transformed.ratios if result.back_transformed else ():
        if it.context == name and it.ratio and it.ci:
            limits = f"{cells.percent(result.confidence)} CI {cells.span(it.ci, 3)}"
            return Text(f"{subjects[1]} is {cells.short(it.ratio, 3)} ({limits}).")
    size = cells.with_interval(difference, test.ci, result.confidence, cells.decimals_of(result._data))
    return Text(f"{subjects[0]} is {size}.")


def _cited_amount(value: float, limits: Interval | None, result: OfTwo | OneSampleResult) -> str:
    return apa_amount(value, limits, result.confidence, cells.decimals_of(result._data))


def apa_t(test: TTest) -> str:
    return f"t({apa_df(test.df)}) = {test.statistic:.2f}, {apa_p(test.p)}"


def cited(name: str, what: str, difference: float, test: TTest, result: OfTwo | OneSampleResult) -> str:
    """Cohen's d pools the SDs, so it is not cited beside Welch's test."""
    size = result.effect_size if result.primary.test != "welch" else None
    low, high = size.cohens_d_ci if size else (0, 0)
    effect = f"; d = {size.cohens_d:.2f}, {cells.percent(result.confidence)} CI [{low:.2f}, {high:.2f}]" if size else ""
    return (
        f"{name} showed {apa_finding(what, test.p, result.alpha)}, {apa_t(test)}; difference = "
        f"{_cited_amount(difference, test.ci, result)}{effect}."
    ) + cited_equivalence(result.equivalence, result.alpha, cells.decimals_of(result._data))


def ranked_verdict(name: str, symbol: str, claim: str, test: RankTest, result: OfTwo) -> list[Text]:
    evidence = f"{name} {symbol} = {rank_sum(test)}, {p_phrase(test._best_p, result.alpha)}"
    shift = cells.with_interval(test.shift, test.shift_ci, result.confidence, cells.decimals_of(result._data))
    meaning = f"This test compares ranks, not means. The typical shift, first minus second, is {shift}."
    return [ranks_differ(claim, test._best_p, result.alpha, evidence), Text(meaning)]


def cited_ranks(name: str, symbol: str, what: str, test: RankTest, result: OfTwo) -> str:
    return (
        f"A {name} test{advice.on_scale(result.transform)} showed {apa_finding(what, test._best_p, result.alpha)}, "
        f"{symbol} = {rank_sum(test)}, {apa_p(test._best_p)}; "
        f"Hodges-Lehmann shift = {_cited_amount(test.shift, test.shift_ci, result)}."
    )


def one_mean_steps(data: Summaries, difference: float, test: TTest | None) -> list[Step]:
    (group,) = data.groups
    se = term(test.se if test else 0)
    spread = [f"SE = s / √n = {sd_term(group)} / √{group.n} = {se}", f"df = n − 1 = {group.n} − 1 = {group.n - 1}"]
    steps = [*sd_steps(data), Step("Find the standard error of the mean.", spread)]
    return steps + ([Step("Compare the difference with it.", t_lines(difference, test))] if test else [])


def t_lines(difference: float, test: TTest) -> list[str]:
    return [
        f"t = difference / SE = {term(difference)} / {term(test.se)} = {term(test.statistic)}",
        f"p = twice the area beyond |t| under the t curve with {term(test.df)} df: {cells.p_value(test.p).text}",
        f"CI = {term(difference)} ± {term(test.critical)} × {term(test.se)} = {cells.span(test.ci)}",
    ]
