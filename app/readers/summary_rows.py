"""The rows under a summary table's heading, as records of cell text."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from .. import limits
from ..errors import quoted, refusal
from .cells.cell_text import has_loose_power, holds_number, is_missing, mean_and_spread, split_size, without_footnote
from .cells.numbers import is_number
from .cells.vocabulary import heading, words
from .summary_columns import Header

_TEST_RESULTS = frozenset({"p", "p value", "p values", "p wert", "valor p", "sig", "significance", "f", "t", "sem"})
_UNIT = re.compile(r"[(\[<].*[)\]>]|[^\W\d]*/[^\W\d]+|%")
# Longer text under the table is a note.
_LONGEST_NAME = 30
_MOST_ROWS = 50 * limits.GROUPS


@dataclass
class Record:
    """`section` is the last line of text above the row, such as a subheading."""

    row: int
    section: str
    values: dict[str, str] = field(default_factory=dict)
    columns: dict[str, int] = field(default_factory=dict)


def read_records(header: Header, columns: Mapping[str, int], spread: str, remarks: list[str]) -> list[Record]:
    """`spread` is the statistic that an unlabelled spread stands for."""
    sheet = header.sheet
    if len(sheet.rows) > _MOST_ROWS:
        raise refusal(f"A table of summaries may have up to {_MOST_ROWS:,} rows.")
    texts = {at: [sheet.cell(at, it) for it in columns.values()] for at in range(header.row + 1, len(sheet.rows))}
    last = max((at for at, cells in texts.items() if any(map(holds_number, cells))), default=-1)
    records: list[Record] = []
    section, after_gap = _first_text(header, header.row), False
    headings = [heading(header.text(column)) for column in columns.values()]
    for index, cells in texts.items():
        name = _first_text(header, index)
        if any(map(holds_number, cells)):
            record = _record(header, index, section, columns, spread)
            if _is_test_result(record, sheet.rows[index]):
                remarks.append(f"Left out {sheet.row_name(index)}, {quoted(name)}: it is not a group.")
            else:
                records.append(record)
            after_gap = False
        elif not sheet.rows[index]:
            after_gap = True
        elif any(headings) and list(map(heading, cells)) == headings:
            section = name
        elif not any(cells):
            section = name
            if name and (index < last or (not after_gap and len(name) < _LONGEST_NAME)):
                remarks.append(f"Left out {sheet.row_name(index)}, {quoted(name)}: it has no numbers.")
        elif records and (after_gap or index > last):
            remarks.append(f"The table was taken to end before {sheet.row_name(index)}.")
            break
        elif records or (name and not all(map(_UNIT.fullmatch, filter(None, cells)))):
            records.append(_record(header, index, section, columns, spread))
    return records


def _is_test_result(record: Record, cells: Sequence[str]) -> bool:
    """Such as the column of p values beside a paper's groups."""
    return record.values.keys() == {"mean"} and any(words(cell) in _TEST_RESULTS for cell in cells)


def _first_text(header: Header, row: int) -> str:
    cells = header.sheet.rows[row] if row >= 0 else ()
    return next((cell for column, cell in enumerate(cells) if cell and column not in header.headings), "")


def _record(header: Header, row: int, section: str, columns: Mapping[str, int], spread: str) -> Record:
    sheet = header.sheet
    _refuse_overflow(header, row)
    record = Record(row, section)

    def put(statistic: str, text: str, column: int) -> None:
        record.columns[statistic] = column
        if not is_missing(text):
            record.values[statistic] = without_footnote(text)

    for statistic, column in columns.items():
        text = sheet.cell(row, column)
        pair = mean_and_spread(text)
        if statistic == "n":
            put("n", _size(text), column)
        elif statistic == "mean":
            if pair and has_loose_power(*pair):
                advice = "Write it like (5.5 ± 1.1) × 10^3 if it does, or like 5.5 ± 1.1e3 if not."
                raise sheet.error(row, column, f"Does the power of ten hold for the mean too? {advice}")
            put("mean", pair[0] if pair else text, column)
            if column in header.paired:
                put(spread, pair[1] if pair else "", column)
        else:
            put(spread if statistic == "spread" else statistic, _unwrapped(text), column)
    if "n" not in record.values:
        for column in (columns["mean"], *(at for at in range(len(sheet.rows[row])) if at not in header.headings)):
            if size := split_size(sheet.cell(row, column))[1]:
                put("n", size, column)
                break
    return record


def _size(text: str) -> str:
    """N may come as `n = 63`, or as `63 (66%)`."""
    with_share = mean_and_spread(text) or text.endswith("%)")
    return split_size(text)[1] or (text.partition("(")[0].strip() if with_share else text)


def _unwrapped(text: str) -> str:
    """A spread in a column of its own may still be written `(10.93)` or `± 10.93`."""
    bare = text.strip("±() ")
    return bare if bare != text and is_number(bare) else text


def _refuse_overflow(header: Header, row: int) -> None:
    sheet = header.sheet
    if sheet.separator != "," or header.row < 0:
        return
    if sheet.turned:
        overflows = not _first_text(header, row) and bool(_first_text(header, row - 1)) and row - 1 > header.row
        column = next(iter(header.headings))
    else:
        column = len(sheet.rows[header.row])
        overflows = is_number(sheet.cell(row, column))
    if overflows:
        raise sheet.overflow(row, column)
