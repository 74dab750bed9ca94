"""Equivalence, by two one-sided tests."""

from dataclasses import dataclass

from ...errors import Problems
from ..arrays import Interval
from ..distributions.tails import t_above
from ..inputs import rules
from ..results import Undefined
from .estimates import Estimate


@dataclass(frozen=True)
class Equivalence:
    """`p` is the larger of the tests against the lower and the upper margin. `ci` is at 1 − 2 alpha."""

    margins: Interval
    p: float
    p_lower: float
    p_upper: float
    ci: Interval
    equivalent: bool


def read_margins(given: object, test: str, alpha: float, problems: Problems) -> Interval | None:
    margins = problems.optional("equivalence", rules.interval("the margins"), given)
    if margins and margins[0] == margins[1]:
        problems.add("equivalence", "The margins must differ, such as -2 and 2.")
    if margins and test == "ranks":
        problems.add("equivalence", "Equivalence is tested on means. Choose a t-test, or leave this empty.")
    if margins and alpha >= 0.5:
        problems.add("equivalence", "Equivalence needs a confidence level above 50%.")
    return (float(margins[0]), float(margins[1])) if margins else None


def equivalence_of(estimate: Estimate, margins: Interval | None, alpha: float) -> Equivalence | None:
    if margins is None:
        return None
    if not estimate.se:
        raise Undefined("Equivalence cannot be tested where t is undefined.")
    distances = (estimate.value - margins[0], margins[1] - estimate.value)
    lower, upper = (t_above(it / estimate.se, estimate.df) for it in distances)
    return Equivalence(
        margins, max(lower, upper), lower, upper, estimate.interval(2 * alpha), max(lower, upper) < alpha
    )
