"""Whether a table's spread is an SD or an SE, and whether it may be something else that only looks like one."""

import re
from collections.abc import Iterable, Mapping

from ..errors import quoted
from .cells.cell_text import LONGEST_CELL
from .cells.numbers import is_number
from .cells.vocabulary import heading, is_not_a_spread, spreads_named, words
from .files.sheet import SEARCHED_ROWS, Sheet
from .questions import Answers
from .summary_columns import SPREADS, Header

# `± 2 SE`, `SD/√n`, `SD^2`, the SD with the divisor n, and `SD of the mean`.
_ALTERED = re.compile(
    r"(?:±|\+/?-|\() ?(?!1 ?s)(?:[\d.,]{1,9}|two|twice) ?[x×*]? ?(?:s\.?[de]\.?m?s?\b|σ|sigma|standard)|± ?[23] ?s\b"
    r"|\b(?:sd|sem?) ?(?:\^|\*\*|[/x×*] ?(?:√|sqrt|\d))|population (?:sd|st|var)|(?:stdev|stddev|std)\.?p\b"
    r"|(?:\bsd|deviation) of (?:the )?means?\b",
    re.IGNORECASE,
)
_OF_MEDIANS = re.compile(r"\bmedian|\biqr\b", re.IGNORECASE)
_OF_SOMETHING_ELSE = re.compile(r"\b(?:diff|change|log|ln\b|baseline|resid|between|contrast)")
_BRACKETED = re.compile(r"[(\[](.*?)[)\]]")
_WITH_MORE = re.compile(r"[-−]?\d[\d.,·]* ?(?:±|[(\[]) ?[-−]?\d")
_CHOICES = {"sd": "Standard deviation (SD)", "se": "Standard error of the mean (SE)"}


def spread_kind(header: Header, column: int, answers: Answers) -> str:
    """Whether an unlabelled spread is "sd" or "se": by its heading, else by the rest of the table, else by asking."""
    sheet = header.sheet
    texts = [f"{header.text(column)} {sheet.context}".strip()]
    doubtful = _altered(texts)
    if not spreads_named(texts[0]) and column in header.paired and not doubtful:
        # Another outcome's heading says nothing about this one.
        others = {header.text(it) for it in header.headings}
        texts = sorted({cell for row in sheet.rows[:2_000] for cell in row[:200] if not is_number(cell)} - others)
        doubtful = _altered(texts) or next((text for text in texts if _OF_MEDIANS.search(text[:2_000])), "")
    if doubtful:
        return _ask_in_doubt(doubtful, answers)
    named = {kind for text in texts for kind in spreads_named(text)}
    if len(named) == 1 and not answers.get("spread"):
        return named.pop()
    what = "the number after ± or in brackets" if column in header.paired else quoted(header.text(column))
    return answers.ask("spread", f"Is {what} an SD or an SE? A paper's methods or table notes should say.", _CHOICES)


def _altered(texts: Iterable[str]) -> str:
    return next((text for text in texts if _ALTERED.search(text[:2_000])), "")


def _ask_in_doubt(text: str, answers: Answers) -> str:
    question = (
        f"The table says {quoted(text, 80)}. The analysis needs means with their plain SD (divisor n − 1) or SE, in "
        "one unit. Convert anything else first. If nothing needs converting, which is the spread?"
    )
    return answers.ask("spread", question, _CHOICES)


def settled_spreads(
    header: Header, columns: Mapping[str, int], answers: Answers, *, any_subject: bool
) -> dict[str, int]:
    """The columns, after a lone spread whose heading does not fit the mean's has been asked about.

    An SD beside an SE needs no question, because the two must agree. `any_subject` lets `Mean` go with `SD of change`.
    """
    spreads = [it for it in columns if it in SPREADS]
    if (
        len(spreads) != 1
        or spreads == ["spread"]
        or _fits_the_mean(header, columns["mean"], columns[spreads[0]], any_subject)
    ):
        return dict(columns)
    column = columns[spreads[0]]
    if spreads == ["variance"]:
        advice = "If this is the variance of the same observations, with the divisor n − 1, head it Variance."
        raise header.sheet.error(header.row, column, f"{quoted(header.text(column))} is unclear. {advice}")
    kind = _ask_in_doubt(header.text(column), answers)
    return {(kind if statistic in spreads else statistic): at for statistic, at in columns.items()}


def _fits_the_mean(header: Header, mean: int, spread: int, any_subject: bool) -> bool:
    own, means = header.text(spread), header.text(mean)
    subject, mean_subject = (header.headings[it].subject for it in (spread, mean))
    unit, mean_unit = _unit(own), _unit(means)
    other_unit = unit and unit != mean_unit and (mean_unit or (unit == "%" and "%" not in means))
    unrelated = subject and mean_subject and not any(word.removesuffix("s") in subject for word in mean_subject.split())
    other_subject = unrelated or any(word not in words(means) for word in _OF_SOMETHING_ELSE.findall(subject))
    return not (_altered([own]) or other_unit or (other_subject and not any_subject))


def _unit(text: str) -> str:
    """What stands in brackets, unless that only repeats the heading, as in `Standard deviation (SD)`."""
    found = [it.replace(" ", "") for it in _BRACKETED.findall(text[:LONGEST_CELL]) if not heading(it)]
    return found[0] if found else "%" * ("%" in text)


def refuse_other_summaries(sheet: Sheet) -> None:
    """A table of medians or intervals gets its own explanation, and is not tried as observations."""
    cells = [(row, *it) for row, line in enumerate(sheet.rows[:SEARCHED_ROWS]) for it in enumerate(line[:200])]
    if any(_WITH_MORE.match(text) for _, _, text in cells):
        for row, column, text in cells:
            if is_not_a_spread(text):
                advice = "The analysis needs each group's mean with its SD or SE, or the observations."
                raise sheet.error(row, column, f"{quoted(text)} cannot be used. {advice}")
