"""Finds the heading and the rows of a table of observations, and what kind of column each is."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from ...errors import quoted
from ..cells.labels import heading, names_a_result
from ..cells.numbers import is_number
from ..cells.tokens import counts_up, is_missing
from ..cells.vocabulary import SERIAL_WORDS, SPREAD_WORDS, words
from ..files.sheet import SEARCHED_ROWS, Sheet

_SAMPLE_ROWS = 3_000
_IDENTIFIER = re.compile(r"(?:.* )?(?:id|subject|patient|participant|pair|rep|replicate|proband|sujet|sujeto)(?: no)?")
_COUNTER = re.compile(r"sample|day|trial|case|animal|person|student|n")


def looks_measured(text: str) -> bool:
    """`<0.5` counts, so that it is refused at its cell and not taken for a name."""
    return is_number(text.lstrip("<>≤≥= "))


@dataclass(frozen=True)
class Column:
    """`cells` is a sample of its rows, from all over the table."""

    index: int
    title: str
    name: str
    cells: list[str]

    @cached_property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if not is_missing(cell)]

    @cached_property
    def numeric(self) -> bool:
        return 0 < len(self.filled) <= 5 * sum(map(looks_measured, self.filled))

    @cached_property
    def repeats(self) -> bool:
        """Whether several rows share a label, be it written on each or only on the first."""
        written = [cell for cell in self.cells if cell]
        return len(set(written)) < len(written) or (1 < len(written) <= len(self.cells) / 2 and bool(self.cells[0]))

    @cached_property
    def coded(self) -> bool:
        """Whether it could hold the levels of a factor, as 1, 2, 3 or as doses."""
        counts = Counter(self.filled)
        if len(self.filled) < len(self.cells) or not 1 < len(counts) <= len(self.filled) / 2:
            return False
        runs = sum(one != other for one, other in pairwise(self.filled)) + 1
        whole = all(level.isdecimal() or not is_number(level) for level in counts)
        return whole or 2 * runs <= len(self.filled) or len(set(counts.values())) == 1

    @cached_property
    def serial(self) -> bool:
        """Whether it only numbers the rows or the subjects."""
        title = words(self.title)
        start = self.cells[:50]
        counting = len(start) > 2 and counts_up(start)
        if not _IDENTIFIER.fullmatch(title):
            return counting and bool(SERIAL_WORDS.fullmatch(title) or _COUNTER.fullmatch(title))
        if not self.numeric or title.endswith(("id", " no")):
            return True
        # Beside a column headed Control, one headed Patient holds measurements.
        numbers = [int(cell) for cell in self.cells if cell.isdecimal() and len(cell) < 12]
        return len(numbers) == len(self.cells) and (self.coded or numbers == sorted(numbers))


@dataclass(frozen=True)
class ObservationTable:
    """The data lie in the rows from `start` up to `end`. `top` is the heading's row, or -1."""

    sheet: Sheet
    top: int
    start: int
    end: int
    columns: list[Column]

    def rows(self, remarks: list[str]) -> Iterator[int]:
        """The rows of data, without the means and totals that people put under it, or a repeated heading."""
        labels = [column.index for column in self.columns if not column.numeric]
        summaries = _summary_rows(self.sheet, self.start, self.end, labels)
        if summaries:
            names = ", ".join(f"{self.sheet.row_name(row)} ({quoted(name)})" for row, name in summaries.items())
            remarks.append(f"Left out as summaries, not observations: {names}.")
        if note := next((at for at in range(self.end, len(self.sheet.rows)) if self.sheet.rows[at]), None):
            remarks.append(f"From {self.sheet.row_name(note)} on there is only text, which was taken for notes.")
        top = self.sheet.rows[self.top] if self.top >= 0 else ()
        return (
            at for at in range(self.start, self.end) if self.sheet.rows[at] not in ((), top) and at not in summaries
        )


def _summary_rows(sheet: Sheet, start: int, end: int, labels: list[int]) -> dict[int, str]:
    found: dict[int, str] = {}
    for row in range(end - 1, max(end - 12, start), -1):
        names = [cell for cell in (sheet.cell(row, at) for at in (0, *labels)) if _names_a_summary(cell)]
        if names and not any(names[0] in sheet.rows[other] for other in range(max(start, row - 500), row)):
            found = {row: names[0], **found}
        elif sheet.rows[row]:
            break
    # Under other named rows, SD or CV with no row of means is one more name.
    above = sheet.cell(min(found, default=0) - 1, 0)
    only_spreads = all(SPREAD_WORDS.fullmatch(words(name)) for name in found.values())
    return {} if only_spreads and above and not looks_measured(above) else found


def _names_a_summary(text: str) -> bool:
    named = heading(text)
    plain = words(text)
    return bool(
        (named and not named.subject and (len(plain) > 2 or plain == "n"))
        or SPREAD_WORDS.fullmatch(plain)
        or names_a_result(text)
        or text.startswith(("Σ", "∑", "x̄", "ȳ"))
        or plain in ("median", "min", "max")
    )


def find_observations(sheet: Sheet, *, first_row_is_heading: bool = False) -> ObservationTable | None:
    rows = sheet.rows
    first = next((at for at, row in enumerate(rows[:SEARCHED_ROWS]) if any(map(looks_measured, row))), None)
    if first is None:
        return None
    end = len(rows)
    while end > first + 1 and _is_note(sheet, end - 1):
        end -= 1
    sampled = [*range(first + 1, min(first + 60, end)), *range(first + 60, end, max(1, (end - first) // _SAMPLE_ROWS))]
    sample = [at for at in sampled if rows[at]]
    width = max(map(len, rows[first:end]))
    sample = sample[: max(60, 100 * _SAMPLE_ROWS // width)]
    below = [Column(at, "", "", [sheet.cell(row, at) for row in sample]) for at in range(width)]
    top = first if first_row_is_heading else _heading_row(sheet, first, below)
    start = top + 1 if top >= 0 else next(at for at in range(first + 1) if at == first or len(rows[at]) > 1)
    sample = [*(at for at in range(start, first + 1) if rows[at]), *sample]
    summaries = _summary_rows(sheet, start, end, [it.index for it in below if not it.numeric])
    sample = [at for at in sample if at not in summaries]
    titles = [" ".join(sheet.cell(top, at).split()) for at in range(max(width, len(rows[top]) if top >= 0 else 0))]
    columns = [
        Column(
            at,
            title,
            title if title and titles.count(title) == 1 else sheet.column_name(at),
            [sheet.cell(row, at) for row in sample],
        )
        for at, title in enumerate(titles)
    ]
    return ObservationTable(sheet, top, start, end, columns) if len(sample) > 1 else None


def _is_note(sheet: Sheet, row: int) -> bool:
    cells = sheet.rows[row]
    if any(map(looks_measured, cells)):
        return False
    return not cells or not sheet.rows[row - 1] or cells[0].startswith(("*", "# ", "†")) or cells[0].count(" ") > 1


def _heading_row(sheet: Sheet, first: int, columns: list[Column]) -> int:
    """The nearest row, from the first number upward, with words above the numbers and no label of a data row."""
    above = next((row for row in range(first - 1, -1, -1) if sheet.rows[row]), -1)
    titles = [sheet.cell(above, column.index) for column in columns if column.numeric]
    # Under a full heading, a word among the first numbers is a bad value and not the heading of its column.
    fully_headed = len(titles) > 1 and all(titles) and len(set(titles)) > 1
    for row in range(above if fully_headed else first, -1, -1):
        cells = [(column, sheet.cell(row, column.index)) for column in columns]
        words_above_numbers = any(
            it.numeric and not is_missing(cell) and not looks_measured(cell) for it, cell in cells
        )
        labelled = any(not it.numeric and cell in it.filled and it.cells.count(cell) > 1 for it, cell in cells)
        titles_labels = any(not it.numeric and it.repeats and cell and cell not in it.filled for it, cell in cells)
        corner = (
            row == first and len(cells) > 2 and not cells[0][1] and not columns[0].numeric and all(columns[0].cells)
        )
        wide_enough = len(sheet.rows[row]) > 1 or len(columns) == 1
        if wide_enough and not labelled and (words_above_numbers or corner or (titles_labels and row < first)):
            return row
    return -1
