"""The rounding check, in words."""

from ..errors import listed
from ..stats.results import Notes
from ..stats.rounding import Bounds, FRounding, Rounding, TRounding
from . import cells
from .model import Text
from .phrases import noted

_CAUSES = {
    "sd-is-se": "the values given as SD are standard errors",
    "se-is-sd": "the values given as SE are standard deviations",
    "welch": "the paper used Welch's test",
}


def _between(bounds: Bounds) -> str:
    low, high = bounds
    if low is None:
        return "of any size" if high is None else f"up to {cells.digits(high, 3)}"
    if high is None:
        return f"from {cells.digits(low, 3)} upward"
    count = next((count for count in range(3, 7) if cells.digits(low, count) != cells.digits(high, count)), 6)
    ends = dict.fromkeys(cells.digits(it, count) for it in (low, high))
    return f"from {' to '.join(ends)}" if len(ends) > 1 else f"of {next(iter(ends))} only"


def _p_between(low: float, high: float) -> str:
    if high < 1e-4:
        return "below 0.0001"
    return f"up to {cells.digits(high, 3)}" if low < 1e-4 else _between((low, high))


def rounding_lines(check: FRounding | TRounding | None, symbol: str, notes: Notes) -> list[Text]:
    """`symbol` names the statistic, such as "F" or "Student's t"."""
    if check is None:
        return [Text(note, "quiet") for note in noted(notes, "rounding")]
    bounds = check.f if isinstance(check, FRounding) else check.t
    reach = f"{symbol} {_between(bounds)}, with p {_p_between(*check.p)}"
    remarks = "".join(f" {note}" for note in noted(notes, "rounding"))
    if bounds[0] is not None and bounds[0] == bounds[1]:
        lines = [Text("The input is taken as exact.", "quiet")]
    elif check.could_change_conclusion:
        text = (
            f"Rounding {'could' if check.attained else 'might'} change the conclusion. The digits given allow {reach}."
            f"{remarks} Enter more digits if you have them, or say under Options that the values are exact."
        )
        lines = [Text(text, "warning")]
    else:
        lines = [
            Text(
                f"Rounding of the input allows {reach}, which does not change that test's conclusion.{remarks}", "quiet"
            )
        ]
    return lines + _on_reported(check, symbol, bounds)


def _on_reported(check: Rounding, symbol: str, bounds: Bounds) -> list[Text]:
    if check.reported is None:
        return []
    stated = f"The reported value, {check.reported:.15g},"
    if check.consistent:
        return [Text(f"{stated} {'fits' if check.attained else 'lies within the outer bounds of'} the table.")]
    if check.explanations:
        cause = f"It would fit if {listed((_CAUSES[it] for it in check.explanations), last='or if')}."
    else:
        cause = (
            "Nor does it fit with SD and SE exchanged, or as Welch's test. Check your typing first. Other common "
            "reasons are a misprint, a different N in the analysis, a transform, or a model with further factors."
        )
    return [Text(f"{stated} does not fit the table, which allows {symbol} {_between(bounds)}. {cause}", "warning")]
