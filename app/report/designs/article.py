"""A checked article: its findings first, then each table, then the statistics in its text."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from ...errors import labelled
from ...language import say, say_as, sentences, to_say
from ...stats.arrays import Interval
from ..model import Cell, Column, Report, Section, Table, Text, columns
from ..parts.rounding import p_between
from .table_check import METHODS, Judged, Status, advice, heads, row, tally

TITLE = to_say("Check an article")
_WORDS = {"fits": to_say("Fits"), "does-not-fit": to_say("Does not fit"), None: to_say("Not checked")}
_SOURCES = {
    "n": to_say("N, from the text: “{sentence}”"),
    "spread": to_say("The spread, from the text: “{sentence}”"),
    "test": to_say("The test, from the text: “{sentence}”"),
}


class Listed(NamedTuple):
    label: str
    judged: Sequence[Judged]
    doubts: Sequence[str]
    notes: Sequence[str]


class InText(Protocol):
    @property
    def text(self) -> str: ...
    @property
    def p_range(self) -> Interval: ...
    @property
    def check(self) -> str | None: ...
    @property
    def reason(self) -> str: ...


def verdict(tables: Sequence[Listed], statistics: Sequence[InText]) -> list[Text]:
    judged = [it for table in tables for it in table.judged]
    lines = [Text(tally(judged) if judged else say("No table of means with their spreads was found."), "lead")]
    if statistics:
        fits, misfits = (sum(it.check == wanted for it in statistics) for wanted in ("fits", "does-not-fit"))
        text = say(
            "In the running text, the p of an F or t fits in {count} of {total}.", count=fits, total=len(statistics)
        )
        lines.append(Text(sentences(text, say("It does not fit in {count}.", count=misfits)) if misfits else text))
    return [*lines, *advice(judged)]


def statistics_table(statistics: Sequence[InText]) -> Table:
    ordered = sorted(statistics, key=lambda it: it.check != "does-not-fit")
    rows = [
        [Cell(it.text), Cell(say(_WORDS[it.check])), Cell(f"{p_between(it.p_range)}. {it.reason}".strip(". "))]
        for it in ordered
    ]
    flagged = frozenset(at for at, it in enumerate(ordered) if it.check == "does-not-fit")
    return Table(
        say("Statistics in the running text"),
        columns(say("Printed"), Column(say_as("heading", "Check"), "text"), Column(say("It gives p"), "text")),
        rows,
        (),
        flagged,
    )


def why_unchecked(judged: Sequence[Judged]) -> str:
    """The commonest reasons."""
    reasons = Counter(it.reasons[0] for it in judged if it.status is Status.UNCHECKED)
    return " ".join(it for it, _ in reasons.most_common(2) if len(it) < 160)


def from_the_text(judged: Sequence[Judged]) -> list[str]:
    found = dict.fromkeys(pair for it in judged for pair in it.from_text.items())
    return [say(_SOURCES[key], sentence=sentence) for key, sentence in found]


def _section(table: Listed) -> Section:
    if table.doubts or not table.judged:
        return Section(table.label, [*(Text(it, "warning") for it in table.doubts), *map(Text, table.notes)])
    rows = [row(it, holm=False) for it in table.judged]
    return Section(
        table.label, [Table(tally(table.judged), heads(holm=False), rows, [*from_the_text(table.judged), *table.notes])]
    )


def report(tables: Sequence[Listed], statistics: Sequence[InText], notes: Sequence[str]) -> Report:
    findings = [
        Text(labelled(f"{table.label}, {it.outcome.shown}", sentences(*it.reasons)), "warning")
        for table in tables
        for it in table.judged
        if it.status is Status.FINDING
    ]
    sections = [
        *map(_section, tables),
        *([Section(say("The running text"), [statistics_table(statistics)])] if statistics else []),
    ]
    return Report([*verdict(tables, statistics), *findings, *map(Text, notes)], sections, say(METHODS), say(TITLE))


def of_several(files: Sequence[tuple[str, Sequence[Listed]]]) -> Table:
    """Every outcome of every file, one to a row."""
    rows = [
        [Cell(name), Cell(table.label), *row(it, holm=False), Cell(it.stated_test or ""), Cell(" ".join(table.doubts))]
        for name, tables in files
        for table in tables
        for it in table.judged
    ]
    texts = [Column(it, "text") for it in (say("File"), say("Table"), say("Stated test"), say("In doubt"))]
    return Table("", [*texts[:2], *heads(holm=False), *texts[2:]], rows)
