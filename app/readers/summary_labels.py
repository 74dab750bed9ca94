"""Which columns of a summary table name its rows, and which rows are to be analysed."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..errors import quoted
from .cells.cell_text import counts_up, holds_number, plain_name, split_size
from .cells.vocabulary import GROUP_WORDS, OUTCOME_WORDS, SERIAL_WORDS, is_other_statistic, words
from .questions import Answers
from .summary_columns import Header
from .summary_rows import Record

SECTION = -1


@dataclass(frozen=True)
class Labels:
    """A column of names, by row. Subheadings between the rows count as the column `SECTION`."""

    column: int
    title: str
    names: dict[int, str]

    def distinct(self, records: Sequence[Record]) -> list[str]:
        return list(dict.fromkeys(self.names[record.row] for record in records))


def label_columns(header: Header, records: Sequence[Record]) -> list[Labels]:
    """The columns that could name the rows, from the left."""
    sheet, start = header.sheet, min(header.headings)
    found: list[Labels] = []
    for column in range(max(len(sheet.rows[record.row]) for record in records)):
        # pandas puts the names of its index on a line of their own, under the heading.
        title = header.text(column) or (sheet.cell(header.row + 1, column) if records[0].row > header.row + 1 else "")
        cells = [sheet.cell(record.row, column) for record in records]
        if column in header.headings or is_other_statistic(title):
            continue
        names = [plain_name(split_size(cell)[0]) for cell in cells]
        textual = all(cells) and not any(map(holds_number, cells))
        if any(names) and (column < start or textual or GROUP_WORDS.search(words(title))):
            found.append(Labels(column, title, dict(zip((it.row for it in records), names, strict=True))))
    found = [it for it in found if not _is_serial(it)] or found
    for outer in [it for it in found if it.column < start][:-1]:
        _fill_down(outer.names)
    return [Labels(SECTION, "", {record.row: plain_name(record.section) for record in records}), *found]


def _is_serial(labels: Labels) -> bool:
    return counts_up(list(labels.names.values())) and bool(SERIAL_WORDS.fullmatch(words(labels.title)))


def _fill_down(names: dict[int, str]) -> None:
    """An outer label is written once, on the first of its rows."""
    last = ""
    for row, name in names.items():
        last = names[row] = name or last


def naming_columns(
    labels: Sequence[Labels], records: list[Record], count: int, answers: Answers, remarks: list[str]
) -> tuple[list[Labels], list[Record]]:
    """Up to `count` columns that name the rows, and the rows of one outcome where the table holds several."""
    varying = [it for it in labels if len(it.distinct(records)) > 1]
    outcomes = [it for it in varying if OUTCOME_WORDS.search(words(it.title))] if len(varying) > count else []
    others = [it for it in varying if it not in outcomes[:1]]

    def fitness(it: Labels) -> tuple[bool, bool, bool]:
        unique = count == 1 and len(it.distinct(records)) == len(records)
        return bool(GROUP_WORDS.search(words(it.title))), it.column != SECTION, unique

    # Among equals, unique names are taken from the left, and repeating ones from the right, where the inner label is.
    ranked = sorted(others, key=lambda it: (fitness(it), -it.column if fitness(it)[2] else it.column), reverse=True)
    naming = sorted(ranked[:count], key=lambda it: it.column)
    repeated = len({tuple(it.names[record.row] for it in naming) for record in records}) < len(records)
    splitting = outcomes or ([it for it in others if it not in naming] if repeated else [])
    if splitting:
        by = splitting[0]
        chosen = answers.pick("outcome", "The table holds several sets of groups. Which one?", by.distinct(records))
        remarks.append(f"Only the rows of {quoted(chosen)} are used.")
        records = [record for record in records if by.names[record.row] == chosen]
    return naming, records
