"""The rounding check, and the checks of reported values, in words."""

from ...errors import listed
from ...stats.arrays import Interval
from ...stats.methods.rounding.check import Bounds, FRounding, Rounding, TRounding
from ...stats.methods.rounding.reported import PCheck
from ...stats.results import Notes
from ..model import Text
from . import cells
from .phrases import noted

_CAUSES = {
    "sd-is-se": "the values given as SD are standard errors",
    "se-is-sd": "the values given as SE are standard deviations",
    "welch": "the paper used Welch's test",
    "classic": "the paper used the test for equal variances",
    "one-sided": "the test was one-sided",
    "floor": "it stands for “less than” that value",
}
OTHER_CAUSES = (
    "paired or clustered data, a test of ranks, adjustment for other variables, a transform, a different N in the "
    "analysis, or a misprint"
)
CUT_OFF = "Its last digit was cut off, not rounded."


def _between(bounds: Bounds) -> str:
    low, high = bounds
    if low is None:
        return "of any size" if high is None else f"up to {cells.digits(high, 3)}"
    if high is None:
        return f"from {cells.digits(low, 3)} upward"
    count = next((count for count in range(3, 7) if cells.digits(low, count) != cells.digits(high, count)), 6)
    ends = dict.fromkeys(cells.digits(it, count) for it in (low, high))
    return f"from {' to '.join(ends)}" if len(ends) > 1 else f"of {next(iter(ends))} only"


def p_between(limits: Interval) -> str:
    """With more digits than elsewhere, since a printed p may miss the range narrowly."""
    low, high = limits
    if high < 1e-4:
        return "below 0.0001"
    return f"up to {cells.digits(high, 3)}" if low < 1e-4 else _between((low, high))


def _p_reach(limits: Interval, alpha: float) -> str:
    low, high = (cells.p_text(it, alpha).replace("<", "below").replace(">", "above") for it in limits)
    return f"from {low} to {high}" if low != high else low if low[0] != "0" else f"of about {low}"


def fitting_tests(fits: tuple[str, ...], *, two: bool) -> str:
    classic = "Student's t" if two else "the classic F"
    return listed({"classic": classic, "welch": "Welch's test", "ranks": "the rank test"}[it] for it in fits)


def rounding_lines(
    check: FRounding | TRounding | None, test: str, alpha: float, notes: Notes, uncovered: str = ""
) -> list[Text]:
    """`uncovered` is a sentence on the further tests that were asked for, to which the bounds do not apply."""
    if check is None:
        return [Text(note, "quiet") for note in noted(notes, "rounding")]
    two = isinstance(check, TRounding)
    name, bounds, p, exact = "Student's t" if two else "F", _classic(check), check.p, check.attained
    if test == "welch" and check.welch:
        name, bounds, p, exact = f"Welch's {'t' if two else 'F'}", check.welch.statistic, check.welch.p, False
    reach = f"{name} {_between(bounds)}, with p {_p_reach(p, alpha)}"
    remarks = "".join(f" {note}" for note in (uncovered, *noted(notes, "rounding")) if note)
    if _classic(check)[0] is not None and len(set(_classic(check))) == 1:
        line = Text("The input is taken as exact.", "quiet")
    elif check.could_change_conclusion:
        allow = (
            "could change the conclusion. The digits given allow"
            if exact
            else "might change the conclusion. Outer bounds:"
        )
        advice = "Enter more digits if you have them, or say under Options that the values are exact."
        line = Text(f"Rounding {allow} {reach}.{remarks} {advice}", "warning")
    else:
        other = " It might change that of Welch's test." * bool(check.welch and check.welch.could_change_conclusion)
        line = Text(
            f"Rounding of the input allows {reach}, which does not change that test's conclusion.{other}{remarks}",
            "quiet",
        )
    return [line, *_on_reported(check), *_on_reported_p(check.reported_p, two), *_on_whole_numbers(check)]


def _classic(check: FRounding | TRounding) -> Bounds:
    return check.f if isinstance(check, FRounding) else check.t


def would_fit(causes: tuple[str, ...]) -> str:
    return f"It would fit if {listed((_CAUSES[it] for it in causes), last='or if')}." if causes else ""


def _advice(causes: tuple[str, ...]) -> str:
    return would_fit(causes) or f"Check your typing first. Other common reasons are {OTHER_CAUSES}."


def _on_reported(check: FRounding | TRounding) -> list[Text]:
    if check.reported is None:
        return []
    stated, two = f"The reported value, {check.reported:.15g},", isinstance(check, TRounding)
    if check.fits:
        return [Text(f"{stated} fits the table, by {fitting_tests(check.fits, two=two)}.")]
    allowed = ("Student's t " if two else "F ") + _between(_classic(check))
    allowed += f", or Welch's {_between(check.welch.statistic)}" if check.welch else ""
    return [Text(f"{stated} does not fit the table, which allows {allowed}. {_advice(check.explanations)}", "warning")]


def on_the_conclusion(check: PCheck) -> str:
    return "That changes the conclusion." if check.changes_conclusion else "The conclusion need not change."


def _on_reported_p(check: PCheck | None, two: bool) -> list[Text]:
    if check is None:
        return []
    stated = f"The reported p, {check.printed},"
    if check.consistent:
        fits = f"{stated} fits the table, by {fitting_tests(check.fits, two=two)}."
        return [Text(f"{fits} {CUT_OFF}" if check.explanations else fits)]
    allowed = f"which allows p {p_between(check.range)}. {on_the_conclusion(check)}"
    return [Text(f"{stated} does not fit the table, {allowed} {_advice(check.explanations)}", "warning")]


def _on_whole_numbers(check: Rounding) -> list[Text]:
    groups = check.whole_numbers or ()
    lines = []
    for what, test, found in (
        ("mean", "GRIM", {it.name: it.mean_possible for it in groups}),
        ("SD", "GRIMMER", {it.name: it.sd_possible for it in groups if it.mean_possible is not False}),
    ):
        wrong, fine, unknown = ([name for name, it in found.items() if it is value] for value in (False, True, None))
        if wrong:
            cause = "Missing values, a misprint, or scores that average several items can explain that."
            lines.append(Text(f"{test}: no N whole numbers give the {what} of {listed(wrong)}. {cause}", "warning"))
        parts = [f"whole numbers can give the {what} of {listed(fine)}"] * bool(fine)
        parts += [f"the check tells nothing of {listed(unknown)}, where N is too large for the digits given"] * bool(
            unknown
        )
        lines += [Text(f"{test}: {'; '.join(parts)}.")] if parts else []
    return lines
