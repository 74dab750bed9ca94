"""Whether a difference lies within the user's margins."""

from ...stats.methods.equivalence import Equivalence
from ...stats.results import Notes
from ..model import Block, Cell, Figure, Offer, Section, Step, Table, Text, columns
from ..plots import IntervalPlot
from . import cells, tables
from .formulas import term
from .phrases import apa_interval, apa_p, p_phrase

_FINDINGS = {
    (True, True): "The difference is detectable but small: there is evidence that it lies within your margins",
    (False, True): "There is evidence that any difference lies within your margins",
    (True, False): "The difference was not shown to lie within your margins, so it may be large enough to matter",
    (False, False): "This is inconclusive: neither a difference was shown, nor that it lies within your margins",
}


def _margins(found: Equivalence) -> str:
    return " to ".join(map(cells.short, found.margins))


def equivalence_lines(found: Equivalence | None, p: float | None, alpha: float, notes: Notes) -> list[Text]:
    """`p` is that of the test for a difference."""
    if "equivalence" in notes or p is None:
        return [Text(notes["equivalence"], "warning")] if "equivalence" in notes else []
    if found is None:
        text = "To show that a difference is too small to matter, test for equivalence."
        return [Text(text, "quiet", Offer("equivalence", "", "Set the margins"))] * (p >= alpha)
    scale = " The margins are on the transformed scale." * ("transform" in notes)
    finding = _FINDINGS[p < alpha, found.equivalent]
    return [Text(f"{finding}, {_margins(found)} (equivalence {p_phrase(found.p, alpha)}).{scale}", "lead")]


def cited_equivalence(found: Equivalence | None, alpha: float, decimals: int) -> str:
    if found is None:
        return ""
    limits = apa_interval(found.ci, 1 - 2 * alpha, decimals)
    shown = "showed" if found.equivalent else "did not show"
    return f" Two one-sided tests {shown} equivalence within {_margins(found)}, {apa_p(found.p)}, {limits}."


def equivalence_section(found: Equivalence | None, difference: float, alpha: float) -> list[Section]:
    if found is None:
        return []
    level = cells.percent(1 - 2 * alpha)
    row = [Cell(_margins(found)), cells.amount(difference), cells.interval(found.ci), cells.p_value(found.p)]
    key = f"Each margin is tested at {cells.percent(alpha)}, so the interval is at {level}. p is the larger of the two."
    blocks: list[Block] = [
        Table(
            "Two one-sided tests",
            columns("Margins", "Difference", tables.interval_column(1 - 2 * alpha), "p"),
            [row],
            [key],
        ),
        Figure(
            "equivalence",
            f"The difference with its {level} confidence interval. Equivalence is shown if all of it lies in the band.",
            f"The interval runs from {cells.span(found.ci, 3)}, and the margins from {_margins(found)}.",
            IntervalPlot(
                f"Difference and {level} CI", ["Difference"], [difference], [found.ci], 0, margins=found.margins
            ),
            "Difference in {}",
        ),
    ]
    return [Section("Is the difference within the margins?", blocks)]


def equivalence_steps(found: Equivalence | None, difference: float, se: float) -> list[Step]:
    if found is None:
        return []
    low, high = found.margins
    areas = " and ".join(cells.p_value(it).text for it in (found.p_lower, found.p_upper))
    lines = [
        f"t_{{lower}} = ({term(difference)} − {term(low)}) / {term(se)} = {term((difference - low) / se)}",
        f"t_{{upper}} = ({term(high)} − {term(difference)}) / {term(se)} = {term((high - difference) / se)}",
        f"p = the larger of the areas above them, {areas}",
    ]
    return [Step("For equivalence, test the difference against each margin, one-sided.", lines)]
