"""Every table and every printed statistic of an article: the one path that its page, API and command share."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any

from .. import cost
from ..errors import InputError, listed
from ..language import say
from ..readers.articles.document import Document, Printed
from ..readers.cells.vocabulary import words
from ..readers.questions import Answers
from ..readers.tables import TableReader
from ..report.designs.article import Listed, report
from ..report.model import Report
from .running_text import RunningText
from .statistics import Statistic, statistics_in
from .whole_table import WholeTable, read_whole

_FEW_TABLES = 8


@dataclass
class WholeArticle:
    article: Document
    tables: list[WholeTable]
    statistics: list[Statistic]

    @property
    def notes(self) -> list[str]:
        return [*self.article.notes, *([] if self.tables else [say("No table was found.")])]

    def document(self) -> dict[str, Any]:
        tables = [
            {"label": printed.label, "caption": printed.caption, "page": printed.page, **whole.document()}
            for printed, whole in zip(self.article.tables, self.tables, strict=True)
        ]
        return {"tables": tables, "statistics": list(map(asdict, self.statistics)), "notes": self.notes}

    @property
    def listed(self) -> list[Listed]:
        return [
            Listed(
                printed.label or say("Unlabelled table {number}", number=number),
                whole.judged,
                whole.doubts,
                whole.notes,
            )
            for number, (printed, whole) in enumerate(zip(self.article.tables, self.tables, strict=True), 1)
        ]

    def report(self) -> Report:
        return report(self.listed, self.statistics, self.notes)


def _check(printed: Printed, text: RunningText, **assumed: str) -> WholeTable:
    reader = TableReader(Answers(assumed | printed.answers))
    try:
        # Kept, so that the page can still show the table and the answer that was refused.
        reader.sheet = printed.sheet()
        return read_whole(reader.sheet, reader.answers, text)
    except InputError as error:
        return WholeTable(reader, notes=[it.message for it in error.problems])


def _groups_of(whole: WholeTable) -> set[frozenset[str]]:
    return {frozenset(words(it.name) for it in outcome.values) for outcome in whole.outcomes}


def _with_known_groups(article: Document, tables: list[WholeTable], text: RunningText) -> Iterator[WholeTable]:
    """The direction needs no question where its groups are just those of another table, which is in no doubt."""
    known = {it for whole in tables if not whole.doubts for it in _groups_of(whole)}
    for printed, whole in zip(article.tables, tables, strict=True):
        asked = whole.reader.answers.open.get("direction")
        settled = asked and asked.likely in ("across", "down") and whole.outcomes and _groups_of(whole) <= known
        yield _check(printed, text, direction=asked.likely or "") if asked and settled else whole


def _offer_sizes(article: Document, tables: list[WholeTable]) -> None:
    """Another table's N may be of other subjects, so it is only offered."""
    offers: dict[tuple[str, ...], str] = {}
    for printed, whole in zip(article.tables, tables, strict=True):
        for outcome in (it.outcome for it in whole.judged if not it.outcome.lacks_n and "n" not in it.from_text):
            names, sizes = tuple(it.name for it in outcome.values), ", ".join(it.numbers["n"] for it in outcome.values)
            offer = say(
                "{table} gives N as {sizes} for {groups}. If that holds here too, enter it.",
                table=printed.label,
                sizes=sizes,
                groups=listed(names, 4),
            )
            offers.setdefault(names, offer)
    for whole in tables:
        lacking = (tuple(it.name for it in outcome.values) for outcome in whole.outcomes if outcome.lacks_n)
        whole.notes += [offers[names] for names in lacking if names in offers][:1]


def check_article(article: Document) -> WholeArticle:
    cost.expect(len(article.tables) > _FEW_TABLES)
    text = RunningText(article)
    tables = list(_with_known_groups(article, [_check(it, text) for it in article.tables], text))
    _offer_sizes(article, tables)
    return WholeArticle(article, tables, statistics_in([it.text for it in article.sentences]))
