"""Which test suits a set of observations, and why."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..stats.assumptions import Assumptions
from ..stats.results import Notes
from .model import Citation, Section, Text
from .phrases import apa_finding, apa_p, means_differ, noted, p_phrase

LARGE_GROUP = 30


@dataclass(frozen=True)
class Alternative:
    """A test that does without normality. `statistic` is written out, as in "H(2) = 7.99"."""

    name: str
    statistic: str
    p: float


def non_normal(found: Assumptions | None, alpha: float) -> bool:
    return bool(found and found.shapiro and found.shapiro.p < alpha)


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


def advice(found: Assumptions | None, alpha: float, usual: str, otherwise: str) -> list[Text]:
    """`usual` names the test that suits normal data; `otherwise` is the sentence for data that are not."""
    if found is None:
        return []
    large = found._pool.sizes.min() >= LARGE_GROUP
    if found.shapiro is None:
        text = f"{usual} suits these data unless the Q-Q plot shows strong skew or outliers; normality was not tested."
        return [Text(text + (" Groups this large make it tolerant of the rest." if large else ""))]
    evidence = f"Shapiro-Wilk {p_phrase(found.shapiro.p, alpha)}"
    if found.shapiro.p >= alpha:
        small = " With so few values, though, only a gross departure would show." if found._pool.total < 20 else ""
        return [
            Text(f"{usual} suits these data: the residuals show no clear departure from normality ({evidence}).{small}")
        ]
    tolerant = " With groups this large, a test of the means tolerates moderate departures too." if large else ""
    return [Text(f"The residuals do not look normal ({evidence}). {otherwise}{tolerant}", "warning")]


def transform_notice(notes: Notes) -> list[Text]:
    return [Text(note) for note in noted(notes, "transform", "observations")]


def led_by(alternative: Alternative, subject: str, alpha: float, reason: Sequence[Text], usual: str) -> list[Text]:
    """A verdict that rests on the alternative. `usual` gives the usual test's result, for comparison."""
    evidence = f"{alternative.name} {alternative.statistic}, {p_phrase(alternative.p, alpha)}"
    return [means_differ(subject, alternative.p, alpha, evidence), *reason, Text(f"For comparison, {usual}.")]


def cited_alternative(alternative: Alternative, what: str, alpha: float) -> Section:
    finding = f"{apa_finding(what, alternative.p, alpha)}, {alternative.statistic}, {apa_p(alternative.p)}"
    text = f"Because the residuals were not normal, a {alternative.name} test was used. It showed {finding}."
    return Section("A sentence to cite", [Citation(text)])


def on_scale(transform: str | None) -> str:
    """Words that follow a test's name in a citation or a note on methods."""
    return {None: "", "sqrt": " on square-root-transformed values"}.get(transform, " on log-transformed values")


def means_word(transform: str | None) -> str:
    return {None: "means", "sqrt": "means of the square roots"}.get(transform, "geometric means")
