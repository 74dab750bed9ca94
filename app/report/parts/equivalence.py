"""Whether a difference, or a ratio, lies within the user's margins."""

from collections.abc import Iterable

from ...stats.arrays import Interval
from ...stats.methods.equivalence import Equivalence
from ...stats.results import Notes
from ..model import Block, Cell, Figure, Offer, Section, Step, Table, Text, columns
from ..plots import IntervalPlot
from . import cells, tables
from .advice import in_scale
from .formulas import term
from .phrases import apa_interval, apa_p, p_phrase

_RATIO_DECIMALS = 3


def _range(limits: Iterable[float], count: int = cells.DIGITS) -> str:
    return " to ".join(cells.short(it, count) for it in limits)


def _typed(limits: Iterable[float]) -> str:
    return " ".join(cells.short(it, 12) for it in limits)


def _ratios(found: Equivalence) -> tuple[Interval, Interval] | None:
    """The margins and the interval of the ratio, where those were asked for."""
    return (found._given.of_ratio, found.ratio_ci) if found._given.of_ratio and found.ratio_ci else None


def _margins(found: Equivalence) -> str:
    if found._given.of_ratio:
        return f"{_range(found._given.of_ratio)} for the ratio of the geometric means"
    return _range(found.margins) + in_scale(found._given.transform)


def margin_warnings(found: Equivalence | None, notes: Notes, reference: float | None = None) -> list[Text]:
    """What margins that leave out 0 were likely meant to be. `reference` is the target, or the second mean."""
    if found is None or "margins" not in notes:
        return []
    given, warning = found._given, notes["margins"]
    low, high = given.of_ratio or given.limits
    if given.of_ratio or given.transform in ("log", "log10"):
        divisor = 100 if low < 100 < high else 1
        if not 0 < low / divisor < 1 < high / divisor:
            return [Text(warning, "warning")]
        meant = (low / divisor, high / divisor)
        replaces = "" if given.of_ratio else "equivalence"
        offer = Offer("equivalence_ratio", _typed(meant), f"Test a ratio of {_range(meant)}", replaces)
        return [Text(f"{warning} They look like limits of the ratio.", "warning", offer)]
    if reference is not None and low < reference < high and not given.transform:
        meant = (low - reference, high - reference)
        offer = Offer("equivalence", _typed(meant), f"Test a difference of {_range(meant)}")
        return [Text(f"{warning} They look like limits around {cells.short(reference)} itself.", "warning", offer)]
    if 0 < low < 1 < high:
        ratio = "They look like limits of a ratio, which needs the observations and a logarithm as their transform."
        return [Text(f"{warning} {ratio}", "warning")]
    return [Text(f"{warning} Usually one margin is negative and one positive, such as -2 and 2.", "warning")]


def _finding(found: Equivalence, differs: bool) -> str:
    if found.ci[0] > found.margins[1] or found.ci[1] < found.margins[0]:
        return "There is evidence that the difference is not within your margins: the whole interval lies outside them"
    if found._given.leave_out_zero:
        if found.equivalent:
            return "There is evidence that the difference lies within your margins"
        return "The difference was not shown to lie within your margins"
    if found.equivalent:
        if differs:
            return "The difference is detectable but small: there is evidence that it lies within your margins"
        return "There is evidence that any difference lies within your margins"
    if differs:
        return "The difference was not shown to lie within your margins, so it may be large enough to matter"
    return "This is inconclusive: neither a difference was shown, nor that it lies within your margins"


def equivalence_lines(
    found: Equivalence | None, p: float, alpha: float, notes: Notes, transform: str | None = None
) -> list[Text]:
    """`p` is that of the test for a difference."""
    if "equivalence" in notes:
        return [Text(notes["equivalence"], "warning")]
    if found:
        return [
            Text(f"{_finding(found, p < alpha)}, {_margins(found)} (equivalence {p_phrase(found.p, alpha)}).", "lead")
        ]
    if p < alpha:
        return []
    if transform in ("log", "log10"):
        text = "To show that the ratio is too near 1 to matter, test for equivalence."
        return [Text(text, "quiet", Offer("equivalence_ratio", "", "Set the margins of the ratio"))]
    text = "To show that a difference is too small to matter, test for equivalence."
    return [Text(text, "quiet", Offer("equivalence", "", "Set the margins"))]


def cited_equivalence(found: Equivalence | None, alpha: float, decimals: int) -> str:
    if found is None:
        return ""
    ratios = _ratios(found)
    limits = apa_interval(ratios[1] if ratios else found.ci, 1 - 2 * alpha, _RATIO_DECIMALS if ratios else decimals)
    numbers = f"{_margins(found)}, {apa_p(found.p)}, {limits}"
    if found._given.leave_out_zero and found.equivalent:
        return f" Two one-sided tests showed that the difference lay within {numbers}."
    if found._given.leave_out_zero:
        return f" Two one-sided tests did not show that the difference lay within {numbers}."
    if found.equivalent:
        return f" Two one-sided tests showed equivalence within {numbers}."
    return f" Two one-sided tests did not show equivalence within {numbers}."


def equivalence_section(found: Equivalence | None, difference: float, alpha: float) -> list[Section]:
    if found is None:
        return []
    level, ratios = cells.percent(1 - 2 * alpha), _ratios(found)
    noun, (margins, limits), centre = "Difference", (found.margins, found.ci), difference
    numbers = [cells.amount(centre), cells.interval(limits)]
    if ratios:
        noun, (margins, limits) = "Ratio", ratios
        centre = limits[0] ** 0.5 * limits[1] ** 0.5
        numbers = [cells.number(centre), cells.interval(limits, kind="number")]
    key = f"Each margin is tested at {cells.percent(alpha)}, so the interval is at {level}. p is the larger of the two."
    blocks: list[Block] = [
        Table(
            "Two one-sided tests",
            columns("Margins", noun, tables.interval_column(1 - 2 * alpha), "p"),
            [[Cell(_range(margins)), *numbers, cells.p_value(found.p)]],
            [key],
        ),
        Figure(
            "equivalence",
            f"The {noun.lower()} with its {level} confidence interval. The band shows the margins.",
            f"The interval runs from {cells.span(limits, 3)}, and the margins from {_range(margins)}.",
            IntervalPlot(f"{noun} and {level} CI", [noun], [centre], [limits], 1 if ratios else 0, margins=margins),
            "" if ratios else "Difference in {}",
            unscaled=bool(ratios),
        ),
    ]
    return [Section(f"Is the {noun.lower()} within the margins?", blocks)]


def equivalence_steps(found: Equivalence | None, difference: float, se: float) -> list[Step]:
    if found is None:
        return []
    low, high = found.margins
    steps = []
    if given := found._given.of_ratio:
        log = "ln" if found._given.transform == "log" else "log_{10}"
        logs = [f"{log} {term(ratio)} = {term(it)}" for ratio, it in zip(given, found.margins, strict=True)]
        steps.append(Step("Take the logarithms of the margins of the ratio.", logs))
    areas = " and ".join(cells.p_value(it).text for it in (found.p_lower, found.p_upper))
    lines = [
        f"t_{{lower}} = ({term(difference)} − {term(low)}) / {term(se)} = {term((difference - low) / se)}",
        f"t_{{upper}} = ({term(high)} − {term(difference)}) / {term(se)} = {term((high - difference) / se)}",
        f"p = the larger of the areas above them, {areas}",
    ]
    return [*steps, Step("For equivalence, test the difference against each margin, one-sided.", lines)]
