"""Phrases for verdicts, worded as a careful statistician would."""

from collections.abc import Mapping

from ...errors import listed
from ...stats.arrays import Interval
from ...stats.results import FTest, Notes, Row
from ..model import Text
from .cells import df_text, p_text, percent, rounded, statistic_text


def p_phrase(p: float, alpha: float) -> str:
    text = p_text(p, alpha)
    return f"p {text}" if text[0] in "<>" else f"p = {text}"


def as_test(row: Row, against: Row) -> FTest | None:
    if row.f is None or row.p is None or row.df is None or against.df is None:
        return None
    return FTest(row.f, row.df, against.df, row.p)


def equation(symbol: str, value: float, *dfs: float) -> str:
    """Such as "F(2, 92) = 4.61"."""
    return f"{symbol}({', '.join(map(df_text, dfs))}) = {statistic_text(value)}"


def f_phrase(test: FTest, alpha: float) -> str:
    return f"{equation('F', test.statistic, test.df1, test.df2)}, {p_phrase(test.p, alpha)}"


def means_differ(subject: str, p: float, alpha: float, evidence: str) -> Text:
    """The lead sentence of a verdict; `subject` is like "the group means"."""
    if p < alpha:
        return Text(
            f"At the {percent(alpha)} level, {subject} differ by more than chance explains: {evidence}.", "lead"
        )
    return Text(
        f"At the {percent(alpha)} level, there is not enough evidence that {subject} differ: {evidence}. "
        "That does not show that they are equal.",
        "lead",
    )


def ranks_differ(claim: str, p: float, alpha: float, evidence: str) -> Text:
    """The lead sentence for a rank test; `claim` is like "values tend to be larger in one group"."""
    finding = "there is evidence" if p < alpha else "there is not enough evidence"
    rest = "" if p < alpha else " That does not show that there is no difference."
    return Text(f"At the {percent(alpha)} level, {finding} that {claim}: {evidence}.{rest}", "lead")


def effects_found(tests: Mapping[str, FTest], alpha: float) -> Text:
    """The lead sentence for several effects, each named like "an effect of dose"."""
    if not tests:
        return Text("No effect can be tested with this input.", "lead")
    shown, others = (
        [f"{name} ({f_phrase(it, alpha)})" for name, it in tests.items() if (it.p < alpha) is wanted]
        for wanted in (True, False)
    )
    parts = [f"there is evidence of {listed(shown)}"] * bool(shown)
    parts += [f"there is not enough evidence of {listed(others, last='or')}"] * bool(others)
    absent = " That does not show that there is none." * bool(others)
    return Text(f"At the {percent(alpha)} level, {', but '.join(parts)}.{absent}", "lead")


def noted(notes: Notes, *topics: str) -> list[str]:
    """The notes on these topics and on their subtopics."""
    return [text for topic, text in notes.items() if topic.partition(".")[0] in topics]


def apa_p(p: float) -> str:
    """APA style drops the leading zero."""
    return p_phrase(p, 0.05).replace(" 0.", " .")


def apa_share(value: float, decimals: int = 2) -> str:
    """APA style drops the leading zero of a number that cannot exceed 1."""
    return f"{value:.{decimals}f}".removeprefix("0")


def apa_interval(limits: Interval, confidence: float, decimals: int) -> str:
    return f"{percent(confidence)} CI [{', '.join(rounded(it, decimals) for it in limits)}]"


def apa_amount(value: float, limits: Interval | None, confidence: float, decimals: int, unit: str = "") -> str:
    """Such as "7.51 mg, 95% CI [0.84, 14.18]"."""
    ends = f", {apa_interval(limits, confidence, decimals)}" if limits else ""
    return f"{rounded(value, decimals)} {unit}".strip() + ends


def apa_f(test: FTest) -> str:
    return f"{equation('F', test.statistic, test.df1, test.df2)}, {apa_p(test.p)}"


def apa_finding(what: str, p: float, alpha: float) -> str:
    """Such as "no statistically significant effect of dose"; an unusual level is named."""
    level = "" if alpha == 0.05 else f" at the {f'{alpha:f}'.strip('0')} level"
    return f"{'a' if p < alpha else 'no'} statistically significant {what}{level}"
