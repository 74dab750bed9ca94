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
from .phrases import apa_amount, apa_finding, apa_p, equation, noted, p_phrase, ranks_differ
from .tables import interval_column
from .working import sd_steps

OfTwo = TTestResult | PairedResult


def t_phrase(test: TTest, alpha: float) -> str:
    return f"{equation('t', test.statistic, test.df)}, {p_phrase(test.p, alpha)}"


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
            cells.statistic(test.statistic),
            cells.degrees(test.df),
            *map(cells.p_value, (test.p, test.p_one_sided)),
            *map(cells.statistic, (test.critical, test.critical_one_sided)),
        ]

    rows = [list(row) for row in zip(map(Cell, labels), *map(column, tests.values()), strict=True)]
    caution = "The one-sided p is in the observed direction. Use it only if you predicted that direction beforehand."
    return Table("t-test", columns("Measure", *tests), rows, [caution, *dict.fromkeys(notes)])


def effect_size_section(
    size: StandardizedDifference | None, confidence: float, notes: Notes, meaning: str, symbol: str = "d"
) -> Section:
    block: Block
    if size is None:
        block = Text(notes["effect_size"])
    else:
        rows = [
            [Cell(f"Cohen's {symbol}"), cells.number(size.cohens_d), cells.interval(size.cohens_d_ci, kind="number")],
            [Cell("Hedges' g"), cells.number(size.hedges_g), cells.BLANK],
        ]
        key = f"{meaning} g corrects it for small samples."
        block = Table(
            "Effect size",
            columns("Measure", "Value", interval_column(confidence)),
            rows,
            [key, *noted(notes, "effect_size")],
        )
    return Section("How large is the effect?", [block], folded=True)


def _ratio(result: OfTwo | OneSampleResult) -> tuple[float, Interval] | None:
    """After a logarithm, the ratio of the geometric means with its interval, by the chosen test."""
    if isinstance(result, OneSampleResult) or not result.back_transformed:
        return None
    context = {"welch": "Welch's", "student": "Student's"}.get(result.primary.test, "")
    found = (it for it in result.back_transformed.ratios if it.context == context)
    return next(((it.ratio, it.ci) for it in found if it.ratio and it.ci), None)


def size_of(subjects: tuple[str, str], difference: float, test: TTest, result: OfTwo) -> Text:
    """The difference with its interval; after a logarithm, the ratio."""
    if ratio := _ratio(result):
        limits = f"{cells.percent(result.confidence)} CI {cells.span(ratio[1], 3)}"
        return Text(f"{subjects[1]} is {cells.digits(ratio[0], 3)} ({limits}).")
    size = cells.with_interval(difference, test.ci, result.confidence, cells.decimals_of(result._data))
    return Text(f"{subjects[0]} is {size}{advice.in_scale(result.transform)}.")


def _cited_amount(value: float, limits: Interval | None, result: OfTwo | OneSampleResult) -> str:
    return apa_amount(value, limits, result.confidence, cells.decimals_of(result._data))


def apa_t(test: TTest) -> str:
    return f"{equation('t', test.statistic, test.df)}, {apa_p(test.p)}"


def cited(name: str, what: str, difference: float, test: TTest, result: OfTwo | OneSampleResult) -> str:
    """Cohen's d pools the SDs, so it is not cited beside Welch's test."""
    transform, level = getattr(result, "transform", None), cells.percent(result.confidence)
    if ratio := _ratio(result):
        low, high = cells.span(ratio[1], 3).split(" to ")
        sizes = [f"ratio of geometric means = {cells.digits(ratio[0], 3)}, {level} CI [{low}, {high}]"]
    else:
        sizes = [f"difference{advice.in_scale(transform)} = {_cited_amount(difference, test.ci, result)}"]
    if (size := result.effect_size) and result.primary.test != "welch":
        symbol = "d_z" if isinstance(result, PairedResult) else "d"
        sizes.append(f"{symbol} = {apa_amount(size.cohens_d, size.cohens_d_ci, result.confidence, 2)}")
    finding = apa_finding(what, test.p, result.alpha)
    sentence = f"{name}{advice.on_scale(transform)} showed {finding}, {apa_t(test)}; {'; '.join(sizes)}."
    return sentence + cited_equivalence(result.equivalence, result.alpha, cells.decimals_of(result._data))


def ranked_verdict(name: str, symbol: str, claim: str, test: RankTest, result: OfTwo) -> list[Text]:
    evidence = f"{name} {symbol} = {rank_sum(test)}, {p_phrase(test._best_p, result.alpha)}"
    shift = cells.with_interval(test.shift, test.shift_ci, result.confidence, cells.decimals_of(result._data))
    shift += advice.in_scale(result.transform)
    meaning = f"This test compares ranks, not means. The typical shift, first minus second, is {shift}."
    return [ranks_differ(claim, test._best_p, result.alpha, evidence), Text(meaning)]


def cited_ranks(name: str, symbol: str, what: str, test: RankTest, result: OfTwo) -> str:
    return (
        f"A {name} test{advice.on_scale(result.transform)} showed {apa_finding(what, test._best_p, result.alpha)}, "
        f"{symbol} = {rank_sum(test)}, {apa_p(test._best_p)}; "
        f"Hodges-Lehmann shift{advice.in_scale(result.transform)} = {_cited_amount(test.shift, test.shift_ci, result)}."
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
