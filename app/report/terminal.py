"""A report as plain text."""

import textwrap
import unicodedata
from collections.abc import Iterator

from .model import Citation, Report, Table, Text

WIDTH = 100


def as_text(report: Report) -> str:
    return "\n\n".join(_paragraphs(report)) + "\n"


def _paragraphs(report: Report) -> Iterator[str]:
    yield f"{report.title}\n{'=' * _width(report.title)}"
    yield from (f"{name}: {text}" for name, text in report.facts.items() if text)
    yield from map(_text, report.verdict)
    for section in report.sections:
        shown = [block for block in section.blocks if isinstance(block, (Table, Text, Citation))]
        if shown and section.title:
            yield f"{section.title}\n{'-' * _width(section.title)}"
        yield from (_table(it) if isinstance(it, Table) else _text(it) for it in shown)


def _text(block: Text | Citation) -> str:
    offer = block.offer if isinstance(block, Text) else None
    flag = f"\n{offer.label}: --{offer.key} {offer.token}" if offer else ""
    return textwrap.fill(block.text, WIDTH) + flag


def _width(text: str) -> int:
    return sum(0 if unicodedata.combining(it) else 1 + (unicodedata.east_asian_width(it) in "WF") for it in text)


def _table(table: Table) -> str:
    rows = [[column.heading for column in table.columns], *([cell.text for cell in row] for row in table.rows)]
    widths = [max(map(_width, texts)) for texts in zip(*rows, strict=True)]

    def line(texts: list[str]) -> str:
        padded = []
        for text, column, width in zip(texts, table.columns, widths, strict=True):
            gap = " " * (width - _width(text))
            padded.append(text + gap if column.kind == "text" else gap + text)
        return "  ".join(padded).rstrip()

    rule = "  ".join("-" * width for width in widths)
    notes = (textwrap.fill(note, WIDTH) for note in table.notes)
    return "\n".join([table.caption, line(rows[0]), rule, *map(line, rows[1:]), *notes])
