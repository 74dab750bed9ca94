"""What the checks of the assumptions say. They warn and offer another test; they never switch it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...stats.inputs.summaries import Summaries
from ...stats.methods.assumptions import Assumptions, ShapiroTest
from ...stats.methods.variances import pooling_bias
from ...stats.results import Notes
from ..model import Citation, Offer, Section, Text
from .cells import percent, short
from .phrases import apa_p, noted, p_phrase

LARGE_GROUP = 30


class Caution(NamedTuple):
    """`cited` is its sentence for the citation, where it matters to the conclusion."""

    line: Text
    cited: str = ""


def warning(text: str, offer: Offer | None = None, cited: str = "") -> Caution:
    return Caution(Text(text, "warning", offer), cited)


def use(test: str, name: str) -> Offer:
    return Offer("test", test, f"Use {name}")


def citation(sentence: str, cautions: Iterable[Caution] = ()) -> Section:
    return Section("A sentence to cite", [Citation(" ".join([sentence, *(it.cited for it in cautions if it.cited)]))])


def disagree(p: float | None, other: float | None, alpha: float) -> bool:
    return p is not None and other is not None and (p < alpha) != (other < alpha)


def unequal_spread(found: Assumptions | None, alpha: float) -> str:
    """The evidence against equal spreads, or nothing."""
    if found and found.levene and found.levene.p < alpha:
        return f"Levene's test speaks against equal variances ({p_phrase(found.levene.p, alpha)})"
    return ""


def unequal_variances(name: str, p: float | None, found: Assumptions | None, alpha: float) -> str:
    """The evidence against equal variances, by the named test or else by Levene's; or nothing."""
    if p is not None and p < alpha:
        return f"{name} speaks against equal variances ({p_phrase(p, alpha)})"
    return unequal_spread(found, alpha)


def pooling_error(data: Summaries) -> str:
    """Which way unequal variances push the p of a test that pools them."""
    bias = pooling_bias(data)
    if bias > 1.1:
        return "The smaller groups vary more, so its p is likely too small."
    if bias < 0.9:
        return "The larger groups vary more, so its p is likely too large."
    return "Group sizes like these limit the harm, but its p tends to be somewhat too small."


def normality_test(found: Assumptions, *, own_spreads: bool) -> ShapiroTest | None:
    return found.shapiro_scaled if own_spreads else found.shapiro


def non_normal(found: Assumptions | None, alpha: float, *, own_spreads: bool = False) -> bool:
    test = normality_test(found, own_spreads=own_spreads) if found else None
    return bool(test and test.p < alpha)


def normality(
    found: Assumptions | None,
    alpha: float,
    *,
    own_spreads: bool = False,
    contradicted: bool = False,
    ranks: Offer | None = None,
    subject: str = "residuals",
) -> list[Caution]:
    """For a test of means, which a test without normality may have `contradicted`."""
    if found is None:
        return []
    test, large = normality_test(found, own_spreads=own_spreads), found._pool.sizes.min() >= LARGE_GROUP
    if test is None:
        return [Caution(Text("Normality was not tested. Look for strong skew or outliers in the plots below."))]
    evidence = f"Shapiro-Wilk {p_phrase(test.p, alpha)}"
    if test.p >= alpha:
        small = " With so few values, though, only a gross departure would show." if found._pool.total < 20 else ""
        return [Caution(Text(f"The {subject} show no clear departure from normality ({evidence}).{small}"))]
    text = (
        f"The {subject} do not look normal ({evidence}). Outliers tend to make p too large, and strong skew can make "
        f"it too small.{' With this many values, a test of means tolerates moderate departures.' * bool(large)}"
    )
    if ranks:
        text += " A rank test needs no normality, but it does not compare means."
    cited = f"The {subject} departed from normality (Shapiro-Wilk {apa_p(test.p)}), so this p is approximate."
    return [warning(text, ranks, cited if contradicted and not large else "")]


def rank_cautions(found: Assumptions | None, least_p: float, alpha: float, instead: Offer) -> list[Caution]:
    cautions = []
    if least_p >= alpha:
        text = (
            f"With so few values, a rank test cannot give a p below {short(least_p, 3)}, whatever the data. So it "
            f"cannot reach the {percent(alpha)} level, and this result says nothing about a difference."
        )
        cautions.append(warning(text, instead, "With samples this small, the test cannot reach significance."))
    elif spreads := unequal_spread(found, alpha):
        text = f"{spreads}. That can make the p of a rank test too small, most of all if the smaller groups vary more."
        cautions.append(warning(text, None, "The groups differed in spread, which can affect this test."))
    return cautions


def lines(cautions: Sequence[Caution]) -> list[Text]:
    return [it.line for it in cautions]


def transform_notice(notes: Notes) -> list[Text]:
    return [Text(note) for note in noted(notes, "transform", "observations")]


_VALUES = {"log": "natural logarithms", "log10": "base-10 logarithms", "sqrt": "square roots"}


def on_scale(transform: str | None) -> str:
    """Words that follow a test's name in a citation or a note on methods."""
    return f" on the {_VALUES[transform]} of the values" if transform else ""


def in_scale(transform: str | None) -> str:
    """Words that follow the name of an amount, such as a difference or a slope."""
    return f" in {_VALUES[transform]}" if transform else ""


def means_word(transform: str | None) -> str:
    return {None: "means", "sqrt": "means of the square roots"}.get(transform, "geometric means")
